// Whether a boundary can take a new shape and leave every area, isle and centroid as it is related.
import Flatbush from "npm:flatbush@4.7.0";
import { orient2d } from "npm:robust-predicates@3.0.3";
import { NumberList } from "../../../base/lists.ts";
import { FEATURE, type Features } from "../../../geometry/features.ts";
import { FlatPaths } from "./flat_paths.ts";

/** Segments that share one box in the index. */
const RUN = 8;

/** It holds each centroid and each boundary as a path, and each draft as the path after its boundary's. */
export class BoundaryGuard {
  readonly #paths: FlatPaths;
  readonly #pathOf: Int32Array;
  /** For each path, whether the map has it at present. */
  readonly #isLive: Uint8Array;
  /** The first vertex of each run, and its path. */
  readonly #firsts = new NumberList<Int32Array>(Int32Array);
  readonly #owners = new NumberList<Int32Array>(Int32Array);
  readonly #runs: Flatbush;
  /** A point of each path that is not a node. A path that nothing crosses is on the same side as that. */
  readonly #marks: Flatbush;

  constructor(features: Features, drafts: Features, draftOf: Int32Array) {
    const { types } = features;
    const paths = this.#paths = new FlatPaths(
      features.x.length + drafts.x.length,
      types.length + drafts.types.length,
    );
    this.#pathOf = new Int32Array(types.length);
    this.#isLive = new Uint8Array(types.length + drafts.types.length);
    types.forEach((type, i) => {
      if (type !== FEATURE.boundary && type !== FEATURE.centroid) return;
      this.#isLive[this.#pathOf[i] = paths.add(features, i)] = 1;
      if (draftOf[i] >= 0) paths.add(drafts, draftOf[i]);
    });
    const { starts, count } = paths;
    this.#marks = new Flatbush(count);
    for (let path = 0; path < count; path++) {
      this.#marks.add(paths.mark(paths.x, path), paths.mark(paths.y, path));
      for (let at = starts[path]; at < starts[path + 1] - 1; at += RUN) {
        this.#firsts.push(at);
        this.#owners.push(path);
      }
    }
    this.#marks.finish();
    this.#runs = new Flatbush(this.#firsts.length || 1);
    this.#firsts.view().forEach((first, run) =>
      this.#runs.add(...paths.box(first, this.#lastOf(first, this.#owners.values[run])))
    );
    if (this.#firsts.length === 0) this.#runs.add(0, 0);
    this.#runs.finish();
  }

  /** If it does, the draft is that boundary from now on. */
  accepts(boundary: number): boolean {
    const old = this.#pathOf[boundary], draft = old + 1, { starts } = this.#paths;
    if (starts[draft + 1] - starts[draft] < 2) return false;
    this.#isLive[old] = 0;
    const isSafe = !this.#meetsAny(draft) && !this.#sweepsAny(old, draft);
    this.#isLive[isSafe ? draft : old] = 1;
    return isSafe;
  }

  #lastOf(first: number, path: number): number {
    return Math.min(first + RUN, this.#paths.starts[path + 1] - 1);
  }

  #meetsAny(draft: number): boolean {
    const paths = this.#paths, { starts } = paths;
    for (let first = starts[draft]; first < starts[draft + 1] - 1; first += RUN) {
      const last = this.#lastOf(first, draft);
      for (const run of this.#runs.search(...paths.box(first, last))) {
        const other = this.#owners.values[run], from = this.#firsts.values[run];
        if (other !== draft && !this.#isLive[other]) continue;
        const to = this.#lastOf(from, other);
        for (let a = first; a < last; a++) {
          for (let b = other === draft ? Math.max(from, a + 1) : from; b < to; b++) {
            if (paths.clash(draft, a, other, b)) return true;
          }
        }
      }
    }
    return false;
  }

  /** Whether a centroid or another boundary lies between the old shape and the new, or on the new. */
  #sweepsAny(old: number, draft: number): boolean {
    const paths = this.#paths, { starts, x, y } = paths;
    const marks = this.#marks.search(...paths.box(starts[old], starts[draft + 1] - 1))
      .filter((path) => this.#isLive[path])
      .map((path) => ({ east: paths.mark(x, path), north: paths.mark(y, path), winding: 0 }))
      .sort((a, b) => a.north - b.north);
    for (let at = starts[old]; marks.length > 0 && at < starts[draft + 1] - 1; at++) {
      if (at + 1 === starts[draft]) continue;
      const isNew = at >= starts[draft];
      const south = Math.min(y[at], y[at + 1]), top = Math.max(y[at], y[at + 1]);
      let low = 0;
      for (let high = marks.length; low < high;) {
        const middle = low + high >> 1;
        if (marks[middle].north < south) low = middle + 1;
        else high = middle;
      }
      for (let i = low; i < marks.length && marks[i].north <= top; i++) {
        const { east, north } = marks[i];
        const side = orient2d(x[at], y[at], x[at + 1], y[at + 1], east, north);
        if (side === 0 && (east - x[at]) * (east - x[at + 1]) <= 0) return true;
        const rise = y[at + 1] > y[at] ? 1 : -1;
        if (north < top && side * rise > 0) marks[i].winding += isNew ? rise : -rise;
      }
    }
    return marks.some(({ winding }) => winding !== 0);
  }
}
