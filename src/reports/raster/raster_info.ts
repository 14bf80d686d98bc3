// What r.info knows of a map, and its layouts.
import type { MapSums } from "../../analysis/raster/statistics/map_sums.ts";
import { assignment, doubleQuoted } from "../../base/assignments.ts";
import { formatGeneral } from "../../base/numbers.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { projectionName, readCrs } from "../../store/project/crs.ts";
import { categoryCount } from "../../store/raster/labels.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { ReclassHeader } from "../../store/raster/reclass_table.ts";
import type { Store } from "../../store/store.ts";
import {
  boundsLines,
  boundsOf,
  fitted,
  framed,
  framedParts,
  headLines,
  historyAssignments,
  historyParts,
  provenanceOf,
} from "./info_box.ts";

export type RasterInfo = ReturnType<typeof rasterInfo> & Partial<MapSums>;

/** Values that a reclass map skips get an empty line, as in GRASS, unless there are more than this. */
const MAX_UNUSED_VALUES = 10_000;

export function rasterInfo(store: Store, map: RasterMap) {
  const { grid } = map;
  const [labels, history, range] = [map.labels(), map.history(), map.range()];
  return {
    ...boundsOf(grid),
    rows: grid.rows,
    cols: grid.cols,
    cells: grid.rows * grid.cols,
    datatype: map.type,
    ncats: categoryCount(labels),
    min: range?.min ?? null,
    max: range?.max ?? null,
    ...provenanceOf(store, map.item, history),
    maptype: history?.mapType ?? "raster",
    // A history's title starts as the map's name, which is no title.
    title: labels.title || (history?.title === map.item.name ? "" : history?.title ?? ""),
    timestamp: map.note("timestamp") || null,
    units: map.note("units") || null,
    vdatum: map.note("vertical_datum") || null,
    semantic_label: map.note("semantic_label") || null,
    projection: grid.projection,
    projection_name: projectionName(grid.projection, readCrs(store)),
    zone: grid.zone,
    reclass: map.reclass && { ...map.reclass.base, classes: classesOf(map.reclass) },
  };
}

/** Each value of a reclass map, with the runs of its base's values that become it. */
function classesOf({ first, values }: ReclassHeader): { value: number; from: number[][] }[] {
  const runs = new Map<number, number[][]>();
  for (let start = 0, end = 0; start < values.length; start = end) {
    const value = values[start];
    while (end < values.length && values[end] === value) end++;
    if (value === NULL_CELL) continue;
    if (!runs.has(value)) runs.set(value, []);
    runs.get(value)!.push([first + start, first + end - 1]);
  }
  return Array.from(runs, ([value, from]) => ({ value, from })).sort((a, b) => a.value - b.value);
}

function valueText({ datatype }: RasterInfo, value: number | null): string {
  return value === null ? "NULL" : formatGeneral(value, datatype === "FCELL" ? 7 : 15);
}

export function gridAssignments(info: RasterInfo): string[] {
  return [
    ...(["north", "south", "east", "west", "nsres", "ewres"] as const)
      .map((key) => `${key}=${formatGeneral(info[key], 15)}`),
    ...(["rows", "cols", "cells", "datatype", "ncats"] as const)
      .map((key) => `${key}=${info[key]}`),
  ];
}

export function rangeAssignments(info: RasterInfo): string[] {
  return [`min=${valueText(info, info.min)}`, `max=${valueText(info, info.max)}`];
}

export function sumAssignments(info: RasterInfo): string[] {
  return (["n", "mean", "stddev", "sum"] as const).map((key) => {
    const value = info[key] ?? null;
    return `${key}=${value === null ? "NULL" : formatGeneral(value, 15)}`;
  });
}

export function detailAssignments(info: RasterInfo): string[] {
  return [
    ...(["map", "maptype", "mapset"] as const).map((key) => assignment(key, info[key])),
    assignment("location", info.project),
    assignment("database", info.database),
    ...(["date", "creator", "title", "timestamp"] as const)
      .map((key) => doubleQuoted(key, info[key] ?? "none")),
    ...(["units", "vdatum", "semantic_label"] as const)
      .map((key) => info[key] === null ? doubleQuoted(key, "none") : assignment(key, info[key])),
    ...historyAssignments(info, info.comments.join("")),
  ];
}

export function rasterPage(info: RasterInfo): string[] {
  const { units, vdatum, reclass } = info;
  const pair = (name: string, value: string, rest: string): string =>
    `  ${name.padEnd(14)}${fitted(value, 20)} ${rest}`;
  const facts = [
    "",
    pair("Type of Map:", info.maptype, `Number of Categories: ${info.ncats}`),
    pair("Data Type:", info.datatype, `Semantic label: ${info.semantic_label ?? "(none)"}`),
    ...units || vdatum
      ? [pair("Data Units:", units ?? "(none)", `Vertical datum: ${vdatum ?? "(none)"}`)]
      : [],
    `  Rows:         ${info.rows}`,
    `  Columns:      ${info.cols}`,
    `  Total Cells:  ${info.cells}`,
    `       Projection: ${info.projection_name}${info.zone ? ` (zone ${info.zone})` : ""}`,
    ...boundsLines(info),
    `  Range of data:    min = ${valueText(info, info.min)}  max = ${valueText(info, info.max)}`,
    "",
    ...framedParts(historyParts(info).slice(info.source1 || info.source2 ? 0 : 1)),
  ];
  const head = [...headLines("Map:", info, info.title), `Timestamp: ${info.timestamp ?? "none"}`];
  return framed([head, facts, ...reclass ? [[...reclassLines(reclass)]] : []]);
}

function* reclassLines(reclass: NonNullable<RasterInfo["reclass"]>): Generator<string> {
  const { name, mapset, classes } = reclass;
  yield `  Reclassification of [${name}] in mapset [${mapset}]`;
  yield* ["", "        Category        Original categories", ""];
  if (classes.length === 0) return;
  const line = (value: number | "", text: string): string =>
    `     ${`${value}`.padStart(5)}              ${text}`;
  const listsUnused = classes.at(-1)!.value - classes[0].value < MAX_UNUSED_VALUES;
  let next = classes[0].value;
  for (const { value, from } of classes) {
    for (; listsUnused && next < value; next++) if (next !== 0) yield line(next, "");
    next = value + 1;
    const texts = [""];
    for (const [low, high] of from) {
      if (texts.at(-1)!.length > 20) texts.push("");
      texts.push(`${texts.pop()} ${low === high ? low : `${low}-${high}`}`.trimStart());
    }
    yield* texts.map((text, i) => line(i ? "" : value, text));
  }
}
