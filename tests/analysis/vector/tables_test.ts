import assert from "node:assert/strict";
import { ageFarm, farm } from "../../support/sample_vector.ts";

Deno.test("a new table has a row for each category, and updates reach the chosen rows", async () => {
  using gis = await farm();
  assert.equal(
    await gis.read("v.db.select farm"),
    "cat|crop|yield\n1|oats|1.5\n2|oats|3\n3||4.5\n4||6\n",
  );
  await gis.refuses("v.db.addtable farm", /already has the table "farm"/);
  await gis.refuses('v.db.addtable farm layer=2 columns="cat text"', /must be integer/);
  await gis.refuses("v.db.update farm column=crops value=1", /Did you mean "crop"/);
});

Deno.test("text with quotes and SQL in it is stored, named and printed as text", async () => {
  using gis = await farm();
  const text = `O'Brien"; DROP TABLE farm; --`;
  await gis.run("v.db.addcolumn", { map: "farm", columns: `"a ""b""; c" text` });
  await gis.run("v.db.update", { map: "farm", column: 'a "b"; c', value: text });
  const choice = { map: "farm", columns: 'a "b"; c', where: "cat = 1" };
  assert.deepEqual((await gis.run("v.db.select", choice)).records, [{ 'a "b"; c': text }]);
  await gis.run("v.db.select", { ...choice, format: "csv", file: "out.csv" });
  assert.equal(
    Deno.readTextFileSync(gis.file("out.csv")),
    `"a ""b""; c"\n"O'Brien""; DROP TABLE farm; --"\n`,
  );
});

Deno.test("where=, columns= and group= cannot hold a second statement", async () => {
  using gis = await farm();
  for (
    const sql of ["1; DROP TABLE farm", "1) OR (1", "1 /* open", "1 ORDER BY 1; DELETE FROM farm"]
  ) {
    for (const option of ["where", "columns", "group"]) {
      await gis.refuses(`v.db.select farm ${option}="${sql}"`, /must be one SQL expression/);
    }
    await gis.refuses(`v.db.update farm column=yield value="${sql}"`, /one SQL expression/);
    await gis.refuses(`v.extract farm output=x where="${sql}"`, /one SQL expression/);
  }
  await gis.refuses('v.db.addcolumn farm columns="a int; DROP TABLE farm"', /one SQL expression/);
});

Deno.test("JSON keeps types, NULL and large integers, and names the columns' types", async () => {
  using gis = await farm('v.db.addcolumn farm columns="big bigint"');
  await gis.exec("v.db.update farm column=big value=9007199254740993");
  const { info, records } = JSON.parse(
    await gis.read('v.db.select farm format=json where="cat = 3"'),
  );
  assert.deepEqual(records, [{ cat: 3, crop: null, yield: 4.5, big: "9007199254740993" }]);
  assert.deepEqual(info.columns.map((it) => it.sql_type), [
    "INTEGER",
    "CHARACTER",
    "DOUBLE PRECISION",
    "INTEGER",
  ]);
  assert.equal(
    await gis.read('v.db.select -c farm columns=big where="LIMIT 1"'),
    "9007199254740993\n",
  );
  const extent = JSON.parse(await gis.read('v.db.select -r farm format=json where="cat = 1"'));
  assert.deepEqual(extent, { extent: { n: 4, s: 0, w: 0, e: 4 } });
});

Deno.test("SQL has the mathematical functions, with NULL outside their domains", async () => {
  using gis = await farm();
  const terms =
    "sqrt(16), log(1000), log(2, 8), floor(-1.5), floor(7) / 2, mod(7, 4), pow('2', 3), " +
    "degrees(pi()), sqrt(-1), ln(0), sin(NULL), cos('x')";
  assert.equal(await gis.read(`db.select -c sql="SELECT ${terms}"`), "4|3|3|-2|3|3|8|180||||\n");
});

Deno.test("columns are renamed and dropped with their values and indexes, but never the key", async () => {
  using gis = await farm("v.db.renamecolumn farm column=crop,plant");
  assert.equal(await gis.read('v.db.select farm where="cat = 1"'), "cat|yield|plant\n1|1.5|oats\n");
  await gis.exec(`db.execute sql="CREATE INDEX by_yield ON farm (yield)"
    v.db.renamecolumn farm column=yield,tons; v.db.renamecolumn farm column=plant,PLANT`);
  assert.deepEqual(await gis.run("db.columns", { table: "farm" }), ["cat", "tons", "PLANT"]);
  await gis.refuses("v.db.renamecolumn farm column=tons,plant", /already has a column "PLANT"/);
  await gis.refuses("v.db.renamecolumn farm column=cat,id", /links the table/);
  await gis.refuses("v.db.dropcolumn farm columns=tons,CAT", /links the table/);
  await gis.exec("v.db.dropcolumn farm columns=tons,plants");
  assert.match(gis.messages(), /no column "plants". Did you mean "PLANT"/);
  assert.equal(await gis.read("db.columns farm"), "cat\nPLANT\n");
});

Deno.test("a join takes the first match, across text and numbers, and counts rows with none", async () => {
  using gis = await farm(`db.execute sql="CREATE TABLE prices (code text, price real, cat integer);
    INSERT INTO prices VALUES ('2', 20, 7), ('1', 10, 8), ('1', 99, 9)"`);
  const join = { map: "farm", column: "cat", other_table: "prices", other_column: "code" };
  assert.deepEqual(await gis.run("v.db.join", join), { columns: ["code", "price"], unmatched: 2 });
  assert.equal(await gis.read("v.db.select -c farm columns=cat,price"), "1|10\n2|20\n3|\n4|\n");
});

Deno.test("links are set, replaced and removed, and a shared table outlives one of its maps", async () => {
  using gis = await farm("v.extract -t farm output=twin");
  await gis.refuses("v.db.connect twin table=farm key=crop", /must be integer/);
  await gis.exec("v.db.connect twin table=farm layer=1/fields");
  await gis.refuses("v.db.connect twin table=farm", /Use -o/);
  assert.equal(
    await gis.read("v.db.connect -g twin"),
    `1/fields|farm|cat|${gis.path}/sqlite/sqlite.db|sqlite\n`,
  );
  await gis.exec("v.db.droptable twin; v.db.droptable -f farm");
  assert.match(gis.messages(), /Add -f[^]*"twin" uses it/);
  assert.equal(await gis.read("db.tables; v.db.connect -g farm"), "farm\n");
  assert.equal(await gis.read("v.db.droptable -f twin layer=fields; db.tables"), "");
});

Deno.test("a dbf table is read and queried, and a copy of it can be changed", async () => {
  using gis = await farm();
  await ageFarm(gis);
  assert.equal(await gis.read("v.db.select -c farm"), "1|maïs|1.5\n2|oats|\n");
  assert.equal(await gis.read('db.select -c driver=dbf sql="SELECT sum(cat) FROM farm"'), "3\n");
  await gis.refuses("v.db.update farm column=yield value=1", /in dbf/);
  await gis.refuses('db.execute driver=dbf sql="DELETE FROM farm"', /Only SQLite/);
  await gis.exec("v.extract farm output=copy cats=1; v.db.update copy column=yield value=yield*2");
  assert.equal(await gis.read("v.db.select -c copy"), "1|maïs|3\n");
});

Deno.test("a map of another mapset is read, and not changed", async () => {
  using gis = await farm("g.mapset -c mapset=other");
  assert.equal(await gis.read('v.db.select -c farm columns="count(*)"'), "4\n");
  await gis.refuses("v.db.update farm column=yield value=0", /Copy it first/);
  await gis.refuses("db.describe farm", /in mapset "PERMANENT"/);
  const database = "database='$GISDBASE/$LOCATION_NAME/PERMANENT/sqlite/sqlite.db'";
  assert.equal(await gis.read(`db.tables ${database}`), "farm\n");
  await gis.refuses(`db.execute ${database} sql="DELETE FROM farm"`, /outside the current mapset/);
});

Deno.test("a copied table keeps the order of its rows, and text that is not UTF-8", async () => {
  using gis = await farm(`db.execute sql="UPDATE farm SET cat = 5 - cat + 10;
    UPDATE farm SET cat = cat - 10, crop = CAST(x'6d61ef73' AS text)"
    v.extract farm output=some cats=1,3,4; g.copy vector=some,again`);
  const rows = await gis.read('v.db.select -c again columns="cat,hex(crop)"');
  assert.equal(rows, "4|6D61EF73\n3|6D61EF73\n1|6D61EF73\n");
});
