import assert from "node:assert/strict";
import * as fc from "fast-check";
import { scratch } from "../../support/scratch.ts";
import { picture } from "../../support/vectors.ts";
import { draw, outlinesOf, tableOf } from "../../support/analysis.ts";

/** Pictures of 7 × 9 cells. */
function pictures(...cells) {
  const row = fc.array(fc.constantFrom(...cells), { minLength: 9, maxLength: 9 });
  return fc.array(row.map((it) => it.join("")), { minLength: 7, maxLength: 7 });
}

/** The patches of equal cells that share sides, by flooding. */
function patchCount(rows) {
  const cells = rows.map((row) => [...row]);
  const flood = (r, c, value) => {
    if (cells[r]?.[c] !== value) return;
    cells[r][c] = ".";
    for (const [dr, dc] of [[0, 1], [1, 0], [0, -1], [-1, 0]]) flood(r + dr, c + dc, value);
  };
  let count = 0;
  for (const [r, row] of cells.entries()) {
    for (const c of row.keys()) if (row[c] !== "." && ++count) flood(r, c, row[c]);
  }
  return count;
}

Deno.test("areas, smoothed or not, are the patches, and rasterise to the same cells", async () => {
  using gis = await scratch();
  const property = fc.asyncProperty(pictures(..."111123."), fc.boolean(), async (rows, s) => {
    await draw(gis, "r", rows);
    await gis.exec(`r.to.vect ${s ? "-s" : ""} r output=v type=area --o
      v.to.rast v output=back attribute_column=value --o`);
    assert.deepEqual(picture(await gis.rows("back")), rows);
    assert.equal(tableOf(gis, "v").length - 1, patchCount(rows));
  });
  await fc.assert(property, { numRuns: 12, seed: 1 });
});

Deno.test("lines take every step between linked cells once", async () => {
  using gis = await scratch();
  const property = fc.asyncProperty(pictures(..."12...."), async (rows) => {
    const has = (r, c) => (rows[r]?.[c] ?? ".") !== ".";
    const stepOf = (r, c, dr, dc) => `${r + dr / 2} ${c + dc / 2} ${dr * dc}`;
    const links = rows.flatMap((row, r) =>
      [...row].flatMap((_, c) =>
        [[0, 1], [1, 0], [1, 1], [1, -1]].filter(([dr, dc]) =>
          has(r, c) && has(r + dr, c + dc) && !(dr && dc && (has(r + dr, c) || has(r, c + dc)))
        ).map(([dr, dc]) => stepOf(r, c, dr, dc))
      )
    );
    await draw(gis, "r", rows);
    for (const flags of ["-t", "-tv"]) {
      await gis.exec(`r.to.vect ${flags} r output=v type=line --o`);
      const steps = [];
      for await (const { x, y } of gis.features("v")) {
        for (let i = 1; i < x.length; i++) {
          const [dr, dc] = [Math.sign(y[i - 1] - y[i]), Math.sign(x[i] - x[i - 1])];
          const length = Math.max(Math.abs(y[i] - y[i - 1]), Math.abs(x[i] - x[i - 1]));
          for (let k = 0; k < length; k++) {
            steps.push(stepOf(6.5 - y[i - 1] + k * dr, x[i - 1] - 0.5 + k * dc, dr, dc));
          }
        }
      }
      assert.deepEqual(steps.sort(), links.sort());
    }
  });
  await fc.assert(property, { numRuns: 12, seed: 1 });
});

Deno.test("a line is kept whose end has one neighbour to the west and one to the south-west", async () => {
  using gis = await scratch();
  await draw(gis, "r", ["11.3", "2..."]);
  await gis.exec("r.to.vect r output=v type=line");
  assert.deepEqual(await outlinesOf(gis, "v"), ["1: 0.5 0.5, 0.5 1.5, 1.5 1.5"]);
  assert.match(gis.messages(), /Left out 1 cell with no neighbour/);
});

Deno.test("-s cuts corners by half a cell, but not where the ring begins", async () => {
  using gis = await scratch();
  await draw(gis, "r", ["55"]);
  await gis.exec("r.to.vect -sv r output=v type=area");
  assert.deepEqual(await outlinesOf(gis, "v"), [
    "-: 2 0, 1.5 0, 0.5 0, 0 0.5, 0.5 1, 1.5 1, 2 0.5, 2 0",
    "5: 1 0.5",
  ]);
});

Deno.test("points carry values and labels as the flags ask, through the mask", async () => {
  using gis = await scratch();
  await draw(gis, "r", ["7.0", "7.4"]);
  await gis.exec(`echo "7:it's wet" | r.category r separator=: rules=-; r.mapcalc "MASK = r != 4"
    r.to.vect r output=a type=point column=kind; r.to.vect -v r output=b type=point
    r.to.vect -zb r output=c type=point`);
  assert.deepEqual(await outlinesOf(gis, "a"), ["1: 0.5 1.5", "2: 2.5 1.5", "3: 0.5 0.5"]);
  const wet = "it's wet";
  assert.deepEqual(tableOf(gis, "a"), [["cat", "kind", "label"], [1, 7, wet], [2, 0, ""], [
    3,
    7,
    wet,
  ]]);
  assert.deepEqual(tableOf(gis, "b"), [["cat", "label"], [0, ""], [7, wet]]);
  assert.deepEqual((await Array.fromAsync(gis.features("c"))).map(({ z }) => z[0]), [7, 0, 7]);
  assert.throws(() => tableOf(gis, "c"), /has no table/);
});

Deno.test("reals keep six decimals, or all where those would lose the value", async () => {
  using gis = await scratch(`g.region n=1 s=0 w=0 e=2 res=1
    r.mapcalc "r = if(col() == 1, 1.0 / 3, 2.5e-9)"; r.to.vect -v r output=v type=area`);
  assert.deepEqual(tableOf(gis, "v"), [["cat", "value"], [1, 0.333333], [2, 2.5e-9]]);
  assert.match(gis.messages(), /holds reals, which cannot be categories/);
});

Deno.test("an area that spans several bands is one area", async () => {
  using gis = await scratch(`g.region n=600 s=0 w=0 e=600 res=1
    r.mapcalc "r = col() < 5 || col() > 595 || row() == 600"; r.to.vect -v r output=v type=area`);
  assert.deepEqual(await outlinesOf(gis, "v", "centroid"), ["1: 597.5 599.5", "0: 299.5 599.5"]);
});

Deno.test("r.to.vect refuses what it cannot make, and says when nothing is there", async () => {
  using gis = await scratch();
  await draw(gis, "r", ["111", "111", "111"]);
  await gis.refuses("r.to.vect r output=v type=line", /row 2, column 2 has 8 neighbours/);
  await gis.refuses("r.to.vect -z r output=v type=area", /-z needs type=point/);
  await gis.refuses("r.to.vect r output=v type=area column=Label", /has a column "Label" already/);
  await gis.exec("g.region w=10 e=12; r.to.vect r output=v type=area");
  assert.match(gis.messages(), /"v" is empty.*g.region raster=r/s);
});
