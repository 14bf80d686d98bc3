// v.rast.stats. What real GRASS gets right is in the recorded case zone-columns.
import assert from "node:assert/strict";
import { ZoneSamples } from "../../../src/analysis/vector/zonal/zone_samples.ts";
import { Work } from "../../../src/parallel/work.ts";
import { Mapset } from "../../../src/store/project/mapset.ts";
import { Store } from "../../../src/store/store.ts";
import { assertClose, tableOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";

/** Boxes as west, south, east and north, and then their categories. */
async function withBoxes(...boxes) {
  const records = boxes.map(([w, s, e, n, ...categories]) =>
    `B 5\n${w} ${s}\n${e} ${s}\n${e} ${n}\n${w} ${n}\n${w} ${s}\n` +
    `C 1 ${categories.length}\n${(w + e) / 2} ${(s + n) / 2}\n${
      categories.map((it) => `1 ${it}\n`).join("")
    }`
  );
  const gis = await scratch(`g.region n=2 s=0 w=0 e=4 res=1
    r.mapcalc "a = if(row() == 2 && col() == 2, null(), col() + 4 * row() - 4)"
    v.in.ascii -n input=- output=v format=standard <<END\n${records.join("")}END
    v.db.addtable v`);
  gis.messages();
  return gis;
}

Deno.test("a category that gets no cell is named, and so is one that the region cuts", async () => {
  using tiny = await withBoxes([0.1, 0.1, 0.3, 0.3, 1], [0.6, 0.6, 0.9, 0.9, 2]);
  await tiny.exec("v.rast.stats v raster=a column_prefix=a method=sum");
  assert.deepEqual(tableOf(tiny, "v").slice(1), [[1, null], [2, 5]]);
  assert.match(tiny.messages(), /1 category of 2 got no cell: 1\./);

  using gis = await withBoxes([1, 0, 3, 2, 1], [3.05, 1, 6, 2, 2]);
  await gis.exec("v.rast.stats v raster=a column_prefix=a method=number,null_cells,sum");
  assert.deepEqual(tableOf(gis, "v").slice(1), [[1, 3, 1, 12], [2, 1, 0, 4]]);
  assert.match(gis.messages(), /cuts through 1 category: about 68% of the extent of category 2/);
});

Deno.test("an area with several categories counts for each", async () => {
  using gis = await withBoxes([0.1, 0, 0.9, 2, 1], [2.1, 0, 2.9, 2, 1, 2, 2], [3.1, 0, 3.9, 2, 2]);
  await gis.exec("v.rast.stats v raster=a column_prefix=a method=number,sum,median");
  assert.deepEqual(tableOf(gis, "v").slice(1), [[1, 4, 16, 4], [2, 4, 22, 5.5]]);
});

Deno.test("v.rast.stats names what is wrong, and changes nothing", async () => {
  using gis = await withBoxes([1, 0, 3, 2, 1]);
  await gis.exec('v.db.addcolumn v columns="a_sum text"');
  await gis.refuses("v.rast.stats v raster=a column_prefix=a", /"a_sum" exists. Use -c/);
  await gis.refuses("v.rast.stats -c v raster=a column_prefix=a", /cannot hold numbers/);
  await gis.refuses("v.rast.stats v raster=a,a column_prefix=b,b", /a prefix of its own/);
  await gis.exec(`v.rast.stats v raster=a column_prefix='x"; drop' method=sum`);
  assert.deepEqual(tableOf(gis, "v"), [["cat", "a_sum", 'x"; drop_sum'], [1, null, 12]]);
});

Deno.test("zones that span bands are right on any number of threads", async () => {
  using gis = await withBoxes([0, 0, 700, 1500, 1], [701, 0, 1500, 1500, 2]);
  await gis.exec(`g.region n=1500 e=1500; r.mapcalc "b = row()"
    v.rast.stats v raster=b column_prefix=one method=number,variance,median nprocs=1
    v.rast.stats v raster=b column_prefix=two method=number,variance,median nprocs=2`);
  const [, ...rows] = tableOf(gis, "v");
  assert.deepEqual(rows.map((row) => row.slice(1, 4)), rows.map((row) => row.slice(4)));
  const variance = (1500 ** 2 - 1) / 12;
  assertClose(
    rows.map((row) => row.slice(1, 4)),
    [700, 799].map((cols) => [1500 * cols, variance, 750.5]),
  );
});

Deno.test("ranks are those of each zone's sorted values, however few are held at once", async () => {
  using gis = await scratch();
  const store = new Store(new Mapset(gis.path));
  const work = new Work({ files: store.files, threads: 1 });
  // Zone 0 is everywhere and too large to hold, and zone 40 has only nulls.
  const bands = Array.from({ length: 30 }, (_, band) => ({
    zones: Int32Array.from({ length: 50 }, (_, i) => i % 5 ? i === 1 ? 40 : band + i % 7 : 0),
    values: Float64Array.from(
      { length: 50 },
      (_, i) => i % 11 === 1 ? NaN : (i * 37 + band * 11) % 101,
    ),
  }));
  const ranksOf = (count) => [0, count >> 1, count - 1];
  const expected = Array.from({ length: 41 }, (_, zone) => {
    const own = bands.flatMap((
      { zones, values },
    ) => [...values.filter((it, i) => zones[i] === zone && it === it)]);
    return ranksOf(own.length).map((rank) => own.toSorted((a, b) => a - b)[rank] ?? NaN);
  });
  for (const held of [60, 10_000]) {
    using samples = new ZoneSamples({ store, work }, 41, held);
    for (const band of bands) samples.add(band);
    const found = await samples.valuesAtRanks(ranksOf);
    assert.deepEqual(expected.map((_, zone) => found.map((it) => it[zone])), expected);
  }
  store.close();
});
