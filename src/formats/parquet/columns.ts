// From the columns of a Parquet file to the fields of a GeoPackage.
import type { ParquetParsers, SchemaTree } from "npm:hyparquet@1.35.0";
import type { SqlValue } from "../../store/table/table.ts";

export interface ParquetField {
  /** The column, and then the members of structures that lead to the value. */
  readonly path: readonly string[];
  readonly declared: string;
  readonly convert: (value: unknown) => SqlValue;
}

const MAX_INTEGER = 2n ** 63n - 1n;
const TICKS_PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 } as const;
const utf8 = new TextDecoder();

/** Geometry stays well-known binary, and JSON stays text. */
export const PARSERS: Partial<ParquetParsers> = {
  geometryFromBytes: (bytes) => bytes,
  geographyFromBytes: (bytes) => bytes,
  jsonFromBytes: (bytes) => bytes && utf8.decode(bytes),
};

/** As in GDAL, each member of a structure is a field. Lists and maps become JSON. */
export function fieldsOf(node: SchemaTree): ParquetField[] {
  const { element: { converted_type, logical_type, repetition_type }, children, path } = node;
  const isList = repetition_type === "REPEATED" ||
    (children.length > 0 && (converted_type ?? logical_type) !== undefined);
  if (isList) return [{ path, declared: "TEXT", convert: asJson }];
  return children.length ? children.flatMap(fieldsOf) : [{ path, ...scalarOf(node) }];
}

export function valueAt(row: unknown, path: readonly string[]): unknown {
  for (const step of path) row = (row as Record<string, unknown> | null | undefined)?.[step];
  return row;
}

function scalarOf({ element }: SchemaTree): Omit<ParquetField, "path"> {
  const { type, converted_type: old = "", logical_type: logical } = element;
  const kind = logical?.type ?? old.replace(/_(MILLIS|MICROS)$/, "");
  const plain = (declared: string) => ({ declared, convert: (it: unknown) => it as SqlValue });
  if (kind === "DATE") {
    return {
      declared: "DATE",
      convert: (it) => isoText(it instanceof Date ? it : Number(it) * 864e5)?.split("T")[0] ?? null,
    };
  }
  if (kind === "TIMESTAMP" || type === "INT96") {
    const isUtc = logical?.type === "TIMESTAMP" ? logical.isAdjustedToUTC : type !== "INT96";
    return {
      declared: "DATETIME",
      convert: (it) => isoText(it as Date)?.slice(0, isUtc ? undefined : -1) ?? null,
    };
  }
  if (kind === "TIME") {
    const unit = logical?.type === "TIME" ? logical.unit : type === "INT32" ? "MILLIS" : "MICROS";
    const convert = (it: unknown) =>
      isoText(Number(it) / TICKS_PER_MILLISECOND[unit])?.slice(11, -1).replace(".000", "") ?? null;
    return { declared: "TEXT", convert };
  }
  if (kind === "DECIMAL" || type === "DOUBLE") return plain("REAL");
  if (kind === "FLOAT16" || type === "FLOAT") return plain("FLOAT");
  if (type === "BOOLEAN") return { declared: "BOOLEAN", convert: (it) => it ? 1n : 0n };
  if (type === "INT32" || type === "INT64") {
    return {
      declared: "INTEGER",
      convert: (it) => it as bigint > MAX_INTEGER ? Number(it) : BigInt(it as number),
    };
  }
  if (!["STRING", "UTF8", "ENUM", "JSON", "UUID"].includes(kind)) return plain("BLOB");
  return {
    declared: "TEXT",
    convert: (it) => it instanceof Uint8Array ? utf8.decode(it) : `${it}`,
  };
}

function isoText(time: Date | number): string | null {
  return new Date(time).toJSON();
}

function asJson(value: unknown): string {
  return JSON.stringify(value, (_, it) => {
    // JSON has whole numbers of any length, though JavaScript's parser has not.
    if (typeof it === "bigint") {
      return (JSON as unknown as { rawJSON(text: string): unknown }).rawJSON(`${it}`);
    }
    return it instanceof Uint8Array ? it.toHex() : it ?? null;
  });
}
