import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Filler } from "../../src/display/canvas/fill.ts";
import { PixelPath } from "../../src/display/canvas/path.ts";
import { Picture } from "../../src/display/canvas/picture.ts";
import { SYMBOLS } from "../../src/display/canvas/symbols.ts";
import { BLACK, BLUE, drawingBoard, extentOf, GREEN, isInked, RED, WHITE } from "./pictures.ts";

const square = (low, high) => ({
  type: "boundary",
  x: [low, low, high, high, low],
  y: [low, high, high, low, low],
});
const point = (x, y, attributes, type = "point") => ({ type, x: [x], y: [y], attributes });
/** How much of a pixel black ink covers. */
const inkIn = (color) => 1 - parseInt(color.slice(0, 2), 16) / 255;

/** A red field with a hole, and a green island in the hole. */
async function withFields() {
  const gis = await drawingBoard();
  await gis.writeVector("fields", [
    ...[square(1, 9), square(3, 7), square(4, 6)],
    point(2, 2, { rgb: "255:0:0", name: "Field" }, "centroid"),
    point(5, 5, { rgb: "0:255:0", name: "Isle" }, "centroid"),
  ]);
  return gis;
}

Deno.test("areas take colours from a column, and holes show what is beneath", async () => {
  using gis = await withFields();
  const row = async (options) => {
    const { at } = await gis.draw(`d.erase blue; d.vect fields ${options}`);
    return [5, 20, 35, 50].map((x) => at(x, 50));
  };
  assert.deepEqual(await row("rgb_column=rgb"), [BLUE, RED, BLUE, GREEN]);
  assert.deepEqual(await row(""), [BLUE, "0067cc", BLUE, "0067cc"]);
  assert.deepEqual(await row(`rgb_column=rgb where="name='Isle'"`), [BLUE, BLUE, BLUE, GREEN]);
  assert.deepEqual(await row("rgb_column=rgb cats=1"), [BLUE, RED, BLUE, BLUE]);
  assert.deepEqual(await row("fill_color=none"), [BLUE, BLUE, BLUE, BLUE]);
  assert.equal(new Set(await row("-c")).size, 3);
});

Deno.test("outlines go round holes too, and stop at the edge of the region", async () => {
  using gis = await withFields();
  const lines = "g.region e=5; d.vect fields color=black fill_color=none width=2";
  const { at, where } = await gis.draw(lines);
  assert.deepEqual([33, 34, 35, 36, 54, 55].map((x) => at(x, 50)), [
    ...[WHITE, BLACK, BLACK, WHITE],
    ...[BLACK, BLACK],
  ]);
  assert.deepEqual(extentOf(where(isInked)), [34, 9, 74, 90]);
});

Deno.test("no background shows in the seam between two areas", async () => {
  using gis = await drawingBoard();
  await gis.writeVector("halves", [
    { type: "boundary", x: [0, 10], y: [0, 9.3] },
    { type: "boundary", x: [0, 0, 10, 10], y: [0, 10, 10, 9.3] },
    { type: "boundary", x: [0, 10, 10], y: [0, 0, 9.3] },
    ...[point(1, 9, { a: 1 }, "centroid"), point(9, 1, { a: 2 }, "centroid")],
  ]);
  const { where } = await gis.draw("d.vect halves color=none fill_color=red");
  assert.deepEqual(where((color) => color !== RED), []);
});

Deno.test("an area far larger than the region fills it", async () => {
  using gis = await withFields();
  const lines = "g.region w=2 e=2.00001 s=2 n=2.00001 res=0.00001; d.vect fields fill_color=red";
  assert.deepEqual((await gis.draw(lines)).where((color) => color !== RED), []);
});

Deno.test("the cover of a triangle adds up to its area, however it is clipped", () => {
  const coordinate = fc.integer({ min: 0, max: 400 }).map((tenths) => tenths / 10);
  const filler = new Filler(new Picture({ width: 40, height: 40 }));
  const corners = fc.array(coordinate, { minLength: 6, maxLength: 6 });
  fc.assert(
    fc.property(corners, fc.nat(40), fc.nat(40), ([ax, ay, bx, by, cx, cy], cutX, cutY) => {
      let sum = 0;
      for (const [left, right] of [[0, cutX], [cutX, 40]]) {
        for (const [top, bottom] of [[0, cutY], [cutY, 40]]) {
          const path = PixelPath.through(ax, ay, bx, by, cx, cy);
          filler.cover(path, { left, top, right, bottom }, (_, cover) => sum += cover);
        }
      }
      const area = Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2;
      assert.ok(Math.abs(sum - area) < 0.01, `${sum} is not ${area}`);
    }),
    { seed: 7, numRuns: 500 },
  );
});

Deno.test("a slanting line is anti-aliased, and has its width all along", async () => {
  using gis = await drawingBoard();
  await gis.writeVector("road", [{ type: "line", x: [-1e6, 1e6], y: [3 - 3e5, 3 + 3e5] }]);
  const { at, where } = await gis.draw("d.vect road color=black width=3");
  assert.ok(new Set(where(isInked).map(([x, y]) => at(x, y))).size > 8);
  for (let x = 0; x < 100; x++) {
    const ink = Array.from({ length: 100 }, (_, y) => inkIn(at(x, y)));
    const total = ink.reduce((sum, share) => sum + share);
    const centre = ink.reduce((sum, share, y) => sum + share * (y + 0.5), 0) / total;
    assert.ok(Math.abs(total - 3 * Math.hypot(1, 0.3)) < 0.1, `width ${total} at ${x}`);
    assert.ok(Math.abs(centre - (70 - 0.3 * (x + 0.5))) < 0.1, `centre ${centre} at ${x}`);
  }
});

Deno.test("symbols have their place, and their size and angle from columns", async () => {
  using gis = await drawingBoard();
  await gis.writeVector("wells", [point(3.05, 6.95, { flow: 9, angle: 90 })]);
  const extent = async (options) =>
    extentOf((await gis.draw(`d.vect wells ${options}`)).where(isInked));
  const box = "icon=basic/box color=none";
  assert.deepEqual(await extent(`${box} size=11`), [25, 25, 35, 35]);
  assert.deepEqual(await extent(`${box} size=3 size_column=flow`), [17, 17, 43, 43]);
  assert.deepEqual(await extent(`${box} size=3 size_column=flow -r`), [26, 26, 34, 34]);
  // The marker stands on its point, so a quarter turn lays it to the west.
  const [left, , right] = await extent("icon=basic/marker size=20 rotation_column=angle");
  assert.deepEqual([left, right], [10, 30]);
  for (const icon of Object.keys(SYMBOLS)) {
    const [left, top, right, bottom] = await extent(`icon=${icon} size=20`);
    assert.ok(left < 30 && top < 30 && right > 30 && bottom >= 30 && right - left < 24, icon);
  }
});

Deno.test("zcolor= colours by height", async () => {
  using gis = await drawingBoard();
  await gis.writeVector("peaks", [{ ...point(2, 5), z: [100] }, { ...point(8, 5), z: [200] }]);
  const { at } = await gis.draw("d.vect peaks zcolor=gyr icon=basic/circle size=10");
  assert.deepEqual([at(20, 50), at(80, 50)], [GREEN, RED]);
});

Deno.test("a label stands beside its point, and one that would cover it is left out", async () => {
  using gis = await drawingBoard();
  await gis.writeVector("towns", [
    point(2, 5, { name: "Hütte" }),
    point(2.1, 5, { name: "Other" }),
  ]);
  const { where } = await gis.draw("d.vect towns attribute_column=name label_size=14");
  const [left, top, right, bottom] = extentOf(where((color) => color === RED));
  assert.ok(left > 23 && left < 30 && right > 65 && right < 80, `${left} to ${right}`);
  assert.ok(Math.abs((top + bottom) / 2 - 50) <= 2 && Math.abs(bottom - top - 13) <= 2);
  assert.match(gis.messages(), /Left out 1 label/);
});

Deno.test("in lat/long, a feature shows in a region that is a turn of the globe away", async () => {
  using gis = await drawingBoard("g.region w=175 e=185 s=0 n=10 res=1", { latLong: true });
  await gis.writeVector("isle", [point(-177, 5)]);
  assert.equal((await gis.draw("d.vect isle icon=basic/box fill_color=red")).at(80, 50), RED);
});

Deno.test("d.vect names a wrong colour, column or font, and leaves the picture alone", async () => {
  using gis = await withFields();
  await gis.draw("d.rast quarters; echo text > text.ttf");
  await gis.refuses("d.vect fields color=gren", /color=.*"gren".*green/);
  await gis.refuses("d.vect fields rgb_column=colour", /no column "colour"/);
  await gis.refuses("d.vect fields width_column=name", /width_column= must be numeric/);
  await gis.refuses("d.vect fields display=cat font=text.ttf", /not a TrueType or OpenType font/);
  assert.equal(await gis.read("d.mon -c"), "d.rast map=quarters bgcolor=white\n");
});
