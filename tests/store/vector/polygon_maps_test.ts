// Random maps of bent four-sided cells that share their edges, with holes and islands nested in them.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { areasOf, shoelace } from "../../support/polygons.ts";
import { scratch } from "../../support/scratch.ts";
import { line, point } from "../../support/vectors.ts";
import { trials } from "../../support/trials.ts";

const numRuns = trials(25);
const [SIDE, MAX_CELLS_PER_SIDE] = [100, 4];

const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const nudge = fc.integer({ min: -10, max: 10 });
const MAPS = fc.record({
  cols: fc.integer({ min: 1, max: MAX_CELLS_PER_SIDE }),
  rows: fc.integer({ min: 1, max: MAX_CELLS_PER_SIDE }),
  origin: fc.constantFrom(0, -200, 4_900_000),
  nudges: exactly(fc.tuple(nudge, nudge), (2 * MAX_CELLS_PER_SIDE + 1) ** 2),
  /** For each cell, the category of it and of each square nested in it; null makes a hole. */
  nests: exactly(
    fc.array(fc.option(fc.nat(5), { freq: 4 }), { minLength: 1, maxLength: 4 }),
    MAX_CELLS_PER_SIDE ** 2,
  ),
  order: exactly(fc.nat(), 97),
});

/** The features in a random order and direction, and each labelled area's category and size. */
function build({ cols, rows, origin, nudges, nests, order }) {
  const vertex = ([i, j]) => {
    const [dx, dy] = nudges[i * (2 * MAX_CELLS_PER_SIDE + 1) + j];
    return [origin + i * SIDE / 2 + dx, origin + j * SIDE / 2 + dy];
  };
  const edges = new Map(), features = [], expected = [];
  for (let cell = 0; cell < cols * rows; cell++) {
    const [i, j] = [2 * (cell % cols), 2 * Math.floor(cell / cols)];
    const around = [[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1], [0, 0]]
      .map(([di, dj]) => [i + di, j + dj]);
    for (const at of [0, 2, 4, 6]) {
      edges.set(`${around[at + 1]}`, around.slice(at, at + 3).map(vertex));
    }
    const [x, y] = [origin + (i + 1) * SIDE / 2, origin + (j + 1) * SIDE / 2];
    const reachOf = (depth) => 40 - 10 * depth;
    const sizeOf = (depth) =>
      depth === 0
        ? shoelace(around.map(vertex))
        : depth < nests[cell].length
        ? 4 * reachOf(depth) ** 2
        : 0;
    nests[cell].forEach((category, depth) => {
      const reach = reachOf(depth);
      const square = [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]];
      if (depth) {
        edges.set(`${cell}/${depth}`, square.map(([a, b]) => [x + a * reach, y + b * reach]));
      }
      if (category === null) return;
      features.push(point(x + reach - 5, y, { type: "centroid", categories: [[1, category]] }));
      expected.push([`1/${category}`, sizeOf(depth) - sizeOf(depth + 1)]);
    });
  }
  const draw = (index) => order[index % order.length];
  for (const path of edges.values()) {
    features.push(line(draw(features.length) % 2 ? path : path.toReversed(), { type: "boundary" }));
  }
  const shuffled = [...features.keys()].sort((a, b) => draw(a + 1) - draw(b + 1));
  return { features: shuffled.map((index) => features[index]), expected: expected.sort() };
}

function totalsOf(areas) {
  const totals = {};
  for (const [category, size] of areas) totals[category] = (totals[category] ?? 0) + size;
  return totals;
}

Deno.test("a polygon map reads back with the same areas and categories", async () => {
  using gis = await scratch("g.undo limit=0");
  await fc.assert(
    fc.asyncProperty(MAPS, async (plan) => {
      const { features, expected } = build(plan);
      await gis.writeVector("m", features, { overwrite: true });
      assert.deepEqual(await areasOf(gis, "m"), expected);
      Deno.removeSync(`${gis.path}/vector/m/topo`);
      assert.deepEqual(await areasOf(gis, "m"), expected);
      const { rows } = await gis.run("v.to.db", { map: "m", option: "area", flags: "p" });
      assert.deepEqual(
        totalsOf(rows.map((it) => [`1/${it.category}`, it.values[0]])),
        totalsOf(expected),
      );
    }),
    { seed: 31, numRuns },
  );
});

Deno.test("extracting keeps each chosen area, and dissolving keeps each category's size", async () => {
  using gis = await scratch("g.undo limit=0");
  await fc.assert(
    fc.asyncProperty(MAPS, async (plan) => {
      const { features, expected } = build(plan);
      await gis.writeVector("m", features, { overwrite: true });
      await gis.exec(
        "v.extract m cats=0-3 output=some --o; v.extract -d m cats=0-3 output=joined --o",
      );
      const chosen = expected.filter(([category]) => category <= "1/3");
      assert.deepEqual(await areasOf(gis, "some"), chosen);
      assert.deepEqual(totalsOf(await areasOf(gis, "joined")), totalsOf(chosen));
    }),
    { seed: 32, numRuns },
  );
});
