// What a user's own statements may do. SQLite asks before each action, as it compiles them.
import { constants } from "node:sqlite";
import { sqlCause } from "./sql.ts";

export const ACTIONS = constants as unknown as Readonly<Record<string, number>>;

const actions = (names: string): Set<number> =>
  new Set(names.split(" ").map((name) => ACTIONS[`SQLITE_${name}`]));

const READING = actions("SELECT READ FUNCTION RECURSIVE");
const OUTSIDE = actions("ATTACH DETACH");
const HARMLESS_PRAGMA =
  /^(table_(x?info|list)|index_(x?info|list)|foreign_key_(list|check)|data_version)$/i;

/** Keeps statements to their own database. */
export class Guard {
  #refusal?: string;

  constructor(private readonly mayWrite: boolean) {}

  refuses(action: number, first: string, second: string): boolean {
    const refusal = this.#refusalOf(action, first, second);
    this.#refusal ??= refusal;
    return refusal !== undefined;
  }

  /** Why the last statement failed. */
  causeOf(error: Error): string {
    const cause = this.#refusal ?? sqlCause(error);
    this.#refusal = undefined;
    return cause;
  }

  #refusalOf(action: number, first: string, second: string): string | undefined {
    if (OUTSIDE.has(action)) return OTHER_FILES;
    if (action === ACTIONS.SQLITE_FUNCTION && /^(load_extension|fts3_tokenizer)$/i.test(second)) {
      return `${second} is not allowed`;
    }
    if (action === ACTIONS.SQLITE_CREATE_VTABLE) return "virtual tables are not supported";
    if (action === ACTIONS.SQLITE_PRAGMA) {
      return HARMLESS_PRAGMA.test(first) ? undefined : `PRAGMA ${first} is not allowed`;
    }
    // SQLite asks this when it first sets up a function such as pragma_table_info.
    const isSetUp = action === ACTIONS.SQLITE_UPDATE && first === "sqlite_master";
    if (this.mayWrite || isSetUp || READING.has(action)) return undefined;
    return "only a query is allowed here; db.execute makes changes";
  }
}

export const OTHER_FILES = "ATTACH and VACUUM use other files, and are not allowed";
