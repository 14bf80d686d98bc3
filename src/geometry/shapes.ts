// Geometry as outside files have it: each polygon with its own rings, whatever its neighbours are.
import { NumberList } from "../base/lists.ts";
import type { Features } from "./features.ts";
import { type Ring, ringsOfArea } from "./ring.ts";
import type { Areas } from "./topology.ts";

/** A shell is the outer ring of a polygon, and its holes follow it. */
export const PART = { point: 1, line: 2, shell: 3, hole: 4 } as const;
export type PartKind = typeof PART[keyof typeof PART];

/** Part `i` has the vertices from `starts[i]` up to `starts[i + 1]`. A ring ends where it starts. */
export interface Shapes {
  readonly kinds: Uint8Array;
  readonly starts: Uint32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z?: Float64Array;
  /** For each part, the layer and the category of the feature that it belongs to. */
  readonly layers: Int32Array;
  readonly categories: Int32Array;
}

export class ShapesBuilder {
  /** Given to the parts that are ended from now on. */
  layer = 1;
  category = 1;
  readonly #kinds = new NumberList<Uint8Array>(Uint8Array);
  readonly #starts = new NumberList<Uint32Array>(Uint32Array);
  // Bare arrays and not lists, since adding vertices is the hottest loop of an import.
  #x: Float64Array = new Float64Array(1024);
  #y: Float64Array = new Float64Array(1024);
  #z?: Float64Array;
  #length = 0;
  readonly #layers = new NumberList<Int32Array>(Int32Array);
  readonly #categories = new NumberList<Int32Array>(Int32Array);
  #partStart = 0;

  constructor() {
    this.#starts.push(0);
  }

  /** Makes the shapes 3D. Earlier vertices lie at height 0. */
  useHeights(): void {
    this.#z ??= new Float64Array(this.#x.length);
  }

  /** A vertex that repeats the one before it is left out. */
  addVertex(x: number, y: number, z = 0): void {
    const at = this.#length;
    const repeats = at > this.#partStart && this.#x[at - 1] === x && this.#y[at - 1] === y &&
      (!this.#z || this.#z[at - 1] === z);
    if (repeats) return;
    if (at === this.#x.length) {
      [this.#x, this.#y, this.#z] = [
        doubled(this.#x),
        doubled(this.#y),
        this.#z && doubled(this.#z),
      ];
    }
    // Adding 0 turns -0 into 0, so that a direction has one angle.
    this.#x[at] = x + 0;
    this.#y[at] = y + 0;
    if (this.#z) this.#z[at] = z;
    this.#length++;
  }

  /** Makes a part of the vertices that were added since the last one, and closes an open ring. */
  endPart(kind: PartKind): void {
    const first = this.#partStart;
    if (this.#length === first) return;
    if (kind >= PART.shell) {
      this.addVertex(this.#x[first], this.#y[first], this.#z?.[first]);
    }
    this.#kinds.push(kind);
    this.#starts.push(this.#partStart = this.#length);
    this.#layers.push(this.layer);
    this.#categories.push(this.category);
  }

  /** Adds an area of a map as a polygon, without heights. */
  addArea(ring: Ring, areas: Areas, area: number): void {
    for (const [index, ids] of ringsOfArea(areas, area).entries()) {
      const { x, y, length } = ring.follow(ids);
      for (let i = 0; i < length; i++) this.addVertex(x[i], y[i]);
      this.endPart(index === 0 ? PART.shell : PART.hole);
    }
  }

  /** Adds a feature of a map as a line, without heights. */
  addLine({ starts, x, y }: Features, feature: number): void {
    for (let at = starts[feature]; at < starts[feature + 1]; at++) this.addVertex(x[at], y[at]);
    this.endPart(PART.line);
  }

  finish(): Shapes {
    return {
      kinds: this.#kinds.view(),
      starts: this.#starts.view(),
      x: this.#x.subarray(0, this.#length),
      y: this.#y.subarray(0, this.#length),
      z: this.#z?.subarray(0, this.#length),
      layers: this.#layers.view(),
      categories: this.#categories.view(),
    };
  }
}

function doubled(values: Float64Array): Float64Array {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}

/** The indexes of the parts that pass a test. */
export function partsWhere(
  shapes: Shapes,
  test: (kind: number, part: number) => boolean,
): number[] {
  const parts: number[] = [];
  shapes.kinds.forEach((kind, part) => test(kind, part) && parts.push(part));
  return parts;
}
