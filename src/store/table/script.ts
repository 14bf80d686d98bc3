// A user's statements run on a copy of the tables that they can reach. What they change is staged.
import type { DatabaseSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { foldName } from "../names.ts";
import type { Store } from "../store.ts";
import { copyReached, type Database, schemaOf } from "./database.ts";
import { isWritable } from "./edit_table.ts";
import { Guard } from "./guard.ts";
import { placeInProject } from "./open_table.ts";
import { explainingSql, isSqliteError } from "./sql.ts";
import { excerptOf, type Statement } from "./statements.ts";
import { copyTables } from "./table_swap.ts";

export class SqlScript {
  readonly #path: string;
  readonly #connection: DatabaseSync;
  readonly #guard: Guard;
  readonly #definitions: Map<string, string>;

  /** `text` is all the SQL that will be run. */
  constructor(private readonly store: Store, private readonly database: Database, text: string) {
    if (database.driver !== "sqlite") {
      throw new SwardError(
        `Only SQLite tables can be changed, not those of the driver "${database.driver}". ` +
          "A copy of a map, made with g.copy, has its table in SQLite.",
      );
    }
    if (!isWritable(store, { ...database, table: "" })) {
      throw new SwardError(
        `${database.path} is outside the current mapset or behind a symbolic link, so it cannot be changed.`,
      );
    }
    this.#path = store.transaction.scratchPath();
    this.#connection = copyReached(store, database, text, this.#path);
    this.#definitions = definitionsIn(this.#connection);
    this.#guard = new Guard(this.#connection, true);
  }

  /** Runs one statement, and gives the reason if SQLite refuses it. */
  attempt({ sql }: Statement): string | undefined {
    try {
      this.#connection.exec(sql);
    } catch (error) {
      if (!isSqliteError(error)) throw error;
      return `${this.#guard.causeOf(error)}, in: ${excerptOf(sql)}`;
    }
  }

  /** Stages what the statements changed, and gives the names of those tables. */
  finish(): string[] {
    const { store, database } = this;
    if (this.#connection.isTransaction) {
      throw new SwardError("The SQL has a BEGIN with no COMMIT, so nothing was changed.");
    }
    const [before, after] = [this.#definitions, definitionsIn(this.#connection)];
    const written = new Set([...this.#guard.written].map(foldName));
    const changed = [...new Set([...before.keys(), ...after.keys()])]
      .filter((table) => written.has(table) || before.get(table) !== after.get(table));
    const { path } = placeInProject(store, database.path)!;
    const [staged] = changed.map((table) => store.transaction.stageTable(path, table));
    if (staged) {
      explainingSql(() => copyTables(this.#path, staged, changed), "Cannot stage a table");
    }
    return changed;
  }
}

/** For each table and view, the SQL that makes it with its indexes and triggers. */
function definitionsIn(connection: DatabaseSync): Map<string, string> {
  const definitions = new Map<string, string>();
  for (const { table, sql } of schemaOf(connection)) {
    definitions.set(foldName(table), `${definitions.get(foldName(table)) ?? ""}${sql};`);
  }
  return definitions;
}
