// db.execute, g.undo and g.redo against plain SQLite. `deno task fuzz` runs many more cases.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { SwardError } from "../../mod.ts";
import { scratch } from "../support/scratch.ts";
import { trials } from "../support/trials.ts";
import { ODD_VALUES, quoted, randomStatement } from "./random_sql.ts";
import { dice, seeds } from "./seeded.ts";

/** With the settings of GRASS's SQLite. */
function plainDatabase(path = ":memory:") {
  return new DatabaseSync(path, {
    enableForeignKeyConstraints: false,
    enableDoubleQuotedStringLiterals: true,
  });
}

function mapsetDatabase(gis) {
  Deno.mkdirSync(`${gis.path}/sqlite`, { recursive: true });
  return plainDatabase(`${gis.path}/sqlite/sqlite.db`);
}

/** A line for each object, row and sequence. It tells apart any two values that SQLite does. */
function contentsOf(sqlite) {
  const all = (sql, ...values) => sqlite.prepare(sql).all(...values).map(Object.values);
  // Triggers fire in the order of their making.
  const objects = all(
    `SELECT type, name, sql FROM sqlite_master
      ORDER BY lower(tbl_name), type, iif(type = 'trigger', rowid, name)`,
  );
  const lines = objects.flatMap(([type, name, sql]) => {
    // SQLite lets nobody drop this table, so only its rows count.
    if (name === "sqlite_sequence") {
      return all("SELECT name, quote(seq) FROM sqlite_sequence ORDER BY 1, 2")
        .map((row) => `sequence ${row}`);
    }
    if (type !== "table") return [sql ?? name];
    const terms = all("SELECT name FROM pragma_table_xinfo(?)", name).map(([it]) => quoted(it))
      .map((it) => `iif(typeof(${it}) = 'real', ${it}, typeof(${it}) || ' ' || hex(${it}))`);
    if (!/WITHOUT ROWID$/.test(sql)) terms.unshift("quote(oid)");
    const rows = all(
      `SELECT ${terms.map((it, index) => `${it} AS v${index}`)} FROM ${quoted(name)}`,
    );
    const text = (value) => Object.is(value, -0) ? "-0" : `${value}`;
    return [sql, ...rows.map((row) => `${name}: ${row.map(text).join(" | ")}`).sort()];
  });
  return [...lines, `integrity ${all("PRAGMA integrity_check")}`];
}

function contentsOfMapset(gis) {
  using sqlite = mapsetDatabase(gis);
  return contentsOf(sqlite);
}

function errorOf(sqlite, sql) {
  try {
    sqlite.exec(sql);
  } catch (error) {
    if (error.code !== "ERR_SQLITE_ERROR") throw error;
    return error.message;
  }
}

/** Runs a script in one transaction, and says whether it was committed. */
function runPlainly(sqlite, { statements, foreignKeys, lenient }) {
  sqlite.exec(`PRAGMA foreign_keys = ${Boolean(foreignKeys)}; BEGIN`);
  const isDone =
    statements.every((sql) => !errorOf(sqlite, sql) || lenient && sqlite.isTransaction) &&
    !errorOf(sqlite, "COMMIT");
  if (sqlite.isTransaction) sqlite.exec("ROLLBACK");
  return isDone;
}

function oracleAfter(scripts) {
  const sqlite = plainDatabase();
  for (const script of scripts) runPlainly(sqlite, script);
  return sqlite;
}

function contentsAfter(scripts) {
  using sqlite = oracleAfter(scripts);
  return contentsOf(sqlite);
}

function execute(gis, { statements, foreignKeys, lenient }) {
  const sql = [...foreignKeys ? ["PRAGMA foreign_keys=ON"] : [], ...statements].join(";\n");
  return gis.run("db.execute", { sql, ...lenient && { flags: "i" } });
}

/** Scripts, each of which may be undone at once, so that later ones run on what an undo left. */
function randomHistory(random) {
  const history = [];
  for (let count = 4 + random.below(5); count > 0; count--) {
    using sqlite = oracleAfter(history.filter(({ isUndone }) => !isUndone));
    // SQLite notices a key that leads to no unique column only in some plans.
    const hasSoundKeys = () => !errorOf(sqlite, "PRAGMA foreign_key_check");
    const foreignKeys = random.chance(0.5) && hasSoundKeys();
    const [lenient, mayFail, isUndone] = [0.2, 0.15, 0.15].map(random.chance);
    const statements = [];
    sqlite.exec(`PRAGMA foreign_keys = ${foreignKeys}; BEGIN`);
    let depth = 0;
    for (let left = history.length ? 1 + random.below(8) : 14; left > 0; left--) {
      let sql = randomStatement(random, sqlite);
      if (random.chance(depth ? 0.3 : 0.07)) {
        const verb = depth
          ? random.pick(["ROLLBACK TO", "ROLLBACK TO", "RELEASE", "SAVEPOINT"])
          : "SAVEPOINT";
        sql = `${verb} s`;
        depth += { SAVEPOINT: 1, RELEASE: -1 }[verb] ?? 0;
      }
      const error = errorOf(sqlite, sql);
      // After this one, SQLite keeps the statement's earlier rows or not, as its plan has it.
      if (lenient && error === "datatype mismatch") break;
      if (!error || lenient || mayFail) statements.push(sql);
      if (!sqlite.isTransaction || foreignKeys && !hasSoundKeys()) break;
    }
    statements.push(...Array(depth).fill("RELEASE s"));
    if (statements.length) history.push({ statements, foreignKeys, lenient, isUndone });
  }
  return history;
}

/** Gives the number of steps that were undone and redone. */
async function checkHistory(history) {
  using gis = await scratch();
  const expect = (scripts, moment) =>
    assert.deepEqual(contentsOfMapset(gis), contentsAfter(scripts), moment);
  const kept = [];
  for (const script of history) {
    using oracle = oracleAfter(kept);
    const isDone = runPlainly(oracle, script);
    if (isDone) await execute(gis, script);
    else await assert.rejects(execute(gis, script), SwardError);
    expect([...kept, script], "after a script");
    // A script that changed nothing may have no step.
    if ((await gis.run("g.undo", { flags: "l" })).steps.length === kept.length) {
      expect(kept, "with no step");
    } else if (script.isUndone) {
      await gis.run("g.undo");
      expect(kept, "after an undo at once");
    } else kept.push(script);
  }
  for (let count = kept.length - 1; count >= 0; count--) {
    await gis.run("g.undo");
    expect(kept.slice(0, count), "after an undo");
  }
  for (let count = 1; count <= kept.length; count++) {
    await gis.run("g.redo");
    expect(kept.slice(0, count), "after a redo");
  }
  return kept.length;
}

/** Leaves out scripts and statements for as long as the check still fails. */
async function shrunk(history, error) {
  const tryInstead = (smaller) =>
    checkHistory(smaller).then(() => {}, (next) => [history, error] = [smaller, next]);
  let before;
  while (before !== history) {
    before = history;
    for (let i = history.length - 1; i >= 0; i--) await tryInstead(history.toSpliced(i, 1));
    for (let i = history.length - 1; i >= 0; i--) {
      for (let j = history[i].statements.length - 1; j >= 0; j--) {
        const statements = history[i].statements.toSpliced(j, 1);
        // db.execute refuses a savepoint that is left open, and the oracle does not.
        if (statements.length === 0 || /^RELEASE/.test(history[i].statements[j])) continue;
        await tryInstead(history.with(i, { ...history[i], statements }));
      }
    }
  }
  return { history, error };
}

Deno.test("random SQL leaves what SQLite does, and so does every undo and redo of it", async () => {
  const chosen = seeds(trials(25));
  let steps = 0;
  for (const seed of chosen) {
    const whole = randomHistory(dice(seed));
    steps += await checkHistory(whole).catch(async (first) => {
      const { history, error } = await shrunk(whole, first);
      throw new Error(`Seed ${seed}: ${JSON.stringify(history, null, 2)}`, { cause: error });
    });
  }
  assert.ok(steps >= 2 * chosen.length, `only ${steps} scripts changed something`);
});

const FAMILY = `CREATE TABLE parent (id INTEGER PRIMARY KEY, v);
  CREATE TABLE child (id REFERENCES parent); INSERT INTO child VALUES (1)`;

for (
  const [subject, ...scripts] of [
    [
      "an edit of a parent whose child was just dropped",
      FAMILY,
      "DROP TABLE child; INSERT INTO parent VALUES (1, 1)",
    ],
    [
      "an edit of a child whose parent was just mended",
      FAMILY,
      "INSERT INTO parent VALUES (1, 1); INSERT INTO child VALUES (1)",
    ],
    ["the making of a missing parent", `${FAMILY}; DROP TABLE parent`, "CREATE TABLE parent (id)"],
    [
      "an added column that hides the rowid",
      FAMILY,
      "ALTER TABLE child ADD _rowid_; INSERT INTO child VALUES (2, 9)",
    ],
    [
      "an added column whose default is a bare word",
      FAMILY,
      "ALTER TABLE child ADD kind DEFAULT none",
    ],
    [
      "the drop of the first of two triggers",
      `${FAMILY}; CREATE TRIGGER one AFTER INSERT ON child BEGIN SELECT 1; END;
       CREATE TRIGGER two AFTER INSERT ON child BEGIN SELECT 2; END`,
      "DROP TRIGGER one",
    ],
  ]
) {
  Deno.test(`${subject} is undone and redone`, async () => {
    assert.equal(await checkHistory(scripts.map((sql) => ({ statements: [sql] }))), 2);
  });
}

/** Rows 1 to 5 are for the command, and rows 101 to 105 for the other program. */
function sharedTable(random) {
  const key = random.pick(["INTEGER", "INTEGER UNIQUE", "INTEGER PRIMARY KEY"]);
  const rows = [1, 2, 3, 4, 5, 101, 102, 103, 104, 105]
    .map((k) => `(${k}, ${k}, ${random.pick(ODD_VALUES)})`);
  return [
    `CREATE TABLE wells (k ${key}, v${random.pick(["", ", g AS (typeof(v)) STORED"])})`,
    `INSERT INTO wells (oid, k, v) VALUES ${rows}`,
    ...random.chance(0.5) ? ["CREATE INDEX by_v ON wells (v)"] : [],
    ...random.chance(0.5)
      ? [
        "CREATE TABLE notes (k, v)",
        `CREATE TRIGGER noting AFTER UPDATE OF v ON wells BEGIN
           DELETE FROM notes WHERE oid = old.oid;
           INSERT INTO notes (oid, k, v) VALUES (old.oid, old.k, old.v); END`,
      ]
      : [],
  ];
}

/** Changes to the rows from `base + 1` to `base + 99` only. */
function editsFrom(random, base) {
  return random.times(1, 4, (index) => {
    const [k, fresh] = [base + 2 + random.below(4), base + 10 + index];
    return random.pick([
      `UPDATE wells SET v = ${random.pick(ODD_VALUES)} WHERE k BETWEEN ${base + 2} AND ${k}`,
      `UPDATE wells SET oid = ${fresh} WHERE k = ${k}`,
      `DELETE FROM wells WHERE k = ${k}`,
      `INSERT INTO wells (oid, k, v) VALUES (${fresh}, ${fresh}, ${random.pick(ODD_VALUES)})`,
    ]);
  });
}

function runOutside(gis, statements) {
  using sqlite = mapsetDatabase(gis);
  assert.ok(runPlainly(sqlite, { statements }), statements.join(";\n"));
}

Deno.test("undo and redo keep what another program has done to other rows", async () => {
  for (const seed of seeds(trials(20))) {
    const random = dice(seed);
    const [start, theirs] = [sharedTable(random), editsFrom(random, 100)];
    const ours = [...editsFrom(random, 0), "UPDATE wells SET v = 'ours' WHERE k = 1"];
    if (random.chance(0.3)) ours.unshift("ALTER TABLE wells ADD extra TEXT DEFAULT 5");
    const later = ["UPDATE wells SET v = 'later' WHERE k = 101"];
    using gis = await scratch();
    const expect = (...parts) =>
      assert.deepEqual(
        contentsOfMapset(gis),
        contentsAfter([{ statements: parts.flat() }]),
        `Seed ${seed}`,
      );
    runOutside(gis, start);
    await execute(gis, { statements: ours });
    runOutside(gis, theirs);
    await gis.run("g.undo");
    expect(start, theirs);
    runOutside(gis, later);
    await gis.run("g.redo");
    expect(start, ours, theirs, later);
  }
});

Deno.test("undo and redo refuse, and name the table, when another program has changed the same row", async () => {
  for (const seed of seeds(trials(20))) {
    const random = dice(seed);
    const [first, second] = [0, 1 + random.below(ODD_VALUES.length - 1)]
      .map((shift) => ODD_VALUES[(seed + shift) % ODD_VALUES.length]);
    const [set, remove] = [
      (value) => `UPDATE wells SET v = ${value} WHERE k = 1`,
      "DELETE FROM wells WHERE k = 1",
    ];
    const insert = (k, value) => `INSERT INTO wells (oid, k, v) VALUES (${k}, ${k}, ${value})`;
    const [verb, ours, theirs] = random.pick([
      ["undo", set(first), set(second)],
      ["undo", set(first), set(second)],
      ["undo", set(first), remove],
      ["undo", remove, insert(1, second)],
      ["undo", insert(50, first), `UPDATE wells SET v = ${second} WHERE k = 50`],
      ["undo", "ALTER TABLE wells ADD extra", "UPDATE wells SET extra = 0 WHERE k = 101"],
      ["redo", remove, set("'theirs'")],
      ["redo", set(first), remove],
      ["redo", insert(50, first), insert(50, second)],
    ]);
    using gis = await scratch();
    runOutside(gis, sharedTable(random));
    await execute(gis, { statements: [ours, ...editsFrom(random, 0)] });
    if (verb === "redo") await gis.run("g.undo");
    runOutside(gis, [theirs]);
    await gis.refuses(
      `g.${verb}`,
      new RegExp(`^Cannot ${verb} .*another program has changed table "(wells|notes)" since`, "s"),
    ).catch((cause) => {
      throw new Error(`Seed ${seed}: ${ours}, then ${theirs}`, { cause });
    });
  }
});
