// Which column of a Parquet file is its geometry, in which CRS, and that geometry as well-known binary.
import type { FileMetaData, SchemaTree } from "npm:hyparquet@1.35.0";
import { BinaryWriter } from "../../base/binary.ts";
import type { Bounds } from "../../grid/region.ts";

type Corner = "xmin" | "ymin" | "xmax" | "ymax";

/** What GeoParquet's metadata says of a column. */
export interface GeometryColumn {
  readonly encoding: string;
  /** PROJJSON or a code. It is null if unknown, and left out for WGS 84's longitude and latitude. */
  readonly crs?: string | { readonly id?: { authority: string; code: number | string } } | null;
  readonly edges?: string;
  readonly covering?: { readonly bbox?: Readonly<Record<Corner, readonly string[]>> };
}

/** GeoArrow's names, in the order of their WKB types. */
const ARROW_TYPES = [
  "point",
  "linestring",
  "polygon",
  "multipoint",
  "multilinestring",
  "multipolygon",
];
const MULTI = 3;

/** By name, the primary one first. */
export function geometryColumns(
  metadata: FileMetaData,
  schema: SchemaTree,
): Map<string, GeometryColumn> {
  const item = (name: string) =>
    metadata.key_value_metadata?.find(({ key }) => key === name)?.value;
  const { primary_column: primary, columns = {} } = JSON.parse(item("geo") ?? "{}");
  const found = new Map<string, GeometryColumn>();
  const nodes = schema.children.toSorted((a, b) =>
    +(b.element.name === primary) - +(a.element.name === primary)
  );
  for (const { element: { name, type, logical_type: logical, converted_type } } of nodes) {
    if (Object.hasOwn(columns, name)) found.set(name, columns[name]);
    else if (logical?.type === "GEOMETRY" || logical?.type === "GEOGRAPHY") {
      const crs = logical.crs?.replace(/^srid:/, "EPSG:").replace(
        /^projjson:(.*)/,
        (all, key) => item(key) ?? all,
      );
      const edges = logical.type === "GEOGRAPHY" ? "spherical" : "planar";
      found.set(name, { encoding: "WKB", crs: crs === "EPSG:0" ? null : crs || undefined, edges });
    } else if (
      type === "BYTE_ARRAY" && !logical && !converted_type && /^(wkb_)?geom(etry)?$/i.test(name)
    ) {
      found.set(name, { encoding: "WKB", crs: null });
    }
  }
  return found;
}

/** Gives the function that turns a value of the column into well-known binary. */
export function wkbEncoder({ encoding }: GeometryColumn): (value: unknown) => Uint8Array {
  if (/^wkb$/i.test(encoding)) return (value) => value as Uint8Array;
  const type = ARROW_TYPES.indexOf(`${encoding}`.toLowerCase().replace("geoarrow.", "")) + 1;
  if (type === 0) throw new Error(`geometry in the encoding "${encoding}"`);
  return (value) => {
    const writer = new BinaryWriter(256);
    writeArrow(writer, value, type, hasHeights(value));
    return writer.bytes();
  };
}

/** Whether the statistics of a row group leave it possible that a feature meets the bounds. */
export function mayMeet(
  { columns }: FileMetaData["row_groups"][number],
  { covering }: GeometryColumn,
  { west, south, east, north }: Bounds,
): boolean {
  const extreme = (corner: Corner): number => {
    const path = covering?.bbox?.[corner]?.join(".");
    const { statistics } =
      columns.find((it) => it.meta_data?.path_in_schema.join(".") === path)?.meta_data ?? {};
    return Number(statistics?.[corner.endsWith("min") ? "min_value" : "max_value"] ?? NaN);
  };
  const [xmin, xmax] = [extreme("xmin"), extreme("xmax")];
  if (extreme("ymin") > north || extreme("ymax") < south) return false;
  // A box across 180 degrees has its minimum east of its maximum.
  return xmin > xmax || !(xmin > east || xmax < west);
}

type Vertex = { x: number; y: number; z?: number } | number[];

function hasHeights(value: unknown): boolean {
  if (!Array.isArray(value)) return (value as { z?: number } | null)?.z !== undefined;
  return typeof value[0] === "number" ? value.length > 2 : value.some(hasHeights);
}

function writeArrow(writer: BinaryWriter, value: unknown, type: number, hasZ: boolean): void {
  writer.byte(1);
  writer.int32(type + (hasZ ? 1000 : 0));
  const writeLists = (item: unknown, depth: number): void => {
    if (depth === 0) {
      const vertex = item as Vertex;
      const numbers = Array.isArray(vertex) ? vertex : [vertex.x, vertex.y, vertex.z];
      for (let i = 0; i < (hasZ ? 3 : 2); i++) writer.float64(numbers[i] ?? NaN);
      return;
    }
    writer.int32((item as unknown[]).length);
    for (const part of item as unknown[]) {
      if (type > MULTI) writeArrow(writer, part, type - MULTI, hasZ);
      else writeLists(part, depth - 1);
    }
  };
  writeLists(value, type > MULTI ? 1 : type - 1);
}
