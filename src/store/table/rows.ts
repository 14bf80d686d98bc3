import type { DatabaseSync, SQLInputValue, SQLOutputValue, StatementSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";

/** No table holds this. */
const END = crypto.randomUUID();

/** Has a statement give each row as an array, with every integer a bigint. */
export function givingArrays(statement: StatementSync): StatementSync {
  // Deno has this method, but the types that it brings do not.
  (statement as unknown as { setReturnArrays(on: boolean): void }).setReturnArrays(true);
  statement.setReadBigInts(true);
  return statement;
}

/**
 * The rows of a query, one at a time, with every integer a bigint. Deno's `iterate` takes an error
 * for the end of the rows, so a last row is added, and its absence shows that something failed.
 */
export function* rowsOf(
  connection: DatabaseSync,
  sql: string,
  values: readonly SQLInputValue[] = [],
  plain: StatementSync = connection.prepare(sql),
): Generator<SQLOutputValue[]> {
  const prepare = (text: string): StatementSync => givingArrays(connection.prepare(text));
  if (!/^\s*(select|with|values)\b/i.test(sql)) {
    return yield* givingArrays(plain).all(...values) as unknown as SQLOutputValue[][];
  }
  const last = plain.columns().map((_, i) => i ? "NULL" : `'${END}'`);
  const marked = prepare(`SELECT * FROM (${sql}\n) UNION ALL SELECT ${last.join(", ")}`);
  for (const row of marked.iterate(...values) as unknown as Iterable<SQLOutputValue[]>) {
    if (row[0] === END) return;
    yield row;
  }
  // This way of running it does raise the error.
  prepare(`WITH "all rows" AS MATERIALIZED (${sql}\n) SELECT count(*) FROM "all rows"`).all(
    ...values,
  );
  throw new SwardError("A query stopped before its last row, for a reason that did not recur.");
}
