// Reads a GeoPackage with SQLite alone. Other formats come here once GDAL has converted them.
import type { DatabaseSync } from "node:sqlite";
import { exists, removeIfPresent } from "../../base/files.ts";
import { decodeBytes } from "../../base/text.ts";
import type { FieldInfo } from "../../gdal/info.ts";
import { givingArrays } from "../../store/table/rows.ts";
import { connect, explainingSql, oneExpression, quoteName } from "../../store/table/sql.ts";
import type { SqlValue } from "../../store/table/table.ts";

const MAGIC = "SQLite format 3\0";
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
  /** As `EPSG:4326`; null if the layer has no CRS, and undefined if it has no such code. */
  readonly srid?: string | null;
  readonly hasCurves: boolean;
  /** The other columns. */
  readonly fields: readonly FieldInfo[];
}

export interface RowChoice {
  readonly where?: string;
  /** Whether text comes as bytes, since it may not be UTF-8. */
  readonly rawText?: boolean;
}

export class GeoPackage implements Disposable {
  private constructor(
    private readonly database: DatabaseSync,
    private readonly label: string,
    private readonly resources: DisposableStack,
  ) {}

  /** Nothing if the file is not a GeoPackage. */
  static open(path: string, label: string): GeoPackage | undefined {
    const header = headerOf(path);
    if (!decodeBytes(header).startsWith(MAGIC)) return undefined;
    const isIdleWal = header[18] === 2 && !exists(`${path}-wal`);
    const resources = new DisposableStack();
    let isPackage = false;
    try {
      const database = explainingSql(
        () =>
          resources.use(
            isIdleWal ? connectTidily(path, resources) : connect(path, { readOnly: true }),
          ),
        `Cannot read "${label}"`,
      );
      const found = new GeoPackage(database, label, resources);
      isPackage = found.#has("gpkg_contents") && found.#has("gpkg_geometry_columns");
      return isPackage ? found : undefined;
    } finally {
      if (!isPackage) resources.dispose();
    }
  }

  layerNames(): string[] {
    return this.#all(
      `SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes', 'aspatial')
        ORDER BY data_type <> 'features', rowid`,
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
      fields: columns.filter(({ name }) => name !== idColumn && name !== geometryColumn)
        .map(({ name, declared }) => ({
          name,
          ...FIELD_TYPES.find(([pattern]) => pattern.test(declared))?.[1] ??
            { type: "String", width: Number(/\((\d+)\)/.exec(declared)?.[1] ?? 0) },
        })),
    };
  }

  /** Whether SQLite takes the condition without the functions that GDAL adds. */
  understands(layer: PackageLayer, where: string): boolean {
    const condition = oneExpression(where, "where");
    try {
      this.database.prepare(`SELECT 1 FROM ${quoteName(layer.name)} WHERE ${condition}`);
      return true;
    } catch {
      return false;
    }
  }

  /** Rows in batches, by id, which the layer must have. A row is the id, the geometry and the fields. */
  *rows(layer: PackageLayer, { where, rawText }: RowChoice): Generator<SqlValue[][]> {
    const { name, idColumn, geometryColumn, fields } = layer;
    const names = this.#columns(name).map((column) => column.name);
    // Columns go by position, as their names may be in any encoding too.
    const term = (column?: string) => column === undefined ? "NULL" : `c${names.indexOf(column)}`;
    const terms = fields.map(({ name, type }) =>
      rawText && type === "String" ? `CAST(${term(name)} AS BLOB)` : term(name)
    );
    const condition = where === undefined ? "" : `WHERE ${oneExpression(where, "where")}`;
    const reading = <T>(read: () => T): T => explainingSql(read, `Cannot read "${this.label}"`);
    // Whole batches come twice as fast as single rows. With no index, each goes on from the last.
    const statement = reading(() =>
      this.database.prepare(
        `WITH "chosen rows" (${names.map((_, i) => `c${i}`)})
        AS (SELECT * FROM ${quoteName(name)} NOT INDEXED ${condition})
        SELECT ${[term(idColumn), term(geometryColumn), ...terms]} FROM "chosen rows"
        WHERE ${term(idColumn)} > ? ORDER BY 1 LIMIT ${ROWS_PER_BATCH}`,
      )
    );
    givingArrays(statement);
    for (let last: SqlValue = -Number.MAX_VALUE;;) {
      const batch = reading(() => statement.all(last)) as unknown as SqlValue[][];
      if (batch.length === 0) return;
      last = batch.at(-1)![0];
      yield batch;
    }
  }

  [Symbol.dispose](): void {
    this.resources.dispose();
  }

  #columns(table: string): { name: string; declared: string; isKey: boolean }[] {
    return this.#all("SELECT CAST(name AS BLOB) AS name, type, pk FROM pragma_table_info(?)", table)
      .map(({ name, type, pk }) => ({
        name: decodeBytes(name as Uint8Array),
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

function headerOf(path: string): Uint8Array {
  const header = new Uint8Array(20);
  using file = Deno.openSync(path);
  file.readSync(header);
  return header;
}

/**
 * To read a database in WAL mode SQLite makes files beside it, which only a connection that may write
 * removes. `immutable=1` would avoid them, but Deno takes a URI only with every permission.
 */
function connectTidily(path: string, resources: DisposableStack): DatabaseSync {
  let database: DatabaseSync | undefined;
  try {
    Deno.openSync(path, { write: true }).close();
    database = connect(path);
    database.exec("PRAGMA query_only = ON; PRAGMA schema_version");
    return database;
  } catch {
    // The file or its folder is read-only.
    database?.close();
  }
  const folder = resources.adopt(Deno.makeTempDirSync({ prefix: "sward-" }), removeIfPresent);
  Deno.copyFileSync(path, `${folder}/copy.gpkg`);
  return connect(`${folder}/copy.gpkg`, { readOnly: true });
}
