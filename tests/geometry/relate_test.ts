// Exact relations, against GEOS.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Figure } from "../../src/geometry/relate/figure.ts";
import { relate } from "../../src/geometry/relate/matrix.ts";
import { PREDICATES } from "../../src/geometry/relate/predicates.ts";
import * as geos from "../support/geos.ts";
import { trials } from "../support/trials.ts";

const COMPASS = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];
const closed = (ring) => [...ring, ring[0]];
const place = fc.tuple(fc.nat(6), fc.nat(6));
const around = ([x, y], radii) =>
  closed(COMPASS.map(([dx, dy], i) => [x + dx * radii[i], y + dy * radii[i]]));
const radii = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 8, maxLength: 8 });
const turn = ([a, b, c]) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** On so small a lattice, most pairs touch or run along each other. */
const shape = fc.oneof(
  place.map((it) => ({ dimension: 0, paths: [[it]] })),
  fc.tuple(fc.uniqueArray(place, { minLength: 2, maxLength: 5, selector: String }), fc.boolean())
    .map(([path, isLoop]) => ({ dimension: 1, paths: [isLoop ? closed(path) : path] })),
  fc.tuple(place, place, place).filter(turn).map((it) => ({ dimension: 2, paths: [closed(it)] })),
  fc.tuple(place, radii(1, 3)).map((it) => ({ dimension: 2, paths: [around(...it)] })),
  fc.tuple(place, radii(3, 4), radii(1, 2))
    .map(([at, outer, inner]) => ({ dimension: 2, paths: [around(at, outer), around(at, inner)] })),
);

const mapped = ({ dimension, paths }, change) => ({ dimension, paths: paths.map(change) });

/** None of these changes a relation. The last is long enough to be indexed. */
const DISGUISES = [
  (path) => path,
  (path) => path.map(([x, y]) => [-x, y]),
  (path) => path.map(([x, y]) => [y, x]).reverse(),
  (path) => path.map(([x, y]) => [638000 + x / 2 ** 20, 4921000 + y / 2 ** 20]),
  (path) => path.flatMap((it) => [it, it]),
  (path) =>
    path.flatMap(([x, y], i) => {
      const [toX, toY] = path[i + 1] ?? [x, y];
      return Array.from({ length: 32 }, (_, k) => [x + (toX - x) * k / 32, y + (toY - y) * k / 32]);
    }),
];

function figureOf({ dimension, paths }) {
  const figure = new Figure().clear(dimension);
  for (const path of paths) figure.addPath(path.map(([x]) => x), path.map(([, y]) => y));
  return figure;
}

function wkt({ dimension, paths }) {
  const lists = paths.map((path) => `(${path.map((it) => it.join(" "))})`);
  return [`POINT ${lists}`, `LINESTRING ${lists}`, `POLYGON (${lists})`][dimension];
}

const matrixOf = (a, b) => relate(figureOf(a), figureOf(b)).map((it) => it < 0 ? "F" : it).join("");

/** The definitions of Simple Features. */
function relationsOf(matrix, a, b) {
  return {
    intersects: !/^FF.FF/.test(matrix),
    within: /^\d.F..F/.test(matrix),
    contains: /^\d.....FF/.test(matrix),
    equals: /^\d.F..FFF/.test(matrix),
    touches: /^F(\d|..\d|...\d)/.test(matrix),
    crosses: (a < b ? /^\d.\d/ : a > b ? /^\d.....\d/ : /^0/).test(matrix) && a + b > 0,
    overlaps: a === b && (a === 1 ? /^1.\d...\d/ : /^\d.\d...\d/).test(matrix),
  };
}

/** GEOS rounds the place where a line crosses itself, so it gets a lattice on which that is exact. */
function withWholeCrossings(...shapes) {
  const steps = shapes.flatMap(({ paths }) => paths)
    .flatMap((path) => path.slice(1).map(([x, y], i) => [x - path[i][0], y - path[i][1]]));
  const gcd = (a, b) => b ? gcd(b, a % b) : a;
  let scale = 1;
  for (const one of steps) {
    for (const other of steps) {
      const size = Math.abs(turn([[0, 0], one, other])) || 1;
      scale *= size / gcd(scale, size);
      if (scale > 2 ** 24) return shapes;
    }
  }
  return shapes.map((it) => mapped(it, (path) => path.map(([x, y]) => [x * scale, y * scale])));
}

Deno.test("matrices and predicates are those of GEOS, mirrored, shifted and with extra vertices", async () => {
  const pair = fc.oneof(
    { weight: 9, arbitrary: fc.tuple(shape, shape) },
    shape.map((it) => [it, it]),
  );
  await fc.assert(
    fc.property(pair, ([a, b]) => {
      const expected = geos.relate(...withWholeCrossings(a, b).map(wkt));
      for (const disguise of DISGUISES) {
        const [one, other] = [a, b].map((it) => mapped(it, disguise));
        assert.equal(matrixOf(one, other), expected, `${wkt(a)} and ${wkt(b)}`);
        for (
          const [name, holds] of Object.entries(relationsOf(expected, a.dimension, b.dimension))
        ) {
          assert.equal(PREDICATES[name](figureOf(one), figureOf(other)), holds, name);
        }
      }
    }),
    { seed: 1, numRuns: trials(800) },
  );
});

Deno.test("a point that misses an edge by the last bit is not on it", () => {
  const triangle = { dimension: 2, paths: [closed([[-12, -12], [24, 24], [24, -12]])] };
  const at = (y) => matrixOf({ dimension: 0, paths: [[[0.5, y]]] }, triangle).slice(0, 3);
  assert.deepEqual([0.5 - 2 ** -54, 0.5, 0.5 + 2 ** -53].map(at), ["0FF", "F0F", "FF0"]);
});

Deno.test("a ring that crosses itself is its two lobes, and a line of no length is a point", async () => {
  const bowTie = { dimension: 2, paths: [closed([[0, 0], [6, 6], [6, 0], [0, 6]])] };
  const lobes = "MULTIPOLYGON (((0 0, 3 3, 0 6, 0 0)), ((6 6, 6 0, 3 3, 6 6)))";
  assert.equal(matrixOf(bowTie, bowTie), "2FFF1FFF2");
  await fc.assert(
    fc.property(
      shape,
      (it) => assert.equal(matrixOf(it, bowTie), geos.relate(wkt(it), lobes), wkt(it)),
    ),
    { seed: 1, numRuns: trials(500) },
  );
  assert.equal(matrixOf({ dimension: 1, paths: [[[1, 3], [1, 3]]] }, bowTie), "0FFFFF212");
});
