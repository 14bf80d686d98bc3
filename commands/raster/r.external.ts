import { SwardError } from "../../src/base/errors.ts";
import { compareCrss, requireSameCrs } from "../../src/crs/compare.ts";
import { linkRaster } from "../../src/formats/links/link_raster.ts";
import { requireIdle } from "../../src/formats/live_database.ts";
import { extendRegion } from "../../src/formats/new_project.ts";
import { checkMapNames, finishImport } from "../../src/formats/raster_files/import_outputs.ts";
import { planMaps } from "../../src/formats/raster_files/import_plan.ts";
import { fixLatLong } from "../../src/formats/raster_files/placement.ts";
import { RasterFile } from "../../src/formats/raster_files/raster_file.ts";
import { formatLines } from "../../src/gdal/format_list.ts";
import type { Driver } from "../../src/gdal/gdal.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { openUserData } from "../../src/gdal/user_data.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";

interface Result {
  readonly maps: readonly string[];
  readonly bands?: readonly { band: number; type: string; fitsCrs: boolean }[];
  readonly formats?: readonly Driver[];
}

export default defineCommand({
  name: "r.external",
  summary: "Makes the bands of a raster file usable as maps, without copying them.",
  keywords: ["raster", "import", "link", "external", "GeoTIFF", "GDAL"],
  notes: [
    "Each command reads the file as it is then, and none changes it. Several bands become " +
    "OUTPUT.1, OUTPUT.2 and so on. A link shows the stored numbers: r.in.gdal can apply a mask, a " +
    "scale and an offset.",
  ],
  options: {
    input: { summary: "Raster file to link", reads: "file" },
    source: { summary: 'A name in GDAL\'s own form, such as NETCDF:"FILE":NAME' },
    output: { ...standard.rasterOutput, isPrefix: true },
    band: { summary: "Band to take, from 1; all if not given", type: "integer" },
    title: { summary: "Title of the map" },
  },
  flags: {
    f: { summary: "List the formats that can be read", standsAlone: true },
    o: "Take the coordinates as they are, whatever the file's CRS",
    j: { summary: "Only check that the file is in the project's CRS", standsAlone: true },
    e: "Extend the region to cover the new map",
    a: "Round a lat/long file's edges and cell size to tenths of a second, where they are close",
    h: "Flip west and east",
    v: "Flip north and south",
    t: { summary: "List each band with its type, and 1 if the CRS fits", standsAlone: true },
    m: "Take the range of values from the file's statistics, if it has them",
    r: "Do not work out the range of values, and so read no cell",
  },
  rules: [exclusive("input", "source"), exclusive("-m", "-r")],
  examples: [{ summary: "Use a large file where it is", line: "r.external -r dem.tif output=dem" }],

  async run({ options, flags }, context): Promise<Result> {
    const { store, files, log } = context, { output, title } = options;
    using gdal = startGdalFor(context);
    if (flags.f) return { maps: [], formats: gdal.drivers("raster") };
    const input = options.input ?? options.source;
    if (input === undefined) throw new SwardError("Give input=, the raster file to link.");
    requireIdle(input, files.resolve("."));
    const file = new RasterFile(openUserData(gdal, files, input, { kind: "raster" }));
    const project = readCrs(store), isChecked = flags.j || flags.t || !flags.o;
    const comparison = await compareCrss(
      () => gdal,
      isChecked ? file.crs : project,
      project,
      "kept",
    );
    if (flags.t) {
      const fitsCrs = comparison.isNear;
      return {
        maps: [],
        bands: file.info.bands.map(({ band, type }) => ({ band, type, fitsCrs })),
      };
    }
    requireSameCrs(comparison, {
      subject: input,
      file: file.crs,
      project,
      importer: "r.import",
      log,
    });
    if (flags.j) return { maps: [] };
    if (file.isRotated) {
      throw new SwardError(`"${input}" is rotated. Use r.import, which resamples it north up.`);
    }
    const grid = fixLatLong(file.coveringGrid(store.region), { rounds: flags.a }, input);
    const bands = options.band === undefined ? undefined : [options.band];
    const maps = await planMaps(file, { output, bands, keepsNumbers: true, isLink: true }, context);
    checkMapNames(maps, context);
    const range = flags.r ? "none" : flags.m ? "metadata" : "cells";
    const flips = { across: flags.h, down: flags.v };
    for (const map of maps) await linkRaster(map, { file, grid, title, flips, range }, context);
    if (flags.e) extendRegion(store, grid);
    return { maps: finishImport(output, maps, context) };
  },

  print({ bands = [], formats }) {
    if (formats) return formatLines(formats);
    return bands.map(({ band, type, fitsCrs }) => [band, type, Number(fitsCrs)].join());
  },
});
