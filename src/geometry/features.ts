import { type NumberArray, NumberList, release } from "../base/lists.ts";
import type { Bounds } from "../grid/region.ts";

/** The codes of feature types, as they are on disk. */
export const FEATURE = { point: 1, line: 2, boundary: 3, centroid: 4, face: 5, kernel: 6 } as const;
export type FeatureTypeName = keyof typeof FEATURE;
export type FeatureType = typeof FEATURE[FeatureTypeName];

export const FEATURE_NAMES = Object.keys(FEATURE) as FeatureTypeName[];

export function featureName(type: number): FeatureTypeName {
  return FEATURE_NAMES[type - 1];
}

/** Whether a feature of this type is always one vertex. */
export function isPointLike(type: number): boolean {
  return type === FEATURE.point || type === FEATURE.centroid;
}

/**
 * The features of a vector map in flat arrays. Feature `i` has the vertices from `starts[i]` up to
 * `starts[i + 1]`, and likewise its categories. Its id, as users and topology know it, is `i + 1`.
 */
export interface Features {
  readonly types: Uint8Array;
  readonly starts: Uint32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Only in a 3D map. */
  readonly z?: Float64Array;
  readonly categoryStarts: Uint32Array;
  readonly layers: Int32Array;
  readonly categories: Int32Array;
}

export type Category = readonly [layer: number, category: number];

/** One feature, for building or for looking at a few. Loops over many use the flat arrays. */
export interface Feature {
  readonly type: FeatureType;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly z?: ArrayLike<number>;
  readonly categories: readonly Category[];
}

export function featureAt(features: Features, index: number): Feature {
  const [from, to] = [features.starts[index], features.starts[index + 1]];
  return {
    type: features.types[index] as FeatureType,
    x: features.x.subarray(from, to),
    y: features.y.subarray(from, to),
    z: features.z?.subarray(from, to),
    categories: categoriesAt(features, index),
  };
}

/** Of the vertices from `first` up to `end`, which are at least one. */
export function boundsOf({ x, y }: Pick<Features, "x" | "y">, first: number, end: number): Bounds {
  let west = x[first], east = west, south = y[first], north = south;
  for (let i = first + 1; i < end; i++) {
    if (x[i] < west) west = x[i];
    if (x[i] > east) east = x[i];
    if (y[i] < south) south = y[i];
    if (y[i] > north) north = y[i];
  }
  return { west, south, east, north };
}

/** The categories of features, which can be kept without their coordinates. */
export type Labels = Pick<Features, "categoryStarts" | "layers" | "categories">;

export function labelsOf({ categoryStarts, layers, categories }: Features): Labels {
  return { categoryStarts, layers, categories };
}

export function categoriesAt(features: Labels, index: number): Category[] {
  const found: Category[] = [];
  for (let at = features.categoryStarts[index]; at < features.categoryStarts[index + 1]; at++) {
    found.push([features.layers[at], features.categories[at]]);
  }
  return found;
}

/** A feature's first category in a layer that `accepts` lets through. */
export function firstCategory(
  features: Labels,
  index: number,
  layer: number,
  accepts?: (category: number) => boolean,
): number | undefined {
  const { categoryStarts, layers, categories } = features;
  for (let at = categoryStarts[index]; at < categoryStarts[index + 1]; at++) {
    if (layers[at] === layer && (!accepts || accepts(categories[at]))) return categories[at];
  }
  return undefined;
}

export function categoriesOfLayer({ layers, categories }: Features, layer: number): Set<number> {
  return new Set(categories.filter((_, at) => layers[at] === layer));
}

/** They must not be used again. Coordinates that were read from a map are left to the collector. */
export function releaseFeatures(features: Features): void {
  release(...Object.values(features));
}

function ownList<Values extends NumberArray>(Type: new (length: number) => Values) {
  return new NumberList(Type, undefined, true);
}

export class FeaturesBuilder {
  readonly #types = ownList<Uint8Array>(Uint8Array);
  readonly #starts = ownList<Uint32Array>(Uint32Array);
  readonly #x = ownList<Float64Array>(Float64Array);
  readonly #y = ownList<Float64Array>(Float64Array);
  readonly #z = ownList<Float64Array>(Float64Array);
  readonly #categoryStarts = ownList<Uint32Array>(Uint32Array);
  readonly #layers = ownList<Int32Array>(Int32Array);
  readonly #categories = ownList<Int32Array>(Int32Array);

  constructor(readonly is3d = false) {
    this.#starts.push(0);
    this.#categoryStarts.push(0);
  }

  get count(): number {
    return this.#types.length;
  }

  add({ type, x, y, z, categories }: Feature): void {
    for (let i = 0; i < x.length; i++) this.addVertex(x[i], y[i], z?.[i]);
    for (const [layer, category] of categories) this.addCategory(layer, category);
    this.endFeature(type);
  }

  addVertex(x: number, y: number, z = 0): void {
    this.#x.push(x);
    this.#y.push(y);
    if (this.is3d) this.#z.push(z);
  }

  addCategory(layer: number, category: number): void {
    this.#layers.push(layer);
    this.#categories.push(category);
  }

  /** Makes a feature of the vertices and categories that were added since the last one. */
  endFeature(type: FeatureType): void {
    const vertices = this.#x.length - this.#starts.values[this.count];
    if (vertices === 0 || (isPointLike(type) && vertices > 1)) {
      throw new RangeError(`A ${featureName(type)} cannot have ${vertices} vertices`);
    }
    this.#types.push(type);
    this.#starts.push(this.#x.length);
    this.#categoryStarts.push(this.#layers.length);
  }

  /** Valid until more is added. */
  finish(): Features {
    return {
      types: this.#types.view(),
      starts: this.#starts.view(),
      x: this.#x.view(),
      y: this.#y.view(),
      z: this.is3d ? this.#z.view() : undefined,
      categoryStarts: this.#categoryStarts.view(),
      layers: this.#layers.view(),
      categories: this.#categories.view(),
    };
  }
}

/** Ends a feature that has the vertices of one path. */
export function copyPath(
  output: FeaturesBuilder,
  { starts, x, y, z }: Pick<Features, "starts" | "x" | "y" | "z">,
  index: number,
  type: FeatureType,
): void {
  for (let at = starts[index]; at < starts[index + 1]; at++) {
    output.addVertex(x[at], y[at], z?.[at]);
  }
  output.endFeature(type);
}
