// An edit of a table does what SQLite does, and its undo harms nothing of another program's.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { contents, contentsOf, outside, select } from "../support/database.ts";
import { scratch } from "../support/scratch.ts";

/** Four wells, of which another program has deleted the second, so that rowids have a gap. */
async function wells(sql = "") {
  const gis = await scratch(`v.in.ascii input=- output=wells separator=comma \\
    columns="x real, y real, name text, depth integer" <<END
1,1,ash,10
2,2,birch,20
3,3,cedar,30
4,4,elm,40
END`);
  outside(gis, `DELETE FROM wells WHERE name = 'birch'; ${sql}`);
  return gis;
}

const AUDIT = `CREATE TABLE audit (cat, was);
  CREATE TRIGGER noting AFTER UPDATE ON wells BEGIN INSERT INTO audit VALUES (old.cat, old.depth); END`;

/** What is there first, and statements, each with the command that means the same if there is one. */
const EDITS = {
  "a rowid names the row that SQLite has under it": ["", [
    ["DELETE FROM wells WHERE rowid = 3"],
    [
      "UPDATE wells SET depth = 7 WHERE rowid = 4",
      "v.db.update wells column=depth value=7 where=rowid=4",
    ],
    ["INSERT INTO wells (cat, name) VALUES (9, 'fir')"],
    ["UPDATE wells SET rowid = 2 WHERE name = 'fir'"],
  ]],
  "rowids outlast a change of columns": ["", [
    ["ALTER TABLE wells ADD COLUMN flow real", 'v.db.addcolumn wells columns="flow real"'],
    ["ALTER TABLE wells DROP COLUMN depth", "v.db.dropcolumn wells columns=depth"],
  ]],
  "a trigger writes to another table, once for each row": [AUDIT, [
    ["UPDATE wells SET depth = 1", "v.db.update wells column=depth value=1"],
    [
      "UPDATE wells SET depth = cat * 2 WHERE cat > 1",
      'v.db.update wells column=depth query_column="cat * 2" where="cat > 1"',
    ],
    ["UPDATE wells SET depth = 0 WHERE cat = 4"],
  ]],
  "AUTOINCREMENT never gives a number twice": [
    `CREATE TABLE visits (id INTEGER PRIMARY KEY AUTOINCREMENT, who);
      INSERT INTO visits (who) VALUES ('a'), ('b'), ('c')`,
    [["DELETE FROM visits WHERE id > 1"], ["INSERT INTO visits (who) VALUES ('d')"]],
  ],
  "a unique index decides which row is replaced": ["CREATE UNIQUE INDEX named ON wells (name)", [
    ["INSERT OR REPLACE INTO wells (cat, name) VALUES (8, 'ash')"],
    ["INSERT INTO wells (cat, name) VALUES (9, 'elm') ON CONFLICT (name) DO UPDATE SET depth = 0"],
  ]],
  "a view passes an edit on through its trigger": [
    `CREATE VIEW deep AS SELECT cat, depth FROM wells WHERE depth > 20;
      CREATE TRIGGER passing INSTEAD OF DELETE ON deep BEGIN DELETE FROM wells WHERE cat = old.cat; END`,
    [["DELETE FROM deep WHERE depth < 35"]],
  ],
  "a table without rowids is edited by its key": [
    "CREATE TABLE kinds (k PRIMARY KEY, n) WITHOUT ROWID; INSERT INTO kinds VALUES ('a', 1), ('b', 2)",
    [["UPDATE kinds SET k = 'z', n = 5 WHERE k = 'a'"]],
  ],
};

for (const [what, [start, edits]] of Object.entries(EDITS)) {
  Deno.test(`${what}, and undo and redo are exact`, async () => {
    using gis = await wells(start);
    Deno.copyFileSync(`${gis.path}/sqlite/sqlite.db`, gis.file("twin.db"));
    using twin = new DatabaseSync(gis.file("twin.db"));
    const states = [contentsOf(twin)];
    for (const [sql, line] of edits) {
      twin.exec(sql);
      states.push(contentsOf(twin));
      await (line ? gis.exec(line) : gis.run("db.execute", { sql }));
      assert.deepEqual(contents(gis), states.at(-1), sql);
    }
    for (const state of states.slice(0, -1).reverse()) {
      await gis.exec("g.undo");
      assert.deepEqual(contents(gis), state);
    }
    for (const state of states.slice(1)) {
      await gis.exec("g.redo");
      assert.deepEqual(contents(gis), state);
    }
  });
}

Deno.test("the rowid that db.select shows is the one that db.execute deletes", async () => {
  using gis = await wells();
  await gis.exec(`db.execute sql="DELETE FROM wells WHERE name = 'ash'"`);
  const id = await gis.read(`db.select -c sql="SELECT rowid FROM wells WHERE name = 'cedar'"`);
  await gis.exec(`db.execute sql="DELETE FROM wells WHERE rowid = ${id.trim()}"`);
  assert.deepEqual(select(gis, "SELECT rowid, name FROM wells"), [[4, "elm"]]);
});

Deno.test("another program's trigger or index can forbid an edit, which then changes nothing", async () => {
  using gis = await wells(`CREATE UNIQUE INDEX named ON wells (name);
    CREATE TRIGGER guard BEFORE UPDATE OF depth ON wells WHEN old.cat = 4
    BEGIN SELECT raise(ABORT, 'elm is sealed'); END`);
  await gis.refuses("v.db.update wells column=depth value=0", /elm is sealed/);
  await gis.refuses("v.db.update wells column=name value=oak", /UNIQUE/);
});

const UPDATE = "v.db.update wells column=depth value=5";

for (
  const [what, sql] of Object.entries({
    "an index": "CREATE UNIQUE INDEX theirs ON wells (name)",
    "a view": "CREATE VIEW theirs AS SELECT name FROM wells",
    "a table": "CREATE TABLE theirs (n); INSERT INTO theirs VALUES (1)",
  })
) {
  Deno.test(`${what} that another program has made outlasts an undo and a redo of rows`, async () => {
    using gis = await wells();
    await gis.exec(UPDATE);
    outside(gis, sql);
    const after = contents(gis);
    await gis.exec("g.undo");
    assert.deepEqual(select(gis, "SELECT depth FROM wells"), [[10], [30], [40]]);
    assert.deepEqual(contents(gis).theirs, after.theirs);
    await gis.exec("g.redo");
    assert.deepEqual(contents(gis), after);
  });
}

const ADD_COLUMN = 'v.db.addcolumn wells columns="flow real"';
const CREATE = `db.execute sql="CREATE TABLE pumps (id INTEGER PRIMARY KEY)"`;

for (
  const [what, line, sql, message] of [
    ["an edit of the same row", UPDATE, "UPDATE wells SET depth = 6 WHERE cat = 3", /"wells"/],
    [
      "a trigger that putting rows back would fire",
      UPDATE,
      "CREATE TRIGGER theirs BEFORE DELETE ON wells BEGIN SELECT raise(ABORT, 'no'); END",
      /trigger "theirs"/,
    ],
    ["an index on a new column", ADD_COLUMN, "CREATE INDEX theirs ON wells (flow)", /"theirs"/],
    ["a value in a new column", ADD_COLUMN, "UPDATE wells SET flow = 2 WHERE cat = 1", /"wells"/],
    ["a row in a new table", CREATE, "INSERT INTO pumps VALUES (1)", /"pumps"/],
    ["an index on a new table", CREATE, "CREATE INDEX theirs ON pumps (id)", /index "theirs"/],
    ["a view of a new table", CREATE, "CREATE VIEW theirs AS SELECT * FROM pumps", /view "theirs"/],
    [
      "a trigger on a new table",
      CREATE,
      "CREATE TRIGGER theirs AFTER INSERT ON pumps BEGIN SELECT 1; END",
      /trigger "theirs"/,
    ],
    [
      "a row that refers to a new row",
      `${CREATE}; db.execute sql="INSERT INTO pumps VALUES (1)"`,
      "CREATE TABLE theirs (pump REFERENCES pumps (id)); INSERT INTO theirs VALUES (1)",
      /foreign key/,
    ],
    [
      "a unique index that the old rows would break",
      `${UPDATE}; v.db.update wells column=depth query_column=cat`,
      "CREATE UNIQUE INDEX theirs ON wells (depth)",
      /UNIQUE/,
    ],
  ]
) {
  Deno.test(`undo refuses, and says what is in the way: ${what}`, async () => {
    using gis = await wells();
    await gis.exec(line);
    outside(gis, sql);
    await gis.refuses("g.undo", new RegExp(`^Cannot undo .*${message.source}`));
  });
}
