// Statistics of a few values that are held in an array. `ranks.ts` finds those of a whole map.

/** Sorts the first `count` values in place, leaves out NaNs, and gives how many are left. */
export function sortPresent(values: Float64Array, count: number = values.length): number {
  // Insertion is quickest for a few values, and far too slow for thousands.
  if (count > 64) values.subarray(0, count).sort();
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (value !== value) continue;
    let at = kept++;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return kept;
}

// The rest take `sorted[from..to)`, and give NaN if that is empty.

/** The value at rank (n + 1) × `percent` / 100, or the mean of the two beside that. */
export function percentile(
  percent: number,
  sorted: Float64Array,
  from = 0,
  to: number = sorted.length,
): number {
  if (to === from) return NaN;
  const rank = Math.max(1, Math.min(to - from, percent * (to - from + 1) / 100));
  const low = sorted[from + Math.floor(rank) - 1];
  return Number.isInteger(rank) ? low : (low + sorted[from + Math.floor(rank)]) / 2;
}

export function median(sorted: Float64Array, from = 0, to: number = sorted.length): number {
  return percentile(50, sorted, from, to);
}

/** The mean without the `percent` lowest and as many highest values, unless none would be left. */
export function trimmedMean(
  percent: number,
  sorted: Float64Array,
  from = 0,
  to: number = sorted.length,
): number {
  const wanted = Math.floor(percent / 100 * (to - from) + 0.5);
  const cut = 2 * wanted < to - from ? wanted : 0;
  let sum = 0;
  for (let i = from + cut; i < to - cut; i++) sum += sorted[i];
  return sum / (to - from - 2 * cut);
}

/** The commonest value; the highest of those that are equally common. */
export function mode(sorted: Float64Array, from = 0, to: number = sorted.length): number {
  let best = NaN, bestRun = 0;
  for (let i = from, run = 0; i < to; i++) {
    run = i > from && sorted[i] === sorted[i - 1] ? run + 1 : 1;
    if (run < bestRun) continue;
    best = sorted[i];
    bestRun = run;
  }
  return best;
}

/** The number of different values. */
export function diversity(sorted: Float64Array, from = 0, to: number = sorted.length): number {
  let count = to > from ? 1 : Number.NaN;
  for (let i = from + 1; i < to; i++) if (sorted[i] !== sorted[i - 1]) count++;
  return count;
}
