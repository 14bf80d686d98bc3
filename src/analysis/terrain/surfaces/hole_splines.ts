// Fills each group of holes with a spline with tension through the cells around it.
import { NumberList } from "../../../base/lists.ts";
import { drain, eachRow, Wave } from "../../../engine/grid_walks.ts";
import {
  type Bounds,
  contains,
  ewResolution,
  type Grid,
  nsResolution,
} from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { FILLED, GROUPED, HOLE, type HoleGrid, MASKED, NEAR_HOLE } from "./hole_grid.ts";
import { PlanarSpline } from "./planar_spline.ts";
import { QuadtreeBuilder } from "./quadtree.ts";
import { eachCellOf, overlapOf, type Rectangle, tilesOf, widened } from "./rectangles.ts";
import { fitSegment, planSpline, type SplineSettings } from "./segmented_spline.ts";

export interface HoleSettings extends SplineSettings {
  readonly smooth: number;
  /** The width of the ring of cells around a hole. */
  readonly edge: number;
}

/** Holes whose rings touch, with their rings' cells as `row * cols + col`. */
interface Group {
  readonly box: Rectangle;
  readonly holeCount: number;
  readonly ring: Uint32Array;
}

/** So that a cell at a whole number of cells from a hole is in its ring. */
const RING_SLACK = 0.01;
const PIECE_SIDE = 256;
/** North, west, south and east, among the sides of `around`. */
const STRAIGHT_SIDES = [1, 3, 5, 7];

export async function fillWithSplines(
  { work, log }: Pick<IoContext, "work" | "log">,
  holes: HoleGrid,
  settings: HoleSettings,
): Promise<void> {
  await markRings(work, holes, settings.edge);
  const { state } = holes.fields, total = holes.counts.holes, spline = new PlanarSpline();
  const progress = () => work.checkpoint(total - holes.counts.holes, total);
  let hasSteps = false;
  for (let row = 0; row < holes.rows; row++) {
    for (let col = 0; col < holes.cols; col++) {
      if ((state[holes.at(row, col)] & (HOLE | GROUPED)) !== HOLE) continue;
      const group = await groupAt(work, holes, row, col);
      await fillGroup(holes, group, settings, spline, progress);
      hasSteps ||= isWide(group, settings);
    }
    await progress();
  }
  if (hasSteps) {
    log.warn("A hole is too wide for one spline, and may show steps. method=bicubic makes none.");
  }
}

/** Whether no segment's window sees the whole ring, and the group is more hole than ring. */
function isWide({ ring, holeCount }: Group, { npmin }: HoleSettings): boolean {
  return ring.length >= 2 * npmin && holeCount > ring.length;
}

/** As r.grow does, it measures in sides of a square of a cell's area. */
async function markRings(work: Work, holes: HoleGrid, edge: number): Promise<void> {
  const { rows, cols, grid, fields: { state } } = holes, near = new Int32Array(8);
  const shape = Math.sqrt(ewResolution(grid) / nsResolution(grid)), radius = edge + RING_SLACK;
  const reach = Math.floor(radius * shape);
  await eachRow(work, holes, (row) => {
    for (let col = 0; col < cols; col++) {
      if (!(state[holes.at(row, col)] & HOLE)) continue;
      state[holes.around(row, col, near)] |= NEAR_HOLE;
      if (STRAIGHT_SIDES.every((side) => near[side] < 0 || state[near[side]] & HOLE)) continue;
      for (let r = Math.max(0, row - reach); r <= Math.min(rows - 1, row + reach); r++) {
        const across = Math.floor(Math.sqrt(radius ** 2 - ((r - row) / shape) ** 2) / shape);
        for (let c = Math.max(0, col - across); c <= Math.min(cols - 1, col + across); c++) {
          const place = holes.at(r, c);
          if (state[place] !== MASKED) state[place] |= NEAR_HOLE;
        }
      }
    }
  });
}

async function groupAt(work: Work, holes: HoleGrid, row: number, col: number): Promise<Group> {
  const { cols, fields: { value, state } } = holes, near = new Int32Array(8);
  const [wave, ring] = [new Wave(cols), new NumberList<Uint32Array>(Uint32Array)];
  let [top, bottom, left, right, holeCount] = [row, row, col, col, 0];
  state[holes.at(row, col)] |= GROUPED;
  wave.add(row, col);
  await drain(work, holes, wave, (row, col) => {
    const place = holes.around(row, col, near);
    if (state[place] & HOLE) {
      holeCount++;
      top = Math.min(top, row), bottom = Math.max(bottom, row);
      left = Math.min(left, col), right = Math.max(right, col);
    } else if (Number.isFinite(value[place])) ring.push(row * cols + col);
    for (const side of STRAIGHT_SIDES) {
      if (near[side] < 0 || (state[near[side]] & (NEAR_HOLE | GROUPED)) !== NEAR_HOLE) continue;
      state[near[side]] |= GROUPED;
      wave.add(row, col, side);
    }
  });
  return {
    box: { firstRow: top, rowCount: bottom - top + 1, firstCol: left, colCount: right - left + 1 },
    holeCount,
    ring: ring.view(),
  };
}

async function fillGroup(
  holes: HoleGrid,
  { box, ring }: Group,
  settings: HoleSettings,
  spline: PlanarSpline,
  progress: () => Promise<void>,
): Promise<void> {
  const { value, state } = holes.fields;
  const [width, height] = [ewResolution(holes.grid), nsResolution(holes.grid)];
  const { firstRow, firstCol, rowCount: rows, colCount: cols } = widened(box, 2 * settings.edge);
  const extent = { west: 0, east: cols * width, south: 0, north: rows * height };
  const frame: Grid = { ...holes.grid, ...extent, rows, cols };
  const xOf = (col: number) => (col - firstCol + 0.5) * width;
  const yOf = (row: number) => frame.north - (row - firstRow + 0.5) * height;

  // A ring that fits one segment has a scale of its own, as in GRASS.
  const isSmall = ring.length < settings.segmax;
  const fitting = isSmall ? { ...settings, npmin: ring.length } : settings;
  const builder = new QuadtreeBuilder(frame, settings.segmax, 0);
  for (const cell of ring) {
    const row = Math.floor(cell / holes.cols), col = cell % holes.cols;
    if (!contains(frame, xOf(col), yOf(row))) continue;
    builder.add(xOf(col), yOf(row), value[holes.at(row, col)], settings.smooth);
  }
  const tree = builder.finish(), plan = tree.root.end > 0 ? planSpline(tree, fitting) : undefined;

  for (const segment of tree.segments) {
    let window: Bounds | undefined;
    const placed = {
      ...segment,
      firstRow: firstRow + segment.firstRow,
      firstCol: firstCol + segment.firstCol,
    };
    for (const piece of tilesOf(overlapOf(placed, box), PIECE_SIDE, PIECE_SIDE)) {
      eachCellOf(piece, (row, col) => {
        const place = holes.at(row, col);
        if ((state[place] & (HOLE | GROUPED | FILLED)) !== (HOLE | GROUPED)) return;
        // With no ring it stays null, and no later group may take it for its own.
        if (!plan) return state[place] |= FILLED;
        window ??= fitSegment(plan, segment, spline);
        holes.fill(row, col, spline.valueAt(xOf(col), yOf(row)));
      });
      await progress();
    }
  }
}
