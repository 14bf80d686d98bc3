import { SwardError } from "../../src/base/errors.ts";
import { compareCrss, requireSameCrs } from "../../src/crs/compare.ts";
import { projectionCodes } from "../../src/crs/describe.ts";
import { planOf } from "../../src/crs/project_crs.ts";
import { FormulaGuard } from "../../src/formats/delimited/formula_guard.ts";
import { openCurrentData } from "../../src/formats/live_database.ts";
import { extendRegion, intoNewProject } from "../../src/formats/new_project.ts";
import { attributeTable, attributeTableText } from "../../src/formats/raster_files/band_details.ts";
import { checkMapNames, finishImport } from "../../src/formats/raster_files/import_outputs.ts";
import { planMaps } from "../../src/formats/raster_files/import_plan.ts";
import { importRaster } from "../../src/formats/raster_files/import_raster.ts";
import { fixLatLong, regionOnGrid } from "../../src/formats/raster_files/placement.ts";
import { RasterFile } from "../../src/formats/raster_files/raster_file.ts";
import { formatLines } from "../../src/gdal/format_list.ts";
import type { Driver } from "../../src/gdal/gdal.ts";
import { keyValues } from "../../src/gdal/key_values.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { regionOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import type { Store } from "../../src/store/store.ts";

interface Result {
  readonly maps: readonly string[];
  /** The number of bands in the file. */
  readonly bands?: number;
  readonly formats?: readonly Driver[];
}

export default defineCommand({
  name: "r.in.gdal",
  summary: "Imports a raster file, such as a GeoTIFF, that is in the project's CRS.",
  keywords: ["raster", "import", "GeoTIFF", "GDAL"],
  notes: [
    "The map gets the file's own grid, whatever the region. Several bands become the maps " +
    "OUTPUT.red or OUTPUT.1 and so on, and the group OUTPUT. No-data values become null, as " +
    "do cells that a mask or an alpha band hides. Colour tables and class names are kept.",
    'Name a variable of a netCDF, HDF5 or Zarr file as NETCDF:"FILE":NAME, HDF5:"FILE"://PATH or ' +
    'ZARR:"FOLDER":/NAME. Its times or levels are bands. A zip, tar or gz file is read as it is.',
    "For a file in another CRS, or one that is rotated, use r.import.",
  ],
  options: {
    input: { summary: "Raster file to read", required: true, reads: "file" },
    output: { ...standard.rasterOutput, isPrefix: true },
    band: { summary: "Bands to take, from 1; all if not given", type: "integer", multiple: true },
    memory: standard.memory,
    title: { summary: "Title of the map" },
    offset: { summary: "Number to add to band numbers in names", type: "integer", default: 0 },
    num_digits: {
      summary: "Digits to pad band numbers to",
      type: "integer",
      default: 0,
      range: [0, 20],
    },
    map_names_file: { summary: "File to list the new maps in", writes: "file" },
    location: {
      summary: "Make this project, in the file's CRS, and import into it",
      aliases: ["project"],
    },
    table: { summary: "Write each band's attribute table to TABLE_BAND.csv" },
    gdal_config: { summary: "GDAL settings, as KEY=VALUE,KEY=VALUE", advanced: true },
    gdal_doo: { summary: "Open options of the driver, as KEY=VALUE,KEY=VALUE", advanced: true },
    nprocs: standard.nprocs,
  },
  flags: {
    o: "Take the coordinates as they are, whatever the file's CRS",
    j: { summary: "Only check that the file is in the project's CRS", standsAlone: true },
    e: "Extend the region to cover the new map",
    f: { summary: "List the formats that can be read", standsAlone: true },
    l: "Fit a lat/long file between the poles and within 180 degrees west and east",
    a: "Round a lat/long file's edges and cell size to tenths of a second, where they are close",
    k: "Name the maps by band number, not by colour",
    c: { summary: "Only make the project of location=", standsAlone: true },
    u: "Unpack the values: multiply by each band's scale and add its offset",
    m: "Keep the cells that the file's mask or alpha band hides",
    r: "Import only the current region",
    p: { summary: "Only print the number of bands", standsAlone: true },
  },
  unsupported: { options: ["target"] },
  rules: [requires("-c", "location"), exclusive("-r", "location")],
  traits: { reach: 0 },
  examples: [
    { summary: "Import a GeoTIFF", line: "r.in.gdal input=dem.tif output=dem" },
    { summary: "One band, within the region", line: "r.in.gdal -r scene.tif output=nir band=4" },
    {
      summary: "True values of a packed variable",
      line: "r.in.gdal -u NETCDF:era5.nc:t2m output=t",
    },
  ],

  async run({ options, flags }, context): Promise<Result> {
    const { store, files, log } = context;
    using gdal = startGdalFor(context);
    if (flags.f) return { maps: [], formats: gdal.drivers("raster") };
    const { input, output, title, location } = options;
    if (input === undefined) throw new SwardError("Give input=, the raster file to read.");
    const [settings, openOptions] = [options.gdal_config, options.gdal_doo].map(keyValues);
    gdal.configure(settings);
    const file = new RasterFile(
      await openCurrentData(gdal, context, input, { kind: "raster", options: openOptions }),
    );
    const bands = file.info.bands.length;
    if (flags.p) return { maps: [], bands };
    if (location === undefined && (flags.j || !flags.o)) {
      const project = readCrs(store);
      const check = { subject: input, file: file.crs, project, importer: "r.import", log } as const;
      requireSameCrs(await compareCrss(() => gdal, file.crs, project, "kept"), check);
      if (flags.j) log.info(`"${input}" is in the project's CRS.`);
      if (flags.j) return { maps: [], bands };
    }
    if (file.isRotated && !flags.c) {
      throw new SwardError(`"${input}" is rotated. Use r.import, which resamples it north up.`);
    }
    if (!file.isGeoreferenced && file.info.gcps) {
      log.warn(`"${input}" has control points and no grid, so it is placed by row and column.`);
    }
    const codes = location === undefined ? store.region : projectionCodes(file.crs);
    const fixes = { clamps: flags.l, rounds: flags.a };
    const fileGrid = fixLatLong(file.coveringGrid(codes), fixes, input);
    const grid = flags.r ? regionOnGrid(store.region, fileGrid) : fileGrid;
    if (!grid) {
      log.warn(`"${input}" lies outside the region, so nothing is imported. Leave out -r.`);
      return { maps: [], bands };
    }

    const importInto = async (store: Store): Promise<string[]> => {
      if (flags.c) return [];
      const { band, offset, num_digits: digits } = options;
      const naming = { output, bands: band, keepsNumbers: flags.k, offset, digits };
      const values = { unpacks: flags.u, ignoresMasks: flags.m };
      const maps = await planMaps(file, { ...naming, ...values }, context);
      checkMapNames(maps, { store });
      const job = { file, maps, fileGrid, grid, title, settings, openOptions };
      await importRaster(job, { store, log, files, work: context.work });
      if (flags.e && !flags.r && location === undefined) extendRegion(store, grid);
      if (options.table !== undefined) {
        const guard = FormulaGuard.of(context);
        for (const number of file.chooseBands(band)) {
          const table = attributeTable(file, number);
          if (table) {
            files.create(`${options.table}_${number}.csv`).write(attributeTableText(table, guard));
          } else log.warn(`Band ${number} has no attribute table.`);
        }
        guard.report(log);
      }
      const names = finishImport(output, maps, { store, log });
      if (options.map_names_file) {
        files.create(options.map_names_file).write(`${names.join("\n")}\n`);
      }
      return names;
    };
    const maps = location === undefined
      ? await importInto(store)
      : await intoNewProject(context, location, planOf(file.crs, regionOf(grid)), importInto);
    return { maps, bands };
  },

  print({ bands, formats }, { flags }) {
    if (formats) return formatLines(formats);
    return flags.p ? [`${bands}`] : [];
  },
});
