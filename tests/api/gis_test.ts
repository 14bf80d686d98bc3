import assert from "node:assert/strict";
import { defineCommand, InterruptedError, NULL_CELL, open, standard } from "../../mod.ts";
import { scratch } from "../support/scratch.ts";

const SMALL = "g.region n=2 s=0 w=0 e=3 res=1 res3=1 t=2 b=0";

Deno.test("a raster that a script writes reads back with its type and nulls", async () => {
  using gis = await scratch(SMALL);
  await gis.writeRaster("whole", Int32Array.of(1, -2, NULL_CELL, 70000, 0, 2147483647));
  await gis.writeRaster("real", [Float32Array.of(0.5, NaN, 3), Float32Array.of(4, 5, 6)]);
  assert.deepEqual(await gis.rows("whole"), [[1, -2, null], [70000, 0, 2147483647]]);
  assert.deepEqual(await gis.rows("real"), [[0.5, null, 3], [4, 5, 6]]);
  assert.equal((await gis.readRaster("real")).type, "FCELL");
});

Deno.test("too few cells are refused, and leave no map", async () => {
  using gis = await scratch(SMALL);
  await assert.rejects(
    gis.writeRaster("short", Int32Array.of(1, 2, 3)),
    /has 6 cells, but 3 were given/,
  );
  await assert.rejects(gis.readRaster("short"), /no raster map "short"/);
});

Deno.test("a volume is written in pieces of any length, from the bottom", async () => {
  using gis = await scratch(SMALL);
  const cells = Float64Array.from({ length: 12 }, (_, i) => i === 7 ? NaN : i);
  await gis.writeVolume("volume", [cells.subarray(0, 5), cells.subarray(5)]);
  assert.deepEqual(await gis.depths("volume"), [[[0, 1, 2], [3, 4, 5]], [[6, null, 8], [
    9,
    10,
    11,
  ]]]);
});

Deno.test("features with attributes become a map with a table and areas", async () => {
  using gis = await scratch(SMALL);
  await gis.writeVector("plot", [
    { type: "boundary", x: [0, 0, 2, 2, 0], y: [0, 2, 2, 0, 0] },
    { type: "centroid", x: [1], y: [1], attributes: { owner: "O'Hara", depth: 2.5 } },
  ]);
  const [area, ...others] = await Array.fromAsync(gis.areas("plot"));
  assert.deepEqual([area.attributes, others], [{ cat: 1, owner: "O'Hara", depth: 2.5 }, []]);
  await gis.run("v.to.rast", { input: "plot", output: "depth", attribute_column: "depth" });
  assert.deepEqual(await gis.rows("depth"), [[2.5, 2.5, null], [2.5, 2.5, null]]);
});

Deno.test("a region or mask in a using block ends with it, and never touches the mapset's", async () => {
  using gis = await scratch(`${SMALL}; r.mapcalc "a = col(); west = col() < 2"`);
  {
    using _region = await gis.useRegion({ n: 1 });
    using _mask = gis.useMask("west");
    assert.deepEqual(await gis.rows("a"), [[1, null, null]]);
    assert.match(Deno.readTextFileSync(`${gis.path}/WIND`), /north: +2\n/);
  }
  assert.deepEqual(await gis.rows("a"), [[1, 2, 3], [1, 2, 3]]);
});

Deno.test("an aborted command rejects and leaves no map", async () => {
  using gis = await scratch("g.region n=4000 s=0 w=0 e=4000 res=1");
  const controller = new AbortController();
  const control = { signal: controller.signal, onProgress: () => controller.abort() };
  await assert.rejects(
    gis.run("r.mapcalc", { expression: "a = sin(x())" }, control),
    InterruptedError,
  );
  await assert.rejects(gis.readRaster("a"), /no raster map/);
});

Deno.test("a script's own command is parsed like any other, and commits all or nothing", async () => {
  using gis = await scratch(`${SMALL}; r.mapcalc "a = col()"`);
  gis.define(defineCommand({
    name: "r.twice",
    summary: "Doubles a map twice.",
    options: {
      input: standard.rasterInput,
      output: standard.rasterOutput,
      by: { summary: "Factor", default: "2" },
    },
    async run({ options: { input, output, by } }, context) {
      await context.run("r.mapcalc", { expression: `${output} = ${input} * 2` });
      await context.run("r.mapcalc", {
        expression: `${output} = ${output} * ${by}`,
        overwrite: true,
      });
    },
  }));
  await gis.exec("r.twice a out=b");
  assert.deepEqual((await gis.rows("b"))[0], [4, 8, 12]);
  await gis.refuses("r.twice a out=c by=missing", /no raster map "missing"/);
});

Deno.test("one process can hold two projects, but not one mapset twice", async () => {
  using first = await scratch("g.region n=5");
  using second = await scratch("g.region n=7");
  const norths = await Promise.all(
    [first, second].map(async (gis) => (await gis.run("g.region", { flags: "p" })).north),
  );
  assert.deepEqual(norths, [5, 7]);
  await assert.rejects(open(first.path), new RegExp(`in use by process ${Deno.pid}`));
});

Deno.test("exit ends the lines, and a call of the wrong shape is a user's mistake", async () => {
  using gis = await scratch(SMALL);
  assert.equal(await gis.read("echo a; exit; echo b"), "a\n");
  await gis.refuses("exit 2", /exit 2/);
  await assert.rejects(gis.run("g.region -p"), /For a line, use exec/);
  await assert.rejects(gis.writeRaster("a", { cells: new Int32Array(6) }), /Cells must be/);
});
