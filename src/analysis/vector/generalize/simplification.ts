// Methods that keep some of a line's vertices, and always the first and the last.
import type { PriorityQueue } from "../../../engine/priority_queue.ts";
import { Polyline } from "./polyline.ts";

interface Tolerance {
  readonly threshold: number;
}

/** The vertex between two others that is farthest from their segment, if one is beyond the threshold. */
function farthest(line: Polyline, from: number, to: number, threshold: number): number | undefined {
  let found, largest = threshold ** 2;
  for (let at = from + 1; at < to; at++) {
    const offset = line.squaredOffset(at, from, to);
    if (offset > largest) found = at, largest = offset;
  }
  return found;
}

export function douglasPeucker(line: Polyline, { threshold }: Tolerance): Polyline {
  const kept = new Polyline().take(line, 0);
  for (let from = 0, ends = [line.length - 1]; ends.length > 0;) {
    const split = farthest(line, from, ends[ends.length - 1], threshold);
    if (split === undefined) kept.take(line, from = ends.pop()!);
    else ends.push(split);
  }
  return kept;
}

/** Douglas and Peucker's vertices, the farthest first, up to a percentage of all. One queue serves many lines. */
export function douglasReduction(
  line: Polyline,
  { threshold, reduction }: Tolerance & { readonly reduction: number },
  queue: PriorityQueue,
): Polyline {
  const last = line.length - 1, chosen = [0, last];
  const spans: (readonly [from: number, split: number, to: number])[] = [];
  queue.length = 0;
  const offer = (from: number, to: number): void => {
    const split = farthest(line, from, to, threshold);
    if (split === undefined) return;
    queue.push(-line.squaredOffset(split, from, to), spans.push([from, split, to]) - 1);
  };
  offer(0, last);
  while (queue.length > 0 && chosen.length < Math.floor(line.length * (reduction / 100))) {
    const [from, split, to] = spans[queue.pop()];
    chosen.push(split);
    offer(from, split);
    offer(split, to);
  }
  return chosen.sort((a, b) => a - b).reduce((kept, at) => kept.take(line, at), new Polyline());
}

export function lang(
  line: Polyline,
  { threshold, lookAhead }: Tolerance & { readonly lookAhead: number },
): Polyline {
  const kept = new Polyline().take(line, 0), last = line.length - 1;
  for (let from = 0; from < last;) {
    let to = Math.min(last, from + lookAhead);
    while (farthest(line, from, to, threshold) !== undefined) to--;
    kept.take(line, from = to);
  }
  return kept;
}

export function vertexReduction(line: Polyline, { threshold }: Tolerance): Polyline {
  const kept = new Polyline().take(line, 0), last = line.length - 1;
  for (let from = 0, at = 1; at < last; at++) {
    if (line.distance(from, at) > threshold) kept.take(line, from = at);
  }
  return kept.take(line, last);
}

/** As in GRASS it keeps the first vertex outside each strip, where the paper keeps the last inside. */
export function reumannWitkam(line: Polyline, { threshold }: Tolerance): Polyline {
  const kept = new Polyline().take(line, 0), last = line.length - 1;
  for (let from = 0, to = 1, at = 2; at < last; at++) {
    if (line.squaredOffset(at, from, to, true) <= threshold ** 2) continue;
    kept.take(line, at);
    [from, to] = [at - 1, at];
  }
  return kept.take(line, last);
}
