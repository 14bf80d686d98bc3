// v.to.rast with -t, statistic= and use=fraction, against a clip of each polygon to each cell.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertClose } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";

const sizeOf = (ring) =>
  Math.abs(
    ring.reduce((sum, [x, y], i) => sum + ring.at(i - 1)[0] * y - x * ring.at(i - 1)[1], 0),
  ) / 2;

/** By Sutherland and Hodgman's clipping. */
function sizeWithin(ring, west, south) {
  for (
    const [axis, limit, sign] of [[0, west, 1], [0, west + 1, -1], [1, south, 1], [
      1,
      south + 1,
      -1,
    ]]
  ) {
    ring = ring.flatMap((point, i, all) => {
      const before = all.at(i - 1), [a, b] = [before, point].map((it) => sign * (it[axis] - limit));
      const crossing = before.map((it, k) => it + (point[k] - it) * a / (a - b));
      return [...a * b < 0 ? [crossing] : [], ...b >= 0 ? [point] : []];
    });
  }
  return sizeOf(ring);
}

/** Polygons as lists of rings. Each has its place from 1 as its category, and ten less that as `v`. */
async function putPolygons(gis, polygons, input = "a.geojson") {
  const features = polygons.map((rings, i) => ({
    type: "Feature",
    properties: { v: 9 - i },
    geometry: { type: "Polygon", coordinates: rings.map((ring) => [...ring, ring[0]]) },
  }));
  Deno.writeTextFileSync(gis.file(input), JSON.stringify({ type: "FeatureCollection", features }));
  await gis.exec(`v.in.ogr -o ${input} output=a --overwrite`);
}

const box = (w, s, e, n) => [[w, s], [e, s], [e, n], [w, n]];

Deno.test("touched cells, statistics and shares are those of a clip of each cell", async () => {
  using gis = await scratch("export GRASS_OVERWRITE=1");
  // Halves put many vertices and edges on grid lines and centres. Some lie outside the region.
  const place = fc.oneof(
    fc.integer({ min: -2, max: 16 }).map((it) => it / 2),
    fc.integer({ min: -97, max: 777 }).map((it) => it / 97),
  );
  const triangle = fc.array(fc.tuple(place, place), { minLength: 3, maxLength: 3 }).filter((it) =>
    sizeOf(it) > 0.1
  );
  const holed = (
    ring,
  ) => [
    ring,
    ring.map((_, i) => [0, 1].map((k) => (ring[0][k] + ring[1][k] + ring[2][k] + ring[i][k]) / 4)),
  ];
  const polygon = fc.oneof(triangle.map((it) => [it]), triangle.map(holed));
  const frame = fc.constantFrom([1, 0, 1], [-1, 0, 1], [0.1, 0.7, 0.3], [30, 590010, -30]);
  const check = async (polygons, [width, origin, height]) => {
    const [[w, e], [s, n]] = [width, height].map((size) =>
      [origin, origin + 7 * size].sort((a, b) => a - b)
    );
    await gis.exec(`g.region w=${w} e=${e} s=${s} n=${n} rows=7 cols=7`);
    await putPolygons(
      gis,
      polygons.map((rings) =>
        rings.map((ring) => ring.map(([x, y]) => [origin + x * width, origin + y * height]))
      ),
    );
    const expect = async (options, figure) => {
      await gis.exec(`v.to.rast a output=r ${options} --overwrite`);
      const rows = await gis.rows("r");
      assertClose(
        rows,
        rows.map((cells, row) =>
          cells.map((_, col) => {
            const corner = [width > 0 ? col : 6 - col, height > 0 ? 6 - row : row];
            const met = polygons.map(([shell, hole = []], i) => ({
              v: 9 - i,
              share: sizeWithin(shell, ...corner) - sizeWithin(hole, ...corner),
            }))
              .filter(({ share }) => share > 1e-12);
            return met.length ? figure(met.map(({ v }) => v), met.map(({ share }) => share)) : null;
          })
        ),
      );
    };
    const sum = (values) => values.reduce((a, b) => a + b);
    await expect("-t statistic=count", (values) => values.length);
    await expect("-t attribute_column=v", (values) => values.at(-1));
    await expect("-t attribute_column=v statistic=first", (values) => values[0]);
    await expect("-t attribute_column=v statistic=min", (values) => Math.min(...values));
    await expect("-t attribute_column=v statistic=mean", (values) => sum(values) / values.length);
    await expect("use=fraction statistic=sum", (_, shares) => sum(shares));
    await expect("use=fraction statistic=max", (_, shares) => Math.max(...shares));
  };
  await fc.assert(
    fc.asyncProperty(fc.array(polygon, { minLength: 1, maxLength: 3 }), frame, check),
    { seed: 1, numRuns: trials(12) },
  );
});

Deno.test("an edge on a grid line touches nothing beyond it, and a centre is in one area", async () => {
  using gis = await scratch("g.region w=0 s=0 e=15 n=15 res=1");
  const cellsOf = async (polygons, options = "-t") => {
    await putPolygons(gis, polygons.map((ring) => [ring]));
    await gis.exec(`v.to.rast a output=r ${options} statistic=count --overwrite`);
    const { n, max } = await gis.run("r.univar", { map: "r" });
    return [n, max];
  };
  assert.deepEqual(await cellsOf([box(2.5, 2.5, 12.5, 12.5)]), [121, 1]);
  assert.deepEqual(await cellsOf([box(1, 1, 3, 3)]), [4, 1]);
  assert.deepEqual(await cellsOf([box(0.999, 1.2, 2.5, 2.8)]), [6, 1]);
  assert.deepEqual(
    await cellsOf([box(0.5, 0.5, 4.5, 3.5), box(4.5, 0.5, 6.5, 3.5), box(0.5, 3.5, 6.5, 5.5)], ""),
    [30, 1],
  );
  assert.deepEqual(await cellsOf([box(0, 0, 4, 4), box(3, 3, 5, 5)], ""), [19, 2]);
});

Deno.test("shares add up to the polygons' area across bands, threads and the date line", async () => {
  using gis = await scratch("g.region w=0 s=0 e=1500 n=1500 res=1");
  const [shell, hole] = [
    [[3.3, 7.1], [1490.7, 200.2], [700.9, 1499.5]],
    box(600.25, 500.5, 800, 900.125),
  ];
  await putPolygons(gis, [[shell, hole], [box(700, 100, 710.5, 1000)]]);
  await gis.exec(`v.to.rast a output=one use=fraction statistic=sum nprocs=1
    v.to.rast a output=two use=fraction statistic=sum nprocs=2; v.to.rast a output=union use=fraction
    r.mapcalc "off = isnull(one) != isnull(two) ||| one != two"`);
  const [one, off, union] = await Array.fromAsync(
    ["one", "off", "union"],
    (map) => gis.run("r.univar", { map }),
  );
  assertClose([one.sum, off.max, union.max], [sizeOf(shell) - sizeOf(hole) + 10.5 * 900, 0, 1]);

  using globe = await scratch("", { latLong: true });
  await globe.exec("g.region w=-180 e=180 s=0 n=10 res=10");
  await putPolygons(globe, [[box(175, 0, 187.5, 10)]]);
  await globe.exec("v.to.rast a output=r use=fraction");
  assertClose((await globe.rows("r"))[0], [0.75, ...Array(34).fill(null), 0.5]);
  await globe.exec("g.region s=-90 n=-70 ewres=120");
  await putPolygons(globe, [[[
    [-180, -90],
    [180, -90],
    ...[180, 60, -60, -180].map((x) => [x, -75]),
  ]]]);
  await globe.exec("v.to.rast a output=pole use=fraction");
  assertClose(await globe.rows("pole"), [[0.5, 0.5, 0.5], [1, 1, 1]]);
});

Deno.test("a line counts once in the cell of its bend, and each point counts", async () => {
  using gis = await scratch(`g.region w=0 s=0 e=3 n=3 res=1
    v.in.ascii -n input=- output=a format=standard <<END
L 3 1
0.5 0.5
2.5 0.5
2.5 2.5
1 1
P 1 1
0.2 2.2
1 2
P 1 1
0.7 2.7
1 2
END
    v.to.rast -t a output=r use=val value=1 statistic=sum`);
  assert.deepEqual(await gis.rows("r"), [[2, null, 1], [null, null, 1], [1, 1, 1]]);
  await gis.refuses("v.to.rast a output=s use=dir statistic=mean", /Directions have no statistic/);
  await gis.refuses("v.to.rast a output=s statistic=sum", /needs use= or attribute_column=/);
  await gis.refuses(
    "v.to.rast a output=s statistic=count label_column=cat",
    /label_column= and rgb_column=/,
  );
});
