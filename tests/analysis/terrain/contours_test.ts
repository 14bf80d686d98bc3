import assert from "node:assert/strict";
import { drawReals, outlinesOf, tableOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";

async function contoursOf(gis, cells, options) {
  await drawReals(gis, "z", cells);
  await gis.exec(`r.contour z output=c ${options} --o`);
  return await outlinesOf(gis, "c");
}

const thrice = (row) => Array(3).fill(row).join(" / ");
const levelsOf = (gis) => tableOf(gis, "c").slice(1).map(([, level]) => level);

Deno.test("rings are found next to the edge, and in the smallest grids", async () => {
  using gis = await scratch();
  assert.deepEqual(
    await contoursOf(gis, "0 0 0 / 0 2 0 / 0 0 0", "levels=1"),
    ["1: 1 1.5, 1.5 1, 2 1.5, 1.5 2, 1 1.5"],
  );
  assert.deepEqual(
    await contoursOf(gis, `${thrice("0 0 0 0 0")} / 0 0 0 2 0 / 0 0 0 0 0`, "levels=1"),
    ["1: 3 1.5, 3.5 1, 4 1.5, 3.5 2, 3 1.5"],
  );
  const hill = "8 8 8 8 8 / 8 9 9 9 8 / 8 9 10 9 8 / 8 9 9 9 8 / 8 8 8 8 8";
  assert.deepEqual(await contoursOf(gis, hill, "levels=8.5,9,9.5"), [
    "1: 1 3.5, 1 2.5, 1 1.5, 1.5 1, 2.5 1, 3.5 1, 4 1.5, 4 2.5, 4 3.5, 3.5 4, 2.5 4, 1.5 4, 1 3.5",
    "2: 1.5 3.5, 1.5 2.5, 1.5 1.5, 2.5 1.5, 3.5 1.5, 3.5 2.5, 3.5 3.5, 2.5 3.5, 1.5 3.5",
    "3: 2 2.5, 2.5 2, 3 2.5, 2.5 3, 2 2.5",
  ]);
  assert.deepEqual(await contoursOf(gis, "0 2 / 0 2", "levels=1"), ["1: 1 1.5, 1 0.5"]);
  assert.deepEqual(await contoursOf(gis, "0 2 0", "levels=1"), []);
  assert.match(gis.messages(), /"c" is empty/);
});

Deno.test("the lowest and the highest level get lines alike, whatever their sign", async () => {
  using gis = await scratch();
  for (const row of ["0 1 2", "1 2 3", "-3 -2 -1", "-2 -1 0"]) {
    assert.deepEqual(
      await contoursOf(gis, thrice(row), `levels=${row.replaceAll(" ", ",")}`),
      [0.5, 1.5, 2.5].map((x, i) => `${i + 1}: ${x} 2.5, ${x} 1.5, ${x} 0.5`),
    );
  }
});

Deno.test("steps give every level, without rounding errors", async () => {
  using gis = await scratch();
  for (
    const [row, options, levels] of [
      ["0 1 2 3", "step=0.1 minlevel=0.1 maxlevel=0.3", [0.1, 0.2, 0.3]],
      ["-0.3 0.3", "step=0.1", [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
      ["-17 27", "step=10", [-10, 0, 10, 20]],
      ["-7 27", "step=10 minlevel=1", [1, 11, 20]],
      ["-7 27", "step=10 minlevel=-1000000005 maxlevel=1e12", [-5, 5, 15, 25]],
      ["-7 27", "step=10 minlevel=25", [25]],
      ["1 2000", "levels=1234.56789,0,7", [1234.56789, 7]],
      ["13 17", "step=10", []],
    ]
  ) {
    const lines = await contoursOf(gis, `${thrice(row)} / ${row}`, options);
    assert.deepEqual(levelsOf(gis), levels);
    assert.equal(lines.length, levels.length);
  }
  assert.match(gis.messages(), /No level is within the map's range, from 13 to 17/);
});

Deno.test("a line ends at a null, and a ridge on its level is drawn once", async () => {
  using gis = await scratch();
  for (const gap of ["*", "Infinity"]) {
    assert.deepEqual(
      await contoursOf(gis, `0 2 / 0 2 / 0 ${gap} / 0 2 / 0 2`, "levels=1"),
      ["1: 1 4.5, 1 3.5", "1: 1 0.5, 1 1.5"],
    );
  }
  assert.deepEqual(
    await contoursOf(gis, "0 0 0 0 0 / 0 4 4 4 0 / 0 0 0 0 0", "levels=4,4 cut=0"),
    ["1: 1.5 1.5, 2.5 1.5", "1: 2.5 1.5, 3.5 1.5"],
  );
  const [{ categories, z }] = await Array.fromAsync(gis.features("c"));
  assert.deepEqual([categories, [...z]], [[[1, 1], [1, 2]], [4, 4]]);
});

Deno.test("contours never cross, meet only at their ends, and cut each side that spans their level", async () => {
  using gis = await scratch("g.region s=0 w=0 n=13 e=16 res=1");
  for (let seed = 0; seed < trials(4); seed++) {
    const hasTies = seed % 2, hasNulls = seed % 4 > 1;
    const ground = hasTies ? "rand(-2, 4)" : "rand(-2., 4)";
    await gis.exec(
      `r.mapcalc "z = if(rand(0, 12) < ${+hasNulls}, null(), ${ground})" seed=${seed} --o
      r.contour z output=c step=0.5 --o`,
    );
    const lines = await Array.fromAsync(gis.features("c")), cells = await gis.rows("z");
    const points = lines.flatMap(({ x, y, z }) =>
      Array.from(x, (_, i) => ({ x: x[i], y: y[i], z: z[i], i, isLast: i === x.length - 1 }))
    );
    assert.ok(points.length > 500);
    for (const met of Map.groupBy(points, ({ x, y }) => `${x} ${y}`).values()) {
      const areEnds = met.every(({ z, i, isLast }) => z === met[0].z && (i === 0 || isLast));
      assert.ok(met.length === 1 || areEnds, JSON.stringify(met));
    }
    const segments = points.flatMap((point, i) => point.isLast ? [] : [[point, points[i + 1]]]);
    const side = (a, b, c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    const parts = (a, b, c, d) => side(a, b, c) * side(a, b, d) < -1e-18;
    for (const [a, b] of segments) {
      assert.ok(!segments.some(([c, d]) => parts(a, b, c, d) && parts(c, d, a, b)));
    }
    if (hasTies || hasNulls) continue;
    const spanned = (one, other = one) => Math.abs(Math.floor(2 * one) - Math.floor(2 * other));
    const sides = cells.flatMap((line, row) =>
      line.map((own, col) => spanned(own, line[col + 1]) + spanned(own, cells[row + 1]?.[col]))
    );
    assert.equal(
      new Set(points.map(({ x, y }) => `${x} ${y}`)).size,
      sides.reduce((a, b) => a + b),
    );
  }
});

Deno.test("a ring that spans many bands is one line", async () => {
  using gis = await scratch(`g.region s=-400 w=-400 n=400 e=400 res=1
    r.mapcalc "z = sqrt(x() ^ 2 + y() ^ 2)"; r.contour z output=c levels=390,100`);
  const lines = await Array.fromAsync(gis.features("c"));
  assert.deepEqual(lines.map(({ x }) => x.length), [8 * 390 + 1, 8 * 100 + 1]);
  for (const { x, y, z } of lines) {
    assert.ok(x.every((_, i) => Math.abs(Math.hypot(x[i], y[i]) - z[i]) < 0.01));
  }
});

Deno.test("r.contour names what is wrong with its input", async () => {
  using gis = await scratch();
  await drawReals(gis, "none", "* * / * *");
  await drawReals(gis, "z", "0 9 / 0 9");
  await gis.refuses("r.contour z output=c", /step=.*levels=/);
  await gis.refuses("r.contour z output=c step=-1", /step= must be above 0/);
  await gis.refuses("r.contour z output=c step=1e-9", /over 1,000,000 levels/);
  await gis.refuses("r.contour none output=c step=1", /Every cell of "none" is null/);
  await gis.exec("r.contour z output=c step=1 levels=3");
  assert.match(gis.messages(), /have no effect/);
});
