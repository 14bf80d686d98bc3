import assert from "node:assert/strict";
import { PlanarSpline, stretchOf } from "../../../src/analysis/terrain/surfaces/planar_spline.ts";
import { SamplesBuilder } from "../../../src/analysis/terrain/surfaces/samples.ts";
import { assertClose, tableOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { putPoints, scatter } from "../../support/surfaces.ts";
import { trials } from "../../support/trials.ts";

const hills = (x, y) => 20 * Math.sin(x / 17) * Math.cos(y / 23);
const rough = (x, y, random) => hills(x, y) + 5 * random();

function fitted(points, stretch, smoothingOf = (_) => 0) {
  const [builder, spline] = [new SamplesBuilder(), new PlanarSpline()];
  const chosen = points.map(([x, y, z]) => builder.add(x, y, z, smoothingOf(x)));
  spline.fit(builder.finish(), chosen, stretch);
  return spline;
}

Deno.test("the basis is the exponential integral plus the logarithm, at any distance", () => {
  // Through 0 at the origin and 1 far away, the spline is (1 + (K(near) - K(far)) / K(apart)) / 2.
  // E1 is from Abramowitz and Stegun's table 5.1.
  const E1 = [[0.25, 1.0442826344], [1, 0.2193839344], [4, 0.0037793524], [100, 0], [1e12, 0]];
  const spline = fitted([[0, 0, 0], [1e9, 0, 1]], stretchOf(2));
  const apart = Math.log(1e18) + 0.5772156649;
  for (const [square, integral] of E1) {
    const basis = 2 * apart * spline.valueAt(0, Math.sqrt(square));
    assertClose(
      basis,
      integral + Math.log(square) + 0.5772156649 - Math.log1p(square / 1e18),
      1e-6,
    );
  }
});

Deno.test("a spline's derivatives are those of its values, also with anisotropy", () => {
  for (let seed = 1; seed <= trials(4); seed++) {
    const stretch = stretchOf(0.1 * seed, 40 * seed, 0.4 * seed), h = 1e-2;
    const points = scatter(40, 100, rough, seed), spline = fitted(points, stretch, () => 0.1);
    for (const [x, y] of [points[0], ...scatter(10, 120, hills, 99)]) {
      const at = (i, j) => spline.valueAt(x + i * h, y + j * h), found = spline.partialsAt(x, y);
      assertClose([found.x, found.y, found.xx, found.yy, found.xy], [
        (at(1, 0) - at(-1, 0)) / (2 * h),
        (at(0, 1) - at(0, -1)) / (2 * h),
        (at(1, 0) - 2 * at(0, 0) + at(-1, 0)) / h ** 2,
        (at(0, 1) - 2 * at(0, 0) + at(0, -1)) / h ** 2,
        (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * h ** 2),
      ], 1e-5);
    }
  }
});

Deno.test("deviations and cross-validation equal the misses of splines with and without a point", () => {
  const points = scatter(25, 100, rough), stretch = stretchOf(0.2), smoothingOf = (x) => x / 200;
  const spline = fitted(points, stretch, smoothingOf);
  points.forEach(([x, y, z], i) => {
    assertClose(spline.deviationAt(i, false), spline.valueAt(x, y) - z);
    const without = fitted(points.toSpliced(i, 1), stretch, smoothingOf);
    assertClose(spline.deviationAt(i, true), without.valueAt(x, y) - z);
  });
});

Deno.test("with no smoothing the surface passes through its points, in every segment", async () => {
  using gis = await scratch("g.region w=0 e=100 s=0 n=100 res=2");
  const centre = (value) => 2 * Math.floor(value / 2) + 1;
  const points = scatter(300, 100, rough).map(([x, y]) => [centre(x), centre(y)])
    .map(([x, y]) => [x, y, hills(x, y) + x * y % 7]);
  await putPoints(gis, "spots", points);
  await gis.exec("v.surf.rst spots zcolumn=z elevation=e smooth=0 segmax=15 npmin=50 deviations=d");
  const rows = await gis.rows("e");
  for (const [x, y, z] of points) assertClose(rows[(99 - y) / 2][(x - 1) / 2], z, 1e-6);
  const deviations = tableOf(gis, "d").slice(1).map((row) => row[1]);
  assert.deepEqual(deviations, Array(new Set(points.map(String)).size).fill(0));
});

Deno.test("inverse distance weighting equals a search of all points", async () => {
  using gis = await scratch("g.region w=0 e=100 s=0 n=100 ewres=4 nsres=2.5");
  // Whole coordinates make ties, and the cluster makes crowded cells.
  const points = [...scatter(120, 99, rough), ...scatter(60, 8, rough, 7)]
    .map(([x, y, z]) => [Math.floor(x), Math.floor(y) + 1, z]);
  await putPoints(gis, "spots", points);
  for (const [npoints, power] of [[1, 2], [5, 2], [12, 0.5], [150, 3], [500, 1]]) {
    for (const flag of ["-n", ""]) {
      await gis.exec(
        `v.surf.idw ${flag} spots column=z out=w npoints=${npoints} power=${power} --o`,
      );
      const expected = Array.from({ length: 40 * 25 }, (_, cell) => {
        const [row, col] = [Math.floor(cell / 25), cell % 25];
        let near = points.map(([x, y, z]) => {
          const [down, across] = [Math.floor((100 - y) / 2.5) - row, Math.floor(x / 4) - col];
          const square = (x - 4 * col - 2) ** 2 + (y - 98.75 + 2.5 * row) ** 2;
          return { z, square, ring: Math.sqrt((2.5 * down) ** 2 + (4 * across) ** 2) / 4 };
        });
        const own = near.filter(({ ring }) => ring === 0), count = Math.min(npoints, near.length);
        if (!flag && own.length >= count) {
          return own.reduce((sum, { z }) => sum + z, 0) / own.length;
        }
        const last = Math.floor(Float64Array.from(near, ({ ring }) => ring).sort()[count - 1]);
        if (!flag) near = near.filter(({ ring }) => ring < last + 1);
        near = near.sort((a, b) => a.square - b.square).slice(0, count);
        const weightOf = ({ square }) => square ** (-power / 2);
        return near.reduce((sum, it) => sum + it.z * weightOf(it), 0) /
          near.reduce((sum, it) => sum + weightOf(it), 0);
      });
      assertClose(await gis.rows("w"), expected);
    }
  }
});

Deno.test("surfaces are the same for any threads and memory", async () => {
  using gis = await scratch("g.region w=0 e=100 s=0 n=100 rows=750 cols=750");
  await putPoints(gis, "spots", scatter(200, 100, rough));
  await gis.exec('r.mapcalc "holed = if(row() % 190 < 4 && col() % 200 < 5, null(), x() * y())"');
  for (const [name, nprocs, memory] of [["a", 1, 500], ["b", 3, 8]]) {
    await gis.exec(`
      v.surf.rst spots zcolumn=z elevation=e${name} segmax=10 npmin=30 nprocs=${nprocs} memory=${memory}
      v.surf.idw spots column=z output=w${name} npoints=4 nprocs=${nprocs}
      r.fillnulls holed output=r${name} memory=${memory}`);
  }
  for (const map of "ewr") {
    const [a, b] = [await gis.readRaster(`${map}a`), await gis.readRaster(`${map}b`)];
    assert.ok(a.cells.every((cell, i) => cell === b.cells[i]), map);
  }
});
