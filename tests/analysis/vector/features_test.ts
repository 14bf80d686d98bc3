import assert from "node:assert/strict";
import { areasOf } from "../../support/polygons.ts";
import { ageFarm, farm } from "../../support/sample_vector.ts";

const COUNTS =
  "nodes=5 points=2 lines=1 boundaries=4 centroids=2 areas=3 islands=2 primitives=9 map3d=0";
const countsOf = async (gis, map) =>
  (await gis.read(`v.info -t ${map}`)).trim().replaceAll("\n", " ");

Deno.test("v.info counts the same from stored, old and missing topology", async () => {
  using gis = await farm();
  assert.equal(await countsOf(gis, "farm"), COUNTS);
  await ageFarm(gis);
  assert.equal(await countsOf(gis, "farm"), COUNTS);
  Deno.removeSync(`${gis.path}/vector/farm/topo`);
  const { north, west, areas, map3d } = JSON.parse(await gis.read("v.info farm format=json"));
  assert.deepEqual([north, west, areas, map3d], [9, 0, 3, false]);
  assert.match(
    await gis.read("v.info farm"),
    /\| {3}Number of areas: {8}3 {15}Number of islands: {4}2 {10}\|/,
  );
});

Deno.test("a GRASS 6 map paints the same cells, and v.build brings it up to date", async () => {
  using gis = await farm("g.region n=9 s=0 w=0 e=9 res=0.5; v.to.rast farm output=now use=cat");
  const files = () =>
    ["topo", "sidx", "cidx"].map((it) => Deno.readFileSync(`${gis.path}/vector/farm/${it}`));
  const current = files();
  await ageFarm(gis);
  await gis.exec("v.to.rast farm output=old use=cat; v.build farm");
  assert.deepEqual(await gis.rows("old"), await gis.rows("now"));
  assert.deepEqual(files(), current);
});

Deno.test("v.build names open boundaries and misplaced centroids, and can copy them out", async () => {
  using gis = await farm();
  const input = "B 4\n0 0\n0 4\n4 0\n0 0\nB 2\n9 9\n8 8\nC 1\n1 1\nC 1\n1 2\nC 1\n7 7\n";
  await gis.exec("v.in.ascii -n input=- output=bad format=standard", { input });
  const result = await gis.run("v.build", { map: "bad", error: "faults" });
  assert.deepEqual([
    result.incorrect_boundaries,
    result.centroids_outside,
    result.duplicate_centroids,
  ], [1, 1, 1]);
  assert.match(await countsOf(gis, "faults"), /boundaries=1 centroids=2/);
});

Deno.test("v.category fills holes, numbers features and keeps the table", async () => {
  using gis = await farm("v.category farm output=full option=add type=point,area cat=10 step=5");
  assert.deepEqual(await areasOf(gis, "full"), [["1/1 2/5", 15], ["1/15", 1], ["1/2", 16]]);
  assert.equal(await gis.read("v.category full option=print type=point,line"), "3/2\n4\n10\n");
  assert.equal(await gis.read("v.db.select full"), await gis.read("v.db.select farm"));
  await gis.refuses("v.category farm output=x option=sum cat=-2", /would be -1/);
  await gis.refuses("v.category farm output=x option=sum cat=2147483647", /would be 2147483648/);
  await gis.refuses("v.category farm option=add", /Give output=/);
  await gis.refuses("v.category farm output=x option=transfer", /layer=1,2/);
  await gis.refuses("v.category farm output=farm option=add --overwrite", /is the input/);
});

Deno.test("the centroids' minimum is right in every report but GRASS's -g, which warns", async () => {
  using gis = await farm();
  assert.match(await gis.read("v.category farm option=report format=shell"), /^1 centroid 2 1 2$/m);
  assert.equal(gis.messages(), "");
  assert.match(await gis.read("v.category farm option=report -g"), /^1 centroid 2 0 2$/m);
  assert.match(gis.messages(), /wrong minimum/);
});

Deno.test("v.extract keeps holes and rows, and dissolves by category or column", async () => {
  using gis = await farm(`v.extract farm output=west cats=1
    v.extract -d farm output=one new=7 type=area
    v.extract -d farm output=crops dissolve_column=crop
    v.extract -d farm output=yields dissolve_column=yield
    v.db.droprow farm output=rest where="crop = 'oats'"`);
  assert.deepEqual(await areasOf(gis, "west"), [["1/1", 15]]);
  assert.equal(await gis.read("v.db.select -c west"), "1|oats|1.5\n");
  assert.deepEqual(await areasOf(gis, "one"), [["1/7", 31]]);
  assert.deepEqual(await areasOf(gis, "crops"), [["1/1", 31]]);
  assert.deepEqual(await areasOf(gis, "yields"), [["1/1", 15], ["1/2", 16]]);
  assert.equal(await gis.read("v.category rest option=print"), "3\n4\n");
});

Deno.test("a file of categories is read however it was saved, and a word in it is refused", async () => {
  using gis = await farm();
  const line = "v.extract farm file=- output=x --overwrite";
  for (
    const input of [
      "1\n3-4\n",
      "\ufeff1\r\n\r\n3 - 4 # wells\r\n",
      '"1";3,4',
      Buffer.from("\ufeff1\n3-4", "utf16le"),
    ]
  ) {
    await gis.exec(line, { input });
    assert.equal(await gis.read("v.db.select -c x columns=cat"), "1\n3\n4\n");
  }
  await gis.refuses(line, /not "one"/, { input: "one\n" });
});

Deno.test("random= draws that many categories, the same for one seed", async () => {
  using gis = await farm();
  const draw = (seed) =>
    gis.read(`v.extract farm output=x random=2 seed=${seed} --o; v.db.select -c x columns=cat`);
  const draws = [];
  for (const seed of [1, 1, 2, 3, 4]) draws.push(await draw(seed));
  assert.ok(draws.every((it) => /^\d\n\d\n$/.test(it)) && new Set(draws).size > 1);
  assert.equal(draws[0], draws[1]);
  await gis.refuses("v.extract farm output=y random=5", /have 4 categories/);
});

Deno.test("v.what.rast fills a new column, under the mask, and says what it skipped", async () => {
  using gis = await farm('g.region n=9 s=0 w=0 e=9 res=1; r.mapcalc "height = x() + 100 * y()"');
  await gis.exec("v.what.rast farm raster=height column=z type=point,centroid");
  assert.match(gis.messages(), /1 point with no category/);
  assert.equal(await gis.read("v.db.select -c farm columns=z"), "253.5\n156.5\n\n857.5\n");
  assert.equal(
    await gis.read("v.what.rast -pi farm raster=height type=centroid"),
    "1|303\n2|206\n",
  );
  await gis.exec('r.mapcalc "MASK = x() < 5"; g.region n=5');
  assert.equal(
    await gis.read("v.what.rast -p farm raster=height type=point,centroid"),
    "1|253.5\n2|*\n",
  );
  assert.match(gis.messages(), /1 point outside the region/);
  await gis.refuses("v.what.rast farm raster=height column=crop", /need one of numbers/);
  await gis.refuses("v.what.rast farm raster=height column=cat", /links the table/);
});

Deno.test("v.to.db measures areas without their holes, and guards a column that exists", async () => {
  using gis = await farm(
    "v.to.db farm option=area columns=size; v.to.db farm option=perimeter columns=fence",
  );
  assert.equal(await gis.read("v.db.select -c farm columns=size,fence"), "15|20\n16|16\n|\n|\n");
  assert.equal(await gis.read("v.to.db -p farm option=length type=line --quiet"), "2|5\n3|5\n");
  await gis.refuses("v.to.db farm option=area columns=size", /--overwrite/);
  await gis.refuses("v.to.db farm option=coor columns=x", /2 or 3/);
  await gis.refuses("v.to.db -p farm option=length units=acres", /cannot be in acres/);
});

Deno.test("v.to.db gives the course of lines, the sides of boundaries and another layer's rows", async () => {
  using gis = await farm();
  Deno.writeTextFileSync(
    `${gis.path}/course.txt`,
    "B 4 1\n0 0 0\n3 0 4\n3 4 4\n0 0 0\n1 1\nC 1 1\n2 1 0\n2 7\n" +
      "L 3 2\n9 0 0\n6 0 4\n6 3 12\n1 2\n2 7\n",
  );
  await gis.exec(`v.in.ascii -zn "${gis.path}/course.txt" output=m format=standard`);
  await gis.exec("v.db.addtable m; v.db.addtable m layer=2");
  for (const option of ["slope", "azimuth", "sinuous"]) {
    await gis.exec(`v.to.db m option=${option} columns=${option}`);
  }
  await gis.exec("v.to.db m option=sides query_layer=2 columns=l,r");
  await gis.exec(`v.to.db m option=query query_layer=2 query_column="'n' || cat" columns=q`);
  // The line is 5 + sqrt(73) long, and its ends are sqrt(162) apart.
  assert.equal(await gis.read("v.db.select -c m"), "1|0|-1||7|-1|\n2|2|315|1.064117|||n7\n");
  await gis.refuses("v.to.db -p m option=query", /needs query_column=/);
  await gis.refuses("v.to.db -p m option=length units=degrees", /cannot be in degrees/);
  await gis.refuses("v.to.db -p m option=azimuth units=miles", /cannot be in miles/);
  await gis.read("v.to.db -p m option=length query_column=cat query_layer=2");
  assert.match(gis.messages(), /query_column= has no effect[^]*query_layer= has no effect/);
});
