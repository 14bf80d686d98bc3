// What v.info says of a map.
import { assignment } from "../../base/assignments.ts";
import { listCount } from "../../base/lists.ts";
import { formatFixed, formatGeneral, parseInteger, parseNumber } from "../../base/numbers.ts";
import { FEATURE } from "../../geometry/features.ts";
import { buildNodes } from "../../geometry/nodes.ts";
import { type Axis, formatCoordinate } from "../../grid/coordinates.ts";
import { PROJECTION } from "../../grid/region.ts";
import { projectionName, readCrs } from "../../store/project/crs.ts";
import type { Store } from "../../store/store.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import { framed } from "../raster/info_box.ts";

export type LinkReport = ReturnType<typeof linkReports>[number];
export type VectorInfo = ReturnType<typeof vectorInfo>;

export function linkReports(map: VectorMap) {
  return map.links().map((link) => ({
    layer: link.layer,
    layer_name: link.name ?? link.table,
    table: link.table,
    key: link.key,
    database: map.addressOf(link).path + (link.database.endsWith("/") ? "/" : ""),
    driver: link.driver,
  }));
}

export function vectorInfo(store: Store, map: VectorMap) {
  const { name, mapset } = map.item;
  const head = map.head(), links = linkReports(map);
  const { projection, zone } = store.defaultRegion();
  const timestamp = (file: string): string | undefined =>
    store.readText(mapset, `vector/${name}/${file}`)?.trim();
  return {
    name,
    mapset,
    project: store.mapset.projectName,
    database: store.mapset.databasePath,
    title: head.get("MAP NAME") ?? "",
    scale: parseInteger(head.get("MAP SCALE") ?? "") ?? 1,
    creator: head.get("DIGIT NAME") ?? "",
    organization: head.get("ORGANIZATION") ?? "",
    source_date: head.get("MAP DATE") ?? "",
    timestamp: timestamp("timestamp") || timestamp("timestamp_1") || null,
    format: map.outsideLink ? "OGR" : "native",
    level: 2,
    num_dblinks: links.length,
    links,
    projection: projectionName(projection, readCrs(store)),
    projection_code: projection,
    zone: projection === PROJECTION.utm ? zone : null,
    digitization_threshold: parseNumber(head.get("MAP THRESH") ?? "") ?? 0,
    comment: head.get("OTHER INFO") ?? "",
    ...map.box(),
    ...topologyCounts(map),
  };
}

export function topologyCounts(map: VectorMap) {
  const stored = map.storedCounts();
  if (stored) return stored;
  const features = map.features(), { outlines, isles } = map.areas();
  const countOf = (type: number): number => features.types.filter((it) => it === type).length;
  return {
    nodes: buildNodes(features).x.length,
    points: countOf(FEATURE.point),
    lines: countOf(FEATURE.line),
    boundaries: countOf(FEATURE.boundary),
    centroids: countOf(FEATURE.centroid),
    areas: listCount(outlines),
    islands: listCount(isles),
    faces: countOf(FEATURE.face),
    kernels: countOf(FEATURE.kernel),
    primitives: features.types.length,
    map3d: features.z !== undefined,
  };
}

/** Of the first table, if there is one. */
export function attributeFacts({ links: [link] }: VectorInfo): Record<string, string | number> {
  return !link ? {} : {
    attribute_layer_number: link.layer,
    attribute_layer_name: link.layer_name,
    attribute_database: link.database,
    attribute_database_driver: link.driver,
    attribute_table: link.table,
    attribute_primary_key: link.key,
  };
}

const HISTORY_RECORD =
  /^COMMAND: (.*)\nGISDBASE: (.*)\nLOCATION: (.*) MAPSET: (.*) USER: (.*) DATE: (.*)$/gm;

/** The commands in a vector's history, without the lines that some of them add. */
export function historyRecords(history: string) {
  return Array.from(
    history.matchAll(HISTORY_RECORD),
    ([, command, database, project, mapset, user, date]) => (
      { command, mapset_path: `${database}/${project}/${mapset}`, user, date }
    ),
  );
}

/** A shell finds no command in such a date, so -e can print it bare, as GRASS does. */
const C_DATE = /^[A-Z][a-z]{2} (Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec) [\d :]+$/;

/** With `quotesAll`, a shell gets the date too. */
export function detailAssignments(info: VectorInfo, quotesAll: boolean): string[] {
  const each = (...keys: (keyof VectorInfo)[]): string[] =>
    keys.map((key) => assignment(key, `${info[key]}`));
  return [
    ...each("name", "mapset"),
    assignment("location", info.project),
    ...each("database", "title"),
    assignment("scale", `1:${info.scale}`),
    ...each("creator", "organization"),
    !quotesAll && C_DATE.test(info.source_date)
      ? `source_date=${info.source_date}`
      : assignment("source_date", info.source_date),
    assignment("timestamp", info.timestamp ?? "none"),
    ...each("format", "level", "num_dblinks"),
    ...Object.entries(attributeFacts(info)).map(([key, value]) => assignment(key, value)),
    ...info.zone === null ? each("projection") : each("projection", "zone"),
    `digitization_threshold=${formatFixed(info.digitization_threshold, 6)}`,
    ...each("comment"),
  ];
}

export function extentAssignments(info: VectorInfo): string[] {
  return [
    ...(["north", "south", "east", "west"] as const)
      .map((side) => `${side}=${formatGeneral(info[side], 15)}`),
    ...(["top", "bottom"] as const).map((side) => `${side}=${formatFixed(info[side], 6)}`),
  ];
}

export function countAssignments(info: VectorInfo): string[] {
  const { faces, kernels, primitives, map3d } = info;
  return [
    ...(["nodes", "points", "lines", "boundaries", "centroids", "areas", "islands"] as const)
      .map((key) => `${key}=${info[key]}`),
    ...map3d ? [`faces=${faces}`, `kernels=${kernels}`, "volumes=0", "holes=0"] : [],
    `primitives=${primitives}`,
    `map3d=${Number(map3d)}`,
  ];
}

export function vectorPage(info: VectorInfo): string[] {
  const field = (label: string, value: string): string => `${label}:`.padEnd(17) + value;
  const count = (label: string, value: number): string => `Number of ${label}:`.padEnd(22) + value;
  const pair = (left: string, right: string): string => `  ${left.padEnd(40)}${right}`;
  const latLong = info.projection_code === PROJECTION.latLong;
  const sides = (names: string, axis: Axis, ...values: number[]): string =>
    " ".repeat(14) + values.map((value, i) => {
      const text = formatCoordinate(value, axis, latLong && axis !== "size");
      return `${names[i]}: ${text.padStart(17)}`;
    }).join("    ");
  const { zone } = info;
  const zoneText = zone === null ? "" : ` (zone ${Math.abs(zone)}${zone < 0 ? "S" : "N"})`;
  return framed([
    [
      field("Name", info.name),
      field("Mapset", info.mapset),
      field("Location", info.project),
      field("Database", info.database),
      field("Title", info.title),
      field("Map scale", `1:${info.scale}`),
      field("Name of creator", info.creator),
      field("Organization", info.organization),
      field("Source date", info.source_date),
      `Timestamp (first layer): ${info.timestamp ?? "none"}`,
    ],
    [field("Map format", info.format)],
    [
      `  Type of map: vector (level: ${info.level})`,
      "",
      pair(`Number of points:       ${info.points}`, count("centroids", info.centroids)),
      pair(`Number of lines:        ${info.lines}`, count("boundaries", info.boundaries)),
      pair(`Number of areas:        ${info.areas}`, count("islands", info.islands)),
      ...info.map3d
        ? [
          pair(`Number of faces:        ${info.faces}`, count("kernels", info.kernels)),
          pair("Number of volumes:      0", count("holes", 0)),
        ]
        : [],
      "",
      `  Map is 3D:              ${info.map3d ? "Yes" : "No"}`,
      `  Number of dblinks:      ${info.num_dblinks}`,
      "",
      `  Projection: ${info.projection}${zoneText}`,
      "",
      sides("NS", "northing", info.north, info.south),
      sides("EW", "easting", info.east, info.west),
      ...info.map3d ? [sides("BT", "size", info.bottom, info.top)] : [],
      "",
      `  Digitization threshold: ${formatCoordinate(info.digitization_threshold, "size", false)}`,
      "  Comment:",
      `    ${info.comment}`,
    ],
  ]);
}
