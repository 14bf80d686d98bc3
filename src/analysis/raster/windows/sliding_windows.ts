// Aggregates of values in order. A block is sorted once, and the window then snakes through it,
// taking in and letting go only the cells at its edges, by their ranks.
import type { Aggregate } from "../../../stats/aggregates.ts";
import { Sample } from "../../../stats/sample.ts";
import { TaggedValues } from "../../../stats/tagged_values.ts";
import type { Block, BlockSolver } from "./blocks.ts";
import { type Footprint, membersOf } from "./footprint.ts";

/** Cells by their offsets from the window's corner, once it has moved. */
export interface Move {
  readonly entering: Int32Array;
  readonly leaving: Int32Array;
}

export interface SlidingWindow {
  /** Starts empty, on a block whose `count` values are sorted, and tagged with their places in it. */
  reset(sorted: TaggedValues, count: number): void;
  move(corner: number, move: Move): void;
  result(aggregate: Aggregate<string>, corner: number): number;
}

export function slidingWindows(
  window: SlidingWindow,
  aggregates: readonly Aggregate<string>[],
  footprint: Footprint,
  block: Block,
): BlockSolver {
  const { values, stride, bandCols } = block, { offsets } = membersOf(footprint, stride);
  const sorted = new TaggedValues(values.length);
  const first = { entering: offsets, leaving: new Int32Array(0) };
  const [east, west, south] = [1, -1, stride].map((step) => moveBy(step, offsets));
  return (outputs) => {
    window.reset(sorted, sorted.sortPresent(values));
    const { rows, cols, start } = block;
    for (let row = 0; row < rows; row++) {
      const isEastward = row % 2 === 0, onward = isEastward ? east : west;
      for (let done = 0; done < cols; done++) {
        const col = isEastward ? done : cols - 1 - done, corner = row * stride + col;
        window.move(corner, done > 0 ? onward : row > 0 ? south : first);
        for (let i = 0; i < aggregates.length; i++) {
          outputs[i][start + row * bandCols + col] = window.result(aggregates[i], corner);
        }
      }
    }
  };
}

function moveBy(step: number, offsets: Int32Array): Move {
  const isMember = new Uint8Array((offsets.at(-1) ?? 0) + 1);
  for (const offset of offsets) isMember[offset] = 1;
  return {
    entering: offsets.filter((offset) => !isMember[offset + step]),
    leaving: offsets.map((offset) => offset - step).filter((offset) => !isMember[offset]),
  };
}

/** Uneven weights move with the window, so each window is gathered anew. */
export function weightedWindows(
  aggregates: readonly Aggregate<string>[],
  footprint: Footprint,
  block: Block,
): BlockSolver {
  const { values, stride, bandCols } = block, { offsets, weights } = membersOf(footprint, stride);
  const sample = new Sample(offsets.length, true);
  return (outputs) => {
    for (let row = 0; row < block.rows; row++) {
      for (let col = 0; col < block.cols; col++) {
        const corner = row * stride + col;
        sample.clear();
        for (let i = 0; i < offsets.length; i++) {
          sample.add(values[corner + offsets[i]], weights[i]);
        }
        for (let i = 0; i < aggregates.length; i++) {
          outputs[i][block.start + row * bandCols + col] = sample.result(aggregates[i]);
        }
      }
    }
  };
}
