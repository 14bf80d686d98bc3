import type { Region } from "../grid/region.ts";
import type { WaitSettings } from "./commit/waiting.ts";
import type { LinkedLayer, VectorLink } from "./vector/link_file.ts";

export interface StoreSettings extends WaitSettings {
  /** The command's name and whole line, for the history of the maps that it writes. */
  readonly origin?: () => { command: string; line: string };
  readonly overwrite?: boolean;
  /** A region to use in place of the mapset's: GRASS_REGION. */
  readonly region?: Region;
  /** A saved region to read and write in place of WIND: WIND_OVERRIDE. */
  readonly regionName?: string;
  /** The raster that is the mask, in place of MASK: GRASS_MASK. Null turns the mask off. */
  readonly maskName?: string | null;
  /** Mapsets to search right after the current one. */
  readonly extraMapsets?: readonly string[];
  /** Databases to lock from their first use: for writing if true, and otherwise for reading. */
  readonly contended?: ReadonlyMap<string, boolean>;
  /** Without it, maps that are links to outside files cannot be read. */
  readonly links?: LinkAccess;
  /** Is told before work that may run long without a checkpoint. */
  readonly onLongWork?: () => void;
}

/** What the layers above lend the store for maps whose data is in outside files. */
export interface LinkAccess {
  /** The address of a `LinkReader`. */
  readonly rasterReader: string;
  /** Where relative names start. */
  readonly folder: string;
  /** Is told of each outside file that a map's data comes from. */
  readonly noteFile?: (path: string) => void;
  /** Nothing until the link has been loaded. */
  readonly layerOf?: (link: VectorLink) => LinkedLayer | undefined;
}
