// Writes the bare GeoPackage from which GDAL makes every format.
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import { rowsByCategory } from "../../engine/attribute_lookup.ts";
import type { Work } from "../../parallel/work.ts";
import { Connection } from "../../store/table/connection.ts";
import { EditableTable } from "../../store/table/edit_table.ts";
import { connect, quoteName } from "../../store/table/sql.ts";
import type { Column, SqlValue, Table } from "../../store/table/table.ts";
import type { FormulaGuard } from "../delimited/formula_guard.ts";
import type { OgrExport } from "./export_shapes.ts";
import { freeName } from "./fields.ts";

const ROWS_PER_BATCH = 2048;
export const BARE_SCHEMA = `
  PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
  PRAGMA application_id = ${0x47504b47}; PRAGMA user_version = 10200;
  CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT, srs_id INTEGER PRIMARY KEY, organization TEXT,
    organization_coordsys_id INTEGER, definition TEXT, description TEXT);
  INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', '');
  CREATE TABLE gpkg_contents (table_name TEXT PRIMARY KEY, data_type TEXT, identifier TEXT,
    description TEXT, last_change DATETIME, min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER);
  INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('layer', 'features', -1);
  CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT, geometry_type_name TEXT,
    srs_id INTEGER, z TINYINT, m TINYINT)`;
const DAY = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]";

export interface PackageJob {
  /** Without them, each row of the table is written, with no geometry. */
  readonly shapes?: OgrExport;
  readonly table?: Table;
  readonly omitsKey: boolean;
  /** Writes the columns and no feature. */
  readonly isEmpty: boolean;
  /** For a format that spreadsheets open. */
  readonly guard?: FormulaGuard;
}

/** Gives the names of the fields. */
export async function writePackage(
  path: string,
  { shapes, table, omitsKey, isEmpty, guard }: PackageJob,
  geometryName: string,
  { log, work }: { log: Log; work: Work },
): Promise<string[]> {
  const key = shapes && (table?.key ?? "cat");
  const columns = (table?.columns() ?? [{ name: key!, type: "integer", declared: "" } as const])
    .filter(({ name }) => !(omitsKey && name === key));
  const names = columns.map(({ name }) => name);
  const [id, geometry] = ["fid", geometryName].map((name) => freeName(name, names));
  using connection = new Connection(connect(path));
  connection.sqlite.exec(BARE_SCHEMA);
  const output = new EditableTable(connection, { table: "layer", driver: "sqlite" });
  if (shapes) {
    const values = [geometry, shapes.typeName, shapes.hasHeights ? 1 : 0];
    output.run("INSERT INTO gpkg_geometry_columns VALUES ('layer', ?, ?, -1, ?, 0)", values);
  } else output.run("UPDATE gpkg_contents SET data_type = 'attributes'");
  const types = columns.map((column) => table ? fieldType(table, column) : "MEDIUMINT");
  const fieldNames = names.map((name) => guard?.text(name) ?? name);
  const fields = fieldNames.map((name, i) => `, ${quoteName(name)} ${types[i]}`).join("");
  const shape = shapes ? `, ${geometry} ${shapes.typeName}` : "";
  output.run(`CREATE TABLE layer (${id} INTEGER PRIMARY KEY${shape}${fields})`);

  const terms = names.map((name, i) => termFor(quoteName(name), types[i]));
  const guarded = (values: SqlValue[]): SqlValue[] =>
    guard ? values.map((it) => typeof it === "string" ? guard.text(it) : it) : values;
  if (!shapes) {
    output.insert(table!.select(terms).map((row) => [null, ...guarded(row)]));
    return fieldNames;
  }
  const rows = table && rowsByCategory(table, terms, (row) => row, { duplicates: "first" });
  const features = isEmpty ? [] : shapes.features;
  let rowless = 0;
  for (let first = 0; first < features.length; first += ROWS_PER_BATCH) {
    output.insert(
      features.slice(first, first + ROWS_PER_BATCH).map((feature) => {
        const { category = null } = feature;
        const row = category === null ? undefined : rows?.get(category);
        if (table && !row && category !== null) rowless++;
        const values = row ?? names.map((name) => name === key ? category : null);
        return [null, shapes.encode(feature), ...guarded(values)];
      }),
    );
    await work.checkpoint(first, features.length);
  }
  if (rowless) log.warn(`${counted(rowless, "feature has", "features have")} no row in the table.`);
  return fieldNames;
}

/** SQL for a column's values as a GeoPackage field of this type holds them. */
function termFor(column: string, type: string): string {
  if (type.startsWith("TEXT")) return `CAST(${column} AS TEXT)`;
  if (type !== "DATETIME") return column;
  const iso = `replace(${column}, ' ', 'T')`;
  return `CASE WHEN ${column} GLOB '*[+-][0-9][0-9]' THEN ${iso} || ':00'
    WHEN ${column} GLOB '*[+-][0-9][0-9][0-9][0-9]'
      THEN substr(${iso}, 1, length(${column}) - 2) || ':' || substr(${column}, -2)
    ELSE ${iso} END`;
}

/** SQLite lets a column hold anything, so the type is the narrowest that loses none of its values. */
function fieldType(table: Table, { name, type, declared }: Column): string {
  const column = quoteName(name);
  const all = (condition: string): boolean =>
    [...table.query(
      `SELECT 1 FROM ${table.sqlName} WHERE ${column} NOTNULL AND NOT (${condition}) LIMIT 1`,
    )].length === 0;
  if (type === "integer" && all(`typeof(${column}) = 'integer'`)) {
    return all(`${column} BETWEEN -2147483648 AND 2147483647`) ? "MEDIUMINT" : "INTEGER";
  }
  if (type === "date") {
    if (all(`${column} GLOB '${DAY}'`)) return "DATE";
    if (all(`${column} GLOB '${DAY}[ T][0-9][0-9]:[0-9][0-9]:[0-9][0-9]*'`)) return "DATETIME";
  } else if (type !== "text" && all(`typeof(${column}) IN ('integer', 'real')`)) return "REAL";
  const width = type === "text" && /\(\s*(\d+)\s*\)/.exec(declared)?.[1];
  return width && all(`length(${column}) <= ${width}`) ? `TEXT(${width})` : "TEXT";
}
