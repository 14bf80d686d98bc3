import { SwardError } from "../../src/base/errors.ts";
import { parseNumber } from "../../src/base/numbers.ts";
import { exportRaster, writableFormats } from "../../src/formats/raster_files/export_raster.ts";
import { formatLines } from "../../src/gdal/format_list.ts";
import type { Driver } from "../../src/gdal/gdal.ts";
import { startGdal } from "../../src/gdal/start.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readGroup } from "../../src/store/project/groups.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

interface Result {
  /** The full paths of the file and its sidecars. */
  readonly files: readonly string[];
  readonly type?: string;
  /** Null if there is none, or it is NaN. */
  readonly nodata?: number | null;
  readonly formats?: readonly Driver[];
}

export default defineCommand({
  name: "r.out.gdal",
  summary: "Exports a raster or a group, in the current region, as a GeoTIFF or another format.",
  keywords: ["raster", "export", "GeoTIFF", "COG", "GDAL"],
  notes: [
    "Without type=, the file gets the smallest type that holds every value and has one to spare " +
    "for null. A type or no-data value that would change a cell is refused, unless -f is given.",
    "format=COG writes a cloud-optimised GeoTIFF. The mask applies.",
  ],
  options: {
    input: { ...standard.rasterInput, summary: "Raster map or group to export" },
    output: { summary: "File to write", required: true, writes: "file" },
    format: { summary: "GDAL's name of the format; -l lists them", default: "GTiff" },
    type: {
      summary: "Type of the pixels",
      values: [
        ...["Byte", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float64"] as const,
        ...["CInt16", "CInt32", "CFloat32", "CFloat64"] as const,
      ],
    },
    createopt: { summary: "Options of the format, as COMPRESS=DEFLATE,TILED=YES", multiple: true },
    metaopt: { summary: "Metadata to include, as KEY=VALUE", multiple: true },
    nodata: { summary: "Value that stands for null: a number, or nan" },
    overviews: {
      summary: "Levels of overviews, each half the size of the last",
      type: "integer",
      default: 0,
      range: [0, 5],
    },
    offset: { summary: "Offset to record for each band; cells are not changed", type: "number" },
    scale: { summary: "Scale to record for each band; cells are not changed", type: "number" },
    nprocs: standard.nprocs,
  },
  flags: {
    l: { summary: "List the formats that can be written", standsAlone: true },
    c: "Write no palette",
    m: "Leave the colour rules out of the metadata",
    t: "Write the labels as an attribute table",
    f: "Export even if values are lost",
  },
  examples: [
    {
      summary: "A compressed GeoTIFF",
      line: "r.out.gdal input=elevation.dem output=dem.tif createopt=COMPRESS=DEFLATE -c",
    },
    { summary: "A cloud-optimised GeoTIFF", line: "r.out.gdal soils output=soils.tif format=COG" },
  ],

  async run({ options, flags }, context): Promise<Result> {
    const { store } = context;
    using gdal = startGdal(context.log);
    if (flags.l) return { files: [], formats: writableFormats(gdal) };
    const { input, createopt: creationOptions = [], metaopt = [], nodata } = options;
    if (options.output === "-") throw new SwardError("r.out.gdal needs a file to write to.");
    const group = store.find("raster", input) ? undefined : store.find("group", input);
    const names = group ? readGroup(store, store.require("group", input)) : [input];
    if (names.length === 0) throw new SwardError(`The group "${input}" has no maps.`);
    const noData = nodata === undefined ? undefined : parseNumber(nodata) ?? NaN;
    if (Number.isNaN(noData) && !/^-?nan$/i.test(nodata!)) {
      throw new SwardError(`nodata= takes a number or nan, and "${nodata}" is neither.`);
    }
    return await exportRaster(gdal, {
      ...{ ...options, creationOptions, noData },
      maps: names.map((name) => openRaster(store, name)),
      // A value may hold commas, at which the option has been split.
      metadata: metaopt.length ? metaopt.join(",").split(/,(?=[^,=]+=)/) : [],
      wants: { palette: !flags.c, rules: !flags.m, table: flags.t },
      isForced: flags.f,
    }, context);
  },

  print: ({ formats = [] }) => formatLines(formats, "  "),
});
