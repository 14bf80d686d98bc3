import type { Features } from "../../../geometry/features.ts";
import { buildNodes, type Nodes } from "../../../geometry/nodes.ts";

/**
 * Some of a map's lines and boundaries, joined at their nodes. An end is the id of a feature, which is
 * its index plus 1, with a minus sign where it stops. Nodes count from 0.
 */
export class Network {
  readonly nodes: Nodes;
  /** For each node, how many ends are there. */
  readonly degrees: Int32Array;
  readonly #isMember: Uint8Array;

  constructor(features: Features, isMember: (type: number) => boolean) {
    this.nodes = buildNodes(features);
    this.degrees = new Int32Array(this.nodes.x.length);
    this.#isMember = features.types.map((type) => +isMember(type));
    this.#isMember.forEach((isIn, feature) => isIn && this.#count(feature, 1));
  }

  has(feature: number): boolean {
    return this.#isMember[feature] === 1;
  }

  remove(feature: number): void {
    this.#isMember[feature] = 0;
    this.#count(feature, -1);
  }

  nodeOf(end: number): number {
    return (end > 0 ? this.nodes.startOf[end - 1] : this.nodes.endOf[-end - 1]) - 1;
  }

  /** The first end at a node but for `except`, or 0. */
  endAt(node: number, except = 0): number {
    const { starts, items } = this.nodes.ends;
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      if (items[at] !== except && this.has(featureOf(items[at]))) return items[at];
    }
    return 0;
  }

  /** The end that carries on from the far side of this one's feature, or 0 if there is not just one. */
  next(end: number): number {
    const node = this.nodeOf(-end);
    return this.degrees[node] === 2 ? this.endAt(node, -end) : 0;
  }

  #count(feature: number, change: number): void {
    this.degrees[this.nodeOf(feature + 1)] += change;
    this.degrees[this.nodeOf(-feature - 1)] += change;
  }
}

export function featureOf(end: number): number {
  return Math.abs(end) - 1;
}
