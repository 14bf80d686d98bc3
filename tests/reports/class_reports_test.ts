import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";
import { jsonOf, linesOf } from "../support/small_maps.ts";

/** `a` is 1 1 1 1 2 2 2 *, and `b` is 0 0 0 1 0 0 1 1. */
const MAPS = `g.region n=100 s=0 w=0 e=800 res=100
r.mapcalc "a = if(col() < 5, 1, if(col() < 8, 2, null())); b = col() == 4 || col() > 6"
r.mapcalc "x = graph(col(), 1,-4, 2,-3.5, 3,2.1, 7,2.1, 8,4); nothing = float(null())"`;

const rowsOf = (lines) =>
  lines.filter((line) => /^[| ]*[\d*]/.test(line))
    .map((line) => line.match(/[\d*][\d.]*/g).join(" "));

Deno.test("r.report keeps a class whole when it is sorted, or goes over a page", async () => {
  using gis = await scratch(MAPS);
  assert.deepEqual(
    rowsOf(await linesOf(gis, "r.report -hn a,b units=c sort=desc")),
    ["1 4", "0 3", "1 1", "2 3", "0 2", "1 1"],
  );
  const pages = await linesOf(gis, "r.report -hnf a,b units=c page_length=10");
  assert.deepEqual(rowsOf(pages), ["1 4", "0 3", "1 4", "1 1", "2 3", "0 2", "2 3", "1 1"]);
  assert.deepEqual([...pages.keys()].filter((i) => pages[i][0] === "\f"), [10, 20, 30, 40]);
  const narrow = await linesOf(gis, "r.report a,b units=me,k page_width=5");
  assert.equal(new Set(narrow.map((line) => line.length)).size, 1);

  const { cells, categories } = await jsonOf(gis, "r.report -n a,b units=h,p format=json");
  assert.equal(cells, 7);
  assert.deepEqual(categories[0].categories[0].units.map(({ value }) => value), [3, 75]);
  assert.match(await gis.read("r.report -hn nothing"), /TOTAL +\| +0\| +0.00\|/);
  await gis.exec('r.mapcalc "c = col()"; r.mask c maskcats="1 2 3 7"');
  assert.match(await gis.read("r.report a"), /MASK: c in PERMANENT, categories 1-3 7 /);
});

Deno.test("the steps that r.describe lists hold the map's values", async () => {
  using gis = await scratch(MAPS);
  assert.deepEqual(
    await linesOf(gis, "r.describe x nsteps=8"),
    ["-4.000000 thru -3.000000 2.000000 thru 4.000000 "],
  );
  assert.deepEqual(await linesOf(gis, "r.describe nothing"), ["* "]);
  await gis.exec("g.region w=200");
  assert.deepEqual(await linesOf(gis, "r.describe -dr x"), ["2.100000-4.000000 "]);
});
