import type { Bounds } from "../../grid/region.ts";
import type { Metric } from "./metric.ts";

/** A gap and a distance are rounded differently, and an equally near item must not be missed. */
const SLACK = 1 + 1e-9;

/**
 * Finds what is near a rectangle, which an index of overlaps cannot do. It is a binary tree over
 * items in their given order, so that order must keep neighbours together.
 */
export class BoxTree {
  /** West, south, east and north of each node. Node `i` holds `2i` and `2i + 1`. */
  readonly #boxes: Float64Array;
  readonly #firstLeaf: number;

  constructor(readonly count: number, boxOf: (item: number) => Bounds) {
    const firstLeaf = this.#firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, count)));
    const boxes = this.#boxes = new Float64Array(8 * firstLeaf).fill(NaN);
    for (let item = 0, at = 4 * firstLeaf; item < count; item++) {
      const { west, south, east, north } = boxOf(item);
      boxes[at++] = west, boxes[at++] = south, boxes[at++] = east, boxes[at++] = north;
    }
    for (let node = firstLeaf - 1; node > 0; node--) {
      for (let side = 0; side < 4; side++) {
        const one = boxes[8 * node + side], other = boxes[8 * node + 4 + side];
        boxes[4 * node + side] = (side < 2 ? other < one : other > one) ? other : one;
      }
    }
  }

  /** Visits the items that may be within reach, nearer ones first. `visit` gives the new reach. */
  search(metric: Metric, from: Bounds, reach: number, visit: (item: number) => number): void {
    if (this.count > 0 && metric.minDistance(from, this.#boxes, 4) <= reach * SLACK) {
      this.#descend(1, metric, from, reach, visit);
    }
  }

  #descend(
    node: number,
    metric: Metric,
    from: Bounds,
    reach: number,
    visit: (item: number) => number,
  ): number {
    if (node >= this.#firstLeaf) return visit(node - this.#firstLeaf);
    const boxes = this.#boxes;
    const left = metric.minDistance(from, boxes, 8 * node);
    const isEmpty = Number.isNaN(boxes[8 * node + 4]);
    const right = isEmpty ? Number.NaN : metric.minDistance(from, boxes, 8 * node + 4);
    const nearer = right < left ? 1 : 0;
    if ((nearer ? right : left) <= reach * SLACK) {
      reach = this.#descend(2 * node + nearer, metric, from, reach, visit);
    }
    if ((nearer ? left : right) <= reach * SLACK) {
      reach = this.#descend(2 * node + 1 - nearer, metric, from, reach, visit);
    }
    return reach;
  }
}
