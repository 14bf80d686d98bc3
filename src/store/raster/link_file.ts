// A raster whose cells stay in an outside file, as `cell_misc/NAME/gdal` describes it.
import { DamagedError, SwardError } from "../../base/errors.ts";
import { lazySync } from "../../base/lazy.ts";
import { formatGeneral, parseInteger, parseNumber } from "../../base/numbers.ts";
import type { OpenFiles } from "../../base/open_files.ts";
import type { Cells, CellType } from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import { formatKeyFile, parseKeyFile } from "../project/key_file.ts";

export interface RasterLink {
  /** A path, or any other name that GDAL takes. */
  readonly file: string;
  readonly band: number;
  readonly noData?: number;
  /** A number of GDAL's `GDALDataType`. */
  readonly pixelType: number;
  readonly isMirrored: boolean;
  readonly isSouthUp: boolean;
}

/** Plain data, as `StoredCells` is. */
export interface LinkedCells {
  readonly grid: Grid;
  readonly type: CellType;
  readonly link: RasterLink;
  readonly subject: string;
  /** The module, a `LinkReader`, that reads outside files. The store knows no format but GRASS's. */
  readonly reader: string;
  /** Where relative names start. */
  readonly folder: string;
}

export interface RowSource {
  /** Puts columns `from` up to `to` of a row in the same places of `into`. Rows up to `lastWanted` will follow. */
  decode(row: number, lastWanted: number, into: Cells, from: number, to: number): void;
}

export interface LinkReader {
  /** Refuses a file that has gone or no longer fits. Gives the paths of all that the cells come from. */
  checkLink(cells: LinkedCells, files: OpenFiles): string[];
  linkedRows(cells: LinkedCells, files: OpenFiles): RowSource;
}

export function readerOf({ reader }: LinkedCells): LinkReader {
  return lazySync<LinkReader>(reader);
}

export function parseRasterLink(text: string, subject: string): RasterLink {
  const keys = parseKeyFile(text);
  const [file, noData = ""] = [keys.get("file"), keys.get("null")];
  const [band, pixelType] = ["band", "type"].map((key) => parseInteger(keys.get(key) ?? ""));
  if (!file || !band || !pixelType) {
    throw new DamagedError(subject, "its link names no file, band or type");
  }
  return {
    ...{ file, band, pixelType, isMirrored: keys.has("hflip"), isSouthUp: keys.has("vflip") },
    noData: /^-?inf/.test(noData)
      ? Number(noData.replace(/inf.*/, "Infinity"))
      : parseNumber(noData),
  };
}

export function formatRasterLink(link: RasterLink): string {
  const { file, band, noData, pixelType, isMirrored, isSouthUp } = link;
  if (/[\r\n]/.test(file)) {
    throw new SwardError("A link cannot hold a line end in its file's name.");
  }
  return formatKeyFile(
    new Map<string, string>([
      ["file", file],
      ["band", `${band}`],
      ["null", noData === undefined ? "none" : formatGeneral(noData, 22)],
      ["type", `${pixelType}`],
      ...isMirrored ? [["hflip", "yes"] as const] : [],
      ...isSouthUp ? [["vflip", "yes"] as const] : [],
    ]),
  );
}
