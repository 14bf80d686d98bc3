import assert from "node:assert/strict";
import * as fc from "fast-check";
import { traceIsosurface } from "../../../src/analysis/volume/isosurface.ts";
import { assertClose } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";

Deno.test("each edge of a surface is run once each way, whatever ties, nulls and infinities there are", async () => {
  const grid = {
    west: 0,
    east: 8,
    south: 0,
    north: 3,
    bottom: -3,
    top: 0,
    rows: 3,
    cols: 4,
    depths: 3,
  };
  const value = fc.constantFrom(-2, -1, 0, 0.5, 3, NaN, Infinity, -Infinity);
  const check = async (values) => {
    const [edges, points] = [new Map(), []];
    const volume = await traceIsosurface(
      { checkpoint() {} },
      grid,
      (depth) => values.slice(12 * depth, 12 * depth + 12),
      {
        add(added, triangles) {
          points.push(...added);
          triangles.forEach((from, i) => {
            const edge = `${from} ${triangles[i % 3 === 2 ? i - 2 : i + 1]}`;
            edges.set(edge, (edges.get(edge) ?? 0) + 1);
          });
        },
      },
    );
    for (const [edge, count] of edges) {
      assert.deepEqual([count, edges.get(edge.split(" ").reverse().join(" "))], [1, 1]);
    }
    assert.ok(points.every((it, i) => it >= [0, 0, -3][i % 3] && it <= [8, 3, 0][i % 3]));
    assert.equal(volume > 0, values.some((it) => it >= 0));
  };
  const values = fc.array(value, { minLength: 36, maxLength: 36 }).map((it) =>
    Float64Array.from(it)
  );
  await fc.assert(fc.asyncProperty(values, check), { seed: 1, numRuns: 100 });
});

Deno.test("balls enclose their volumes, and a level that has no surface is named", async () => {
  using gis = await scratch(`g.region w=500000 e=500060 s=0 n=60 res3=2 b=0 t=60 tbres=1.5
    r3.mapcalc "far = sqrt((x() - 500030)^2 + (y() - 31)^2 + (z() - 29)^2)"`);
  const request = { input: "far", level: [20, 27, -1], output: "a.vtp", flags: "b" };
  const { surfaces } = await gis.run("r3.out.isosurface", request);
  assertClose(
    surfaces.map(({ volume }) => volume),
    [20, 27, 0].map((r) => 4 / 3 * Math.PI * r ** 3),
    0.01,
  );
  assert.match(gis.messages(), /Level -1 is outside the values of "far"/);
  await gis.refuses("r3.out.isosurface far level=99 output=b.glb", /no surface at any level/);
  await gis.refuses("r3.out.isosurface far level=9 output=b.stl", /\.vtp, \.vtk or \.glb/);
});
