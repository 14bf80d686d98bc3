import { PlaceQuery } from "../../src/analysis/vector/selection/place_query.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { rowFetcher } from "../../src/engine/attribute_lookup.ts";
import { pointsOfList, pointsOfText } from "../../src/formats/points/query_points.ts";
import type { Category } from "../../src/geometry/features.ts";
import { ewResolution, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import {
  type FoundCategory,
  type FoundPlace,
  placeJson,
  placeLines,
} from "../../src/reports/vector/place_report.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { ALL_LAYERS, openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "v.what",
  summary: "Tells what vectors have at given places.",
  keywords: ["vector", "querying", "position", "identify"],
  notes: [
    "It finds the nearest point within the distance, or else the nearest line, or else the area " +
    "that the place is in.",
    "In lat/long the distance is in degrees, and lengths are in metres.",
    "-j prints GRASS 8.2's JSON, with an object for each place and every attribute as text. " +
    "format=json prints one list, in which attributes have their columns' types.",
  ],
  options: {
    map: { ...standard.vectorInput, multiple: true, summary: "Vector maps to look in" },
    layer: {
      summary: "Layer of each map, or one for all; -1 for every layer",
      multiple: true,
      default: "-1",
    },
    type: {
      summary: "Kinds of feature to look for",
      values: ["point", "line", "boundary", "centroid", "area", "face", "kernel"],
      multiple: true,
      default: "point,line,area,face",
    },
    coordinates: {
      summary: "Places as east,north; or - to read one from each line of standard input",
      multiple: true,
      required: true,
      aliases: ["east_north"],
      areAliasesOld: true,
    },
    distance: {
      summary: "How far to look, in map units; 0 is one cell of the region",
      type: "number",
      range: [0, Infinity],
      default: 0,
    },
    format: standard.format,
  },
  flags: {
    d: "Give the topology",
    a: "Give the attributes",
    g: "Print key=value lines",
    j: "Print JSON",
    m: "Give everything within the distance",
  },
  rules: [exclusive("-g", "-j")],
  examples: [{
    summary: "The field at a place",
    line: "v.what -a map=fields coordinates=599000,4921000",
  }],

  async run({ options, flags }, { store, files, log, work, region }) {
    const { map: names, layer: layers, coordinates, type: types } = options,
      latLong = isLatLong(region);
    if (layers.length > 1 && layers.length !== names.length) {
      throw new SwardError(
        `layer= has ${counted(layers.length, "value")} for ${counted(names.length, "map")}.`,
      );
    }
    if (coordinates.length % 2 && `${coordinates}` !== "-") {
      throw new SwardError(`coordinates= takes pairs of east,north, not "${coordinates}".`);
    }
    const points = `${coordinates}` === "-"
      ? pointsOfText((await files.readText("-")).replace(/^([^\s,]+) *,/gm, "$1 "), latLong, log)
      : pointsOfList(coordinates, latLong);
    const reach = options.distance || Math.max(ewResolution(region), nsResolution(region));
    if (latLong && options.distance) log.info("distance= is in degrees.");
    const crs = readCrs(store), ellipsoid = latLong ? ellipsoidOfCrs(crs) : undefined;
    const settings = {
      types,
      reach,
      withTopology: flags.d,
      ellipsoid,
      mapUnit: metresPerUnit(crs),
    };
    const finders = names.map((name, i) => {
      const map = openVector(store, name), layer = map.layerNumber(layers[i] ?? layers[0]);
      const query = new PlaceQuery(map, settings), describe = categoryReader(map, flags.a);
      return (x: number, y: number) => ({
        map: map.item.name,
        mapset: map.item.mapset,
        features: (flags.m ? query.all(x, y) : query.best(x, y)).map((found) => ({
          ...found,
          categories: found.categories.filter(([it]) => layer === ALL_LAYERS || it === layer).map(
            describe,
          ),
        })).filter(({ categories }) => layer === ALL_LAYERS || categories.length),
      });
    });
    const places: FoundPlace[] = [];
    await work.each(points, ({ easting: east, northing: north }) => {
      places.push({ east, north, maps: finders.map((find) => find(east, north)) });
    });
    return { places, reach, latLong };
  },

  *print({ places, ...rest }, { options, flags }) {
    const layout = { ...rest, isMultiple: flags.m };
    for (const place of places) {
      if (flags.j) yield placeJson(place, layout);
      else yield* placeLines(place, layout, flags.g || options.format === "shell");
    }
  },

  json: ({ places }) => places,
});

function categoryReader(map: VectorMap, withRows: boolean): (category: Category) => FoundCategory {
  const sources = new Map<number, ReturnType<typeof open>>();
  const open = (layer: number) => {
    const link = withRows && map.findLink(layer);
    if (!link) return undefined;
    const { driver, table: name, key } = link, table = map.table(layer);
    const database = map.outsideLink ? link.database : map.addressOf(link).path;
    return {
      link: { driver, database, table: name, key },
      columns: table.columns(),
      fetch: rowFetcher(table),
    };
  };
  return ([layer, category]) => {
    const source = sources.getOrInsertComputed(layer, open),
      row = source?.fetch([category]).get(category);
    if (!source) return { layer, category };
    const attributes = row &&
      Object.fromEntries(source.columns.map(({ name }, i) => [name, row[i]]));
    return { layer, category, link: source.link, attributes };
  };
}
