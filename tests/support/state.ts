import { DatabaseSync } from "node:sqlite";
import { snapshot } from "./scratch.ts";

/** All that a mapset holds, but for dates and for how SQLite lays out its file. */
export function stateOf(mapset) {
  const files = snapshot(mapset);
  const tables = {};
  for (const path of Object.keys(files).filter((path) => path.endsWith(".db"))) {
    using database = new DatabaseSync(`${mapset}/${path}`);
    const prefix = path === "sqlite/sqlite.db" ? "" : `${path} `;
    for (const { type, name, sql } of database.prepare("SELECT * FROM sqlite_master").all()) {
      const rowid = /without rowid\s*$/i.test(sql) ? "" : "rowid AS _rowid,";
      tables[prefix + name] = type === "table"
        ? JSON.stringify([sql, database.prepare(`SELECT ${rowid} * FROM "${name}"`).all()])
        : sql;
    }
  }
  for (const path of Object.keys(files)) {
    if (path.startsWith("sqlite/")) delete files[path];
    else if (/(^hist\/|\/hist$|\/head$)/.test(path)) files[path] = "dated";
  }
  return { files, tables };
}
