// What v.what found at a place, in GRASS's three layouts.
import type { Finding } from "../../analysis/vector/selection/place_query.ts";
import { capitalize } from "../../base/errors.ts";
import { formatFixed, formatGeneral } from "../../base/numbers.ts";
import { formatCoordinate } from "../../grid/coordinates.ts";
import type { SqlValue } from "../../store/table/table.ts";

export interface FoundCategory {
  readonly layer: number;
  readonly category: number;
  readonly link?: Readonly<Record<"driver" | "database" | "table" | "key", string>>;
  /** Missing if the table has no row for it. */
  readonly attributes?: Readonly<Record<string, SqlValue>>;
}

export type FoundFeature = Omit<Finding, "categories"> & {
  readonly categories: readonly FoundCategory[];
};

export interface FoundPlace {
  readonly east: number;
  readonly north: number;
  readonly maps: readonly { map: string; mapset: string; features: readonly FoundFeature[] }[];
}

export interface PlaceLayout {
  readonly latLong: boolean;
  readonly isMultiple: boolean;
  /** The distance that was searched. */
  readonly reach: number;
}

/** A key, and a number as it is printed or a list of them. */
type Field = readonly [key: string, value: string | number | readonly string[]];

const RULE = "-".repeat(66);
const SQUARE_METRES = { acre: 4046.8564224, mile: 2589988.110336 };
const PLAIN_KEYS: Readonly<Record<string, string>> = {
  Feature_max_distance: "Looking for features within",
  Number_lines: "Number of lines",
  Number_isles: "Number of isles",
  Island_area: "In area",
};

const fixed = (value: number): string => formatFixed(value, 6);

function fieldsOf(feature: FoundFeature, reach: number): Field[] {
  const { id, squareMetres: size, isles, topology, length, heights } = feature;
  const type: Field = ["Type", capitalize(feature.type)];
  if (isles) {
    return [
      type,
      ["Area", id],
      ["Number_isles", isles.inner.length],
      ...isles.inner.map((isle, i): Field => [`Isle[${i}]`, isle]),
      ...isles.outer
        ? [["Island", isles.outer.id], ["Island_area", isles.outer.area]] as const
        : [],
    ];
  }
  if (size !== undefined) {
    return [
      type,
      ["Sq_Meters", formatFixed(size, 3)],
      ["Hectares", formatFixed(size / 1e4, 3)],
      ["Acres", formatFixed(size / SQUARE_METRES.acre, 3)],
      ["Sq_Miles", formatFixed(size / SQUARE_METRES.mile, 4)],
    ];
  }
  const fields: Field[] = topology
    ? [["Feature_max_distance", fixed(reach)], ["Id", id], type, ["Left", topology.left], [
      "Right",
      topology.right,
    ]]
    : [type, ["Id", id]];
  if (length !== undefined) fields.push(["Length", fixed(length)]);
  topology?.nodes.forEach(({ id, coordinates, lines }, i) => {
    fields.push([`Node[${i}]`, id], ["Number_lines", lines.length], [
      "Coordinates",
      coordinates.map(fixed),
    ]);
    for (const { id, angle } of lines) fields.push(["Id", id], ["Angle", formatFixed(angle, 8)]);
  });
  if (!heights) return fields;
  const key = length === undefined ? "Point_height" : "Line_height", { min, max } = heights;
  if (min === max) return [...fields, [key, fixed(min)]];
  return [...fields, [`${key}_min`, fixed(min)], [`${key}_max`, fixed(max)]];
}

function linkFields({ driver, database, table, key }: NonNullable<FoundCategory["link"]>) {
  return [["Driver", driver], ["Database", database], ["Table", table], [
    "Key_column",
    key,
  ]] as const;
}

function attributeTexts({ attributes = {} }: FoundCategory): [string, string][] {
  return Object.entries(attributes).map(([name, value]) => [
    name,
    typeof value === "number" && !Number.isSafeInteger(value)
      ? formatGeneral(value, 15)
      : `${value ?? ""}`,
  ]);
}

function placeFields({ east, north }: FoundPlace, latLong: boolean) {
  return [
    ["East", formatCoordinate(east, "easting", latLong)],
    ["North", formatCoordinate(north, "northing", latLong)],
  ] as const;
}

export function* placeLines(
  place: FoundPlace,
  layout: PlaceLayout,
  isShell: boolean,
): Generator<string> {
  const line = ([key, value]: Field): string =>
    isShell
      ? `${key}=${value}`
      : `${PLAIN_KEYS[key] ?? key.replaceAll("_", " ")}: ${[value].flat().join(", ")}`;
  const divider = isShell ? "" : RULE;
  yield* placeFields(place, layout.latLong).map(line);
  for (const { map, mapset, features } of place.maps) {
    yield* [divider, line(["Map", isShell ? map : `${map} `]), line(["Mapset", mapset])];
    if (features.length === 0 && !isShell) yield "Nothing found.";
    for (const feature of features) {
      if (layout.isMultiple) yield divider;
      const lines = fieldsOf(feature, layout.reach).map(line);
      if (feature.isles?.outer && !isShell) lines.push(lines.splice(-2).join(" "));
      yield* lines;
      for (const found of feature.categories) {
        yield* [line(["Layer", found.layer]), line(["Category", found.category])];
        if (!found.link) continue;
        if (!isShell) yield "";
        yield* linkFields(found.link).map(line);
        for (const [name, text] of attributeTexts(found)) {
          // As in GRASS, a value for the shell is one word.
          yield isShell ? `${name}=${text.replace(/[ \r\n]/g, "_")}` : `${name} : ${text}`;
        }
      }
    }
  }
}

/** One object, in which every attribute is text. */
export function placeJson(place: FoundPlace, { latLong, isMultiple, reach }: PlaceLayout): string {
  const text = ([key, value]: Field): string => `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
  const number = ([key, value]: Field): string =>
    `"${key}": ${Array.isArray(value) ? `[${value}]` : value}`;
  const object = (members: readonly string[]): string => `{${members.join(",\n")}}`;
  const list = (key: string, items: readonly string[]): string =>
    `"${key}": [\n${items.join(",\n")}]`;
  const categoryOf = (found: FoundCategory): string =>
    object([
      `"Layer": ${found.layer}, "Category": ${found.category}`,
      ...found.link
        ? [
          ...linkFields(found.link).map(text),
          `"Attributes": ${object(attributeTexts(found).map(text))}`,
        ]
        : [],
    ]);
  const membersOf = (feature: FoundFeature): string[] => [
    ...fieldsOf(feature, reach).map((field) => field[0] === "Type" ? text(field) : number(field)),
    ...feature.categories.length ? [list("Categories", feature.categories.map(categoryOf))] : [],
  ];
  const maps = place.maps.map(({ map, mapset, features }) =>
    object([
      text(["Map", map]),
      text(["Mapset", mapset]),
      ...isMultiple && features.length
        ? [list("Features", features.map(membersOf).map(object))]
        : features.flatMap(membersOf),
    ]) + (features.length ? "" : "\n")
  );
  const at = placeFields(place, latLong).map(text).join(", ");
  return object([`"Coordinates": {${at}}`, list("Maps", maps)]);
}
