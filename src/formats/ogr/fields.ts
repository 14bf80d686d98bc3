// From the fields of a file to the columns of a table, named and typed as in GRASS.
import type { FieldInfo } from "../../gdal/info.ts";
import type { SqlValue } from "../../store/table/table.ts";

const PLAIN_TYPES: Readonly<Record<string, string>> = {
  Integer: "integer",
  Integer64: "integer",
  Real: "double precision",
  Date: "date",
  Time: "time",
  DateTime: "datetime",
};

export function declaredType({ type, width }: FieldInfo): string {
  if (type.endsWith("List")) return "varchar ( 255 )";
  return PLAIN_TYPES[type] ?? (width ? `varchar ( ${width} )` : "text");
}

/** A name that SQL takes without quotes. */
export function plainName(name: string): string {
  return name.normalize().replace(/[^\p{L}\p{M}\w]/gu, "_").replace(/^\P{L}|^$/u, "x");
}

/** Adds `_` to a name until no other has it, in any case. */
export function freeName(name: string, others: readonly string[]): string {
  while (others.some((other) => other.toLowerCase() === name.toLowerCase())) name += "_";
  return name;
}

/** What is stored for a value of this field. Empty text is NULL, as in GRASS. */
export function converterFor(
  { type, subType }: FieldInfo,
): (value: SqlValue) => SqlValue {
  if (subType === "Float32") return (value) => typeof value === "number" ? shortest(value) : value;
  if (type === "DateTime") return (value) => typeof value === "string" ? spaced(value) : value;
  return (value) => value === "" ? null : value;
}

/** The number with the fewest digits that is the same in single precision. */
function shortest(value: number): number {
  if (Math.fround(value) !== value) return value;
  const forms = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return forms.find((form) => Math.fround(form) === value) ?? Number(value.toPrecision(9));
}

/** `2020-01-02T03:04:05.000Z` as `2020-01-02 03:04:05+00`. */
function spaced(time: string): string {
  return time.replace("T", " ").replace(".000", "").replace(/Z$/, "+00")
    .replace(/(?<=:\d\d(?:\.\d+)?[+-]\d\d):(?:00|(\d\d))$/, "$1");
}
