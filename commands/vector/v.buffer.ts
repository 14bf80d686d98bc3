import {
  bufferMap,
  type BufferReport,
  MAX_DISTANCE,
} from "../../src/analysis/vector/buffer/buffer.ts";
import { MAX_TOLERANCE, Pen } from "../../src/analysis/vector/buffer/pen.ts";
import { checkApart, writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { SwardError } from "../../src/base/errors.ts";
import type { Log } from "../../src/base/log.ts";
import { counted } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { CategoryRecords } from "../../src/engine/category_records.ts";
import { FEATURE } from "../../src/geometry/features.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { quoteName } from "../../src/store/table/sql.ts";
import type { Table } from "../../src/store/table/table.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "v.buffer",
  summary: "Makes areas of all that is within a distance of a vector's features.",
  keywords: ["vector", "buffer", "area", "circle", "geometry", "line", "grow", "shrink"],
  notes: [
    "Distances are in map units, which in lat/long are degrees. A negative one shrinks each area " +
    "by itself. Points and lines use its size or, if it is from a column, are left out. The result is 2D.",
    "Buffers merge, and get category 1. With -t they are cut where they overlap, and each part has " +
    "the categories of all that cover it.",
    "As in GRASS, -s and -c shape only points and the ends of lines. Bends and the corners of " +
    "areas stay round.",
  ],
  options: {
    input: standard.vectorInput,
    layer: {
      ...standard.layer,
      summary:
        "Layer, by number or name; -1 for all features, or with column=, cats= or where=, layer 1",
      default: "-1",
    },
    cats: standard.cats,
    where: standard.where,
    type: {
      summary: "Kinds of feature to buffer",
      values: ["point", "line", "boundary", "centroid", "area"],
      multiple: true,
      default: "point,line,area",
    },
    output: standard.vectorOutput,
    distance: { summary: "Distance, along the major axis if there are two", type: "number" },
    minordistance: { summary: "Distance along the minor axis", type: "number" },
    angle: {
      summary: "Direction of the major axis, in degrees counter-clockwise from east",
      type: "number",
      default: 0,
    },
    column: {
      summary: "Column of distances",
      columnOf: "input",
      aliases: ["bufcolumn"],
      areAliasesOld: true,
    },
    scale: { summary: "Factor for the column's values", type: "number", default: "1.0" },
    tolerance: {
      summary: "Widest gap between an arc and its chords, as a share of the distance",
      details: "By default it is 0.01 round points, and about 0.002 along lines and areas.",
      type: "number",
      range: [1e-6, Infinity],
    },
  },
  flags: {
    s: "Make the buffers of points, and the ends of lines, square",
    c: "End the buffers of lines flat, at their last vertices",
    t: "Keep the categories and the tables",
  },
  rules: [oneRequired("distance", "column"), excludes("column", "distance", "minordistance")],
  examples: [
    { summary: "Within 150 m of a road", line: "v.buffer roads output=near distance=150" },
    {
      summary: "Each field without its margin",
      line: "v.buffer -t fields output=cores distance=-20",
    },
  ],

  async run({ options, flags }, { store, log, work }) {
    const { column, scale, tolerance, minordistance, distance = 1 } = options;
    const map = openVector(store, options.input);
    checkApart(store, map, options.output);
    const given = map.layerNumber(options.layer);
    const needsLayer = [column, options.cats, options.where].some((it) => it !== undefined);
    const layer = given === ALL_LAYERS && needsLayer ? 1 : given;
    if (Math.abs(distance) > MAX_DISTANCE) throw new SwardError(`distance=${distance} is too far.`);
    if (!(scale > 0)) throw new SwardError(`scale= must be above 0, not ${scale}.`);
    if (!column && scale !== 1) log.warn("scale= has no effect without column=.");
    const ratio = minordistance === undefined ? 1 : Math.abs(minordistance / distance);
    if (!(ratio >= 1e-4 && ratio <= 1e4)) {
      throw new SwardError("minordistance= must be from 0.0001 to 10,000 times distance=.");
    }
    if (tolerance !== undefined && tolerance > MAX_TOLERANCE) {
      log.warn(`tolerance= is lowered to ${MAX_TOLERANCE.toFixed(3)}, the most that it can be.`);
    }
    if (isLatLong(store.defaultRegion())) {
      log.warn("In lat/long the distance is in degrees. For metres, reproject with v.proj first.");
    }

    const { features, report } = await bufferMap(map, {
      layer,
      types: options.type,
      accepts: categoryFilter(map, layer, options, log),
      distance: column ? distancesIn(map.table(layer), column, scale) : distance,
      pen: new Pen({
        ...{ ratio, degrees: options.angle, tolerance, squaresPoints: flags.s },
        cap: flags.c ? "flat" : flags.s ? "square" : "round",
      }),
      keepsCategories: flags.t,
      pause: () => work.checkpoint(),
    });
    map.unload();
    const tables = !flags.t ? "none" : layer === ALL_LAYERS ? "whole" : { layer };
    writeDerived(store, map, options.output, features, tables);
    report.leftOut.warn(log, options.input);
    tell(report, log);
    const areas = features.types.reduce((sum, type) => sum + +(type === FEATURE.centroid), 0);
    if (areas === 0) log.warn(`Nothing has a buffer, so "${options.output}" is empty.`);
    return { areas, left_out: report.leftOut.total };
  },
});

function distancesIn(table: Table, name: string, scale: number): (category: number) => number {
  const column = table.column(name), distances = new CategoryRecords([0]);
  if (column.type !== "integer" && column.type !== "real") {
    throw new SwardError(`Column "${column.name}" is ${column.declared}, and holds no distances.`);
  }
  for (const [category, value] of table.select([table.key, column.name].map(quoteName))) {
    if (category === null) continue;
    const at = distances.placeOf(Number(category));
    distances.values[at] = Number(value) * scale;
  }
  return (category) => distances.values[distances.find(category)] ?? NaN;
}

function tell({ repaired, collapsed, negative, vanished }: BufferReport, log: Log): void {
  if (repaired) log.warn(`Repaired ${counted(repaired, "area")} whose boundaries cross.`);
  if (collapsed) log.warn(`Took ${counted(collapsed, "line")} of no length for points.`);
  if (negative) {
    log.warn(
      `Only areas can shrink. The sign is dropped for ${counted(negative, "other feature")}.`,
    );
  }
  if (vanished) log.warn(`Nothing is left of ${counted(vanished, "feature")}.`);
}
