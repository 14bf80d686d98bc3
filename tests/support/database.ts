import { DatabaseSync } from "node:sqlite";

/** Runs statements on a mapset's database as another program would. */
export function outside(gis, sql) {
  using database = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`);
  database.exec(sql);
}

/** The rows of a query as lists, read by SQLite itself. */
export function select(gis, sql) {
  using database = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`, { readOnly: true });
  return database.prepare(sql).all().map(Object.values);
}

/** Every object of a database, and every row with its rowid. */
export function contentsOf(database) {
  const objects = database.prepare(
    "SELECT type, name, sql FROM sqlite_master WHERE name NOT LIKE '%sward%' ORDER BY name",
  ).all();
  return Object.fromEntries(objects.map(({ type, name, sql }) => {
    if (type !== "table") return [name, sql];
    const rowid = /without rowid/i.test(sql) ? "" : "rowid AS _row, ";
    const rows = database.prepare(`SELECT ${rowid}* FROM "${name}" ORDER BY 1`).all();
    return [name, rows.map(Object.values)];
  }));
}

export function contents(gis) {
  using database = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`, { readOnly: true });
  return contentsOf(database);
}
