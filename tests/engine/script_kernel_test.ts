// The band driver, as a script's own command gets it.
import assert from "node:assert/strict";
import { focalMedian } from "../../examples/focal_filter.ts";
import { defineCommand, standard, stats } from "../../mod.ts";
import { memoryBudget } from "../../src/engine/memory_budget.ts";
import { scratch } from "../support/scratch.ts";

/** Runs `action` as a command, and gives its result. */
function asCommand(gis, action, parameters = {}) {
  const options = { nprocs: standard.nprocs, memory: standard.memory };
  const run = (_, { maps }) => action(maps);
  return gis.run(defineCommand({ name: "own", summary: "A test.", options, run }), parameters);
}

Deno.test("a halo holds the neighbours from other bands, and null beyond the grid and under the mask", async () => {
  using gis = await scratch(`g.region n=700 e=900 res=1
    r.mapcalc "a = if((row() * 7 + col()) % 11, row() * 1000 + col(), null())"
    r.mapcalc "MASK = col() % 5"
    r.mapcalc "expected_1 = a[-2,2]; expected_2 = double(a[2,-1])"`);
  for (const nprocs of [1, 3]) {
    await asCommand(gis, (maps) =>
      maps.runKernel({
        ...{ inputs: ["a"], outputs: [{ name: "got_1", type: "CELL" }, "got_2"], halo: 2 },
        kernel(band) {
          const integers = band.read(0).slice(), doubles = band.readDoubles(0);
          const [first, second] = [band.output(0), band.output(1)];
          for (let row = 0, i = 0; row < band.rowCount; row++) {
            for (let col = 0; col < band.cols; col++, i++) {
              first[i] = integers[band.indexOf(row - 2, col + 2)];
              second[i] = doubles[band.indexOf(row, col) + 2 * band.rowStride - 1];
            }
          }
        },
      }), { nprocs, overwrite: true });
    for (const n of [1, 2]) {
      const [got, expected] = await Promise.all(
        ["got", "expected"].map((it) => gis.readRaster(`${it}_${n}`, { masked: false })),
      );
      assert.deepEqual(got, expected);
    }
  }
});

Deno.test("in a volume, a halo reaches up and down too", async () => {
  using gis = await scratch(`g.region n=3 e=4 t=5 res=1 res3=1
    r3.mapcalc "a = 100 * depth() + 10 * row() + col()"; r3.mapcalc "expected = a[1,-1,1] - a[0,0,-1]"`);
  await asCommand(gis, (maps) =>
    maps.runKernel({
      ...{ inputs: ["a"], outputs: ["got"], volume: true, halo: 1 },
      kernel: (band) => {
        const cells = band.readDoubles(0), at = (i) => band.indexOf(Math.floor(i / 4), i % 4);
        band.write(
          0,
          new Float64Array(band.length).map((_, i) =>
            cells[at(i) + band.rowStride - 1 + band.depthStride] - cells[at(i) - band.depthStride]
          ),
        );
      },
    }));
  assert.deepEqual(await gis.depths("got"), await gis.depths("expected"));
  assert.equal((await gis.depths("got"))[1][0][1], 209);
});

Deno.test("summaries come in the order of the bands, for any threads and any memory", async () => {
  using gis = await scratch('g.region n=2500 e=2000 res=1; r.mapcalc "a = 1e9 + row()"');
  const results = [];
  for (const parameters of [{ nprocs: 1 }, { nprocs: 3 }, { nprocs: 3, memory: 1 }]) {
    const total = new stats.Moments();
    let nextRow = 0;
    await asCommand(gis, (maps) =>
      maps.runKernel({
        inputs: ["a"],
        kernel: (band, _, { Moments }) => new Moments().add(band.read(0)),
        reduce(part, { firstRow, rowCount }) {
          assert.equal(firstRow, nextRow);
          nextRow += rowCount;
          total.merge(part);
        },
      }), parameters);
    results.push([total.count, total.mean, total.variance]);
  }
  // The whole numbers from 1 to n have the variance (n² - 1) / 12.
  assert.deepEqual(results[0].slice(0, 2), [5e6, 1e9 + 1250.5]);
  assert.ok(Math.abs(results[0][2] / ((2500 ** 2 - 1) / 12) - 1) < 1e-12);
  assert.deepEqual(results.slice(1), [results[0], results[0]]);
});

Deno.test("memory= lowers the budget, and cannot raise it past the machine", () => {
  assert.equal(memoryBudget(100), 100 * 2 ** 20);
  assert.ok(memoryBudget(1e9) <= Deno.systemMemoryInfo().total / 2);
});

Deno.test("a kernel that cannot work says why, and writes nothing", async () => {
  using gis = await scratch('g.region n=2 e=2 res=1; r.mapcalc "a = 1"');
  const outer = 5;
  const faults = [
    [
      { kernel: (band) => void band.output(0).fill(outer) },
      /outer is not defined.*pass that in settings/,
    ],
    [{ kernel: async () => {} }, /must be a plain function/],
    [{ kernel: (band) => band.write(0, new Int32Array(3)) }, /has 4 cells, but 3 were written/],
    [{ halo: 0.5 }, /whole number of cells/],
    [{ outputs: ["b", "b"] }, /a name of its own/],
    [{ outputs: ["a"] }, /"a" exists/],
  ];
  for (const [fault, message] of faults) {
    const job = { inputs: ["a"], outputs: ["b"], kernel: () => {}, ...fault };
    await assert.rejects(asCommand(gis, (maps) => maps.runKernel(job)), message);
  }
  assert.equal(await gis.read("g.list raster"), "a\n");
});

Deno.test("the example's filter gives map algebra's median, and is undone and replayed", async () => {
  using gis = await scratch('g.region n=9 e=7 res=1; r.mapcalc "a = rand(0, 50)" seed=1');
  gis.define(focalMedian);
  const window = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((col) => `double(a[${row},${col}])`));
  await gis.exec(`r.mapcalc "expected = nmedian(${window})"; r.focal.median a output=got`);
  assert.deepEqual(await gis.rows("got"), await gis.rows("expected"));
  await gis.exec("g.history map=got output=got.gis; g.undo");
  assert.equal(await gis.read("g.list raster"), "a\nexpected\n");
  assert.deepEqual(await gis.replay("got.gis"), { inputs: 0, results: 1 });
});

Deno.test("a command reads and writes cells, voxels and features in its one transaction", async () => {
  using gis = await scratch('g.region n=1 e=2 t=1 res=1 res3=1; r.mapcalc "a = col()"');
  const copy = async (maps) => {
    const { cells } = await maps.readRaster("a");
    await maps.writeVolume("volume", Float32Array.from(cells));
    await maps.writeRaster("b", (await maps.readVolume("volume")).cells.map((it) => it / 2));
    await maps.writeVector("spots", [{
      type: "point",
      x: [1],
      y: [0],
      attributes: { n: cells[1] },
    }]);
  };
  await assert.rejects(asCommand(gis, (maps) => copy(maps).then(() => maps.readRaster("none"))));
  assert.equal(await gis.read("g.list all"), "a\n");
  await asCommand(gis, copy);
  assert.deepEqual([await gis.rows("b"), await gis.read("v.db.select -c spots")], [
    [[0.5, 1]],
    "1|2\n",
  ]);
  await gis.exec("g.undo");
  assert.equal(await gis.read("g.list all"), "a\n");
});

Deno.test("writeVector takes what areas gives, and neighbours share their boundary", async () => {
  const box = (west, south, east, north) => ({
    x: [west, east, east, west],
    y: [south, south, north, north],
  });
  using gis = await scratch();
  await gis.writeVector("first", [
    { rings: [box(0, 0, 4, 4), box(1, 1, 2, 2)], attributes: { name: "holed" } },
    { rings: [box(4, 0, 6, 4)], attributes: { name: "beside" }, categories: [[1, 7], [2, 3]] },
  ]);
  await gis.writeVector("second", gis.areas("first"));
  for (const name of ["first", "second"]) {
    assert.match(await gis.read(`v.info -t ${name}`), /boundaries=4\ncentroids=2\nareas=3\n/);
    assert.equal(await gis.read(`v.to.db -p ${name} option=area --q`), "7|8\n8|15\n");
    assert.equal(
      await gis.read(`v.db.select -c ${name} where='1 ORDER BY cat'`),
      "7|beside\n8|holed\n",
    );
    assert.equal(await gis.read(`v.category ${name} layer=2 option=print`), "3\n");
  }
});
