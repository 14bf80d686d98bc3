// Where streams start, and the cells that they run through.
import { BucketQueue } from "../../../engine/bucket_queue.ts";
import { drain, eachRow } from "../../../engine/grid_walks.ts";
import { COL_STEPS, ROW_STEPS } from "../../../engine/scratch_grid.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import { SIDES_IN_TURN } from "../compass.ts";
import { EDGE, type Flow, STREAM, sweepDown, wayOut } from "./flow_grid.ts";

export interface StreamRules {
  /** Whether a stream starts here, if none runs beside the cell by then. */
  mayStart(place: number, near: Int32Array): boolean;
  /** Called for each cell of a stream, from the highest rank down, before the next is marked. */
  onCell?(place: number, near: Int32Array, row: number, col: number): void;
}

/** With single flow, a stream runs on from every cell that has enough water. */
export async function markSingleStreams(flow: Flow, threshold: number): Promise<void> {
  const { water, direction, flags } = flow.grid.fields;
  await sweepDown(flow, (place, near) => {
    if (water[place] >= threshold) flags[place] |= STREAM;
    if (!(flags[place] & STREAM) || direction[place] <= 0) return;
    if (flags[place] & EDGE) direction[place] = wayOut(flow, near);
    else flags[near[direction[place] - 1]] |= STREAM;
  });
}

/** Multiple flow spreads over a valley's floor, so the highest start keeps others away from its sides. */
export async function markStreams(flow: Flow, { mayStart, onCell }: StreamRules): Promise<void> {
  const { grid, work, store, sides } = flow;
  const { rows, cols, fields: { rank, direction, flags } } = grid, near = new Int32Array(8);
  using queue = new BucketQueue(store, ~(NULL_CELL + rows * cols), ~NULL_CELL);
  await eachRow(work, grid, (row) => {
    for (let col = 0; col < cols; col++) {
      const place = grid.around(row, col, near);
      if (direction[place] <= 0 || flags[place] & EDGE || !mayStart(place, near)) continue;
      queue.push(~rank[place], row * cols + col);
    }
  });
  let last = NULL_CELL;
  await drain(work, grid, queue, (row, col) => {
    const place = grid.around(row, col, near);
    if (rank[place] === last) return;
    last = rank[place];
    for (let turn = 0; turn < sides && !(flags[place] & STREAM); turn++) {
      if (flags[near[SIDES_IN_TURN[turn]]] & STREAM) return;
    }
    flags[place] |= STREAM;
    if (flags[place] & EDGE && direction[place] > 0) direction[place] = wayOut(flow, near);
    onCell?.(place, near, row, col);
    const side = direction[place] - 1;
    if (side < 0) return;
    flags[near[side]] |= STREAM;
    queue.push(~rank[near[side]], (row + ROW_STEPS[side]) * cols + col + COL_STEPS[side]);
  });
}

/** Whether a cell is off the flats, and has no higher neighbour with so much water, but on `ignored` sides. */
export function isHead(
  flow: Flow,
  place: number,
  near: Int32Array,
  amount: number,
  ignored = 0,
): boolean {
  const { height, water, below } = flow.grid.fields;
  let isFlat = true;
  for (let turn = 0; turn < flow.sides; turn++) {
    const side = SIDES_IN_TURN[turn], other = near[side];
    const isFull = water[other] >= amount && !(ignored >> side & 1);
    if (isFull && height[other] > height[place]) return false;
    if (below[place] >> side & 1 && height[other] !== height[place]) isFlat = false;
  }
  return !isFlat;
}

export async function markMultipleStreams(flow: Flow, threshold: number): Promise<void> {
  const { water } = flow.grid.fields, rounded = threshold - 0.5;
  await markStreams(flow, {
    mayStart: (place, near) => water[place] >= rounded && isHead(flow, place, near, rounded),
  });
}
