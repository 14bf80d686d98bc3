// Quantiles of a sliding window, which is a set of bits: one for each rank in the block.
import { rankOfQuantile, valueAtRank } from "../../../stats/aggregates.ts";
import { bitCount, placeOfBit } from "./bit_sets.ts";
import type { SlidingWindow } from "./sliding_windows.ts";

/** It is a closure and no class, since V8 then takes the arrays to be constants, which are faster. */
export function rankWindow(blockSize: number): SlidingWindow {
  /** Of each cell of the block. Nulls share one after all others. */
  const ranks = new Int32Array(blockSize), bits = new Int32Array((blockSize >> 5) + 1);
  let sorted: Float64Array = new Float64Array(0), nullRank = 0, count = 0;
  /** The word of the last quantile, near which the next one is, and the bits set before it. */
  let lastWord = 0, lastBelow = 0;

  const nullsAmong = (corner: number, offsets: Int32Array): number => {
    let nulls = 0;
    for (let i = 0; i < offsets.length; i++) if (ranks[corner + offsets[i]] === nullRank) nulls++;
    return nulls;
  };

  /** The rank in the block of the value that has this rank in the window. */
  const find = (wanted: number): number => {
    let word = lastWord | 0, below = lastBelow | 0;
    while (below > wanted) below -= bitCount(bits[--word]);
    for (let here; below + (here = bitCount(bits[word])) <= wanted; word++) below += here;
    lastWord = word;
    lastBelow = below;
    return (word << 5) + placeOfBit(bits[word], wanted - below);
  };

  return {
    reset({ values, tags }, present) {
      ranks.fill(present);
      for (let rank = 0; rank < present; rank++) ranks[tags[rank]] = rank;
      bits.fill(0);
      sorted = values;
      nullRank = present;
      count = lastWord = lastBelow = 0;
    },

    move(corner, { entering, leaving }) {
      const mark = lastWord << 5;
      let below = lastBelow | 0;
      // A sign bit counts a comparison without a branch, which the processor could not foresee.
      for (let i = 0; i < leaving.length; i++) {
        const come = ranks[corner + entering[i] | 0], gone = ranks[corner + leaving[i] | 0];
        bits[come >> 5] ^= 1 << come;
        bits[gone >> 5] ^= 1 << gone;
        below = below + (gone - mark >> 31) - (come - mark >> 31) | 0;
      }
      // Only the first move takes in more than it lets go, and then no rank is below the mark.
      for (let i = leaving.length; i < entering.length; i++, count++) {
        const come = ranks[corner + entering[i]];
        bits[come >> 5] ^= 1 << come;
      }
      lastBelow = below;
      if (nullRank < blockSize) count += nullsAmong(corner, leaving) - nullsAmong(corner, entering);
    },

    result({ fraction }) {
      if (count === 0) return NaN;
      const rank = rankOfQuantile(fraction!, count), whole = rank | 0, value = sorted[find(whole)];
      return rank === whole ? value : valueAtRank(rank, value, sorted[find(whole + 1)]);
    },
  };
}
