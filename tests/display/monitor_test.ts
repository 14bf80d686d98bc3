import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";
import jpeg from "npm:jpeg-js@0.4.4";
import { GifReader } from "npm:omggif@1.0.10";
import { sward } from "../support/scratch.ts";
import { BLACK, BLUE, drawingBoard, GREEN, RED, WHITE } from "./pictures.ts";

Deno.test("a monitor lasts across separate runs, and keeps its file from any folder", async () => {
  using gis = await drawingBoard();
  gis.release();
  const run = async (cwd, line) => {
    const { code, stderr } = await sward([gis.path, "--exec", ...line.split(" ")], { cwd });
    assert.equal(code, 0, stderr);
  };
  await run(gis.folder, "d.mon start=cairo output=map.png width=50 height=50 resolution=2");
  await run(gis.path, "d.rast quarters values=1");
  await run(gis.path, "d.rast quarters values=3");
  const { at, width } = gis.picture();
  assert.deepEqual([width, at(25, 25), at(75, 25), at(25, 75)], [100, RED, WHITE, BLUE]);
});

Deno.test("drawing makes no undo step", async () => {
  using gis = await drawingBoard(`r.mapcalc "last = 1"`);
  await gis.draw("d.rast quarters; g.undo");
  await gis.refuses("d.rast last", /no raster map "last"/);
});

Deno.test("a file keeps a layer whose map or region has gone", async () => {
  using gis = await drawingBoard(`r.mapcalc "gone = 3 - col()"`);
  const VIRIDIS_END = "fde725";
  const { at } = await gis.draw("d.rast gone; g.undo; g.region n=15 s=5; d.rast quarters");
  assert.deepEqual([at(25, 25), at(25, 75)], [VIRIDIS_END, RED]);
  await gis.exec("d.out.file large size=200,200");
  assert.match(gis.messages(), /earlier layer "d.rast map=gone" is left out/);
  assert.deepEqual([gis.picture("large.png").at(50, 50), gis.picture("large.png").at(50, 150)], [
    WHITE,
    RED,
  ]);
});

Deno.test("a terminal's monitor follows the region, and drops a map that has gone", async () => {
  using gis = await drawingBoard(`r.mapcalc "gone = 1"; d.rast quarters; d.rast gone; g.undo`);
  await gis.exec("g.region w=5 s=5; d.grid -t 100; d.grid -t 100; d.out.file view");
  assert.equal(gis.messages().match(/left out/g).length, 1);
  assert.equal(gis.picture("view.png").at(200, 400), GREEN);
  assert.match(await gis.read("d.mon -c"), /^d.rast map=quarters.*\nd.grid -t size=100.*\n$/);
});

Deno.test("with no terminal, the picture goes to a file that the message names", async () => {
  using gis = await drawingBoard();
  assert.equal(await gis.read("d.rast quarters"), "");
  const [, file] = /cannot show pictures, so this one is in (.*)/.exec(gis.messages());
  assert.equal(gis.picture(file.slice(gis.folder.length)).at(200, 100), RED);
});

Deno.test("monitors are listed, selected and stopped", async () => {
  using gis = await drawingBoard("d.mon png; d.mon -s wx3");
  assert.equal(await gis.read("d.mon -l; d.mon -p"), "png\nwx3\npng\n");
  assert.equal(await gis.read("d.mon select=wx3; d.mon -r; d.mon -l; d.mon -p"), "png\n");
  assert.deepEqual(JSON.parse(await gis.read("d.mon -l format=json")).running, ["png"]);
  await gis.refuses("d.mon select=wx3", /"wx3" is not running/);
  await gis.refuses("d.out.file view", /No monitor is selected/);
  await gis.refuses("d.mon cairo", /"map.png" exists/);
  await gis.refuses("d.mon cairo output=map.pdf", /must end in \.png/);
  await gis.refuses("d.mon cairo output=a.png width=100000", /too large/);
  await gis.refuses("d.mon ps", /not supported/);
  assert.equal(await gis.read("d.mon -l"), "png\n");
});

Deno.test("d.erase clears to a colour or to nothing, and -u draws on an old picture", async () => {
  using gis = await drawingBoard();
  assert.equal((await gis.draw("d.rast quarters; d.erase 0:255:0")).at(25, 25), GREEN);
  const { at } = await gis.draw("d.erase none; d.rast quarters values=1");
  assert.deepEqual([at(25, 25), at(75, 75)], [RED, "00000000"]);
  await gis.exec("d.mon -r; d.mon -u png width=100 height=100; d.rast quarters values=2");
  assert.deepEqual([gis.picture().at(25, 25), gis.picture().at(75, 25)], [RED, GREEN]);
});

Deno.test("a file that took the picture's place is not painted over, and a lost one is redrawn", async () => {
  using gis = await drawingBoard();
  await gis.draw("d.rast quarters");
  await gis.exec("echo precious > map.png");
  await gis.refuses("d.grid 5", /not a PNG file of 100 by 100/);
  Deno.removeSync(gis.file("map.png"));
  await gis.exec("d.grid 5");
  assert.equal(gis.picture().at(25, 25), RED);
});

Deno.test("a damaged list of monitors is forgotten, and a later release's is left alone", async () => {
  using gis = await drawingBoard("d.mon wx1");
  const path = `${gis.path}/.sward/display/monitors.json`, text = Deno.readTextFileSync(path);
  for (const damaged of ["", "null", text.slice(0, 30), text.replace('"drawn":[]', '"drawn":7')]) {
    Deno.writeTextFileSync(path, damaged);
    assert.equal((await gis.run("d.rast", { map: "quarters" })).monitor, "wx0");
    assert.match(gis.messages(), /is damaged/);
  }
  Deno.writeTextFileSync(path, text.replace('"version":1', '"version":2'));
  await gis.refuses("d.rast quarters", /has format 2/);
});

Deno.test("GRASS_RENDER variables draw straight to a file, on top of it only if asked", async () => {
  using gis = await drawingBoard(
    `export GRASS_RENDER_IMMEDIATE=cairo GRASS_RENDER_FILE=now.png
     export GRASS_RENDER_WIDTH=40 GRASS_RENDER_HEIGHT=40 GRASS_RENDER_BACKGROUNDCOLOR=000000
     d.rast quarters values=1; d.rast quarters values=2`,
  );
  const top = () => [gis.picture("now.png").at(5, 5), gis.picture("now.png").at(25, 5)];
  assert.deepEqual(top(), [BLACK, GREEN]);
  await gis.exec("export GRASS_RENDER_FILE_READ=TRUE; d.rast quarters values=1");
  assert.deepEqual(top(), [RED, GREEN]);
  await gis.exec("GRASS_RENDER_FRAME=0,20,20,40 d.rast quarters");
  assert.deepEqual(top(), [RED, RED]);
  assert.equal(await gis.read("d.mon -l"), "");
  await gis.refuses("GRASS_RENDER_WIDTH=wide d.erase", /GRASS_RENDER_WIDTH/);
  await gis.refuses("GRASS_RENDER_FRAME=0,50,0,40 d.erase", /GRASS_RENDER_FRAME/);
});

Deno.test("d.out.file writes each format", async () => {
  using gis = await drawingBoard("d.mon wx0 width=32 height=32; d.rast quarters");
  await gis.refuses("d.out.file a.pdf", /format of "a\.pdf" is not supported/);
  await gis.exec("d.out.file a format=gif; d.out.file a.jpeg; d.out.file a.bmp; d.out.file a.tif");
  const read = (name) => Deno.readFileSync(gis.file(name));
  const gif = new Uint8Array(4 * 32 * 32);
  new GifReader(read("a.gif")).decodeAndBlitFrameRGBA(0, gif);
  assert.deepEqual([gif.slice(0, 3).toHex(), gif.slice(124, 127).toHex()], [RED, GREEN]);
  const [red, green, blue] = jpeg.decode(read("a.jpeg")).data;
  assert.ok(red > 250 && green < 5 && blue < 5);
  // A BMP starts with the bottom left pixel's blue, green and red.
  assert.equal(read("a.bmp").slice(54, 57).toHex(), "ff0000");
  assert.equal(inflateSync(read("a.tif").slice(128)).toString("hex", 93, 99), GREEN + RED);
  await gis.refuses("d.out.file a format=gif", /"a.gif" exists/);
});
