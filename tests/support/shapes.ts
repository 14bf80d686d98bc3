// Random geometry for property tests, and maps as WKT. A ring is a list of [x, y], not closed.
import assert from "node:assert/strict";
import * as fc from "fast-check";

/** Mirrors, turns and shifts to UTM's magnitudes, none of which changes a length. */
export const placing = fc.tuple(
  fc.constantFrom(1, -1),
  fc.constantFrom(0, 0, 0.7),
  fc.constantFrom([0, 0], [-40.1, 0.3], [612345.678, 4923456.789]),
).map(([mirror, angle, [east, north]]) => {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const place = ([x, y]) => [east + mirror * x * cos - y * sin, north + mirror * x * sin + y * cos];
  return Object.assign(place, { [fc.toStringMethod]: () => `${[mirror, angle, east, north]}` });
});

/** On a coarse lattice, so that vertices repeat, line up and touch. */
export const latticePoint = fc.tuple(fc.nat(8), fc.nat(8)).map((it) => it.map((n) => 10 * n));

export const latticePath = fc.array(latticePoint, { minLength: 2, maxLength: 7 });

export const latticeBox = fc.tuple(latticePoint, fc.nat(4), fc.nat(4)).map(([[x, y], w, h]) => {
  const [east, north] = [x + 10 * w + 10, y + 10 * h + 10];
  return [[x, y], [east, y], [east, north], [x, north]];
});

/** A polygon for `writeVector`. */
export function area(rings, rest = {}) {
  const closed = rings.map((ring) => [...ring, ring[0]]);
  return {
    rings: closed.map((ring) => ({ x: ring.map(([x]) => x), y: ring.map(([, y]) => y) })),
    ...rest,
  };
}

const listed = ({ x, y }) => `(${Array.from(x, (east, i) => `${east} ${y[i]}`).join(", ")})`;

/** Of a line or a polygon, as `writeVector` takes them and `features` and `areas` give them. */
export function wktOf(shape) {
  return shape.rings ? `POLYGON (${shape.rings.map(listed)})` : `LINESTRING ${listed(shape)}`;
}

export function assertNear(actual, expected, tolerance = 1e-5) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}

/** Asserts that `v.build -e` finds nothing wrong. */
export async function assertSound(gis, map) {
  const { primitives: _, areas: __, islands: ___, ...faults } = await gis.run("v.build", {
    map,
    flags: "e",
  });
  assert.deepEqual(Object.entries(faults).filter(([, count]) => count !== 0), []);
}
