// Counts of what a tool could not use, so that nothing goes without a word.
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import { FEATURE, featureName, type Features } from "../../geometry/features.ts";
import type { Areas } from "../../geometry/topology.ts";

export class LeftOut {
  readonly #counts = new Map<string, { noun: string; reason: string; count: number }>();

  /** As in `add("line", "of no length")`. */
  add(noun: string, reason = "", count = 1): void {
    if (count === 0) return;
    this.#counts.getOrInsert(`${noun} ${reason}`, { noun, reason, count: 0 }).count += count;
  }

  /** Counts the features of these types, but for the boundaries and centroids that make up areas. */
  addLoose({ types }: Features, areas: Areas, isCounted: (type: number) => boolean): void {
    const isOfArea = new Uint8Array(types.length + 1), counts = new Uint32Array(FEATURE.kernel + 1);
    for (const ids of [areas.outlines.items, areas.isles.items, areas.centroidOf]) {
      for (let at = 0; at < ids.length; at++) isOfArea[Math.abs(ids[at])] = 1;
    }
    for (let i = 0; i < types.length; i++) counts[types[i]] += 1 - isOfArea[i + 1];
    for (const type of Object.values(FEATURE).filter(isCounted)) {
      const isPart = type === FEATURE.boundary || type === FEATURE.centroid;
      this.add(featureName(type), isPart ? "of no area" : "", counts[type]);
    }
  }

  get total(): number {
    return this.#counts.values().reduce((sum, { count }) => sum + count, 0);
  }

  warn(log: Log, mapName: string): void {
    const parts = this.#counts.values().map(({ noun, reason, count }) =>
      `${counted(count, noun, `${noun.replace(/y$/, "ie")}s`)} ${reason}`.trim()
    );
    if (this.total > 0) log.warn(`Left out of "${mapName}": ${[...parts].join(", ")}.`);
  }
}
