import type { Store } from "../store.ts";
import { indexKey } from "./columns.ts";
import { createTable } from "./edit_table.ts";
import type { TableAddress } from "./open_table.ts";
import { transferRows } from "./row_transfer.ts";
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
  const columns = source.columns();
  const copy = createTable(
    store,
    { ...target, key: undefined },
    // SQLite allows a column with no type, which GRASS reads as text.
    columns.map(({ name, declared }) => ({ name, declared: declared || "text" })),
  );
  const into = `main.${quoteName(copy.name)}`;
  // The + keeps SQLite from going through the key's index, which would reorder the rows.
  const filter = categories ? `WHERE +${quoteName(source.key)} IN (${[...categories]})` : "";
  if (source.connection.location() === copy.connection.location()) {
    copy.run(`INSERT INTO ${into} SELECT * FROM main.${quoteName(source.name)} ${filter}`);
  } else {
    explainingSql(() => {
      copy.connection.exec("BEGIN");
      transferRows(source.connection, source.name, copy.connection, into, filter);
      copy.connection.exec("COMMIT");
    }, `Cannot copy the table "${source.name}"`);
  }
  const key = copy.findColumn(target.key ?? "");
  if (key) indexKey(copy, key.name);
}
