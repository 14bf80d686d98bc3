// Makes edges meet only at their ends. A new node is rounded to a double, which bends its edges
// and may make new crossings, so the graph is searched again until nothing is found.
import { orient2d } from "npm:robust-predicates@3.0.3";
import { SwardError } from "../../base/errors.ts";
import { largestMagnitude } from "../../linalg/scaling.ts";
import { eachNearPairByChains } from "./monotone_chains.ts";
import { eachNearPair } from "./near_pairs.ts";
import { type Pause, type PlanarGraph, Repairs } from "./planar_graph.ts";

/** What is closer than this share of the largest coordinate, about 8 steps of a double, touches. */
const PRECISION = 2 ** -49;
/** After this many rounds the tolerance grows, so that a knot of crossings closes to one node. */
const PATIENT_ROUNDS = 6;
const MAX_ROUNDS = 40;
/** Directions that differ by more than this are told apart in single precision. */
const CLEAR_ANGLE = 1e-6;

/** Paths from `firstLoosePath` on are noded with the earlier ones, but not with one another. */
export async function nodeNetwork(
  graph: PlanarGraph,
  pause: Pause,
  firstLoosePath?: number,
  isCurved = false,
): Promise<void> {
  const search: typeof eachNearPairByChains = isCurved ? eachNearPairByChains : eachNearPair;
  let tolerance = PRECISION * Math.max(largestMagnitude(graph.x), largestMagnitude(graph.y));
  let isChanged: Uint8Array | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    if (round >= PATIENT_ROUNDS) tolerance *= 1.5;
    const faults = new Faults(graph, tolerance);
    const firstLoose = firstLoosePath === undefined
      ? graph.edges.from.length
      : graph.edgesInFirst(firstLoosePath);
    await search(
      graph,
      2 * tolerance,
      (one, other) => {
        if (one < firstLoose) faults.check(one, other);
      },
      pause,
      round < PATIENT_ROUNDS ? isChanged : undefined,
    );
    if (faults.crossings.length > 0) {
      const { nodeCrossings } = await import("./crossings.ts");
      await nodeCrossings(graph, faults.crossings, faults.repairs, pause);
    }
    if (faults.repairs.isEmpty) return;
    if (isCurved) isChanged = faults.repairs.targets(graph.x.length);
    graph.repair(faults.repairs);
    await pause();
  }
  throw new SwardError(
    "Some boundaries lie too close together to be told apart. Try a small snap=.",
  );
}

class Faults {
  readonly repairs = new Repairs();
  /** Pairs of edges, one after the other. */
  readonly crossings: number[] = [];
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #from: Int32Array;
  readonly #to: Int32Array;

  constructor(private readonly graph: PlanarGraph, private readonly tolerance: number) {
    [this.#x, this.#y] = [graph.x, graph.y];
    const { from, to } = graph.edges;
    [this.#from, this.#to] = [from, to];
    for (let edge = 0; edge < from.length; edge++) this.#mergeIfClose(from[edge], to[edge]);
  }

  check(one: number, other: number): void {
    const a = this.#from[one], b = this.#to[one], c = this.#from[other], d = this.#to[other];
    if (a === c || a === d) return this.#checkFork(a, one, b, other, a === c ? d : c);
    if (b === c || b === d) return this.#checkFork(b, one, a, other, b === c ? d : c);
    const touches = +this.#touch(one, c) + +this.#touch(one, d) + +this.#touch(other, a) +
      +this.#touch(other, b);
    if (!touches && this.#separates(a, b, c, d) && this.#separates(c, d, a, b)) {
      this.crossings.push(one, other);
    }
  }

  /**
   * Two edges that leave one vertex. GRASS orders them by a single-precision angle and builds no
   * area where two are equal, so then the longer is led through the end of the shorter.
   */
  #checkFork(fork: number, one: number, oneEnd: number, other: number, otherEnd: number): void {
    const x = this.#x, y = this.#y;
    const x0 = x[oneEnd] - x[fork], y0 = y[oneEnd] - y[fork];
    const x1 = x[otherEnd] - x[fork], y1 = y[otherEnd] - y[fork];
    const dot = x0 * x1 + y0 * y1;
    if (dot <= 0 || this.#touch(one, otherEnd) || this.#touch(other, oneEnd)) return;
    if (Math.abs(x0 * y1 - x1 * y0) > CLEAR_ANGLE * dot) return;
    if (Math.fround(Math.atan2(y0, x0)) !== Math.fround(Math.atan2(y1, x1))) return;
    if (x0 * x0 + y0 * y0 > x1 * x1 + y1 * y1) this.repairs.detour(one, otherEnd);
    else this.repairs.detour(other, oneEnd);
  }

  /** Joins a vertex to an edge that it touches. */
  #touch(edge: number, vertex: number): boolean {
    if (this.#mergeIfClose(vertex, this.#from[edge])) return true;
    if (this.#mergeIfClose(vertex, this.#to[edge])) return true;
    if (this.graph.distanceBeside(edge, vertex) > this.tolerance) return false;
    this.repairs.detour(edge, vertex);
    return true;
  }

  /** Twice the tolerance, so that a vertex beside an edge is clear of both its ends. */
  #mergeIfClose(a: number, b: number): boolean {
    const isClose = Math.abs(this.#x[a] - this.#x[b]) <= 2 * this.tolerance &&
      Math.abs(this.#y[a] - this.#y[b]) <= 2 * this.tolerance;
    if (isClose) this.repairs.merge(a, b);
    return isClose;
  }

  /** Whether `c` and `d` lie on opposite sides of the line through `a` and `b`. */
  #separates(a: number, b: number, c: number, d: number): boolean {
    const x = this.#x, y = this.#y;
    return Math.sign(orient2d(x[a], y[a], x[b], y[b], x[c], y[c])) *
        Math.sign(orient2d(x[a], y[a], x[b], y[b], x[d], y[d])) < 0;
  }
}
