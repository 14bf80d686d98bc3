// Columns as GRASS's database drivers describe them.
import type { Column } from "../../store/table/table.ts";

export interface ColumnReport {
  readonly name: string;
  /** GRASS's name for the type, such as `CHARACTER`. */
  readonly sql_type: string;
  readonly is_number: boolean;
  readonly length: number;
}

const NUMBER_LENGTH = 20;
const TEXT_LENGTH = 1000;

const TYPE_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(smallint|int2)/i, "SMALLINT"],
  [/int|serial/i, "INTEGER"],
  [/^(real|float4)/i, "REAL"],
  [/^(double|float)/i, "DOUBLE PRECISION"],
  [/^(numeric|decimal)/i, "NUMERIC"],
  [/^(datetime|timestamp)/i, "TIMESTAMP"],
  [/^date/i, "DATE"],
  [/^time/i, "TIME"],
  [/char.*\(\s*\d+/i, "CHARACTER"],
  [/^blob/i, "BLOB"],
];

export function columnReport({ name, declared, type }: Column): ColumnReport {
  const sqlType = TYPE_NAMES.find(([pattern]) => pattern.test(declared))?.[1] ?? "TEXT";
  const length = sqlType === "CHARACTER"
    ? Number(/\(\s*(\d+)/.exec(declared)![1])
    : sqlType === "TEXT"
    ? TEXT_LENGTH
    : NUMBER_LENGTH;
  return { name, sql_type: sqlType, is_number: type === "integer" || type === "real", length };
}

/** GRASS prints a space after one of the names. */
export function printedType({ sql_type }: ColumnReport): string {
  return sql_type === "TIMESTAMP" ? `${sql_type} ` : sql_type;
}

export function typedNames(columns: readonly ColumnReport[]): string[] {
  return columns.map((column) => `${printedType(column)}|${column.name}`);
}

/** The long form of db.describe. */
export function columnLines(column: ColumnReport): string[] {
  const { name, length } = column;
  return [
    `column:${name}`,
    "description:",
    `type:${printedType(column)}`,
    `len:${length}`,
    "scale:0",
    "precision:0",
    "default:",
    "nullok:yes",
    "select:?",
    "update:?",
  ];
}
