import assert from "node:assert/strict";
import { areasOf } from "../../support/polygons.ts";
import { scratch } from "../../support/scratch.ts";
import { sketch, sketchOf } from "../../support/sketches.ts";

async function cleaned(gis, settings, ...texts) {
  await sketch(gis, "a", ...texts);
  await gis.exec(`v.clean a output=b --overwrite ${settings}`);
  return sketchOf(gis, "b");
}

Deno.test("a ring that touches or crosses itself is broken into simple rings", async () => {
  using gis = await scratch();
  await cleaned(gis, "tool=break", "B 0 0,2 0,2 1,1 1,1 2,2 2,2 1,3 1,3 3,0 3,0 0", "C 0.5 0.5:1");
  assert.deepEqual(await areasOf(gis, "b"), [["1/1", 7]]);
  await gis.exec("v.out.ogr b output=b.json format=GeoJSON");
  const [{ geometry }] = JSON.parse(Deno.readTextFileSync(gis.file("b.json"))).features;
  assert.deepEqual(geometry.coordinates.map((ring) => ring.length), [7, 5]);
  await cleaned(gis, "tool=break error=e", "B 0 0,2 2,2 0,0 2,0 0", "C 0.2 1:1", "C 1.8 1:2");
  assert.deepEqual(await areasOf(gis, "b"), [["1/1", 1], ["1/2", 1]]);
  assert.deepEqual(await sketchOf(gis, "e"), ["P 1 1"]);
});

Deno.test("lines that cross in 3D each keep their own height", async () => {
  using gis = await scratch();
  assert.deepEqual(await cleaned(gis, "tool=break", "L 0 1 0,4 1 8:1", "L 1 0 50,1 2 60,3 2 0:2"), [
    "L 0 1 0,1 1 2:1",
    "L 1 1 2,4 1 8:1",
    "L 1 0 50,1 1 55:2",
    "L 1 1 55,1 2 60,3 2 0:2",
  ]);
});

Deno.test("-c joins what meets in twos, but never at the cost of a category", async () => {
  using gis = await scratch();
  assert.deepEqual(
    await cleaned(gis, "-c tool=break", "L 0 0,4 0:7", "L 2 0,6 0:8", "L 9 9,6 0:8"),
    ["L 0 0,2 0:7", "L 2 0,4 0:8/7", "L 4 0,6 0,9 9:8"],
  );
  assert.deepEqual(await cleaned(gis, "-c tool=rmsa", "B 0 0,1 0", "B 1 1,1 0", "B 1 1,0 0"), [
    "B 0 0,1 0,1 1,0 0",
  ]);
});

Deno.test("what is dropped is counted", async () => {
  using gis = await scratch();
  const texts = ["L 0 0,0 0:1", "L 1 1,1 1,2 2:2/3", "L 2 2,1 1", "L 5 5,5.01 5:4"];
  assert.deepEqual(await cleaned(gis, "tool=rmline,rmdupl,snap,rmsa thr=0,0,0.1", ...texts), [
    "L 2 2,1 1:2/3",
  ]);
  assert.match(
    gis.messages(),
    /1 feature of no length[^]*1 repeated vertex[^]*1 duplicate[^]*1 feature that shrank[^]*rmsa: Found nothing/,
  );
  assert.deepEqual(await cleaned(gis, "tool=rmsa layer=1", "P 0 0:1", "P 1 1"), ["P 0 0:1"]);
  assert.match(gis.messages(), /Left out 1 feature with no category in layer 1/);
});

Deno.test("snapping leads lines through points, and leaves centroids off boundaries", async () => {
  using gis = await scratch();
  assert.deepEqual(await cleaned(gis, "tool=snap threshold=0.5", "L 0 0,9 0", "P 3 0.25"), [
    "L 0 0,3 0.25,9 0",
    "P 3 0.25",
  ]);
  const area = ["B 0 0,9 0,9 9,0 0", "C 8.9 0.1:1"];
  assert.deepEqual(await cleaned(gis, "tool=snap threshold=0.5", ...area), area);
});

Deno.test("rmarea deletes a lone small area, and no spare centroid takes over a neighbour", async () => {
  using gis = await scratch();
  const squares = ["B 0 0,1 0,1 1,0 1,0 0", "C 0.5 0.5:1", "B 5 5,9 5,9 9,5 9,5 5", "C 6 6:2"];
  assert.deepEqual(await cleaned(gis, "tool=rmarea threshold=2", ...squares), squares.slice(2));
  const pair = ["B 1 0,0 0,0 3,1 3", "B 1 0,1 3", "B 1 0,5 0,5 3,1 3"];
  await cleaned(gis, "tool=rmarea threshold=3", ...pair, "C 0.5 1:1", "C 0.5 2:2", "C 3 1:3");
  assert.deepEqual(await areasOf(gis, "b"), [["1/3", 15]]);
  // As in GRASS, a hole joins the outside before an area with a centroid.
  await cleaned(gis, "tool=rmarea threshold=3", ...pair, "C 3 1:3");
  assert.deepEqual(await areasOf(gis, "b"), [["1/3", 12]]);
});

Deno.test("prune keeps a boundary's end segments, and a centroid in its area", async () => {
  using gis = await scratch();
  const ring = "B 0 0,1 0,2 0,3 -1,4 0,9 0,9 9,0 9,0 5,0 0";
  assert.equal(
    (await cleaned(gis, "tool=prune threshold=2", ring, "C 5 5:1"))[1],
    "B 0 0,1 0,9 0,9 9,0 9,0 5,0 0",
  );
  assert.equal((await cleaned(gis, "tool=prune threshold=2", ring, "C 3 -0.5:1"))[0], ring);
});

Deno.test("in lat/long, distances are said to be degrees, and areas are in square metres", async () => {
  using gis = await scratch("", { latLong: true });
  // 0.01° square at the equator is 1,113 m by 1,106 m.
  const square = ["B 0 0,0.01 0,0.01 0.01,0 0.01,0 0", "C 0.005 0.005:1"];
  assert.deepEqual(await cleaned(gis, "tool=snap,rmarea thr=1e-6,1220000", ...square), square);
  assert.match(gis.messages(), /snap is in degrees/);
  assert.deepEqual(await cleaned(gis, "tool=rmarea threshold=1240000", ...square), []);
});

Deno.test("every tool takes an empty map, and no output replaces the input", async () => {
  using gis = await scratch();
  const tools =
    "break,snap,rmdangle,chdangle,rmbridge,chbridge,rmdupl,rmdac,bpol,prune,rmarea,rmline,rmsa";
  assert.deepEqual(await cleaned(gis, `-c tool=${tools} threshold=0,1 error=e`), []);
  await gis.refuses("v.clean a output=b error=a tool=break --overwrite", /"a" is already an input/);
  await gis.refuses("v.clean a output=c error=c tool=break", /"c" is already an output/);
});
