// What one grid covers of another in a different CRS.
import { offsetIn, partOf } from "../grid/grid_parts.ts";
import { type Bounds, ewResolution, type Grid, isLatLong, nsResolution } from "../grid/region.ts";
import { intersectionOf } from "../grid/region_draft.ts";
import type { PointMap } from "./row_mapper.ts";

/** The two ways between an input's CRS and an output's. */
export interface TwoWayTransform {
  readonly forward: PointMap;
  readonly backward: PointMap;
}

export type Points = readonly [x: Float64Array, y: Float64Array];

const MAX_POINTS_PER_SIDE = 20_000;
const MESH_STEPS = 32;
const BISECTIONS = 36;
/** In degrees. */
const BESIDE_MERIDIAN = 1e-4;
/** In map units. Shifts between datums are less, so it does not matter if the way back takes another. */
const MAX_ROUND_TRIP_GAP = 2000;

/** The box around the image of a grid's outline; none if no point of it has an image. */
export function imageBounds(
  grid: Grid,
  target: Pick<Grid, "projection">,
  transform: TwoWayTransform,
): Bounds | undefined {
  const forward = isLatLong(grid) ? transform.forward : onEarthOnly(transform);
  const probes = joined(outline(grid, grid.cols, grid.rows), mesh(grid));
  const [x, y] = mapped(joined(probes, limb(grid, forward)), forward);
  const box = boxOf([x, y]);
  if (!box || !isLatLong(target)) return box;
  const holds = (longitude: number, { north, south }: Bounds): boolean => {
    const meridian = mesh({ north, south, west: longitude, east: longitude }, 1, 8 * MESH_STEPS);
    const back = mapped(meridian, transform.backward);
    if (isLatLong(grid)) wrapInto(grid, back[0]);
    return countInside(back, grid) > 0;
  };
  const [north, south] = [[90, box.north], [-90, box.south]]
    .map(([pole, reached]) => holds(0, { ...box, north: pole, south: pole }) ? pole : reached);
  if (north > box.north || south < box.south) return { north, south, west: -180, east: 180 };
  // Across the date line, longitudes from 0 to 360 make the narrower box.
  const turned = boxOf([x.map((longitude) => longitude < 0 ? longitude + 360 : longitude), y])!;
  const width = ({ east, west }: Bounds) => east - west;
  if (width(box) <= 180) return box;
  if (width(turned) < 180) return turned;
  const spans = (longitude: number) =>
    holds(longitude - BESIDE_MERIDIAN, box) && holds(BESIDE_MERIDIAN - longitude, box);
  return !spans(180) ? box : spans(0) ? { ...box, west: -180, east: 180 } : turned;
}

/**
 * Gives no image to a point that lies off the Earth, as the corners of a world map do. Some
 * projections put such points anywhere, and they do not come back.
 */
export function onEarthOnly({ forward, backward }: TwoWayTransform): PointMap {
  return (x, y) => {
    const [startX, startY] = [x.slice(), y.slice()];
    forward(x, y);
    const [backX, backY] = mapped([x, y], backward);
    for (let i = 0; i < x.length; i++) {
      const gap = Math.hypot(backX[i] - startX[i], backY[i] - startY[i]);
      if (gap > MAX_ROUND_TRIP_GAP) x[i] = y[i] = NaN;
    }
  };
}

/** Whether a projected grid has points to which only `onEarthOnly` gives no image. */
export function leavesEarth(grid: Grid, transform: TwoWayTransform): boolean {
  const placed = (map: PointMap) => mapped(mesh(grid), map)[0].filter((it) => it === it).length;
  return !isLatLong(grid) && placed(onEarthOnly(transform)) < placed(transform.forward);
}

/** The last points that have an image, on the lines of a mesh that run off the Earth. */
function limb(bounds: Bounds, forward: PointMap): Points {
  const [x, y] = mesh(bounds), [images] = mapped([x, y], forward), side = MESH_STEPS + 1;
  const pairs = Array.from(x.keys()).flatMap((at) =>
    [...(at + 1) % side ? [at + 1] : [], ...at + side < x.length ? [at + side] : []]
      .filter((next) => Number.isNaN(images[at]) !== Number.isNaN(images[next]))
      .map((next) => Number.isNaN(images[at]) ? [next, at] : [at, next])
  );
  const [on, off] = [0, 1].map((end): Points => [
    Float64Array.from(pairs, (pair) => x[pair[end]]),
    Float64Array.from(pairs, (pair) => y[pair[end]]),
  ]);
  for (let step = 0; step < BISECTIONS && pairs.length; step++) {
    const [middleX, middleY] = on.map((axis, k) => axis.map((it, i) => (it + off[k][i]) / 2));
    mapped([middleX, middleY], forward)[0].forEach((image, i) => {
      const end = Number.isNaN(image) ? off : on;
      [end[0][i], end[1][i]] = [middleX[i], middleY[i]];
    });
  }
  return on;
}

/** The cells of `output` that the input reaches, found as GRASS finds them; none if it has none. */
export function cropOutput(
  input: Grid,
  output: Grid,
  transform: TwoWayTransform,
): Grid | undefined {
  const needed = reachedCells(output, input, reversed(transform));
  return needed && reachedCells(widened(needed, input, 2), output, transform);
}

/** The cells of `input` under all of `output`, and `margin` more on each side. */
export function neededCells(
  input: Grid,
  output: Grid,
  transform: TwoWayTransform,
  margin: number,
): Grid | undefined {
  const reached = reachedCells(output, input, reversed(transform), false);
  return reached && widened(reached, input, margin + 1);
}

/** Moves eastings by whole turns round the world to the grid, or as near as can be. */
export function wrapInto(grid: Bounds, x: Float64Array, turn = 360): void {
  const middle = (grid.west + grid.east) / 2;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < grid.west || x[i] >= grid.east) {
      x[i] -= turn * Math.floor((x[i] - middle + turn / 2) / turn);
    }
  }
}

/** The part of `to` under the image of `from`: of its cells' centres, or of its whole area. */
function reachedCells(
  from: Grid,
  to: Grid,
  transform: TwoWayTransform,
  byCentres = true,
): Grid | undefined {
  const source = byCentres ? centresOf(from) : from;
  const forward = leavesEarth(from, transform) ? onEarthOnly(transform) : transform.forward;
  const steps = byCentres ? [from.cols - 1, from.rows - 1] : [1000, 1000];
  const images = mapped(
    joined(joined(outline(source, steps[0], steps[1]), mesh(source)), limb(source, forward)),
    forward,
  );
  if (isLatLong(to)) wrapInto(to, images[0]);
  // An outline's image need not enclose the image, as at a pole, so `to` is also taken back.
  const centres = centresOf(to);
  const covered = (probes: Points, bounds: Bounds): Points => {
    const back = mapped(probes, transform.backward);
    if (isLatLong(from)) wrapInto(from, back[0]);
    const [x, y] = probes.map((axis) => axis.filter((_, i) => isInside(back, i, bounds)));
    return [x, y];
  };
  const inner = covered(joined(outline(centres, 256, 256), mesh(centres)), source);
  const box = boxOf(joined(joined(images, inner), covered(sideMiddles(centres), from)));
  if (!box) return undefined;
  const { north, south, east, west } = intersectionOf([box, to]);
  if (north < south || east < west) return undefined;
  const col = (x: number) => Math.min(to.cols - 1, Math.floor((x - to.west) / ewResolution(to)));
  const row = (y: number) => Math.min(to.rows - 1, Math.floor((to.north - y) / nsResolution(to)));
  return partOf(to, col(west), row(north), col(east) + 1, row(south) + 1);
}

function widened(part: Grid, whole: Grid, cells: number): Grid {
  const [col, row] = offsetIn(whole, part);
  return partOf(
    whole,
    Math.max(0, col - cells),
    Math.max(0, row - cells),
    Math.min(whole.cols, col + part.cols + cells),
    Math.min(whole.rows, row + part.rows + cells),
  );
}

export function reversed({ forward, backward }: TwoWayTransform): TwoWayTransform {
  return { forward: backward, backward: forward };
}

function centresOf(grid: Grid): Bounds {
  const [dx, dy] = [ewResolution(grid) / 2, nsResolution(grid) / 2];
  return {
    north: grid.north - dy,
    south: grid.south + dy,
    west: grid.west + dx,
    east: grid.east - dx,
  };
}

function outline(bounds: Bounds, colSteps: number, rowSteps: number): Points {
  const [across, down] = [colSteps, rowSteps]
    .map((steps) => Math.max(1, Math.min(steps, MAX_POINTS_PER_SIDE)));
  return joined(mesh(bounds, across, 1), mesh(bounds, 1, down));
}

/** Points on even lines over the bounds, row by row. */
export function mesh(
  { north, south, east, west }: Bounds,
  across = MESH_STEPS,
  down = MESH_STEPS,
): Points {
  const x = new Float64Array((across + 1) * (down + 1));
  return [
    x.map((_, i) => west + (east - west) * (i % (across + 1)) / across),
    x.map((_, i) => south + (north - south) * Math.floor(i / (across + 1)) / down),
  ];
}

function sideMiddles({ north, south, east, west }: Bounds): Points {
  const [x, y] = [(west + east) / 2, (north + south) / 2];
  return [Float64Array.of(west, east, x, x), Float64Array.of(y, y, south, north)];
}

function joined(a: Points, b: Points): Points {
  return [new Float64Array([...a[0], ...b[0]]), new Float64Array([...a[1], ...b[1]])];
}

function mapped([x, y]: Points, map: PointMap): Points {
  const copy = [x.slice(), y.slice()] as const;
  map(...copy);
  return copy;
}

function isInside([x, y]: Points, i: number, { north, south, east, west }: Bounds): boolean {
  return x[i] >= west && x[i] <= east && y[i] >= south && y[i] <= north;
}

function countInside(points: Points, bounds: Bounds): number {
  return points[0].filter((_, i) => isInside(points, i, bounds)).length;
}

function boxOf(points: Points): Bounds | undefined {
  const [x, y] = points.map((axis) => axis.filter((value) => value === value).sort());
  return x.length ? { west: x[0], east: x.at(-1)!, south: y[0], north: y.at(-1)! } : undefined;
}
