import type { DatabaseSync, SQLInputValue, SQLOutputValue } from "node:sqlite";
import { RowDigest } from "./row_digest.ts";
import { rowsOf } from "./rows.ts";
import { isSqliteError } from "./sql.ts";

interface Answer {
  readonly sql: string;
  readonly values: readonly SQLInputValue[];
  readonly digest: RowDigest;
  isWhole: boolean;
}

const MAX_ANSWERS = 10_000;

/**
 * What a command's queries have given. A table has no version, and a lock held for a whole command
 * would stop every writer. So when the database has changed, the queries are asked again.
 */
export class QueryDigests {
  readonly #answers = new Map<string, Answer>();
  #isComplete = true;

  /** Passes the rows on. */
  *record(
    sql: string,
    values: readonly SQLInputValue[],
    rows: Iterable<SQLOutputValue[]>,
  ): Generator<SQLOutputValue[]> {
    const answer = { sql, values, digest: new RowDigest(), isWhole: false };
    const key = [sql, ...values].join("\0");
    if (this.#answers.size >= MAX_ANSWERS) this.#isComplete = false;
    else if (!this.#answers.has(key)) this.#answers.set(key, answer);
    else if (!this.#answers.get(key)!.isWhole) this.#answers.set(`${this.#answers.size}`, answer);
    for (const row of rows) {
      answer.digest.add(row);
      yield row;
    }
    answer.isWhole = true;
  }

  stillHold(sqlite: DatabaseSync): boolean {
    try {
      return this.#isComplete &&
        this.#answers.values().every(({ sql, values, digest, isWhole }) => {
          const again = new RowDigest();
          for (const row of rowsOf(sqlite, sql, values).take(isWhole ? Infinity : digest.count)) {
            again.add(row);
          }
          return `${again}` === `${digest}`;
        });
    } catch (error) {
      if (isSqliteError(error)) return false;
      throw error;
    }
  }
}
