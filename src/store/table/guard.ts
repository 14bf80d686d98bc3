// What a user's own statements may do. SQLite asks before each action, as it compiles them.
import { constants, type DatabaseSync } from "node:sqlite";
import { sqlCause } from "./sql.ts";

const ACTIONS = constants as unknown as Readonly<Record<string, number>>;

type Authorizer = (action: number, first: string | null, second: string | null) => number;

const actions = (names: string): Set<number> =>
  new Set(names.split(" ").map((name) => ACTIONS[`SQLITE_${name}`]));

const READING = actions("SELECT READ FUNCTION RECURSIVE");
const CHANGING_ROWS = actions("INSERT UPDATE DELETE");
const OUTSIDE = actions("ATTACH DETACH");
const HARMLESS_PRAGMA = /^(table_(x?info|list)|index_(x?info|list)|foreign_key_list)$/i;

/** Keeps a connection to its own database, and notes whose rows its statements can change. */
export class Guard {
  readonly written = new Set<string>();
  #refusal?: string;

  constructor(connection: DatabaseSync, private readonly mayWrite: boolean) {
    const authorize: Authorizer = (action, first, second) => {
      const refusal = this.#refusalOf(action, first ?? "", second ?? "");
      this.#refusal ??= refusal;
      if (CHANGING_ROWS.has(action) && first) this.written.add(first);
      return refusal ? ACTIONS.SQLITE_DENY : ACTIONS.SQLITE_OK;
    };
    (connection as unknown as { setAuthorizer(it: Authorizer): void }).setAuthorizer(authorize);
  }

  /** Why the last statement failed. */
  causeOf(error: Error): string {
    const cause = this.#refusal ?? sqlCause(error);
    this.#refusal = undefined;
    return cause;
  }

  #refusalOf(action: number, first: string, second: string): string | undefined {
    if (OUTSIDE.has(action)) return "ATTACH and VACUUM use other files, and are not allowed";
    if (action === ACTIONS.SQLITE_FUNCTION && /^(load_extension|fts3_tokenizer)$/i.test(second)) {
      return `${second} is not allowed`;
    }
    if (action === ACTIONS.SQLITE_CREATE_VTABLE) return "virtual tables are not supported";
    if (action === ACTIONS.SQLITE_PRAGMA) {
      // A dump from the sqlite3 program starts by turning foreign keys off, as they already are.
      const isHarmless = HARMLESS_PRAGMA.test(first) ||
        /^foreign_keys=(off|0|false|no)$/i.test(`${first}=${second}`);
      return isHarmless ? undefined : `PRAGMA ${first} is not allowed`;
    }
    // SQLite asks this when it first sets up a function such as pragma_table_info.
    const isSetUp = action === ACTIONS.SQLITE_UPDATE && first === "sqlite_master";
    if (this.mayWrite || isSetUp || READING.has(action)) return undefined;
    return "only a query is allowed here; db.execute makes changes";
  }
}
