// What must be known of the data before the head of a file can be written.
import { counted } from "../../base/numbers.ts";
import { bandsOf, slabsOf } from "../../grid/bands.ts";
import { axesOf } from "./points.ts";
import {
  type DataArray,
  omittedGaps,
  smallestSide,
  type SourceMap,
  type VtkPlan,
} from "./scene.ts";
import type { Tools } from "./section_stream.ts";
import { mapCells, surfaceHeights } from "./sources.ts";

/** The part of a cell by which rounding may move a point. */
export const TOLERANCE = 0.01;
const FLOAT_BITS = 24;

/** Whether a cell that is written passes a test. `depths` is 1 for a surface. */
export async function hasCell(
  plan: VtkPlan,
  map: SourceMap,
  depths: number,
  test: (value: number) => boolean,
  { work, files }: Tools,
): Promise<boolean> {
  const read = mapCells(plan, map, files);
  const heightsOf = omittedGaps(plan) && surfaceHeights(plan, files);
  for (const slab of slabsOf({ ...plan.grid, depths })) {
    const heights = heightsOf?.(slab).top;
    if (read(slab).some((value, i) => test(value) && !Number.isNaN(heights?.[i]))) return true;
    await work.checkpoint();
  }
  return false;
}

export function overflowsFloat(value: number): boolean {
  return Number.isFinite(value) && !Number.isFinite(Math.fround(value));
}

export async function fieldNeedsDoubles(
  plan: VtkPlan,
  field: DataArray,
  tools: Tools,
): Promise<boolean> {
  if (field.kind === "scalars" && overflowsFloat(plan.nullValue)) return true;
  for (const map of field.maps) {
    const isWhole = map.view.type === "CELL";
    const isSafe = isWhole ? map.largest <= 2 ** FLOAT_BITS : Math.fround(map.largest) < Infinity;
    const changes = isWhole ? (n: number) => n === n && Math.fround(n) !== n : overflowsFloat;
    if (!isSafe && await hasCell(plan, map, plan.depths, changes, tools)) return true;
  }
  return false;
}

export async function pointsNeedDoubles(plan: VtkPlan, tools: Tools): Promise<boolean> {
  const { grid, scale } = plan;
  const moves = (value: number, cell: number): boolean =>
    Math.abs(Math.fround(value) - value) > TOLERANCE * cell;
  const { xs, ys } = axesOf(plan);
  if (xs.some((x) => moves(x, (grid.east - grid.west) / grid.cols))) return true;
  if (ys.some((y) => moves(y, (grid.north - grid.south) / grid.rows))) return true;
  if (!plan.isVolume && overflowsFloat(plan.nullValue * scale)) return true;
  const side = smallestSide(grid);
  for (const map of plan.surfaces) {
    if (Math.abs(map.largest * scale) / 2 ** FLOAT_BITS <= TOLERANCE * side) continue;
    if (await hasCell(plan, map, 1, (z) => moves(z * scale, side), tools)) return true;
  }
  return false;
}

/** The plan with its depths in the order that keeps most cells right side out. */
export async function turnUpright(plan: VtkPlan, { work, files }: Tools): Promise<VtkPlan> {
  if (plan.layout === "image") return { ...plan, isTopFirst: plan.thickness < 0 };
  if (plan.layout !== "layers") return plan;
  const readers = plan.surfaces.map((map) => mapCells(plan, map, files));
  let balance = 0;
  await work.each(bandsOf(plan.grid), (band) => {
    const [top, bottom] = readers.map((read) => read({ ...band, depth: 0 }));
    for (let i = 0; i < top.length; i++) balance += Math.sign(top[i] - bottom[i]) || 0;
  });
  return { ...plan, isTopFirst: balance * plan.scale < 0 };
}

/** The plan with its gaps, if any place lacks a height. */
export async function findGaps(plan: VtkPlan, { work, files, log }: Tools): Promise<VtkPlan> {
  if (plan.surfaces.length === 0) return plan;
  const { rows, cols } = plan.grid;
  const heightsOf = surfaceHeights(plan, files);
  const rowStarts = new Float64Array(rows + 1);
  let [present, someHeight] = [0, 0];
  await work.each(bandsOf(plan.grid), (band) => {
    const { top, bottom } = heightsOf({ ...band, depth: 0 });
    for (let row = band.firstRow, i = 0; i < top.length; rowStarts[++row] = present) {
      for (const end = i + cols; i < end; i++) {
        if (top[i] === top[i] && present++ === 0) {
          someHeight = (top[i] + bottom[i]) / 2 * plan.scale;
        }
      }
    }
  });
  if (present === rows * cols) return plan;
  const places = counted(rows * cols - present, "place");
  const cause = plan.layout === "layers" ? "is null, or the surfaces cross" : "is null";
  if (present === 0) log.warn("No cell of the region has a height, so there is nothing to see.");
  else log.info(`Left out ${places} where a height ${cause}.`);
  return { ...plan, gaps: { rowStarts, someHeight } };
}
