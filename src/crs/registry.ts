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

  [Symbol.dispose](): void {
    this.#database.close();
  }

  #all<Row>(query: string, ...values: SQLInputValue[]): Row[] {
    return this.#database.prepare(query).all(...values) as Row[];
  }
}
