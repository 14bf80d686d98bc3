import { parse } from "node:path";
import { METHODS } from "../../src/analysis/raster/reproject/samplers.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import { compareCrss, requireSameCrs } from "../../src/crs/compare.ts";
import { isXy, projectionCodes } from "../../src/crs/describe.ts";
import { Route, twoWayTransform } from "../../src/crs/route.ts";
import { openCurrentData } from "../../src/formats/live_database.ts";
import {
  estimateResolution,
  keepsItsCells,
  onMultiples,
  regionAround,
} from "../../src/formats/raster_files/import_extent.ts";
import { checkMapNames, finishImport } from "../../src/formats/raster_files/import_outputs.ts";
import { planMaps, requireGrid } from "../../src/formats/raster_files/import_plan.ts";
import { importRaster } from "../../src/formats/raster_files/import_raster.ts";
import { fixLatLong, regionOnGrid } from "../../src/formats/raster_files/placement.ts";
import { projectFile } from "../../src/formats/raster_files/project_file.ts";
import { planWarp } from "../../src/formats/raster_files/project_map.ts";
import { RasterFile } from "../../src/formats/raster_files/raster_file.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { ewResolution, gridOf, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";

export default defineCommand({
  name: "r.import",
  summary: "Imports a raster file in any CRS, and reprojects it if that is not the project's.",
  keywords: ["raster", "import", "projection", "GeoTIFF", "GDAL"],
  notes: [
    "A file in the project's CRS keeps its own cells, as with r.in.gdal. Any other file, and one " +
    "that is rotated, is resampled. Several bands become OUTPUT.1, OUTPUT.2 and so on.",
  ],
  options: {
    input: { summary: "Raster file to read", required: true, reads: "file" },
    band: { summary: "Bands to take, from 1; all if not given", type: "integer", multiple: true },
    memory: standard.memory,
    output: {
      summary: "Raster map to write; named after the file if not given",
      writes: "raster",
      isPrefix: true,
    },
    resample: { summary: "How cells get their values", values: METHODS, default: "nearest" },
    extent: {
      summary: "What the map covers",
      values: { input: "All of the file", region: "The current region" },
      default: "input",
    },
    resolution: {
      summary: "Where the cell size comes from",
      values: {
        estimated: "The file's pixels",
        value: "resolution_value=",
        region: "The current region",
      },
      default: "estimated",
    },
    resolution_value: { summary: "Cell size, with resolution=value", type: "number" },
    title: { summary: "Title of the map" },
    nprocs: standard.nprocs,
  },
  flags: {
    e: "Only estimate the cell size",
    n: "Do not cut the map down to the part that the file reaches",
    l: "Fit a lat/long file between the poles and within 180 degrees west and east",
    o: "Take the coordinates as they are, whatever the file's CRS",
    u: "Unpack the values: multiply by each band's scale and add its offset",
    m: "Keep the cells that the file's mask or alpha band hides",
  },
  examples: [
    { summary: "Heights in any CRS", line: "r.import srtm.tif output=srtm resample=bilinear" },
    {
      summary: "Classes, on the region's own cells",
      line: "r.import cover.tif output=cover extent=region resolution=region",
    },
  ],

  async run({ options, flags }, context): Promise<{ maps: string[]; resolution: number }> {
    const { store, log } = context;
    const { input, title, resolution_value: size, resample: method } = options;
    if ((options.resolution === "value") !== (size !== undefined) || (size ?? 1) <= 0) {
      throw new SwardError("resolution=value and a resolution_value= above 0 go together.");
    }
    using gdal = startGdalFor(context);
    const file = new RasterFile(await openCurrentData(gdal, context, input, { kind: "raster" }));
    requireGrid(file);
    const project = readCrs(store);
    const comparison = await compareCrss(() => gdal, flags.o ? project : file.crs, project, "kept");
    const isSame = flags.o || keepsItsCells(file, comparison);
    if (!flags.o && (isSame || isXy(file.crs) || isXy(project))) {
      const check = { subject: input, file: file.crs, project, log };
      requireSameCrs(comparison, { ...check, importer: "r.import" });
    }
    const codes = isSame ? store.region : projectionCodes(file.crs);
    const fixes = file.isRotated ? {} : { clamps: flags.l, rounds: true };
    const fileGrid = fixLatLong(file.coveringGrid(codes), fixes, input);
    const route = isSame ? undefined : new Route(gdal, file.info.coordinateSystem!.wkt, project, {
      heights: "kept",
      inputBounds: fileGrid,
    });
    const transform = route ?? twoWayTransform(gdal, undefined);
    const isCopy = isSame && !file.isRotated;
    const coversInput = options.extent === "input";
    const region = coversInput
      ? regionAround(fileGrid, store.region, transform, input)
      : gridOf(store.region);
    const estimate = isSame
      ? Math.sqrt(ewResolution(fileGrid) * nsResolution(fileGrid))
      : estimateResolution(fileGrid, region, transform);
    if (flags.e || !isCopy) {
      log.info(`The file's pixels are about ${formatGeneral(estimate, 10)} wide here.`);
    }
    if (flags.e) return { maps: [], resolution: estimate };

    const output = options.output ?? defaultName(input);
    const values = { unpacks: flags.u, ignoresMasks: flags.m };
    const maps = await planMaps(file, {
      output,
      bands: options.band,
      keepsNumbers: true,
      ...values,
    }, context);
    checkMapNames(maps, context);
    const outside = `"${input}" lies outside the region. Use extent=input, or move the region.`;
    if (isCopy) {
      const grid = coversInput ? fileGrid : regionOnGrid(region, fileGrid);
      if (!grid) throw new SwardError(outside);
      if (options.resolution !== "estimated") {
        log.warn("The file needs no reprojection, so it keeps its own cell size.");
      }
      await importRaster({ file, maps, fileGrid, grid, title }, context);
      return { maps: finishImport(output, maps, context), resolution: estimate };
    }
    const resolution = options.resolution === "estimated" ? estimate : size;
    const shape = { region: size ? onMultiples(region, size) : region, resolution };
    const crops = !flags.n && !(isSame && coversInput);
    const { grid, needed } = planWarp(fileGrid, { ...shape, crops }, transform, outside);
    const job = { file, maps, affine: file.affineOn(fileGrid), fileGrid, needed, grid };
    const remarks = route?.survey(needed).report(log);
    if (await projectFile({ ...job, crs: route?.pair, method, title, remarks }, context) === 0) {
      log.warn(`Every cell is null: "${input}" has no data there.`);
    }
    return {
      maps: finishImport(output, maps, context),
      resolution: resolution ?? nsResolution(grid),
    };
  },
});

/** The file's stem, or the variable in a name such as `NETCDF:a.nc:rain`. */
function defaultName(input: string): string {
  const variable = /^\w{2,}:.*:.*?([^:/]+)$/.exec(input)?.[1];
  return (variable ?? parse(input).name).replace(/[^\w.+-]/g, "_");
}
