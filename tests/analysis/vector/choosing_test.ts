// Selecting, querying and making vectors. What real GRASS gets right is in the recorded case choosing-and-making.
import assert from "node:assert/strict";
import { colorLookup } from "../../../src/color/color_lookup.ts";
import { openVector } from "../../../src/store/vector/vector_map.ts";
import { tableOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";

const square = (low, high, category) =>
  `B 5\n${low} ${low}\n${high} ${low}\n${high} ${high}\n${low} ${high}\n${low} ${low}\n` +
  `C 1 1\n${low + (high - low) / 2} ${low + (high - low) / 4}\n1 ${category}\n`;
const point = (at, ...categories) =>
  `P 1 ${categories.length}\n${at} ${at}\n${categories.map((it) => `1 ${it}\n`).join("")}`;
const vector = (name, ...records) =>
  `v.in.ascii -n input=- output=${name} format=standard <<END\n${records.join("")}END\n`;
const featuresOf = (gis, name) => gis.look((store) => openVector(store, name).features());
const categoriesOf = (gis, name) => [...featuresOf(gis, name).categories];

const SQUARES = `g.region n=10 s=0 w=0 e=10 res=1
  ${vector("ar", square(0, 4, 1), square(5, 9, 2))}
  v.db.addtable ar columns="name text,x double precision"
  v.db.update ar column=name value=007 where="cat = 1"
  v.db.update ar column=x value=1.25 where="cat = 1"
`;

Deno.test("v.select: disjoint is from all, and what has no category is counted", async () => {
  using gis = await scratch(
    vector("b", square(0, 2, 1), square(4, 6, 2)) +
      vector("a", point(1, 1), point(5, 2, 7), point(9, 3), point(1.5), "L 2 1\n1 1\n1 1\n1 4\n"),
  );
  const chosen = async (words) => {
    await gis.exec(`v.select ainput=a binput=b output=s --overwrite ${words}`);
    return categoriesOf(gis, "s");
  };
  assert.deepEqual(await chosen("operator=disjoint"), [3]);
  assert.equal(featuresOf(gis, "s").types.length, 1);
  assert.match(gis.messages(), /Skipped 1 feature of "a" with no category/);
  assert.deepEqual(await chosen("operator=within -c"), [1, 2, 7, 4]);
  assert.equal(featuresOf(gis, "s").types.length, 4);
  assert.deepEqual(await chosen("operator=relate relate=FF0FFF212"), [1, 2, 7, 3, 4]);
  assert.deepEqual(await chosen("operator=touches"), []);
  assert.match(gis.messages(), /"s" is empty/);
  await gis.exec("v.select ainput=a binput=s output=all operator=disjoint");
  assert.deepEqual(categoriesOf(gis, "all"), [1, 2, 7, 3, 4]);
  await gis.exec("v.select ainput=s binput=a output=none");
  assert.deepEqual(categoriesOf(gis, "none"), []);
  await gis.refuses("v.select ainput=a binput=b output=t operator=relate relate=T*", /nine of/);
  await gis.refuses("v.select ainput=a binput=b output=a --overwrite", /is the input/);
});

Deno.test("v.random gives each point one category, and the row of its area", async () => {
  using gis = await scratch(`${SQUARES}
    v.random -a output=each npoints=2 seed=1 layer=1 restrict=ar
    v.random output=all npoints=3 seed=1 layer=1 restrict=ar@PERMANENT`);
  assert.deepEqual(categoriesOf(gis, "each"), [1, 2, 3, 4]);
  assert.deepEqual(tableOf(gis, "each").slice(1), [[1, 1, "007", 1.25], [2, 1, "007", 1.25], [
    3,
    2,
    null,
    null,
  ], [4, 2, null, null]]);
  const [head, ...rows] = tableOf(gis, "all");
  assert.deepEqual(head.map((it) => it.split(" ")[0]), ["cat", "ar_cat", "ar_name", "ar_x"]);
  assert.deepEqual(
    rows.map((row) => row[1]),
    Array.from(featuresOf(gis, "all").x, (x) => x < 4.5 ? 1 : 2),
  );
  await gis.exec("g.region n=5 s=4 w=4 e=5");
  await gis.refuses("v.random output=t npoints=1 restrict=ar", /No area of "ar" is in the region/);
});

Deno.test("v.random repeats the seed that it chose, and is even over specks far apart", async () => {
  using gis = await scratch(`g.region n=2000000 s=0 w=0 e=2000000 res=1000000
    ${vector("specks", square(0, 1, 1), square(1e6, 1e6 + 2, 2))}
    v.random output=spread npoints=2000 restrict=specks seed=1`);
  const { seed } = await gis.run("v.random", { output: "a", npoints: 3 });
  await gis.exec(`v.random output=b npoints=3 seed=${seed}`);
  assert.deepEqual(featuresOf(gis, "a").x, featuresOf(gis, "b").x);
  // A fifth of the area, give or take four standard deviations.
  assert.ok(Math.abs(featuresOf(gis, "spread").x.filter((x) => x <= 1).length - 400) < 72);
});

Deno.test("v.vect.stats counts a point with no value, and leaves it out of the aggregate", async () => {
  using gis = await scratch(`${SQUARES}
    ${vector("p", point(1, 1), point(4, 2), point(2, 3), point(3), point(20, 4))}
    v.db.addtable p columns="v integer"
    v.db.update p column=v query_column="cat * 10" where="cat < 3"`);
  const options = { points: "p", areas: "ar", points_column: "v", method: "average", flags: "p" };
  assert.deepEqual(await gis.run("v.vect.stats", options), [
    { category: 1, count: 3, value: 15 },
    { category: 2, count: 0, value: null },
  ]);
  assert.match(gis.messages(), /Skipped 1 point with no category[^]*leaves out 1 point/);
  await gis.refuses("v.vect.stats p areas=ar count_column=name", /"name" is text/i);
});

Deno.test("v.what keeps text as text, and its JSON is valid", async () => {
  using gis = await scratch(`${SQUARES}
    v.what -aj ar coordinates=1,1 > area.json
    v.what -aj ar coordinates=7,7 layer=2 > none.json
    v.what -dj ar coordinates=0,2 type=boundary > edge.json
    echo 1,1 | v.what -a ar coordinates=- format=json > typed.json`);
  const read = (name) => JSON.parse(Deno.readTextFileSync(gis.file(`${name}.json`)));
  assert.deepEqual(read("area").Maps[0].Categories[0].Attributes, {
    cat: "1",
    name: "007",
    x: "1.25",
  });
  assert.deepEqual(read("none").Maps, [{ Map: "ar", Mapset: "PERMANENT" }]);
  assert.equal(read("edge").Maps[0].Length, 16);
  assert.deepEqual(read("typed")[0].maps[0].features[0].categories[0].attributes, {
    cat: 1,
    name: "007",
    x: 1.25,
  });
});

Deno.test("v.what looks one cell far in lat/long too, and names the unit", async () => {
  using gis = await scratch("g.region n=20 s=0 w=0 e=30 res=1; v.in.region frame type=line", {
    latLong: true,
  });
  const found = async (options) =>
    (await gis.run("v.what", { map: "frame", ...options })).places.map(({ maps }) =>
      maps[0].features.length
    );
  assert.deepEqual(await found({ coordinates: [5, 5, 5, 0.5, 365, 0.5] }), [0, 1, 1]);
  assert.deepEqual(await found({ coordinates: [5, 5], distance: 6 }), [1]);
  assert.match(gis.messages(), /in degrees/);
});

Deno.test("v.colors takes a range wider than the values, and gives NULL no colour", async () => {
  using gis = await scratch(`${SQUARES}\nv.colors ar column=x color=grey range=0,2.5`);
  const stored = () => gis.look((store) => openVector(store, "ar").storedColors());
  const grey = [{ low: 1, high: 1, lowColor: 0x7f7f7f, highColor: 0x7f7f7f }];
  assert.deepEqual(stored().rules, grey);
  assert.match(gis.messages(), /1 category has no value/);
  await gis.refuses("v.colors -w ar color=ryb", /has colours/);
  await gis.exec("v.colors ar column=x color=grey range=0,2.5 rgb_column=rgb; v.colors -r ar");
  assert.equal(stored(), undefined);
  await gis.exec("v.colors -c ar rgb_column=rgb");
  assert.deepEqual(stored().rules, grey);
  await gis.exec("v.colors -n ar color=ryb");
  assert.deepEqual([1, 2].map(colorLookup(stored())), [0x0000ff, 0xff0000]);
});

Deno.test("each hexagon is an area with a row, whatever the numbers of rows and columns", async () => {
  using gis = await scratch("g.region n=20 s=0 w=0 e=30 res=10");
  for (const [grid, count] of [["1,1", 1], ["2,1", 2], ["2,2", 3], ["3,3", 8], ["3,4", 10]]) {
    await gis.exec(`v.mkgrid -ha map=h grid=${grid} angle=10 --overwrite`);
    const { centroidOf } = gis.look((store) => openVector(store, "h").areas());
    assert.deepEqual([centroidOf.length, centroidOf.filter(Boolean).length], [count, count]);
    assert.equal(tableOf(gis, "h").length - 1, count);
  }
  await gis.refuses("v.mkgrid map=g grid=2,2 box=1,1", /needs position=coor/);
  await gis.refuses("v.mkgrid map=g box=0,1", /above 0/);
});
