// PROJ's database of CRSs and operations, for what GDAL's package has no call for.
import type { DatabaseSync, SQLInputValue } from "node:sqlite";
import type { Gdal } from "../gdal/gdal.ts";
import { PROJ_DATABASE } from "../gdal/runtime.ts";

export interface RegisteredCrs {
  readonly authority: string;
  readonly code: string;
  readonly name: string;
}

export interface RegisteredOperation {
  readonly name: string;
  /** In metres; null if the registry states none. */
  readonly accuracy: number | null;
  readonly method?: string | null;
}

/** The operations that need no grid and hold at a longitude ?1 and a latitude ?2, both ways round. */
const SHIFTS_AT_POINT = `
  WITH crs AS MATERIALIZED (
    SELECT c.auth_name, c.code, replace(d.name, ' ensemble', '') AS datum FROM geodetic_crs c
    JOIN geodetic_datum d ON (d.auth_name, d.code) = (c.datum_auth_name, c.datum_code)
  ), shift AS MATERIALIZED (
    SELECT o.name, o.accuracy, s.datum AS one, t.datum AS other FROM usage u
    JOIN extent e ON (e.auth_name, e.code) = (u.extent_auth_name, u.extent_code)
    JOIN (
      SELECT auth_name, code, name, accuracy, source_crs_auth_name, source_crs_code,
        target_crs_auth_name, target_crs_code FROM coordinate_operation_view
      WHERE NOT deprecated AND table_name != 'grid_transformation'
    ) o ON (o.auth_name, o.code) = (u.object_auth_name, u.object_code)
    JOIN crs s ON (s.auth_name, s.code) = (o.source_crs_auth_name, o.source_crs_code)
    JOIN crs t ON (t.auth_name, t.code) = (o.target_crs_auth_name, o.target_crs_code)
    WHERE (u.object_table_name GLOB '*_transformation' OR u.object_table_name GLOB 'concat*')
      AND ?2 BETWEEN e.south_lat AND e.north_lat
      AND iif(e.west_lon <= e.east_lon, ?1 BETWEEN e.west_lon AND e.east_lon,
        ?1 NOT BETWEEN e.east_lon AND e.west_lon)
  )
  SELECT * FROM shift UNION ALL SELECT name, accuracy, other, one FROM shift`;

export class Registry implements Disposable {
  readonly #database: DatabaseSync;

  constructor(gdal: Gdal) {
    this.#database = new (process.getBuiltinModule("node:sqlite").DatabaseSync)(":memory:");
    (this.#database as DatabaseSync & { deserialize(bytes: Uint8Array): void })
      .deserialize(gdal.readMemory(PROJ_DATABASE));
  }

  /** All of them, or those with this name. */
  crss(name?: string): RegisteredCrs[] {
    return this.#all(
      "SELECT auth_name AS authority, CAST(code AS TEXT) AS code, name FROM crs_view " +
        "WHERE ?1 IS NULL OR name = ?1 ORDER BY auth_name, CAST(code AS INTEGER), code",
      name ?? null,
    );
  }

  /** Nothing for a step that changes no datum, such as a projection. */
  operationNamed(name: string): RegisteredOperation | undefined {
    const query = "SELECT name, accuracy, method_name AS method FROM coordinate_operation_view " +
      "WHERE name = ? ORDER BY deprecated";
    return this.#all<RegisteredOperation>(query, name)[0];
  }

  /** The best way between two datums at a place that needs no grid: one step, or else two. */
  shiftBetween(one: string, other: string, place: readonly number[]): RegisteredOperation[] {
    type Shift = RegisteredOperation & { one: string; other: string };
    const shifts = this.#all<Shift>(SHIFTS_AT_POINT, ...place);
    const first = shifts.filter((it) => it.one === one);
    const direct = first.filter((it) => it.other === other).map((it) => [it]);
    const ways = direct.length
      ? direct
      : first.flatMap((step) =>
        shifts.filter((it) => it.one === step.other && it.other === other).map((it) => [step, it])
      );
    const error = (way: Shift[]) => way.reduce((sum, it) => sum + (it.accuracy ?? 1e6), 0);
    return ways.sort((a, b) => error(a) - error(b))[0] ?? [];
  }

  [Symbol.dispose](): void {
    this.#database.close();
  }

  #all<Row>(query: string, ...values: SQLInputValue[]): Row[] {
    return this.#database.prepare(query).all(...values) as Row[];
  }
}
