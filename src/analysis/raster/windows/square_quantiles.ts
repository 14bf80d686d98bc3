// Quantiles of small square windows. A block is sorted once. A window's cells are then those that
// are both in its rows and in its columns, so any word of its set of ranks is two lookups away, and
// all that slides along is the number of its ranks before the word of the last quantile.
import { rankOfQuantile, valueAtRank } from "../../../stats/aggregates.ts";
import { TaggedValues } from "../../../stats/tagged_values.ts";
import { bitCount, placeOfBit } from "./bit_sets.ts";
import type { Block, BlockSolver } from "./blocks.ts";

/** The sets grow with the cube of a block's side. */
export const MAX_SQUARE_REACH = 32;

export function squareQuantiles(
  fractions: readonly number[],
  reach: number,
  block: Block,
): BlockSolver {
  const { values, stride, bandCols } = block, size = 2 * reach + 1;
  const sorted = new TaggedValues(values.length), inOrder = sorted.values;
  /** Of each cell. Nulls share one after all others. */
  const ranks = new Int32Array(values.length);
  // For each word: the ranks that are before each row, and then those before each column.
  const firstCol = values.length / stride + 1 | 0, lines = firstCol + stride + 1;
  const sets = new Int32Array(lines * ((values.length >> 5) + 1));

  const index = (present: number): void => {
    const { tags } = sorted;
    if (present < ranks.length) ranks.fill(present);
    sets.fill(0);
    for (let rank = 0; rank < present; rank++) {
      const cell = tags[rank], row = cell / stride | 0, at = (rank >> 5) * lines + 1;
      ranks[cell] = rank;
      sets[at + row] |= 1 << rank;
      sets[at + firstCol + cell - row * stride] |= 1 << rank;
    }
    // Only differences are taken, so one running XOR serves them all.
    for (let i = 0, before = 0; i < sets.length; i++) sets[i] = before ^= sets[i];
  };

  const wordOf = (word: number, row: number, col: number): number => {
    const north = word * lines + row | 0, west = word * lines + firstCol + col | 0;
    return (sets[north] ^ sets[north + size | 0]) & (sets[west] ^ sets[west + size | 0]);
  };

  const sweep = (row: number, fraction: number, present: number, output: Float64Array): void => {
    const { cols } = block, start = block.start + row * bandCols;
    let word = ranks[(row + reach) * stride + reach] >> 5, below = 0, count = 0;
    for (let col = 1 - size; col < cols; col++) {
      const mark = word << 5, first = row * stride + col - 1 | 0, end = first + size * stride | 0;
      // A sign bit counts a comparison without a branch, which the processor could not foresee.
      if (col > 0 && present === ranks.length) {
        for (let at = first; at < end; at = at + stride | 0) {
          below = below + (ranks[at] - mark >> 31) - (ranks[at + size | 0] - mark >> 31) | 0;
        }
      } else {
        for (let at = first; at < end; at = at + stride | 0) {
          const come = ranks[at + size | 0], gone = col > 0 ? ranks[at] : present;
          below = below + (gone - mark >> 31) - (come - mark >> 31) | 0;
          count = count + (gone - present >> 31) - (come - present >> 31) | 0;
        }
      }
      if (col < 0) continue;
      const rank = rankOfQuantile(fraction, count);
      let value = NaN;
      for (let wanted = rank | 0; count > 0; wanted++) {
        while (below > wanted) below -= bitCount(wordOf(--word, row, col));
        let bits = wordOf(word, row, col);
        for (let here; below + (here = bitCount(bits)) <= wanted; below += here) {
          bits = wordOf(++word, row, col);
        }
        const found = inOrder[(word << 5) + placeOfBit(bits, wanted - below)];
        value = wanted > rank ? valueAtRank(rank, value, found) : found;
        if (wanted >= rank) break;
      }
      output[start + col] = value;
    }
  };

  return (outputs) => {
    const present = sorted.sortPresent(values);
    index(present);
    fractions.forEach((fraction, i) => {
      for (let row = 0; row < block.rows; row++) sweep(row, fraction, present, outputs[i]);
    });
  };
}
