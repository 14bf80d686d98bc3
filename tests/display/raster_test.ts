import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";
import { BLACK, BLUE, drawingBoard, GREEN, pictureOf, RED, WHITE } from "./pictures.ts";

const quartersOf = ({ at }) => [at(25, 25), at(75, 25), at(25, 75), at(75, 75)];

Deno.test("d.rast keeps the region's shape, centres it, and leaves nulls unpainted", async () => {
  using gis = await drawingBoard();
  const { at } = await gis.draw("d.erase black; d.rast quarters", 200, 100);
  assert.deepEqual(
    [49, 50, 99, 100, 149, 150].map((x) => at(x, 0)),
    [BLACK, RED, RED, GREEN, GREEN, BLACK],
  );
  assert.deepEqual([at(50, 49), at(50, 50), at(50, 99), at(149, 99)], [RED, BLUE, BLUE, BLACK]);
});

Deno.test("d.rast heeds values=, -i, -n and the mask", async () => {
  using gis = await drawingBoard(`r.mapcalc "west = if(col() == 1, 1, null())"`);
  const shown = async (lines) => quartersOf(await gis.draw(lines));
  assert.deepEqual(await shown("d.rast quarters values=2-3"), [WHITE, GREEN, BLUE, WHITE]);
  assert.deepEqual(await shown("d.rast -i quarters values=2,3"), [RED, WHITE, WHITE, WHITE]);
  assert.deepEqual(await shown("d.rast -n quarters bgcolor=black"), [RED, GREEN, BLUE, BLACK]);
  assert.deepEqual(await shown("r.mask west; d.rast quarters"), [RED, WHITE, BLUE, WHITE]);
});

Deno.test("d.rast shows the region's cells, not the map's", async () => {
  using gis = await drawingBoard("g.region n=10 s=4 w=0 e=6 res=6");
  assert.deepEqual(quartersOf(await gis.draw("d.rast quarters")), [RED, RED, RED, RED]);
});

Deno.test("a region of a million by a million cells is read only at the picture's resolution", async () => {
  using gis = await drawingBoard("g.region res=0.00001");
  assert.deepEqual(quartersOf(await gis.draw("d.rast quarters")), [RED, GREEN, BLUE, WHITE]);
});

Deno.test("d.rast names the fix when the map is out of view", async () => {
  using gis = await drawingBoard("g.region n=110 s=100");
  await gis.draw("d.rast quarters");
  assert.match(gis.messages(), /g\.region raster=quarters/);
});

Deno.test("d.rgb takes a channel from each map, and d.shade multiplies by the light", async () => {
  using gis = await drawingBoard(`r.mapcalc "a = 10; b = 20; light = 102"`);
  for (const map of ["a", "b", "light"]) gis.color(map, ["0:0 255:255"]);
  assert.deepEqual(
    quartersOf(await gis.draw("d.rgb red=a green=quarters blue=b")),
    ["0a0014", "0aff14", "0a0014", WHITE],
  );
  assert.equal((await gis.draw("d.rgb -n red=a green=quarters blue=b")).at(75, 75), "0aff14");
  assert.equal((await gis.draw("d.shade shade=light color=quarters")).at(0, 0), "660000");
  assert.equal((await gis.draw("d.shade light color=quarters brighten=50")).at(0, 0), "990000");
});

Deno.test("r.out.png has a pixel for each cell, clear nulls with -t and a world file with -w", async () => {
  using gis = await drawingBoard(
    "r.out.png quarters output=a; r.out.png -tw quarters output=b.png",
  );
  const cells = ({ at }) => [at(0, 0), at(1, 0), at(0, 1), at(1, 1)];
  assert.deepEqual(cells(gis.picture("a.png")), [RED, GREEN, BLUE, WHITE]);
  assert.deepEqual(cells(gis.picture("b.png")), [RED, GREEN, BLUE, "ffffff00"]);
  const world = Deno.readTextFileSync(gis.file("b.wld")).trim().split(/\s+/).map(Number);
  assert.deepEqual(world, [5, 0, 0, -5, 2.5, 7.5]);
  await gis.refuses("r.out.png quarters output=a", /"a\.png" exists/);
});

Deno.test("r.out.png joins bands from several threads into one valid stream", async () => {
  using gis = await drawingBoard("g.region rows=1500 cols=1500");
  await gis.exec(
    "r.out.png quarters output=- nprocs=2 > a.png; r.out.png quarters output=b nprocs=1",
  );
  const file = Deno.readFileSync(gis.file("a.png"));
  assert.deepEqual(file, Deno.readFileSync(gis.file("b.png")));
  const { at } = pictureOf(file);
  assert.deepEqual([at(749, 749), at(750, 749), at(749, 750)], [RED, GREEN, BLUE]);
  // zlib checks the Adler sum, which the PNG decoder may not.
  const stream = [];
  for (let start = 8, length; start < file.length; start += length + 12) {
    length = new DataView(file.buffer).getUint32(start);
    const type = String.fromCharCode(...file.subarray(start + 4, start + 8));
    if (type === "IDAT") stream.push(...file.subarray(start + 8, start + 8 + length));
  }
  assert.equal(inflateSync(Uint8Array.from(stream)).length, 1500 * (1 + 3 * 1500));
});
