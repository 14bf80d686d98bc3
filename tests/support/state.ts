import { DatabaseSync } from "node:sqlite";
import { snapshot } from "./scratch.ts";

/** All that a mapset holds, but for dates and for how SQLite lays out its file. */
export function stateOf(mapset) {
  const files = snapshot(mapset);
  const tables = {};
  if (files["sqlite/sqlite.db"] !== undefined) {
    using database = new DatabaseSync(`${mapset}/sqlite/sqlite.db`);
    for (const { type, name, sql } of database.prepare("SELECT * FROM sqlite_master").all()) {
      tables[name] = type === "table"
        ? JSON.stringify([sql, database.prepare(`SELECT * FROM "${name}"`).all()])
        : sql;
    }
  }
  for (const path of Object.keys(files)) {
    if (path.startsWith("sqlite/")) delete files[path];
    else if (/(^hist\/|\/hist$|\/head$)/.test(path)) files[path] = "dated";
  }
  return { files, tables };
}
