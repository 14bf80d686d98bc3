import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import {
  areasOf,
  line,
  pathsOf,
  polygon,
  square,
  tableOf,
  writeGeoJson,
} from "../../support/polygons.ts";

async function withMaps(a, b) {
  const gis = await scratch();
  writeGeoJson(gis, "a.json", a);
  writeGeoJson(gis, "b.json", b);
  await gis.exec("v.in.ogr -o a.json; v.in.ogr -o b.json");
  return gis;
}

const HOLED = polygon([[2, 0], [8, 0], [8, 4], [2, 4]], [[3, 1], [5, 1], [5, 2], [3, 2]]);

Deno.test("each operator keeps its areas, with the attributes of both maps", async () => {
  using gis = await withMaps([[square(0, 0, 4, 4), { crop: "rye" }]], [[HOLED, { soil: 2.5 }]]);
  const [both, onlyA, onlyB] = [[1, "rye", 1, 2.5], [1, "rye", null, null], [null, null, 1, 2.5]];
  const [inBoth, inA, inB] = [[[7, ...both]], [[1, ...onlyA], [8, ...onlyA]], [[15, ...onlyB]]];
  const expected = {
    and: inBoth,
    not: inA,
    xor: [...inA, ...inB],
    or: [...inBoth, ...inA, ...inB],
  };
  for (const [operator, pieces] of Object.entries(expected)) {
    await gis.exec(`v.overlay ainput=a binput=b operator=${operator} output=c --overwrite`);
    const { columns, rows } = tableOf(gis, "c");
    assert.deepEqual(columns, ["cat", "a_cat", "a_crop", "b_cat", "b_soil"]);
    const found = (await areasOf(gis, "c")).map((
      [it, size],
    ) => [size, ...rows[it.slice(2) - 1].slice(1)]);
    assert.deepEqual(found.sort(), pieces.toSorted());
  }
  await gis.exec("v.overlay ainput=a binput=b operator=and output=d olayer=0,1,2");
  assert.deepEqual([await areasOf(gis, "d"), tableOf(gis, "d", 2).rows], [[["1/1 2/1", 7]], [[
    1,
    2.5,
  ]]]);
  await gis.refuses("v.overlay ainput=a binput=b operator=or output=a --overwrite", /is an input/);
});

Deno.test("lines are cut at boundaries, and one along a boundary is inside", async () => {
  using gis = await withMaps([[line([0, 1.5], [9, 1.5])], [line([1, 4], [3, 4])], [
    line([6, 1], [7, 2]),
  ]], [[HOLED]]);
  await gis.exec(`v.overlay ainput=a binput=b operator=and output=inside
    v.overlay ainput=a binput=b operator=not output=outside`);
  const spans = async (map) => (await pathsOf(gis, map)).map((path) => path.map(([x]) => x));
  assert.deepEqual(await spans("inside"), [[2, 3], [5, 8], [2, 3], [6, 7]]);
  assert.deepEqual(await spans("outside"), [[0, 2], [3, 5], [8, 9], [1, 2]]);
  assert.deepEqual(tableOf(gis, "inside").rows, [[1, 1, 1], [2, 1, 1], [3, 2, 1], [4, 3, 1]]);
  await gis.refuses("v.overlay ainput=a binput=b operator=or output=x", /for areas/);
});

Deno.test("snap= moves B onto A, so that no sliver is left", async () => {
  using gis = await withMaps([[square(0, 0, 4, 4)]], [[square(3.99, 0.01, 8, 3)]]);
  await gis.exec(`v.overlay -t ainput=a binput=b operator=or output=c snap=0.1 olayer=0,1,2
    v.overlay ainput=a binput=b operator=or output=d`);
  const areas = await areasOf(gis, "c");
  assert.deepEqual([areas.length, areas[0], areas[1][0]], [2, ["1/1", 16], "2/1"]);
  assert.equal((await areasOf(gis, "d")).length, 3);
});

Deno.test("a union takes the areas of a map that has lines too", async () => {
  using gis = await withMaps([[line([0, 9], [9, 9])], [square(0, 0, 2, 2)]], [[
    square(1, 1, 3, 3),
  ]]);
  await gis.exec("v.overlay ainput=a binput=b operator=or output=c");
  assert.deepEqual((await areasOf(gis, "c")).map(([, size]) => size).sort(), [1, 3, 3]);
});
