// Reads a GeoPackage with SQLite alone. Other formats come here once GDAL has converted them.
import type { DatabaseSync } from "node:sqlite";
import { decodeBytes } from "../../base/text.ts";
import type { FieldInfo } from "../../gdal/info.ts";
import { givingArrays } from "../../store/table/rows.ts";
import { explainingSql, oneExpression, quoteName } from "../../store/table/sql.ts";
import type { SqlValue } from "../../store/table/table.ts";
import { openDatabase } from "../live_database.ts";
import type { Decoder } from "../text/code_pages.ts";
import { decodedCondition } from "./decoded_condition.ts";
import { collectionOf } from "./wkb_reader.ts";

/** GDAL writes this table into a file that has no other features, and never shows it. */
const PLACEHOLDER = "ogr_empty_table";
const ROWS_PER_BATCH = 1024;
const FIELD_TYPES: readonly (readonly [RegExp, Omit<FieldInfo, "name">])[] = [
  [/INT|^BOOL/i, { type: "Integer" }],
  [/^FLOAT/i, { type: "Real", subType: "Float32" }],
  [/^(DOUBLE|REAL|NUMERIC|DECIMAL)/i, { type: "Real" }],
  [/^DATETIME/i, { type: "DateTime" }],
  [/^DATE/i, { type: "Date" }],
  [/^BLOB/i, { type: "Binary" }],
];

export interface PackageLayer {
  readonly name: string;
  /** The integer primary key. A view has none. */
  readonly idColumn?: string;
  readonly geometryColumn?: string;
  /** In place of that, columns of plain well-known binary. */
  readonly wkbColumns?: readonly string[];
  /** As `EPSG:4326`; null if the layer has no CRS, and undefined if it has no such code. */
  readonly srid?: string | null;
  readonly hasCurves: boolean;
  /** The other columns. */
  readonly fields: readonly FieldInfo[];
}

export interface PackageSettings {
  /** Takes a database that has none of a GeoPackage's own tables. */
  readonly isPlain?: boolean;
  /** For text, and names of columns, that may not be UTF-8. */
  readonly decode?: Decoder;
}

export class GeoPackage implements Disposable {
  private constructor(
    private readonly database: DatabaseSync,
    private readonly label: string,
    private readonly resources: DisposableStack,
    private readonly decode?: Decoder,
  ) {}

  /** Nothing if the file is not a GeoPackage. */
  static open(
    path: string,
    label: string,
    { isPlain, decode }: PackageSettings = {},
  ): GeoPackage | undefined {
    const resources = new DisposableStack();
    let isPackage = false;
    try {
      const database = openDatabase(path, label, resources);
      if (!database) return undefined;
      const found = new GeoPackage(database, label, resources, decode);
      isPackage = isPlain || (found.#has("gpkg_contents") && found.#has("gpkg_geometry_columns"));
      return isPackage ? found : undefined;
    } finally {
      if (!isPackage) resources.dispose();
    }
  }

  layerNames(): string[] {
    return this.#all(
      `SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes', 'aspatial')
        AND table_name <> ? ORDER BY data_type <> 'features', rowid`,
      PLACEHOLDER,
    ).map(({ table_name }) => `${table_name}`);
  }

  layer(name: string): PackageLayer {
    const [geometry] = this.#all(
      `SELECT column_name, srs_id, organization, organization_coordsys_id AS code
        FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
        WHERE table_name = ? COLLATE NOCASE`,
      name,
    );
    const columns = this.#columns(name);
    const geometryColumn = columns.find((it) =>
      it.name.toLowerCase() === `${geometry?.column_name}`.toLowerCase()
    )?.name;
    const idColumn = columns.find(({ isKey, declared }) => isKey && /^INTEGER$/i.test(declared))
      ?.name;
    const isUndefined = !geometry || geometry.srs_id === 0 || geometry.srs_id === -1;
    const isEpsg = /^epsg$/i.test(`${geometry?.organization}`);
    const curves = "SELECT 1 FROM gpkg_extensions WHERE table_name = ? AND extension_name GLOB ?";
    return {
      ...{ name, idColumn, geometryColumn },
      srid: isUndefined ? null : isEpsg ? `EPSG:${geometry.code}` : undefined,
      hasCurves: this.#has("gpkg_extensions") && this.#all(curves, name, "gpkg_geom_*").length > 0,
      fields: columns.filter(({ name }) => name !== idColumn && name !== geometryColumn).map(
        fieldOf,
      ),
    };
  }

  /** A table of GDAL's SQLite format: the id, a geometry for each of `isWanted`, and the fields. */
  plainLayer(name: string, isWanted: readonly boolean[]): PackageLayer {
    const [id, ...columns] = this.#columns(name);
    return {
      ...{ name, idColumn: id.name, hasCurves: false },
      wkbColumns: columns.filter((_, i) => isWanted[i]).map(({ name }) => name),
      fields: columns.slice(isWanted.length).map(fieldOf),
    };
  }

  /** Whether SQLite takes the condition, and generated columns, without the functions that GDAL adds. */
  understands(layer: PackageLayer, where = "1"): boolean {
    const condition = oneExpression(where, "where");
    try {
      this.database.prepare(`SELECT * FROM ${quoteName(layer.name)} WHERE ${condition}`);
      return true;
    } catch {
      return false;
    }
  }

  /** Rows in batches, by id, which the layer must have. A row is the id, the geometry and the fields. */
  *rows(layer: PackageLayer, where?: string): Generator<SqlValue[][]> {
    const { name, idColumn, geometryColumn, wkbColumns = [], fields } = layer, { decode } = this;
    const names = this.#columns(name).map((column) => column.name);
    // Columns go by position, as their names may be in any encoding too.
    const term = (column?: string) => column === undefined ? "NULL" : `c${names.indexOf(column)}`;
    const rawAt = fields.flatMap(({ type }, i) => decode && type === "String" ? i : []);
    const terms = fields.map(({ name }, i) =>
      rawAt.includes(i) ? `CAST(${term(name)} AS BLOB)` : term(name)
    );
    const condition = oneExpression(where ?? "1", "where");
    const [early, late] = decode && where !== undefined
      ? ["1", decodedCondition(condition, { fields, terms }, decode, this.database)]
      : [condition, "1"];
    const reading = <T>(read: () => T): T => explainingSql(read, `Cannot read "${this.label}"`);
    // Whole batches come twice as fast as single rows. With no index, each goes on from the last.
    const statement = reading(() =>
      this.database.prepare(
        `WITH "chosen rows" (${names.map((_, i) => `c${i}`)})
        AS (SELECT * FROM ${quoteName(name)} NOT INDEXED WHERE ${early})
        SELECT ${[
          term(idColumn),
          term(geometryColumn),
          ...terms,
          ...wkbColumns.map(term),
        ]} FROM "chosen rows"
        WHERE ${term(idColumn)} > ? AND ${late} ORDER BY 1 LIMIT ${ROWS_PER_BATCH}`,
      )
    );
    givingArrays(statement);
    for (let last: SqlValue = -Number.MAX_VALUE;;) {
      const batch = reading(() => statement.all(last)) as unknown as SqlValue[][];
      if (batch.length === 0) return;
      last = batch.at(-1)![0];
      for (const row of batch) {
        for (const i of rawAt) row[i + 2] &&= decode!(row[i + 2] as Uint8Array);
        if (wkbColumns.length === 0) continue;
        const parts = row.splice(2 + fields.length).filter((it) => it instanceof Uint8Array);
        row[1] = parts.length ? collectionOf(parts) : null;
      }
      yield batch;
    }
  }

  [Symbol.dispose](): void {
    this.resources.dispose();
  }

  /** Generated ones too. */
  #columns(table: string): { name: string; declared: string; isKey: boolean }[] {
    const sql =
      "SELECT CAST(name AS BLOB) AS name, type, pk FROM pragma_table_xinfo(?) WHERE hidden <> 1";
    return this.#all(sql, table).map(({ name, type, pk }) => ({
      name: (this.decode ?? decodeBytes)(name as Uint8Array),
      declared: `${type}`,
      isKey: pk === 1,
    }));
  }

  #has(table: string): boolean {
    return this.#all("SELECT 1 FROM sqlite_master WHERE name = ?", table).length > 0;
  }

  #all(sql: string, ...values: string[]): Record<string, SqlValue>[] {
    const read = () => this.database.prepare(sql).all(...values);
    return explainingSql(read, `Cannot read "${this.label}"`);
  }
}

function fieldOf({ name, declared }: { name: string; declared: string }): FieldInfo {
  return {
    name,
    ...FIELD_TYPES.find(([pattern]) => pattern.test(declared))?.[1] ??
      { type: "String", width: Number(/\((\d+)\)/.exec(declared)?.[1] ?? 0) },
  };
}
