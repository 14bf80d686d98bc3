// Sums, extremes and variances of every window, by merging shifted copies of a block. Nothing is
// ever taken out of a sum, and each window is added up in the same order wherever it lies.
import { Accumulators } from "../../../stats/accumulators.ts";
import type { RunningMethod } from "../../../stats/aggregates.ts";
import type { Block, BlockSolver } from "./blocks.ts";
import { type Footprint, membersOf } from "./footprint.ts";

/** Gives each window of `cells` at its north-west corner, up to `length`. It may change `cells`. */
type Sweep = (cells: Accumulators, length: number) => Accumulators;

export function runningWindows(
  methods: readonly RunningMethod[],
  footprint: Footprint,
  block: Block,
): BlockSolver {
  const { values, stride, bandCols } = block;
  const hasNegativeWeights = footprint.weights.some((weight) => weight < 0);
  const create = (): Accumulators => new Accumulators(methods, values.length, hasNegativeWeights);
  const [cells, sweep] = [create(), sweepFor(footprint, stride, create)];
  return (outputs) => {
    cells.clear();
    cells.add(values);
    const windows = sweep(cells, block.rows * stride);
    methods.forEach((method, i) => {
      const resultAt = windows.resultOf(method), output = outputs[i], { rows, cols, start } = block;
      for (let row = 0; row < rows; row++) {
        const from = row * stride, to = start + row * bandCols;
        for (let col = 0; col < cols; col++) output[to + col] = resultAt(from + col);
      }
    });
  };
}

function sweepFor(footprint: Footprint, stride: number, create: () => Accumulators): Sweep {
  const { kind, reach, profile } = footprint, spare = create();
  if (kind === "circle") return circleSweep(footprint, stride, spare, create());
  if (kind === "square") {
    return (cells, length) => {
      mergeRuns(spare, cells, stride, 2 * reach + 1, length);
      mergeRuns(cells, spare, 1, 2 * reach + 1, length);
      return cells;
    };
  }
  if (profile) {
    return (cells, length) => {
      mergeAll(spare, cells, profile, (row) => row * stride, length);
      mergeAll(cells, spare, profile, (col) => col, length);
      return cells;
    };
  }
  const { offsets, weights } = membersOf(footprint, stride);
  return (cells, length) => {
    mergeAll(spare, cells, weights, (member) => offsets[member], length);
    return spare;
  };
}

/** Runs of `count` samples, `step` apart. They double in length, so a long one takes few passes. */
function mergeRuns(
  runs: Accumulators,
  cells: Accumulators,
  step: number,
  count: number,
  length: number,
): void {
  runs.copy(cells);
  for (let bit = 30 - Math.clz32(count), done = 1; bit >= 0; bit--) {
    runs.merge(runs, done * step, length + (count - 2 * done) * step);
    done *= 2;
    if (count >> bit & 1) runs.merge(cells, done++ * step, length + (count - done) * step);
  }
}

function mergeAll(
  windows: Accumulators,
  cells: Accumulators,
  weights: Float64Array,
  offsetOf: (index: number) => number,
  length: number,
): void {
  windows.clear();
  weights.forEach((weight, i) => windows.merge(cells, offsetOf(i), length, weight));
}

/** Runs along the rows grow from the middle, and join the circle where its chords are that long. */
function circleSweep(
  { reach, weights }: Footprint,
  stride: number,
  runs: Accumulators,
  windows: Accumulators,
): Sweep {
  const side = 2 * reach + 1;
  const rowsByMargin = Map.groupBy(
    Array(side).keys(),
    (row) => weights.subarray(row * side).indexOf(1),
  );
  return (cells, length) => {
    runs.clear();
    windows.clear();
    for (let margin = reach; margin >= 0; margin--) {
      runs.merge(cells, margin, Infinity);
      if (margin < reach) runs.merge(cells, side - 1 - margin, Infinity);
      for (const row of rowsByMargin.get(margin) ?? []) windows.merge(runs, row * stride, length);
    }
    return windows;
  };
}
