import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { farm } from "../../support/sample_vector.ts";

const execute = (gis, sql, flags) => gis.run("db.execute", { sql, flags });
const dump = (gis) =>
  gis.read(`db.select -c sql="SELECT name, sql FROM sqlite_master ORDER BY 1; SELECT * FROM farm"`);

Deno.test("a script is one step: undo takes it all back, and redo brings it again", async () => {
  using gis = await farm('db.execute sql="CREATE TABLE old (a); CREATE TABLE untouched (a)"');
  const before = await dump(gis);
  const { tables } = await execute(
    gis,
    `UPDATE farm SET crop = 'a;b' WHERE cat = 1; -- not a statement; nor this
     CREATE TABLE "Été" AS SELECT * FROM farm; DROP TABLE old; CREATE TABLE old (b text);
     ALTER TABLE old RENAME TO renamed; DROP INDEX farm_cat; /* the end */;`,
  );
  assert.deepEqual(tables.sort(), ["farm", "old", "renamed", "Été"]);
  assert.equal(await gis.read("db.tables"), "farm\nrenamed\nuntouched\nÉté\n");
  assert.equal(await gis.read('db.select -c sql="SELECT crop FROM Été LIMIT 1"'), "a;b\n");
  const after = await dump(gis);
  await gis.exec("g.undo");
  assert.equal(await dump(gis), before);
  await gis.exec("g.redo");
  assert.equal(await dump(gis), after);
});

Deno.test("a statement that fails takes the earlier ones with it, unless -i is given", async () => {
  using gis = await farm();
  const input = "DELETE FROM farm WHERE cat = 4;\n\n-- again\nINSERT INTO farm (cat)\nVALUES (1);";
  await gis.refuses("db.execute input=-", /on line 4: UNIQUE constraint failed/, { input });
  await gis.refuses('db.execute sql="BEGIN; DELETE FROM farm"', /BEGIN with no COMMIT/);
  await gis.refuses('db.execute sql="CREATE TABLE FARM (a)"', /already exists, in: CREATE/);
  await gis.refuses('db.execute sql="DELETE\xa0FROM farm"', /no-break space/);
  await gis.refuses('v.db.select farm where="yeild > 1"', /column "yeild". Did you mean "yield"/);
  assert.equal((await execute(gis, input, "i")).failed, 1);
  assert.equal(await gis.read("v.db.select -c farm columns=cat"), "1\n2\n3\n");
});

Deno.test("triggers and views reach tables that the statement does not name", async () => {
  using gis = await farm();
  await execute(
    gis,
    `PRAGMA foreign_keys=OFF; BEGIN TRANSACTION;
     CREATE TABLE log (cat integer, twice integer AS (cat * 2));
     CREATE TRIGGER noting AFTER DELETE ON farm BEGIN
       INSERT INTO log VALUES (CASE WHEN old.cat > 0 THEN old.cat END);
     END;
     CREATE VIEW rich AS SELECT * FROM farm WHERE yield > 4; COMMIT;`,
  );
  await execute(gis, "CREATE TABLE kept AS SELECT cat FROM rich");
  await execute(gis, "DELETE FROM farm WHERE cat = 3");
  assert.equal(await gis.read("db.select -c table=log; db.select -c table=kept"), "3|6\n3\n4\n");
  assert.equal(await gis.read("db.select -c table=rich"), "4||6\n");
});

Deno.test("SQL cannot reach another file", async () => {
  using gis = await farm();
  const outside = gis.file("outside.db");
  for (
    const sql of [
      `ATTACH '${outside}' AS other`,
      `VACUUM INTO '${outside}'`,
      `SELECT load_extension('${outside}')`,
      `PRAGMA temp_store_directory = '${gis.folder}'`,
      "PRAGMA writable_schema = ON",
      "PRAGMA journal_mode = WAL",
      "CREATE VIRTUAL TABLE words USING fts5(text)",
    ]
  ) {
    await gis.refuses(`db.execute sql="${sql}"`, /not allowed|not supported/);
    await gis.refuses(
      `db.select sql="${sql}"`,
      /not allowed|not supported|only a query|not a query/,
    );
  }
  await gis.refuses(
    'db.execute sql="CREATE TABLE a (b)" database=outside.db',
    /outside the current/,
  );
  await gis.refuses(`v.db.update farm column=yield value="load_extension('x')"`, /not authorized/);
});

Deno.test("db.select cannot write", async () => {
  using gis = await farm();
  for (
    const sql of [
      "DELETE FROM farm RETURNING cat",
      "SELECT 1; DROP TABLE farm",
      "WITH a AS (SELECT 1) UPDATE farm SET yield = 0",
      "CREATE TEMP TABLE a (b)",
      "PRAGMA query_only = OFF",
    ]
  ) await gis.refuses(`db.select sql="${sql}"`, /only a query|not allowed/);
  await gis.refuses('db.select sql="-- nothing"', /no statement/);
  await gis.refuses('db.select sql="PRAGMA foreign_keys = OFF"', /not allowed/);
  await gis.refuses('db.select sql="SELECT * FROM frm"', /Did you mean "farm"/);
  const names = `db.select -c sql="SELECT name FROM pragma_table_info('farm')"`;
  assert.equal(await gis.read(names), "cat\ncrop\nyield\n");
});

Deno.test("a mapset with no database answers queries, and gets one when a table is made", async () => {
  using gis = await scratch();
  const { records } = await gis.run("db.select", { sql: "SELECT 1 AS a, 2.5 AS a" });
  assert.deepEqual(records, [{ a: 1, "a:2": 2.5 }]);
  await gis.refuses("db.tables database=missing.db", /There is no database/);
  await gis.refuses("db.connect driver=dbf", /Only the usual database/);
  await gis.exec('db.connect -d; db.execute sql="CREATE TABLE a (b varchar(7))"');
  assert.equal(await gis.read("db.describe -c a"), "ncols: 1\nnrows: 0\nColumn 1: b:CHARACTER:7\n");
});

Deno.test("an error in a late row is reported, and never taken for the end of the rows", async () => {
  using gis = await farm();
  const term = "CASE WHEN cat = 3 THEN json('{') ELSE 1 END";
  await gis.refuses(`db.select sql="SELECT ${term} FROM farm" output=out.txt`, /malformed JSON/);
  await gis.refuses(`v.extract farm output=x where="${term}"`, /malformed JSON/);
  await gis.refuses(
    `v.to.rast farm output=x use=attr attribute_column="${term}"`,
    /malformed JSON/,
  );
  const ordered = 'db.select -c sql="SELECT cat FROM farm ORDER BY -yield /* open"';
  assert.equal(await gis.read(ordered), "4\n3\n2\n1\n");
});
