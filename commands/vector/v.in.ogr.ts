import { SwardError } from "../../src/base/errors.ts";
import { compareCrss, requireSameCrs } from "../../src/crs/compare.ts";
import { importMap } from "../../src/formats/ogr/import_map.ts";
import { VectorFile } from "../../src/formats/ogr/vector_file.ts";
import { keyValues } from "../../src/gdal/key_values.ts";
import { boxOf } from "../../src/geometry/boxes.ts";
import type { Features } from "../../src/geometry/features.ts";
import type { Bounds } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import {
  importOptions,
  type ImportResult,
  listingFlags,
  listingLines,
  readableFormats,
} from "../_shared/import_options.ts";

export default defineCommand({
  name: "v.in.ogr",
  summary: "Imports a vector file, such as a Shapefile or GeoPackage, in the project's CRS.",
  keywords: [
    "vector",
    "import",
    "OGR",
    "Shapefile",
    "GeoPackage",
    "GeoJSON",
    "GeoParquet",
    "KML",
    "topology",
  ],
  notes: [
    "Polygons become areas: an edge that two share is stored once, and edges that cross are " +
    "split. Where polygons overlap, the area has the category of each, and their number in one " +
    "more layer. Features are numbered from 1 unless key= is given.",
    "For a file in another CRS, use v.import.",
  ],
  options: {
    input: { ...importOptions.input, aliases: ["dsn"], areAliasesOld: true },
    gdal_config: importOptions.gdal_config,
    gdal_doo: importOptions.gdal_doo,
    layer: importOptions.layer,
    output: {
      ...importOptions.output,
      summary: "Vector map to write; else named as the layer",
      isPrefix: true,
    },
    spatial: {
      summary: "Only features that meet this rectangle",
      type: "number",
      tuple: ["xmin", "ymin", "xmax", "ymax"],
    },
    where: standard.where,
    min_area: {
      summary: "Leave out rings smaller than this, in square metres; else 0.0001, or 0 in plain XY",
      type: "number",
    },
    type: {
      summary: "Features to import as another type",
      multiple: true,
      values: {
        point: "centroids of areas as points",
        line: "rings of polygons as lines",
        boundary: "lines as boundaries",
        centroid: "points as centroids",
      },
    },
    snap: importOptions.snap,
    location: {
      summary: "Make this project, in the file's CRS, and import into it",
      aliases: ["project"],
    },
    columns: {
      summary: "New names for the columns, beginning with the key",
      multiple: true,
      aliases: ["cnames"],
      areAliasesOld: true,
    },
    encoding: importOptions.encoding,
    key: { summary: "Integer column that gives the categories" },
    geometry: { summary: "The one geometry column to take, if there are several", advanced: true },
  },
  flags: {
    ...listingFlags,
    c: "Do not clean polygons; areas are then right only if no polygons touch",
    2: "Leave out heights",
    t: "Make no table",
    o: "Take the coordinates as they are, whatever the file's CRS",
    j: { summary: "Only check that the file is in the project's CRS", standsAlone: true },
    r: "Only features that meet the current region",
    e: "Extend the region to cover the new map",
    w: "Write the names of columns in lower case",
    i: "Only make the project of location=",
  },
  rules: [requires("-i", "location"), exclusive("-r", "spatial"), exclusive("-r", "location")],
  examples: [
    { summary: "Import a Shapefile", line: "v.in.ogr input=parcels.shp output=parcels" },
    {
      summary: "Part of one layer, closing gaps of up to a centimetre",
      line: `v.in.ogr input=town.gpkg layer=lots output=big where="area > 500" snap=0.01`,
    },
  ],

  async run({ options, flags }, context): Promise<ImportResult> {
    const { store, log } = context;
    if (flags.f) return await readableFormats(log);
    const { input, location, geometry } = options;
    if (input === undefined) throw new SwardError("Give input=, the vector file to read.");
    using file = new VectorFile(context, input, {
      encoding: options.encoding,
      isTextKept: !flags.t,
      geometry,
      settings: keyValues(options.gdal_config),
      openOptions: keyValues(options.gdal_doo),
    });
    if (flags.l) return { layers: await file.layerNames() };
    const layers = await file.layerNames(options.layer);
    const project = readCrs(store);
    const isChecked = flags.j || (location === undefined && !flags.o);
    if (isChecked) {
      const crs = await file.crsOf(layers, project, geometry);
      const check = { subject: input, file: crs, project, importer: "v.import", log } as const;
      requireSameCrs(await compareCrss(() => file.gdal(), crs, project, "kept"), check);
      if (flags.j) log.info(`"${input}" is in the project's CRS.`);
      if (flags.j) return {};
    }
    const job = {
      ...{ ...options, file, layers, minArea: options.min_area, retype: options.type },
      ...{ isRaw: flags.c, flat: flags[2], withoutTables: flags.t, lowerCase: flags.w },
      bounds: flags.r ? store.region : options.spatial && boundsOf(options.spatial),
    };
    if (location === undefined && !flags.e) {
      return await importMap({ ...job, crs: project }, context);
    }

    const projects = await import("../../src/formats/new_project.ts");
    if (location === undefined) {
      const finish = (features: Features) => {
        if (features.types.length) projects.extendRegion(store, boxOf(features));
        return { features };
      };
      return await importMap({ ...job, crs: project, finish }, context);
    }
    const { crs, plan } = await file.projectPlan(layers, geometry);
    return await projects.intoNewProject<ImportResult>(
      context,
      location,
      plan,
      (store) => flags.i ? {} : importMap({ ...job, crs }, { store, log, work: context.work }),
    );
  },

  print: listingLines,
});

function boundsOf([west, south, east, north]: readonly number[]): Bounds {
  if (west <= east && south <= north) return { west, south, east, north };
  throw new SwardError("spatial= is xmin,ymin,xmax,ymax, with each minimum before its maximum.");
}
