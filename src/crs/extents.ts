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

type Points = readonly [x: Float64Array, y: Float64Array];

const MAX_POINTS_PER_SIDE = 20_000;
const MESH_STEPS = 32;

/** The box around the image of a grid's outline; none if no point of it has an image. */
export function imageBounds(
  grid: Grid,
  target: Pick<Grid, "projection">,
  transform: TwoWayTransform,
): Bounds | undefined {
  const [x, y] = mapped(joined(outline(grid, grid.cols, grid.rows), mesh(grid)), transform.forward);
  if (!isLatLong(target)) return boxOf([x, y]);
  const box = boxOf([x, y]);
  if (!box) return undefined;
  const holdsPole = (latitude: number) =>
    countInside(mapped([Float64Array.of(0), Float64Array.of(latitude)], transform.backward), grid) >
      0;
  const [north, south] = [holdsPole(90) ? 90 : box.north, holdsPole(-90) ? -90 : box.south];
  if (north > box.north || south < box.south) return { north, south, west: -180, east: 180 };
  // Across the date line, longitudes from 0 to 360 make the narrower box.
  const turned = boxOf([x.map((longitude) => longitude < 0 ? longitude + 360 : longitude), y])!;
  const width = ({ east, west }: Bounds) => east - west;
  return width(box) > 180 && width(turned) < 180 ? turned : box;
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

/** Moves longitudes by whole turns to the grid, or as near as can be. */
export function wrapInto(grid: Bounds, x: Float64Array): void {
  const middle = (grid.west + grid.east) / 2;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < grid.west || x[i] >= grid.east) {
      x[i] -= 360 * Math.floor((x[i] - middle + 180) / 360);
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
  const steps = byCentres ? [from.cols - 1, from.rows - 1] : [1000, 1000];
  const images = mapped(
    joined(outline(source, steps[0], steps[1]), mesh(source)),
    transform.forward,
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

function reversed({ forward, backward }: TwoWayTransform): TwoWayTransform {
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

function mesh(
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
