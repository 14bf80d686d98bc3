import type { Store } from "../store.ts";
import { indexKey } from "./columns.ts";
import { createTable, readOnlyUri } from "./edit_table.ts";
import type { TableAddress } from "./open_table.ts";
import { attach, quoteName } from "./sql.ts";
import type { Table } from "./table.ts";

/**
 * Makes a new table like `source`, with all its rows or those of some categories. From one SQLite
 * file to another the values go as they are, so text in an old code page is not harmed.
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
  const names = columns.map(({ name }) => quoteName(name));
  const file = source.connection.location();
  if (!file) {
    const keyAt = categories ? names.indexOf(quoteName(source.key)) : 0;
    copy.insert(
      source.select(names).filter((row) => categories?.has(row[keyAt] as number) ?? true),
    );
  } else {
    const schema = file === copy.connection.location() ? "main" : "source";
    if (schema === "source") attach(copy.connection, readOnlyUri(file), schema);
    // The + keeps SQLite from going through the key's index, which would reorder the rows.
    const filter = categories &&
      `WHERE +${quoteName(source.key)} IN (SELECT value FROM json_each(?))`;
    copy.run(
      `INSERT INTO main.${quoteName(copy.name)}
        SELECT ${names.join(", ")} FROM ${schema}.${quoteName(source.name)} ${filter ?? ""}`,
      categories ? [JSON.stringify([...categories])] : [],
    );
    if (schema === "source") copy.connection.exec("DETACH source");
  }
  const key = copy.findColumn(target.key ?? "");
  if (key) indexKey(copy, key.name);
}
