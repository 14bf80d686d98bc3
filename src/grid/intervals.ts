export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** Finds the last of the intervals that holds a value, ends included, in logarithmic time. */
export function intervalLookup<Item extends Interval>(
  intervals: readonly Item[],
): (value: number) => Item | undefined {
  const ends = Float64Array.from(new Set(intervals.flatMap(({ low, high }) => [low, high]))).sort();
  // Slot 2i is the value ends[i]; slot 2i + 1 is all between it and the next end.
  const slotOf = (value: number): number => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle] <= value) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? -1 : 2 * (low - 1) + (ends[low - 1] === value ? 0 : 1);
  };
  const owners = new Int32Array(2 * ends.length).fill(-1);
  intervals.forEach(({ low, high }, index) => owners.fill(index, slotOf(low), slotOf(high) + 1));
  return (value) => {
    const slot = slotOf(value);
    return slot < 0 || owners[slot] < 0 ? undefined : intervals[owners[slot]];
  };
}
