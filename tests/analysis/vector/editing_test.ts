import assert from "node:assert/strict";
import { areasOf, tableOf } from "../../support/polygons.ts";
import { scratch } from "../../support/scratch.ts";
import { sketch, sketchOf } from "../../support/sketches.ts";

Deno.test("douglas keeps a ring's first vertex, and measures to the segment", async () => {
  using gis = await scratch();
  const texts = ["B 2 0,4 0,4 4,0 4,0 0,2 0", "C 1 1:1", "L 0 0,10 0,5 0:2"];
  await sketch(gis, "a", ...texts);
  await gis.exec("v.generalize a output=b method=douglas threshold=0.1");
  assert.deepEqual(await sketchOf(gis, "b"), texts);
});

Deno.test("a boundary does not pass over a centroid or an isle, and nothing shrinks to a point", async () => {
  using gis = await scratch();
  const bulge = (x) => `B ${x} 0,${x + 4} -1,${x + 8} 0,${x + 8} 8,${x} 8,${x} 0`;
  const texts = [bulge(0), "C 4 -0.5:1", bulge(10), "B 14 -0.5,14.1 -0.4,14 -0.4,14 -0.5:2"];
  await sketch(gis, "a", ...texts, "L 0 9,0 9:3", "L 0 9,0 9,1 9,2 9:4/5");
  await gis.exec("v.generalize a output=b error=e method=douglas threshold=2");
  assert.deepEqual(await sketchOf(gis, "b"), [...texts, "L 0 9,0 9:3", "L 0 9,2 9:4/5"]);
  assert.deepEqual(await sketchOf(gis, "e"), [
    "B 0 0,8 0,8 8,0 8,0 0",
    "B 10 0,18 0,18 8,10 8,10 0",
    "P 14 -0.5:2",
  ]);
  assert.match(gis.messages(), /1 feature unchanged[^]*2 boundaries unchanged/);
  const command = "v.generalize a output=c threshold=0 method=";
  await gis.refuses(`${command}hermite`, /must be above 0/);
  await gis.refuses(`${command}sliding_averaging look_ahead=4`, /odd look_ahead/);
  await gis.refuses(`${command}network`, /method=network is not supported/);
  await gis.refuses(`${command}douglas cats=1`, /need one layer/);
});

async function withTables(first, second) {
  const gis = await scratch();
  for (const [name, columns] of [["p", first], ["q", second]]) {
    await sketch(gis, name, "P 0 0:1", "P 1 1:2");
    await gis.exec(`v.db.addtable ${name} columns="${columns}"`);
    await gis.exec(`v.db.update ${name} column=name value=${name}`);
  }
  gis.messages();
  return gis;
}

Deno.test("v.patch numbers as GRASS does, and warns when categories collide", async () => {
  using gis = await withTables("name varchar(2),size int", "size int,name varchar(9)");
  await gis.exec("v.patch -e p,q output=o");
  assert.equal(gis.messages(), "");
  assert.deepEqual(await sketchOf(gis, "o"), ["P 0 0:2", "P 1 1:3", "P 0 0:5", "P 1 1:6"]);
  assert.deepEqual(tableOf(gis, "o"), {
    columns: ["cat", "name", "size"],
    rows: [[2, "p", null], [3, "p", null], [5, "q", null], [6, "q", null]],
  });
  await gis.exec("v.patch p,q output=plain");
  assert.match(gis.messages(), /share 2 categories in layer 1[^]*Did not copy 2 tables/);
  assert.deepEqual(await sketchOf(gis, "plain"), ["P 0 0:1", "P 1 1:2", "P 0 0:1", "P 1 1:2"]);
});

Deno.test("v.patch gives no feature the row of another map, and loses no column or height", async () => {
  using gis = await withTables("name text", "name text");
  await gis.exec(`db.execute sql="INSERT INTO p VALUES (4, 'spare')"`);
  await gis.exec("v.patch -ae q output=p --overwrite");
  assert.deepEqual(tableOf(gis, "p").rows, [[1, "p"], [2, "p"], [4, "spare"], [6, "q"], [7, "q"]]);
  await gis.exec("v.db.addcolumn q columns='more int'");
  await gis.refuses("v.patch -e p,q output=o", /"p" has no column "more"/);
  await gis.refuses("v.patch -a q output=o", /no vector map "o"/);
  await gis.refuses("v.patch -a q output=q --overwrite", /already an input/);
  await sketch(gis, "high", "P 5 5 5");
  await gis.refuses("v.patch -e p,high output=o", /"high" has none/);
  await gis.exec("v.patch -a high output=q --overwrite");
  assert.deepEqual(await sketchOf(gis, "q"), ["P 0 0 0:1", "P 1 1 0:2", "P 5 5 5"]);
  assert.equal(tableOf(gis, "q").rows.length, 2);
});

Deno.test("v.patch keeps a shared border once, and counts the boundaries that it removes", async () => {
  using gis = await scratch();
  await sketch(gis, "p", "B 0 0,2 0,2 2,0 2,0 0", "C 1 1:1", "B 10 0,11 0:5", "L 0 1,5 1:3");
  await sketch(gis, "q", "B 2 0,5 0,5 2,2 2,2.000000000001 1,2 0", "C 3 1:2");
  await gis.exec("v.patch p,q output=o");
  assert.deepEqual((await areasOf(gis, "o")).map(([label, size]) => [label, Math.round(size)]), [[
    "1/1",
    4,
  ], ["1/2", 6]]);
  assert.deepEqual((await sketchOf(gis, "o")).map((it) => it[0]).sort().join(""), "BBBCCL");
  assert.match(gis.messages(), /WARNING: Removed 1 dangling feature/);
  await gis.exec("v.patch -b p,q output=raw");
  assert.deepEqual(await sketchOf(gis, "raw"), [
    ...await sketchOf(gis, "p"),
    ...await sketchOf(gis, "q"),
  ]);
});

Deno.test("v.to.points goes round every area, and counts what it leaves out", async () => {
  using gis = await scratch();
  await sketch(gis, "a", "B 0 0,0 3,4 0,0 0", "C 1 1:8/9", "L 7 7,7 7:2", "L 8 8,9 9");
  await gis.exec("v.to.points a output=b type=area use=vertex layer=-1");
  assert.deepEqual(tableOf(gis, "b", 2).rows, [[1, 0], [2, 3], [3, 8], [4, 12]]);
  await gis.exec("v.to.points -p a output=c dmax=50");
  assert.deepEqual(await sketchOf(gis, "c"), ["P 1 1:8/1", "P 7 7:2/2", "P 7 7:2/3"]);
  assert.match(gis.messages(), /Left out 2 features[^]*first category of 1 feature/);
  await gis.refuses("v.to.points a output=d dmax=0", /above 0/);
});

Deno.test("v.drape obeys the mask, and counts the features that get no height", async () => {
  using gis = await scratch(`g.region n=2 s=0 w=0 e=4 res=1
    r.mapcalc "h = 10 * col()"; r.mapcalc "MASK = col() < 4"`);
  await sketch(gis, "a", "L 0 1,2.5 1:1", "L 0 1,3.5 1:2", "P 1 0:3");
  await gis.exec("v.drape a output=b elevation=h");
  assert.deepEqual(await sketchOf(gis, "b"), ["L 0 1 10,2.5 1 30:1"]);
  assert.match(gis.messages(), /Left out 2 features/);
  await gis.exec("v.drape a output=c elevation=h scale=2 null_value=-1 cats=2");
  assert.deepEqual(await sketchOf(gis, "c"), ["L 0 1 20,3.5 1 -1:2"]);
});

Deno.test("an empty map stays empty, and kinds that do not fit are refused", async () => {
  using gis = await scratch(`r.mapcalc "h = 1"`);
  await sketch(gis, "a");
  const lines = [
    "v.generalize a method=chaiken threshold=1",
    "v.patch a,a bbox=boxes",
    "v.type a",
    "v.to.points a type=area,line",
    "v.drape a elevation=h",
  ];
  for (const line of lines) {
    await gis.exec(`${line} output=b --overwrite`);
    assert.deepEqual(await sketchOf(gis, "b"), [], line);
  }
  await gis.refuses("v.type a output=c from_type=line to_type=point", /line cannot become a point/);
  await gis.refuses("v.centroids a output=c", /has no boundaries/);
});
