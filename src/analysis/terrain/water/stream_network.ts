// The streams of r.stream.extract: segments that run from a spring or a confluence to the next.
import { SwardError } from "../../../base/errors.ts";
import { eachCell } from "../../../engine/grid_walks.ts";
import { PriorityQueue } from "../../../engine/priority_queue.ts";
import { COL_STEPS, ROW_STEPS } from "../../../engine/scratch_grid.ts";
import { EDGE, type Flow, unpack } from "./flow_grid.ts";
import { eachInput } from "./runoff_inputs.ts";
import { isHead, markStreams } from "./streams.ts";

export type Cell = readonly [row: number, col: number];

export interface Segment {
  /** The label of its cells. */
  readonly id: number;
  readonly start: Cell;
  tributaries: number[];
}

export interface Network {
  /** The segment with the label `id` is at `id - 1`. */
  readonly segments: Segment[];
  /** The last cell of each tree of segments. */
  readonly outlets: Cell[];
}

export async function loadAccumulation(flow: Flow, name: string): Promise<void> {
  const { water } = flow.grid.fields;
  await unpack(flow);
  await eachInput(flow, name, (place, value) => {
    if (value !== value) {
      throw new SwardError(
        `"${name}" is null where "${flow.terrain.name}" is not. Mask those cells, or shrink the region.`,
      );
    }
    water[place] = Math.abs(value);
  });
}

/** Multiplies the water by a power of the slope (Montgomery and Foufoula-Georgiou 1993). */
export async function weighBySlope({ grid, work, terrain }: Flow, exponent: number): Promise<void> {
  const { height, water, direction, flags } = grid.fields;
  await eachCell(work, grid, (place, near, row) => {
    const side = direction[place] - 1;
    // A cell at an edge can start no stream, and has no slope of its own.
    if (side < 0 || flags[place] & EDGE) return;
    const drop = (height[place] - height[near[side]]) / terrain.scale;
    water[place] *= Math.abs(drop / terrain.distances[8 * row + side]) ** exponent;
  });
}

/** Labels the streams' cells, with numbers that rise in the order of falling rank. */
export async function findStreams(flow: Flow, threshold: number): Promise<Network> {
  const { water, direction, below, label } = flow.grid.fields;
  const segments: Segment[] = [], outlets: Cell[] = [];
  const begin = (start: Cell, tributaries: number[]): number =>
    segments.push({ id: segments.length + 1, start, tributaries });
  await markStreams(flow, {
    mayStart: (place, near) =>
      water[place] >= threshold && isHead(flow, place, near, threshold, below[place]),
    onCell(place, near, row, col) {
      const id = label[place] ||= begin([row, col], []), side = direction[place] - 1;
      if (side < 0) return void outlets.push([row, col]);
      const next = near[side], met = label[next];
      if (met === 0) return void (label[next] = id);
      const cell: Cell = [row + ROW_STEPS[side], col + COL_STEPS[side]];
      if (isSame(segments[met - 1].start, cell)) segments[met - 1].tributaries.push(id);
      else label[next] = begin(cell, [met, id]);
    },
  });
  return { segments, outlets };
}

function isSame(a: Cell, b: Cell): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

export function labelAt({ grid }: Flow, cell: Cell): number {
  return grid.fields.label[grid.at(...cell)];
}

/** A segment's cells, and the first cell of the segment that it runs into. */
export function courseOf({ grid }: Flow, { id, start }: Segment): { cells: Cell[]; mouth?: Cell } {
  const { label, direction } = grid.fields, cells: Cell[] = [];
  for (let [row, col] = start;;) {
    const place = grid.at(row, col), side = direction[place] - 1;
    if (label[place] !== id) return { cells, mouth: [row, col] };
    cells.push([row, col]);
    if (side < 0) return { cells };
    row += ROW_STEPS[side];
    col += COL_STEPS[side];
  }
}

function relabel({ grid }: Flow, cells: readonly Cell[], id: number): void {
  for (const cell of cells) grid.fields.label[grid.at(...cell)] = id;
}

/** Cuts each corner where a stream comes back beside the cell before last. */
export async function thinStreams(flow: Flow, { segments }: Network): Promise<void> {
  const { grid } = flow;
  await flow.work.each(segments, (segment) => {
    const { cells } = courseOf(flow, segment);
    for (let i = 1, last = cells[0]; i + 1 < cells.length; i++) {
      const [down, across] = [cells[i + 1][0] - last[0], cells[i + 1][1] - last[1]];
      const side = ROW_STEPS.findIndex((step, at) => step === down && COL_STEPS[at] === across);
      if (side < 0) last = cells[i];
      else {
        relabel(flow, [cells[i]], 0);
        grid.fields.direction[grid.at(...last)] = side + 1;
      }
    }
  });
}

/** Removes the segments from springs that have too few cells, and joins what they had parted. */
export async function pruneStreams(
  flow: Flow,
  { segments }: Network,
  least: number,
): Promise<void> {
  // The shortest go first, so that of two short ones that meet, the longer goes on as the head.
  const springs = new PriorityQueue();
  for (const { id, tributaries } of segments) if (tributaries.length === 0) springs.push(0, id);
  while (springs.length > 0 && springs.lowestKey < least) {
    await flow.work.checkpoint();
    const known = springs.lowestKey, segment = segments[springs.pop() - 1];
    const { cells, mouth } = courseOf(flow, segment);
    if (cells.length > known) {
      springs.push(cells.length, segment.id);
      continue;
    }
    relabel(flow, cells, 0);
    if (!mouth) continue;
    const next = segments[labelAt(flow, mouth) - 1];
    next.tributaries = next.tributaries.filter((id) => id !== segment.id);
    if (next.tributaries.length > 1) continue;
    const [heir] = next.tributaries, rest = courseOf(flow, next);
    relabel(flow, rest.cells, heir);
    const after = rest.mouth && segments[labelAt(flow, rest.mouth) - 1];
    if (after) after.tributaries = after.tributaries.map((id) => id === next.id ? heir : id);
  }
}
