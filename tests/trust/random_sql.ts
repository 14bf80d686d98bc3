// Random statements that fit the tables which a database has at the time.

const TABLES = ["t", "u", "Mixed", "two words", 'quo"te', "it's;", "größe", "select"];
const COLUMNS = ["a", "b", "c", "d", "rowid", "_rowid_", "order", 'x"y z', "Ünï", "id", "column1"];
const TYPES = ["", "", "INTEGER", "TEXT", "REAL", "BLOB", "NUMERIC", "TEXT COLLATE NOCASE"];
const ACTIONS = ["CASCADE", "CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT", "NO ACTION"];

export const ODD_VALUES = [
  "NULL",
  "''",
  "x''",
  "x'00'",
  "x'7400ff'",
  "'a' || char(0) || 'b'",
  "CAST(x'00' AS TEXT)",
  "CAST(x'e9ff80' AS TEXT)",
  "CAST(x'c3' AS TEXT)",
  "'größe 🌍'",
  "'it''s; -- /*'",
  "'A'",
  "'a'",
  "'1'",
  "' 01'",
  // After the very highest rowid, SQLite picks new ones at random.
  "9223372036854775001",
  "-9223372036854775001",
  "9007199254740993",
  "-0.0",
  "0.0",
  "1.0",
  "0.1",
  "5e-324",
  "9e999",
];

export function quoted(name) {
  return `"${name.replaceAll('"', '""')}"`;
}

/** One statement for `sqlite` as it is now. Some fail, as users' statements do. */
export function randomStatement(dice, sqlite) {
  const { below, pick, chance, times, weighted } = dice;
  const objects = sqlite.prepare(
    "SELECT type, name, sql FROM sqlite_master WHERE name NOT GLOB 'sqlite_*'",
  ).all();
  const namesOf = (type) => objects.filter((it) => it.type === type).map(({ name }) => name);
  const [tables, views] = [namesOf("table"), namesOf("view")];
  const columnsOf = (table) =>
    views.includes(table)
      ? ["a", "b"]
      : sqlite.prepare("SELECT name FROM pragma_table_info(?)").all(table)
        .map(({ name }) => quoted(name));
  const sometimes = (share, text) => chance(share) ? text : "";
  const value = () => chance(0.7) ? `${below(7)}` : pick(ODD_VALUES);
  const unused = (names) => quoted(pick(names.filter((it) => !tables.includes(it))) ?? "t");
  const target = () => views.length && chance(0.2) ? pick(views) : pick(tables);
  // SQLite takes a name in any case, and in front of it the schema.
  const spelt = (table) =>
    sometimes(0.1, "main.") +
    quoted(chance(0.1) ? table.replace(/[a-z]/g, (it) => it.toUpperCase()) : table);
  const conflict = () =>
    sometimes(0.4, `OR ${pick(["REPLACE", "REPLACE", "REPLACE", "IGNORE", "IGNORE", "FAIL"])} `);
  const where = (table, term = value) =>
    sometimes(
      0.75,
      ` WHERE ${chance(0.3) ? "oid" : pick(columnsOf(table))} ${
        pick(["=", "<", ">", "IS NOT"])
      } ${term()}`,
    );
  const parents = objects.filter(({ sql }) => /PRIMARY KEY/.test(sql)).map(({ name }) => name);
  const reference = () =>
    ` REFERENCES ${quoted(pick(parents) ?? "t")} ON DELETE ${pick(ACTIONS)} ON UPDATE ${
      pick(ACTIONS)
    }` +
    sometimes(0.15, " DEFERRABLE INITIALLY DEFERRED");
  const usual = () =>
    ` DEFAULT ${
      pick(["3", "'5'", "'x'", "1.0", "x'00'", "-0.0", "1.50", "bare", "(1 + 2)", "TRUE"])
    }`;

  const insert = (table, name = spelt(table), term = value) => {
    const columns = columnsOf(table).filter((_, index) => index === 1 || chance(0.8));
    if (columns.length === 0 || chance(0.1)) columns.push("oid");
    const rows = times(1, 4, () => `(${columns.map(() => term())})`);
    const upsert = ` ON CONFLICT DO UPDATE SET ${pick(columnsOf(table))} = ${term()}`;
    return `INSERT ${conflict()}INTO ${name} (${columns}) VALUES ${rows}${sometimes(0.15, upsert)}`;
  };
  const update = (table, name = spelt(table), term = value) => {
    const column = chance(0.15) ? "oid" : pick(columnsOf(table));
    const to = chance(0.5) ? term() : `${column} ${pick(["+ 1", "- 1", "+ 10", "* -1"])}`;
    return `UPDATE ${conflict()}${name} SET ${column} = ${to}${where(table, term)}`;
  };
  const remove = (table, name = spelt(table), term = value) =>
    `DELETE FROM ${name}${where(table, term)}`;

  const createTable = () => {
    const names = [...new Set(["a", "b", ...times(0, 2, () => pick(COLUMNS))])].map(quoted);
    const onConflict = () => sometimes(0.15, ` ON CONFLICT ${pick(["REPLACE", "IGNORE"])}`);
    const [key, suffix = ""] = pick([
      [pick(TYPES)],
      [pick(TYPES)],
      [`INTEGER PRIMARY KEY${onConflict()}`],
      ["INTEGER PRIMARY KEY AUTOINCREMENT"],
      ["INTEGER PRIMARY KEY AUTOINCREMENT"],
      [`${pick(TYPES)} PRIMARY KEY${onConflict()}`],
      [`${pick(TYPES)} PRIMARY KEY`, " WITHOUT ROWID"],
    ]);
    const rest = names.slice(1).map((name) =>
      `${name} ${pick(TYPES)}` + sometimes(0.15, ` UNIQUE${onConflict()}`) +
      sometimes(0.15, usual()) + sometimes(0.05, ` CHECK (${name} IS NOT 6)`) +
      (tables.length ? sometimes(0.3, reference()) : "")
    );
    if (chance(0.2)) rest.splice(below(2), 0, `g AS (typeof(b)) ${pick(["STORED", "VIRTUAL"])}`);
    return `CREATE TABLE ${unused(TABLES)} (${[`${names[0]} ${key}`, ...rest]})${suffix}`;
  };
  const createTrigger = () => {
    const [table, event] = [target(), pick(["INSERT", "UPDATE", "DELETE"])];
    const time = views.includes(table) ? "INSTEAD OF" : pick(["BEFORE", "AFTER", "AFTER"]);
    const row = pick({ INSERT: ["new"], UPDATE: ["old", "new"], DELETE: ["old"] }[event]);
    const term = () => chance(0.5) ? `${row}.${pick(columnsOf(table))}` : value();
    // SQLite leaves undefined what follows when a BEFORE trigger changes its own table.
    const others = tables.filter((it) => time !== "BEFORE" || it !== table);
    const body = times(1, 2, () => {
      const other = pick(others);
      return other === undefined || chance(0.1)
        ? `SELECT RAISE(${
          pick(["IGNORE", "ABORT, 'no'", "FAIL, 'no'", "ROLLBACK, 'no'"])
        }) WHERE ${term()} = 3`
        : pick([insert, insert, update, remove])(other, quoted(other), term);
    });
    return `CREATE TRIGGER ${quoted(`on ${below(8)}`)} ${time} ${event} ON ${quoted(table)} ` +
      `BEGIN ${body.join("; ")}; END`;
  };

  if (tables.length === 0 || (tables.length < 3 && chance(0.3))) return createTable();
  const table = pick(tables), column = () => pick(columnsOf(table));
  return weighted([
    [24, () => insert(target())],
    [12, () => update(target())],
    [6, () => remove(target())],
    [2, () => {
      const into = pick(tables);
      return `REPLACE INTO ${spelt(into)} (${pick(columnsOf(into))}) ` +
        `SELECT ${column()} FROM ${spelt(table)} ORDER BY 1 LIMIT 4`;
    }],
    [2, createTable],
    [1, () => `CREATE TABLE ${unused(TABLES)} AS SELECT * FROM ${spelt(table)}`],
    [5, createTrigger],
    [3, () =>
      `CREATE ${sometimes(0.5, "UNIQUE ")}INDEX ${quoted(`by ${below(5)}`)} ` +
      `ON ${quoted(table)} (${column()})${sometimes(0.2, ` WHERE ${column()} > 2`)}`],
    [2, () =>
      `CREATE VIEW ${quoted(`View ${below(2)}`)} (a, b) ` +
      `AS SELECT ${column()}, ${column()} FROM ${quoted(table)}`],
    [3, () =>
      `ALTER TABLE ${spelt(table)} ADD ${quoted(pick(COLUMNS))} ` +
      // A redo gives earlier rows a default as an INSERT would, so 1.50 as text would be '1.5'.
      pick([
        pick(TYPES),
        pick(TYPES),
        pick(["", "INTEGER", "REAL"]) + usual(),
        "TEXT DEFAULT 5",
        reference(),
        "AS (6 * 7)",
      ])],
    [2, () => `ALTER TABLE ${spelt(table)} DROP COLUMN ${column()}`],
    [2, () => `ALTER TABLE ${spelt(table)} RENAME ${column()} TO ${quoted(pick(COLUMNS))}`],
    [2, () => `ALTER TABLE ${spelt(table)} RENAME TO ${unused(TABLES)}`],
    [4, () => {
      const { type, name } = pick(objects);
      return `DROP ${type} ${spelt(name)}`;
    }],
    [
      Number(objects.some(({ sql }) => /AUTOINCREMENT/.test(sql))),
      () => `UPDATE sqlite_sequence SET seq = ${below(30)}`,
    ],
    [1, () => pick(["SELEKT 1", `INSERT OR ROLLBACK INTO ${spelt(table)} (oid) VALUES (1)`])],
  ]);
}
