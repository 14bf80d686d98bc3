import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { FormulaGuard, ODS_FORMULA_START } from "../../src/formats/delimited/formula_guard.ts";
import {
  driverNamed,
  exportFile,
  SHAPEFILE,
  writableDrivers,
} from "../../src/formats/ogr/export_file.ts";
import { OgrExport } from "../../src/formats/ogr/export_shapes.ts";
import { formatLines } from "../../src/gdal/format_list.ts";
import type { Driver } from "../../src/gdal/gdal.ts";
import { keyValues } from "../../src/gdal/key_values.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

interface Result {
  readonly features: number;
  readonly files: readonly string[];
  readonly formats?: readonly Driver[];
}

export default defineCommand({
  name: "v.out.ogr",
  summary: "Exports a vector map as a GeoPackage, Shapefile, GeoJSON or another format.",
  keywords: ["vector", "export", "OGR", "Shapefile", "GeoPackage", "GeoJSON", "KML"],
  notes: [
    "Each area becomes a polygon. A feature is written once for each of its categories in the " +
    "layer. If the export fails, files that were there stay as they were, with -u and -a too.",
  ],
  options: {
    input: standard.vectorInput,
    layer: standard.layer,
    type: {
      summary: "Kinds of feature to write; auto is all but boundaries and centroids",
      values: ["point", "line", "boundary", "centroid", "area", "face", "kernel", "auto"],
      multiple: true,
      default: "auto",
    },
    output: {
      summary: "File to write, or - for standard output",
      required: true,
      writes: "file",
      aliases: ["dsn"],
      areAliasesOld: true,
      isPrefix: true,
    },
    format: {
      summary: "Such as GPKG, ESRI_Shapefile, GeoJSON, FlatGeobuf, KML or CSV; -l lists all",
      default: "GPKG",
    },
    output_layer: { summary: "Name of the layer in the file; else that of the map" },
    output_type: {
      summary: "Features to write as another type",
      multiple: true,
      values: { line: "rings of areas as lines", boundary: "lines as polygons" },
    },
    dsco: { summary: "The format's options for the file, as KEY=VALUE,KEY=VALUE", advanced: true },
    lco: { summary: "The format's options for the layer, as KEY=VALUE,KEY=VALUE", advanced: true },
  },
  flags: {
    u: "Add the layer to a file that exists",
    a: "Add the features to a layer that exists",
    s: "Leave out the column of categories",
    c: "Also write features that have no category, and holes as polygons",
    e: { summary: "Write a Shapefile's .prj in ESRI's style", noEffect: "that is always done" },
    2: "Leave out heights",
    m: "Write all features of a category as one",
    n: "Write a layer with the columns and no features",
    l: { summary: "List the formats that can be written", standsAlone: true },
  },
  rules: [exclusive("-a", "-n")],
  examples: [
    { summary: "A GeoPackage", line: "v.out.ogr input=fields output=fields.gpkg" },
    {
      summary: "A Shapefile",
      line: "v.out.ogr input=roads output=roads.shp format=ESRI_Shapefile",
    },
  ],

  async run({ options, flags }, context): Promise<Result> {
    const { store, log } = context;
    using gdal = startGdalFor(context);
    if (flags.l) return { features: 0, files: [], formats: writableDrivers(gdal) };
    const driver = driverNamed(gdal, options.format);
    const map = openVector(store, options.input);
    const layer = map.layerNumber(options.layer);
    const shapes = new OgrExport(map, {
      ...{ layer, types: options.type, retype: options.output_type },
      ...{ keepsUnlabelled: flags.c, groups: flags.m, flat: flags[2] },
    });
    if (driver.name === SHAPEFILE && shapes.simpleTypes.size > 1) {
      throw new SwardError(
        `A Shapefile holds one kind of feature, and "${options.input}" has several. Choose with type=.`,
      );
    }
    const guard = driver.name === "CSV"
      ? FormulaGuard.of(context)
      : driver.name === "ODS"
      ? FormulaGuard.of(context, ODS_FORMULA_START)
      : undefined;
    const files = await exportFile(gdal, {
      guard,
      ...{ shapes, driver, output: options.output, omitsKey: flags.s, isEmpty: flags.n },
      table: map.findLink(layer) && map.table(layer),
      bounds: map.box(),
      layerName: options.output_layer ?? map.item.name,
      mode: flags.a ? "append" : flags.u ? "update" : "create",
      datasetOptions: keyValues(options.dsco),
      layerOptions: keyValues(options.lco),
    }, context);
    guard?.report(log);
    if (flags.n) return { features: 0, files };
    if (shapes.unlabelled) {
      const subject = counted(shapes.unlabelled, "feature has", "features have");
      log.warn(`${subject} no category in layer ${layer}. Only -c writes such features.`);
    }
    if (shapes.strayCentroids) {
      const subject = counted(shapes.strayCentroids, "centroid has", "centroids have");
      log.warn(
        `${subject} no area of its own, and so no polygon. A boundary that is open, or has a ` +
          "dangle or a bridge, encloses none.",
      );
    }
    if (shapes.tangled) {
      const subject = counted(shapes.tangled, "polygon is", "polygons are");
      log.warn(`${subject} not valid: boundaries cross or meet where they have no node.`);
    }
    if (shapes.features.length === 0) log.warn(`"${options.output}" got no features.`);
    return { features: shapes.features.length, files };
  },

  print: ({ formats }) => formats ? formatLines(formats) : [],
});
