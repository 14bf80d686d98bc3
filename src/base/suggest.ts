const MAX_LISTED = 12;

/** A sentence, with a leading space, that offers the nearest candidate or else lists them. */
export function suggest(typed: string, candidates: Iterable<string>, listLabel?: string): string {
  const all = [...new Set(candidates)];
  const near = nearest(typed, all);
  if (near !== undefined) return ` Did you mean "${near}"?`;
  if (listLabel === undefined || all.length === 0) return "";
  const rest = all.length > MAX_LISTED ? ` and ${all.length - MAX_LISTED} more` : "";
  return ` ${listLabel}: ${all.slice(0, MAX_LISTED).join(", ")}${rest}.`;
}

/** The candidate that `typed` is most likely a misspelling or the beginning of. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  const word = typed.toLowerCase().slice(0, 256);
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const distance = editDistance(word, candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  if (best !== undefined || word.length < 3) return best;
  return candidates.find((candidate) => candidate.toLowerCase().startsWith(word));
}

/** Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, replaced);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
