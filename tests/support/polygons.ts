import * as fc from "fast-check";
import { openVector } from "../../src/store/vector/vector_map.ts";

/** A simple ring: its corners go round a centre, less than half a turn apart. */
export const starPolygon = fc.tuple(
  fc.nat(60),
  fc.nat(60),
  fc.array(fc.integer({ min: 5, max: 40 }), { minLength: 3, maxLength: 12 }),
).map(([x, y, radii]) =>
  radii.map((radius, i) => {
    const angle = 2 * Math.PI * i / radii.length;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  })
);

/** The area of a simple ring. */
export function shoelace(ring) {
  const [x0, y0] = ring[0];
  return Math.abs(ring.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = ring[(i + 1) % ring.length];
    return sum + (x - x0) * (nextY - y0) - (nextX - x0) * (y - y0);
  }, 0)) / 2;
}

export const polygon = (...rings) => ({
  type: "Polygon",
  coordinates: rings.map((ring) => [...ring, ring[0]]),
});

export const square = (w, s, e, n) => polygon([[w, s], [e, s], [e, n], [w, n]]);

/** Writes pairs of geometry and properties as GeoJSON in the working folder. */
export function writeGeoJson(gis, name, pairs) {
  const features = pairs.map(([geometry, properties = {}]) => ({
    type: "Feature",
    properties,
    geometry,
  }));
  Deno.writeTextFileSync(gis.file(name), JSON.stringify({ type: "FeatureCollection", features }));
}

/** The rows of a map's table, and the names of its columns. */
export function tableOf(gis, map, layer = 1) {
  return gis.look((store) => {
    const table = openVector(store, map).table(layer);
    return { columns: table.columns().map(({ name }) => name), rows: [...table.select(["*"])] };
  });
}

/** For each area, its categories as `layer/category` and its size, sorted. */
export async function areasOf(gis, map) {
  const areas = await Array.fromAsync(gis.areas(map));
  return areas.map(({ categories, rings }) => {
    const [outer, ...holes] = rings.map(({ x, y }) =>
      shoelace(Array.from(x, (it, i) => [it, y[i]]))
    );
    return [categories.map((it) => it.join("/")).join(" "), holes.reduce((a, b) => a - b, outer)];
  }).sort();
}

/** Each feature of a type, as its vertices. */
export async function pathsOf(gis, map, type = "line") {
  return (await Array.fromAsync(gis.features(map))).filter((it) => it.type === type)
    .map(({ x, y, z }) => Array.from(x, (it, i) => z ? [it, y[i], z[i]] : [it, y[i]]));
}

export const point = (...coordinates) => ({ type: "Point", coordinates });

export const line = (...coordinates) => ({ type: "LineString", coordinates });
