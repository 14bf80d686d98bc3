import { GeometrySet } from "../../src/analysis/vector/distance/geometry_set.ts";
import {
  connectingLines,
  newTable,
  TableUpdate,
  type UploadColumn,
} from "../../src/analysis/vector/distance/recorders.ts";
import { eachRelation, uploadedValue } from "../../src/analysis/vector/distance/relations.ts";
import { Targets } from "../../src/analysis/vector/distance/targets.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { columnByCategory } from "../../src/engine/attribute_lookup.ts";
import { onEllipsoid, PLANE } from "../../src/geometry/proximity/metric.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, oneRequired, requires, requiresAll } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { distancePrinter } from "../../src/reports/distance_report.ts";
import { ellipsoidOfCrs, readCrs } from "../../src/store/project/crs.ts";
import { fullName } from "../../src/store/project/names.ts";
import type { SqlValue, Table } from "../../src/store/table/table.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

const types = {
  values: ["point", "line", "boundary", "centroid", "area"],
  multiple: true,
  default: "point,line,area",
} as const;

export default defineCommand({
  name: "v.distance",
  summary: "Finds, for each feature of one vector map, the nearest feature of another.",
  keywords: ["vector", "distance", "nearest", "join", "attribute table"],
  notes: [
    "The values go into columns that the first map already has, unless -p or table= is given. " +
    "Features that share a category get the least of their distances. A feature with nothing " +
    "within the limits gets null. With dmin= above 0, a map can be searched for its own neighbours.",
    "What touches an area or lies inside it is at distance 0. Heights count if both maps are " +
    "3D. In lat/long, distances are metres on the ellipsoid.",
  ],
  options: {
    from: { ...standard.vectorInput, summary: "Map to measure from" },
    from_layer: { ...standard.layer, summary: "Its layer, by number or name", layerOf: "from" },
    from_type: { ...types, summary: "Features to measure from" },
    to: { ...standard.vectorInput, summary: "Map to search" },
    to_layer: { ...standard.layer, summary: "Its layer, by number or name", layerOf: "to" },
    to_type: { ...types, summary: "Features to search for" },
    output: {
      ...standard.vectorOutput,
      required: false,
      summary: "Vector map to write of lines that join the pairs",
    },
    dmax: { summary: "Greatest distance, or -1 for any", type: "number", default: -1 },
    dmin: { summary: "Least distance, or -1 for any", type: "number", default: -1 },
    upload: {
      summary: "What to record of the feature that is found",
      required: true,
      multiple: true,
      values: {
        cat: "its category",
        dist: "the distance to it",
        to_x: "the easting of its nearest point",
        to_y: "the northing of that point",
        to_along: "the length of the line up to that point",
        to_angle: "the line's direction there, in radians counter-clockwise from east; -9 for none",
        to_attr: "its value in to_column=",
      },
    },
    column: { summary: "A column for each value of upload=", multiple: true, columnOf: "from" },
    to_column: { summary: "Column to copy with upload=to_attr", columnOf: "to" },
    table: { summary: "New table for the values; with output=, it is that map's" },
    separator: { ...standard.separator, default: "pipe" },
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: {
    p: "Print the values, and change no table",
    a: "Give every feature within the limits, not only the nearest",
    s: "With -a, print one value as a matrix",
  },
  rules: [
    oneRequired("column", "table", "-p"),
    excludes("-p", "output", "table"),
    requires("-a", "-p", "table"),
    requiresAll("-s", "-a", "-p"),
    requires("format", "-p"),
  ],
  examples: [
    {
      summary: "How far each field is from a road",
      line: "v.distance -p from=fields to=roads upload=cat,dist",
    },
    {
      summary: "Lines to every stream within 100 m of each field",
      line: "v.distance -a from=fields to=streams dmax=100 upload=cat,dist " +
        "column=stream,metres output=links table=links",
    },
  ],

  async run({ options, flags }, { store, log, work, stdout, isPrinting }) {
    const { upload, column: names = upload, dmin, dmax } = options;
    if (names.length < upload.length) {
      throw new SwardError(`column= needs a name for each of ${upload.join()}.`);
    }
    if (names.length > upload.length) log.warn(`Nothing goes into ${names.slice(upload.length)}.`);
    if (dmax >= 0 && dmin > dmax) throw new SwardError("dmin= cannot be above dmax=.");
    if (flags.s && (upload.length > 1 || dmin >= 0 || dmax >= 0)) {
      throw new SwardError("-s prints one upload= value for every pair, with no dmin= or dmax=.");
    }
    if (upload.includes("to_attr") && options.to_column === undefined) {
      throw new SwardError("upload=to_attr needs to_column=.");
    }

    const isUpdate = !flags.p && options.table === undefined;
    const fromMap = (isUpdate ? openOwnVector : openVector)(store, options.from);
    const toMap = openVector(store, options.to);
    const space = {
      metric: isLatLong(store.defaultRegion())
        ? onEllipsoid(ellipsoidOfCrs(readCrs(store)))
        : PLANE,
      is3d: [fromMap, toMap].every((map) => map.features().z),
    };
    const setOf = (map: VectorMap, side: "from" | "to"): GeometrySet => {
      const chosen = options[`${side}_type`];
      const set = new GeometrySet(map, map.layerNumber(options[`${side}_layer`]), chosen, space);
      if (set.count > 0) return set;
      throw new SwardError(`"${options[side]}" has nothing of ${side}_type=${chosen.join()}.`);
    };
    const [from, to] = [setOf(fromMap, "from"), setOf(toMap, "to")];
    const copied = options.to_column === undefined
      ? undefined
      : attributesOf(toMap.table(to.layer), options.to_column);
    const fields = upload.map((kind, i): UploadColumn => ({
      upload: kind,
      name: names[i],
      source: kind === "to_attr" ? copied!.column : undefined,
    }));

    const item = options.output === undefined
      ? undefined
      : store.checkOutput("vector", options.output);
    if (item && [fromMap, toMap].some((map) => fullName(map.item) === fullName(item))) {
      throw new SwardError(`"${item.name}" is an input. Give the output another name.`);
    }
    const lines = item && new VectorWriter(store, item.name);
    const update = isUpdate
      ? new TableUpdate(editAttributes(store, fromMap, options.from_layer), fields)
      : undefined;
    const recorders = [
      update,
      options.table === undefined ? undefined : newTable(store, options.table, fields, lines),
      lines && connectingLines(lines),
    ].filter((it) => it !== undefined);
    const pairing = flags.s ? "matrix" : flags.a ? "all" : "nearest";
    const print = flags.p && isPrinting && options.format !== "json"
      ? distancePrinter(stdout, fields, pairing, separatorText(options.separator))
      : undefined;

    const result = { found: 0, missed: 0, rows: [] as Record<string, SqlValue>[] };
    const targets = new Targets(to, { min: dmin, max: dmax < 0 ? Infinity : dmax });
    await eachRelation(from, targets, pairing, work, (relations) => {
      const rows = relations.map((relation) => {
        const values = upload.map((kind) => uploadedValue(kind, relation, copied?.values));
        result[relation.pair ? "found" : "missed"]++;
        for (const recorder of recorders) recorder.add(relation, values);
        if (flags.p && !print) {
          const named = Object.fromEntries(values.map((value, i) => [names[i], value]));
          result.rows.push({
            from_cat: relation.fromCategory,
            to_cat: relation.toCategory,
            ...named,
          });
        }
        return values;
      });
      print?.(relations, rows);
    });
    for (const recorder of recorders) recorder.finish();

    const { found, missed } = result;
    if (!flags.a && found + missed === 0) {
      throw new SwardError(
        `No feature of "${options.from}" has a category in layer ${from.layer}.`,
      );
    }
    if (found === 0) {
      log.warn(
        `Nothing of "${options.to}" is in reach of "${options.from}", so no value was found.`,
      );
    } else if (missed) {
      log.info(`Nothing is in reach of ${counted(missed, "category", "categories")}.`);
    }
    if (update && update.count < found + missed) {
      const count = counted(found + missed - update.count, "category", "categories");
      log.warn(`The table of "${options.from}" has no row for ${count}.`);
    }
    return result;
  },

  json: ({ rows }) => rows,
});

function attributesOf(table: Table, name: string) {
  return { column: table.column(name), values: columnByCategory(table, name) };
}
