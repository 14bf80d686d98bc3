import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Binner } from "../../../src/analysis/convert/binner.ts";
import { Spool } from "../../../src/engine/spool.ts";
import { scratch } from "../../support/scratch.ts";

async function binned(gis, content, words) {
  Deno.writeTextFileSync(gis.file("in.txt"), content);
  await gis.exec(`r.in.xyz in.txt output=b --overwrite ${words}`);
  return (await gis.rows("b"))[0];
}

Deno.test("each method gives GRASS's value, and its value for an empty cell", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=2 res=1");
  const points = [10, 2, 11.5, 3].map((z) => `0.5|0.5|${z}\n`).join("");
  const expected = {
    "n": [4, 0],
    "min": [2, null],
    "max": [11.5, null],
    "range": [9.5, null],
    "sum": [26.5, 0],
    "mean": [6.625, null],
    "stddev": [4.173952, null],
    "variance": [17.421875, null],
    "coeff_var": [63.003048, null],
    "median": [6.5, null],
    "percentile pth=30": [2.5, null],
    "skewness": [0.035454, null],
    "trimmean trim=25": [6.5, null],
    "trimmean trim=50": [6.625, null],
  };
  for (const [method, cells] of Object.entries(expected)) {
    const [full, empty] = await binned(gis, points, `method=${method}`);
    assert.deepEqual([Number(full.toFixed(6)), empty], cells, method);
  }
});

Deno.test("sums do not lose their digits to the type of the map", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=1 res=1");
  assert.deepEqual(await binned(gis, "0|1|4000.25\n0|1|4000.75\n", "method=stddev"), [0.25]);
  assert.deepEqual(await binned(gis, "0|1|0.5\n".repeat(6), "method=sum type=CELL"), [3]);
});

Deno.test("a header places the columns, and an empty cell does not move the next into its place", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=2 res=1");
  assert.deepEqual(await binned(gis, "id;elev;lat;lon\n1;7,5;0,5;1,5\n", ""), [null, 7.5]);
  Deno.writeTextFileSync(gis.file("in.txt"), "0.5\t0.5\t1\t9\n0.5\t0.5\t\t9\n");
  await gis.refuses("r.in.xyz in.txt output=c", /Line 2 .*column 3 \(z\) is empty/);
});

Deno.test("points that reach no cell are counted", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=1 res=1");
  Deno.writeTextFileSync(gis.file("in.txt"), "0 1 2\n1 1 2\n5 5 2\n0 1 nan\n0 1 99\n0 1\n");
  assert.deepEqual(
    await gis.run("r.in.xyz", { input: "in.txt", output: "b", zrange: [0, 9], flags: "i" }),
    { binned: 1, outside: 2, filtered: 1, missing: 1, broken: 1 },
  );
  assert.match(gis.messages(), /1 point lies on the south or east edge/);
});

Deno.test("a point between two depths is in the upper one only", async () => {
  using gis = await scratch(`
    g.region n=1 s=0 w=0 e=1 t=0.4 b=0 res3=1 tbres=0.1
    r3.in.xyz input=- output=v method=n <<EOF
0,1,0
0,1,0.3
0,1,0.4
0,1,0.41
EOF`);
  assert.deepEqual((await gis.depths("v")).flat(2), [1, 0, 0, 2]);
});

Deno.test("the result does not depend on how much is held in memory", async () => {
  const work = { checkpoint() {} };
  const shapes = fc.constantFrom({ rows: 3, cols: 2 }, { rows: 5, cols: 20000 });
  await fc.assert(
    fc.asyncProperty(
      shapes,
      fc.constantFrom("max", "median"),
      fc.integer({ min: 500, max: 30000 }),
      async (shape, method, room) => {
        using spool = new Spool();
        const binner = new Binner(shape, { method, type: "DCELL", percent: 0 }, spool, room);
        const lists = Array.from({ length: shape.rows * shape.cols }, () => []);
        for (let i = 0; i < 15000; i++) {
          const [cell, value] = [(i * i * 31 + i * room) % lists.length, (i * 7919) % 1009];
          binner.add(Math.floor(cell / shape.cols), cell % shape.cols, value);
          lists[cell].push(value);
        }
        const parts = [];
        await binner.finish((cells) => parts.push([...cells]), work);
        const expected = lists.map((list) => {
          list.sort((a, b) => a - b);
          return method === "max"
            ? list.at(-1) ?? NaN
            : (list[list.length - 1 >> 1] + list[list.length >> 1]) / 2;
        });
        assert.equal(parts.flat().join(), expected.join());
      },
    ),
    { seed: 1, numRuns: 12 },
  );
});

Deno.test("a spool gives back what passed from memory to its file", async () => {
  using gis = await scratch();
  gis.look((store) => {
    using spool = new Spool(store);
    const blocks = [1, 2, 3].map((n) => new Uint32Array(2_500_000).map((_, i) => i * n));
    const offsets = blocks.map((block) => spool.append(block));
    for (const n of [1, 2, 0]) {
      assert.deepEqual(spool.read(offsets[n], new Uint32Array(2_500_000)), blocks[n]);
    }
  });
});
