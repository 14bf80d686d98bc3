import { valuesAt } from "../../src/analysis/raster/point_query.ts";
import { colorLookup } from "../../src/color/color_lookup.ts";
import {
  pointsOfFeatures,
  pointsOfList,
  pointsOfText,
} from "../../src/formats/points/query_points.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, requires } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { colorText, quickGeneral } from "../../src/reports/raster/fields.ts";
import { labelLookup } from "../../src/store/raster/labels.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

interface Finding {
  readonly value: number | null;
  readonly label?: string;
  readonly color?: string;
}

export default defineCommand({
  name: "r.what",
  summary: "Gives the values of rasters at points.",
  keywords: ["raster", "query", "sample", "position"],
  notes: [
    "Without coordinates= or points=, standard input gives the points: an easting, a northing " +
    "and any name on each line, with spaces between.",
    "The maps are read through the region and the mask, so a point outside those is null.",
  ],
  options: {
    map: standard.rasterInputs,
    coordinates: {
      summary: "Points to look at",
      tuple: ["east", "north"],
      multiple: true,
      aliases: ["east_north"],
      areAliasesOld: true,
    },
    points: { ...standard.vectorInput, required: false, summary: "Vector of points to look at" },
    null_value: { summary: "Text for null", default: "*" },
    output: standard.fileOutput,
    separator: { ...standard.separator, default: "pipe" },
    cache: {
      summary: "Points to sort at a time",
      noEffect: "Sward sorts them all",
      type: "integer",
      default: 500,
      advanced: true,
    },
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: {
    n: "Start with a header line",
    f: "Give labels",
    r: "Give colours",
    i: "Read reals as integers",
    c: { summary: "Report how the cache did", noEffect: "each row is read once, with no cache" },
    v: "Give the category of each point of the vector",
  },
  rules: [exclusive("coordinates", "points"), requires("-v", "points")],
  printsTo: "output",
  examples: [{
    summary: "Height and rock at a place",
    line: "r.what -f map=elevation.dem,geology coordinates=599000,4921000",
  }],

  async run({ options, flags }, { store, files, log, work, region }) {
    const maps = options.map.map((name) => openRaster(store, name));
    const places = options.coordinates
      ? pointsOfList(options.coordinates, isLatLong(region))
      : options.points === undefined
      ? pointsOfText(await files.readText("-"), isLatLong(region), log)
      : pointsOfFeatures(
        (await import("../../src/store/vector/vector_map.ts"))
          .openVector(store, options.points).features(),
        log,
      );
    const points = places.map((place) => ({ ...place, cells: [] as Finding[] }));
    for (const map of maps) {
      const labelOf = flags.f && labelLookup(map.labels());
      const colorOf = flags.r && colorLookup(map.colors());
      (await valuesAt(map.reader(region), places, flags.i, work)).forEach((value, i) => {
        const isNull = Number.isNaN(value);
        points[i].cells.push({
          value: isNull ? null : value,
          ...labelOf && { label: isNull ? "" : labelOf(value) },
          ...colorOf && { color: isNull ? "" : colorText(colorOf(value)) },
        });
      });
    }
    return { points, datatypes: maps.map(({ type }) => flags.i ? "CELL" : type) };
  },

  *print({ points, datatypes }, { options, flags }) {
    const separator = separatorText(options.separator);
    if (flags.n) {
      const endings = ["", ...flags.f ? ["_label"] : [], ...flags.r ? ["_color"] : []];
      const heads = options.map.flatMap((name) => endings.map((ending) => name + ending));
      yield [...flags.v ? ["cat"] : [], "easting", "northing", "site_name", ...heads]
        .join(separator);
    }
    for (const { cat, typed, site_name: name, cells } of points) {
      const fields = cells.flatMap(({ value, ...more }, i) => [
        value === null
          ? options.null_value
          : quickGeneral(value, datatypes[i] === "FCELL" ? 7 : 15),
        ...Object.values(more),
      ]);
      yield [...flags.v ? [cat] : [], ...typed, name, ...fields].join(separator);
    }
  },

  json: ({ points }, { options }) =>
    points.map(({ typed: _typed, cells, ...place }) => ({
      ...place,
      ...Object.fromEntries(options.map.map((name, i) => [name, cells[i]])),
    })),
});
