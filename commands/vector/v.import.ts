import { SwardError } from "../../src/base/errors.ts";
import { basename } from "../../src/base/paths.ts";
import { compareCrss, crsLabel, requireSameCrs } from "../../src/crs/compare.ts";
import { describeCrs, isXy } from "../../src/crs/describe.ts";
import { importMap, mapNameFrom } from "../../src/formats/ogr/import_map.ts";
import {
  DEFAULT_MAX_SEGMENT_LENGTH,
  regionInCrs,
  reprojectFeatures,
} from "../../src/formats/ogr/reproject.ts";
import { VectorFile } from "../../src/formats/ogr/vector_file.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import {
  importOptions,
  type ImportResult,
  listingFlags,
  listingLines,
  readableFormats,
} from "../_shared/import_options.ts";

export default defineCommand({
  name: "v.import",
  summary: "Imports a vector file, and reprojects it if it is in another CRS.",
  keywords: ["vector", "import", "projection", "OGR", "Shapefile", "GeoPackage", "GeoJSON"],
  notes: [
    "Polygons are cleaned as by v.in.ogr, in the file's CRS. Segments longer than 10 km then get " +
    "more vertices, so that they bend with the projection.",
  ],
  options: {
    input: importOptions.input,
    layer: importOptions.layer,
    output: { ...importOptions.output, summary: "Vector map to write; else named as the file" },
    extent: {
      summary: "Features to take",
      values: { input: "all", region: "those that meet the current region" },
      default: "input",
    },
    encoding: importOptions.encoding,
    snap: importOptions.snap,
    epsg: {
      summary: "EPSG code of the file's CRS, if it names none or a wrong one",
      type: "integer",
      range: [1, 1000000],
    },
  },
  flags: { ...listingFlags, o: "Take the coordinates as they are, whatever the file's CRS" },
  unsupported: { options: ["datum_trans"] },
  rules: [exclusive("-o", "epsg")],
  examples: [
    { summary: "Import GeoJSON, which is in lat/long", line: "v.import input=trails.geojson" },
    { summary: "Points from a table", line: "v.import input=wells.csv output=wells epsg=4326" },
  ],

  async run({ options, flags }, context): Promise<ImportResult> {
    const { store, log } = context;
    if (flags.f) return await readableFormats(log);
    const { input, encoding, snap, epsg } = options;
    if (input === undefined) throw new SwardError("Give input=, the vector file to read.");
    using file = new VectorFile(context, input, { encoding });
    if (flags.l) return { layers: await file.layerNames() };
    const layers = await file.layerNames(options.layer);
    const output = options.output ?? mapNameFrom(basename(input).replace(/(?<=.)\.\w+$/, ""));
    const to = readCrs(store);
    const from = flags.o
      ? to
      : epsg
      ? describeCrs(await file.gdal(), `EPSG:${epsg}`)
      : await file.crsOf(layers, to);
    if (isXy(from) && !isXy(to)) {
      throw new SwardError(
        `"${input}" has no CRS. Name it with epsg=, or add -o if it is the project's.`,
      );
    }
    const region = options.extent === "region" ? store.region : undefined;
    const job = { file, layers, output, snap, crs: from };
    const comparison = await compareCrss(() => file.gdal(), from, to);
    if (isXy(to) || (comparison.isSame && !comparison.route?.changesHeights)) {
      const check = { subject: input, file: from, project: to, importer: "v.import", log } as const;
      requireSameCrs(comparison, check);
      return await importMap({ ...job, bounds: region }, context);
    }
    log.info(`Reprojecting from ${crsLabel(from)}.`);
    const gdal = await file.gdal();
    const reprojection = { from, to, longestSegment: DEFAULT_MAX_SEGMENT_LENGTH };
    return await importMap({
      ...job,
      bounds: region && regionInCrs(gdal, region, reprojection),
      finish: (features) => reprojectFeatures(gdal, features, reprojection, context),
    }, context);
  },

  print: listingLines,
});
