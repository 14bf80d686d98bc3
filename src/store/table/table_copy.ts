import type { Store } from "../store.ts";
import { indexKey } from "./columns.ts";
import { createTable } from "./edit_table.ts";
import { openDatabase, type TableAddress } from "./open_table.ts";
import { exactQuery, insertRows } from "./row_transfer.ts";
import { explainingSql, quoteName } from "./sql.ts";
import type { Table } from "./table.ts";

/**
 * Makes a new table like `source`, with all its rows or those of some categories. The values go as
 * they are, so text in an old code page is not harmed.
 */
export function copyTable(
  store: Store,
  source: Table,
  target: TableAddress,
  categories?: ReadonlySet<number>,
): void {
  const columns = source.columns(), names = columns.map(({ name }) => quoteName(name));
  const copy = createTable(
    store,
    { ...target, key: undefined },
    // SQLite allows a column with no type, which GRASS reads as text.
    columns.map(({ name, declared }) => ({ name, declared: declared || "text" })),
  );
  // The + keeps SQLite from going through the key's index, which would reorder the rows.
  const filter = categories ? `WHERE +${quoteName(source.key)} IN (${[...categories]})` : "";
  if (source.connection === copy.connection) {
    // These rows pass no query whose answer could be checked later.
    openDatabase(store, target.path).lock();
    copy.run(`INSERT INTO ${copy.sqlName} SELECT ${names} FROM ${source.sqlName} ${filter}`);
  } else {
    const query = exactQuery({ table: `${source.sqlName} ${filter}`, columns: names });
    explainingSql(
      () =>
        insertRows(source.connection.rows(query), copy.connection.sqlite, {
          table: copy.sqlName,
          columns: names,
        }),
      `Cannot copy the table "${source.name}"`,
    );
  }
  const key = copy.findColumn(target.key ?? "");
  if (key) indexKey(copy, key.name);
}
