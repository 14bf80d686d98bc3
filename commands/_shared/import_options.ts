// What v.in.ogr and v.import both declare and print.
import type { Log } from "../../src/base/log.ts";
import type { MapReport } from "../../src/formats/ogr/import_map.ts";
import { formatLines } from "../../src/gdal/format_list.ts";
import type { Driver } from "../../src/gdal/gdal.ts";
import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { standard } from "../../src/interface/standard_options.ts";

export const importOptions = {
  input: { summary: "Vector file, folder or zip file to read", required: true, reads: "file" },
  layer: { summary: "Layers of the file to take; all if not given", multiple: true },
  output: { ...standard.vectorOutput, required: false },
  gdal_config: { summary: "GDAL settings, as KEY=VALUE,KEY=VALUE", advanced: true },
  gdal_doo: { summary: "Open options of the driver, as KEY=VALUE,KEY=VALUE", advanced: true },
  encoding: { summary: "Encoding of the attributes, such as CP1251, if the file does not say" },
  snap: {
    summary: "Join vertices of polygons within this distance, in the file's units; -1 for none",
    type: "number",
    default: -1,
  },
} as const satisfies OptionSpecs;

export const listingFlags = {
  f: { summary: "List the formats that can be read", standsAlone: true },
  l: { summary: "List the layers of the file", standsAlone: true },
} as const;

export interface ImportResult extends Partial<MapReport> {
  readonly formats?: readonly Driver[];
  readonly layers?: readonly string[];
}

export async function readableFormats(log: Log): Promise<ImportResult> {
  const { startGdal } = await import("../../src/gdal/start.ts");
  using gdal = startGdal(log);
  return { formats: gdal.drivers("vector") };
}

export function listingLines({ formats, layers }: ImportResult): readonly string[] {
  return formats ? formatLines(formats) : layers ?? [];
}
