// Statistics of columns, and tables that are copied, imported or exported. What real GRASS gets
// right is in the recorded case column-statistics.
import assert from "node:assert/strict";
import { assertClose, outlinesOf, tableOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";

const POINTS = `v.in.ascii input=- output=p columns="x double,y double,v double,name text" <<END
0|0|5|=1+1
3|0|1|b
3|4||c
0|4|4|d
0|4|2|e
9|9|3|f
END`;

Deno.test("NULL has no rank, and the median of five values is the third", async () => {
  using gis = await scratch(POINTS);
  const ofFeatures = await gis.run("v.univar", { map: "p", column: "v", flags: "e" });
  assert.deepEqual([ofFeatures.nnull, ofFeatures.first_quartile, ofFeatures.median], [1, 1, 3]);
  assert.equal((await gis.run("v.db.univar", { map: "p", column: "v", flags: "e" })).median, 3);
  await gis.exec("v.db.update p column=v value=0");
  assert.equal((await gis.run("db.univar", { table: "p", column: "v" })).coeff_var, 0);
});

Deno.test("v.univar -d measures every pair, the last feature's too", async () => {
  using gis = await scratch(POINTS);
  // The corners of a 3 by 4 box, one of them twice.
  const { n, nzero, sum, max } = await gis.run("v.univar", {
    map: "p",
    flags: "d",
    where: "x < 9",
  });
  assertClose([n, nzero, sum, max], [9, 1, 2 * (3 + 4 + 5) + 3 + 4 + 5, 5]);
});

Deno.test("statistics name what is wrong with a column", async () => {
  using gis = await scratch(POINTS);
  await gis.refuses("v.univar p column=name", /"name" is text, and statistics need numbers/i);
  await gis.refuses("v.univar -w p column=v", /either lines or areas, and here are points/);
  await gis.refuses('v.db.univar p column=v where="cat = 3"', /no value in the chosen rows/);
  await gis.refuses("v.report p option=coor units=percent", /takes no units=/);
  await gis.exec(`db.execute sql="UPDATE p SET v = 'n/a' WHERE cat = 1"`);
  await gis.refuses("v.db.univar p column=v", /holds "n\/a", which is not a number/);
});

Deno.test("db.copy keeps text in an old code page, only reads, and never loses its source", async () => {
  using gis = await scratch(`${POINTS}
    db.execute sql="UPDATE p SET name = CAST(x'43f4' AS TEXT)"
    db.copy select="SELECT name, iif(cat = 1, 1, 2.5) AS mixed FROM p LIMIT 2;" to_table=c`);
  assert.equal(
    await gis.read('db.select -c sql="SELECT hex(name), mixed FROM c"'),
    "43F4|1\n43F4|2.5\n",
  );
  await gis.refuses("db.copy from_table=p to_table=c", /"c" exists. Use --overwrite/);
  await gis.refuses("db.copy from_table=c to_table=C --overwrite", /is read for the copy/);
  await gis.refuses('db.copy select="DELETE FROM p RETURNING cat" to_table=d', /SQL failed/);
  await gis.refuses('db.copy select="SELECT 1; SELECT 2" to_table=d', /one statement/);
  await gis.refuses(
    'db.copy from_table=p where="1) UNION SELECT 1, 2, 3, 4, (5" to_table=d',
    /where=/,
  );
});

Deno.test("v.in.db gives no point to a row with a NULL coordinate, and refuses a bad key", async () => {
  using gis = await scratch(`${POINTS}\nv.in.db table=p x=x y=v key=cat where="cat < 5" output=q`);
  assert.deepEqual(await outlinesOf(gis, "q"), ["1: 0 5", "2: 3 1", "4: 0 4"]);
  assert.equal(tableOf(gis, "q").length, 1 + 4);
  assert.match(gis.messages(), /1 row has a NULL coordinate/);
  await gis.refuses("v.in.db table=p x=x y=y output=r", /Add key=cat/);
  await gis.exec('db.copy select="SELECT x, y, -cat AS id FROM p" to_table=t');
  await gis.refuses(
    "v.in.db table=t x=x y=y key=id output=r",
    /holds -1, which cannot be a category/,
  );
  await gis.refuses("v.in.db table=t x=x y=y output=t", /Add -t, or give the map another name/);
});

Deno.test("a table goes out and in again with every row, and no formula", async () => {
  using gis = await scratch(`${POINTS}
    db.execute sql="INSERT INTO p (cat, v, name) VALUES (7, 0.125, 'no point, né')"
    db.out.ogr p output=p.csv
    db.out.ogr p output=p.dbf format=DBF
    db.in.ogr p.dbf key=id`);
  assert.match(
    Deno.readTextFileSync(gis.file("p.csv")),
    /^1,0,0,5,'=1\+1\n.*^7,,,0.125,"no point, né"$/ms,
  );
  assert.equal(
    await gis.read('db.select -c sql="SELECT * FROM p_dbf WHERE id = 7"'),
    "7|||0.125|no point, né|7\n",
  );
  await gis.refuses("db.in.ogr p.dbf", /"p_dbf" exists/);
  await gis.refuses("db.out.ogr p output=p.csv", /"p.csv" exists/);
});
