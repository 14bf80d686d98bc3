import assert from "node:assert/strict";
import * as fc from "fast-check";
import { repeatedSum } from "../../../src/analysis/raster/statistics/class_totals.ts";
import { formatGeneral } from "../../../src/base/numbers.ts";
import { quickGeneral } from "../../../src/reports/raster/fields.ts";
import { valuesAtRanks } from "../../../src/stats/ranks.ts";
import { scratch } from "../../support/scratch.ts";
import { jsonOf, linesOf, SMALL_MAPS } from "../../support/small_maps.ts";

Deno.test("r.univar prints GRASS's table, with quantiles and zones", async () => {
  using gis = await scratch(SMALL_MAPS);
  await gis.exec("echo 2:two | r.category z rules=- separator=:");
  assert.deepEqual((await linesOf(gis, "r.univar -te i zones=z")).slice(1), [
    "2|two|2|1|0|4|4|2|2|2|4|100|4|4|0|2|4|4",
    "3||3|0|1|7|6|4|4|2.44948974278318|6|61.2372435695794|12|12|1|4|4|7",
    "5||3|0|2|10|8|6|6|3.2659863237109|10.6666666666667|54.4331053951817|18|18|2|6|6|10",
  ]);
  await gis.refuses("r.univar i zones=f", /needs an integer map/);
});

Deno.test("each zone of r.univar -g has its own number of cells", async () => {
  using gis = await scratch(`${SMALL_MAPS}\nr.mapcalc "zones = if(col() == 1, 1, 2)"`);
  const lines = await linesOf(gis, "r.univar -g i zones=zones");
  assert.deepEqual(lines.filter((line) => line.startsWith("cells=")), ["cells=3", "cells=9"]);
});

Deno.test("a map of nulls gives null figures, also as JSON in a file", async () => {
  using gis = await scratch(`${SMALL_MAPS}\nr.mapcalc "none = null()"`);
  assert.equal(await gis.read("r.univar -e none format=json output=out.json"), "");
  const { n, cells, mean, median } = JSON.parse(Deno.readTextFileSync(gis.file("out.json")));
  assert.deepEqual([n, cells, mean, median], [0, 12, null, null]);
});

Deno.test("the variance keeps its digits beside a large mean", async () => {
  using gis = await scratch(`${SMALL_MAPS}\nr.mapcalc "far = 1.0e12 + col()"`);
  assert.equal((await gis.run("r.univar", { map: "far" })).variance, 1.25);
  assert.equal((await gis.run("r.info", { map: "far", flags: "s" })).stddev, Math.sqrt(1.25));
});

Deno.test("ranks are those of a sorted list, however little memory there is", async () => {
  const value = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -3, max: 3 }));
  const cell = fc.tuple(fc.oneof(value, fc.constant(NaN)), fc.integer({ min: 0, max: 1 }));
  await fc.assert(
    fc.asyncProperty(fc.array(cell, { minLength: 100, maxLength: 600 }), async (cells) => {
      const sorted = [0, 1].map((zone) =>
        Float64Array.from(cells.filter(([it, own]) => own === zone && it === it), ([it]) => it)
          .sort()
      );
      const queries = sorted.map((all, zone) => [zone, {
        count: all.length,
        min: all[0],
        max: all.at(-1),
        ranks: [...all.keys()].filter((rank) => rank % 17 === 0),
      }]);
      let passes = 0;
      const scan = (visit) => {
        passes++;
        visit(Float64Array.from(cells, ([it]) => it), Int32Array.from(cells, ([, zone]) => zone));
      };
      const found = await valuesAtRanks(scan, new Map(queries), {
        spanCells: 0,
        cells: 0,
        bins: 0,
      });
      for (const [zone, { ranks }] of queries) {
        for (const rank of ranks) assert.ok(found.get(zone).get(rank) === sorted[zone][rank]);
      }
      assert.ok(passes <= 24);
    }),
    { seed: 3, numRuns: 100 },
  );
});

Deno.test("statistics of a large map are right, and the same on any number of threads", async () => {
  using gis = await scratch(`
    g.region n=1500 s=0 w=0 e=1500 res=1
    r.mapcalc "ramp = ((row() - 1) * 1500 + col()) / 7."`);
  for (const line of ["r.univar -e ramp format=json", "r.stats -ac ramp nsteps=9 sort=asc"]) {
    assert.equal(await gis.read(`${line} nprocs=1`), await gis.read(`${line} nprocs=3`));
  }
  const { median, percentiles } = await gis.run("r.univar", { map: "ramp", flags: "e" });
  assert.equal(median, (1125000 / 7 + 1125001 / 7) / 2);
  assert.equal(percentiles[0].value, 2025000 / 7);
});

Deno.test("r.stats prints GRASS's steps, labels and order of ties", async () => {
  using gis = await scratch(SMALL_MAPS);
  assert.deepEqual(await linesOf(gis, "r.stats -c f nsteps=4"), [
    "-0.333333-0.583333 5",
    "0.583333-1.5 3",
    "1.5-2.416667 2",
    "2.416667-3.333333 1",
    "* 1",
  ]);
  assert.equal((await linesOf(gis, "r.stats i sort=desc")).join(" "), "4 0 1 7 10 * 6 -1 2");
  assert.equal((await linesOf(gis, "r.stats -gxn f,z"))[1], "2.5 2.5 3 1 0.33333334 3");
});

Deno.test("percentages of a small map are true ones", async () => {
  using gis = await scratch(SMALL_MAPS);
  assert.deepEqual(await linesOf(gis, "r.stats -pn z"), ["2 33.33%", "3 33.33%", "5 33.33%"]);
  assert.equal((await linesOf(gis, "r.stats -p i,z"))[0], "-1 * 8.33%");
});

Deno.test("r.stats gives totals and cells as JSON and as CSV", async () => {
  using gis = await scratch(SMALL_MAPS);
  await gis.exec("echo '2:a,\"b\"' | r.category z rules=- separator=:");
  const first = { categories: [{ category: 2, label: 'a,"b"' }], area: 3, count: 3, percent: 25 };
  assert.deepEqual((await jsonOf(gis, "r.stats -a z format=json"))[0], first);
  assert.deepEqual((await gis.run("r.stats", { input: "z", flags: "a" })).totals[0], first);
  assert.deepEqual((await linesOf(gis, "r.stats -cl z format=csv")).slice(0, 2), [
    "z_cat,z_label,count",
    '2,"a,""b""",3',
  ]);
  const cells = await jsonOf(gis, "r.stats -xn z format=json");
  assert.deepEqual([cells.length, cells[0]], [9, {
    col: 2,
    row: 1,
    categories: [{ category: 2 }],
  }]);
});

Deno.test("r.stats counts every cell of a map whose stored range is too small", async () => {
  using gis = await scratch(SMALL_MAPS);
  Deno.writeTextFileSync(`${gis.path}/cell_misc/z/range`, "2 3\n");
  assert.deepEqual(await linesOf(gis, "r.stats -cn z"), ["2 3", "3 3", "5 3"]);
});

Deno.test("the short cut for an area gives what adding up its cells gives", () => {
  const term = fc.oneof(
    fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
    fc.float({
      min: 0.5,
      max: 1000,
      noNaN: true,
    }),
  );
  fc.assert(
    fc.property(term, fc.nat(200_000), (area, count) => {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += area;
      assert.equal(repeatedSum(area, count), sum);
    }),
    { seed: 5, numRuns: 500 },
  );
});

Deno.test("the short cuts for printing a cell round as C does", () => {
  const halves = fc.tuple(fc.integer(), fc.nat(30)).map(([whole, bits]) => whole / 2 ** bits);
  fc.assert(
    fc.property(fc.oneof(halves, fc.double()), fc.integer(), (value, more) => {
      for (const digits of [7, 8, 15, 16]) {
        for (const it of [value, Math.fround(value), more / 7, value + more]) {
          assert.equal(quickGeneral(it, digits), formatGeneral(it, digits));
        }
      }
    }),
    { seed: 7, numRuns: 5000 },
  );
});

Deno.test("r.info gives the range in its type's digits, and sums for a reclass map", async () => {
  using gis = await scratch(SMALL_MAPS);
  assert.deepEqual(await linesOf(gis, "r.info -r f"), ["min=-0.3333333", "max=3.333333"]);
  await gis.exec("echo '1 thru 2 6 = 4' | r.reclass input=i output=four rules=-");
  const { n, sum, units } = await jsonOf(gis, "r.info -s four format=json");
  assert.deepEqual([n, sum, units], [4, 16, null]);
  const page = await linesOf(gis, "r.info four");
  assert.ok(page.slice(0, -1).every((line) => line.length === 79));
  assert.match(page.at(-3), /^ \| {10}4 {14}1-2 6 /);
});

Deno.test("r.what takes the region's edges as inside, and names the lines it leaves out", async () => {
  using gis = await scratch(SMALL_MAPS);
  assert.deepEqual(await linesOf(gis, "r.what i,f coordinates=4,0,0,3,1.50,1.5,4.2,1"), [
    "4|0||10|3.333333",
    "0|3||-1|-0.3333333",
    "1.50|1.5||*|*",
    "4.2|1||*|*",
  ]);
  gis.messages();
  assert.deepEqual(await jsonOf(gis, "r.what i format=json <<EOF\nx y\n3 1 the well\nEOF"), [
    { easting: 3, northing: 1, site_name: "the well", i: { value: 10 } },
  ]);
  assert.match(gis.messages(), /Line 1 of standard input/);
  await gis.refuses("r.what i coordinates=1,north", /takes pairs/);
});
