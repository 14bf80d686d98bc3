// Chosen features and areas of a map, as figures.
import { NumberList } from "../../../base/lists.ts";
import { BOX_LENGTH, boxSearch } from "../../../geometry/boxes.ts";
import { FEATURE, type Features } from "../../../geometry/features.ts";
import { Figure, MANY_SEGMENTS } from "../../../geometry/relate/figure.ts";
import { Ring } from "../../../geometry/ring.ts";
import type { VectorMap } from "../../../store/vector/vector_map.ts";
import { typeCodes } from "../feature_choice.ts";

/** Items are numbered from 0: first the features in their order, and then the areas. */
export class FigureSet {
  readonly features: Features;
  /** For each item, the feature that has its categories. For an area, that is the centroid, or -1. */
  readonly labels: Int32Array;
  /** For each item, its index among the areas, or -1. */
  readonly areas: Int32Array;
  readonly #ring: Ring;
  readonly #kept = new Map<number, Figure>();
  #spare = new Figure();
  #spareItem = -1;
  #search?: ReturnType<typeof boxSearch>;

  /** `accepts` gets an item's label. */
  constructor(
    readonly map: VectorMap,
    types: readonly string[],
    accepts: (label: number) => boolean,
  ) {
    const features = this.features = map.features(), codes = typeCodes(types);
    const labels = new NumberList<Int32Array>(Int32Array);
    const areas = new NumberList<Int32Array>(Int32Array);
    const offer = (label: number, area: number): void => {
      if (!accepts(label)) return;
      labels.push(label);
      areas.push(area);
    };
    features.types.forEach((type, i) => codes.has(type) && offer(i, -1));
    if (types.includes("area") && features.types.includes(FEATURE.boundary)) {
      map.areas().centroidOf.forEach((centroid, area) => offer(centroid - 1, area));
    }
    [this.labels, this.areas] = [labels.view(), areas.view()];
    this.#ring = new Ring(features);
  }

  get count(): number {
    return this.labels.length;
  }

  /** It is valid until the next call. */
  figure(item: number): Figure {
    if (item === this.#spareItem) return this.#spare;
    const figure = this.#kept.get(item) ?? this.#load(item);
    if (figure === this.#spare && figure.length > MANY_SEGMENTS) {
      this.#kept.set(item, figure);
      [this.#spare, this.#spareItem] = [new Figure(), -1];
    }
    return figure;
  }

  /** The items whose boxes meet a rectangle. */
  near(west: number, south: number, east: number, north: number): number[] {
    return (this.#search ??= boxSearch(this.#boxes()))(west, south, east, north);
  }

  /** The items that a place is in, or on the edge of. */
  at(east: number, north: number): number[] {
    return this.near(east, north, east, north).filter((it) => this.figure(it).covers(east, north));
  }

  #boxes(): Float64Array {
    const boxes = new Float64Array(BOX_LENGTH * this.count);
    for (let item = 0, at = 0; item < this.count; item++, at += BOX_LENGTH) {
      const { west, south, east, north } = this.#load(item);
      boxes[at] = west, boxes[at + 1] = south, boxes[at + 3] = east, boxes[at + 4] = north;
    }
    return boxes;
  }

  #load(item: number): Figure {
    const area = this.areas[item], figure = this.#spare;
    this.#spareItem = item;
    if (area < 0) {
      const { starts, x, y } = this.features, feature = this.labels[item];
      return figure.clear(1).addPath(x, y, starts[feature], starts[feature + 1]);
    }
    const { outlines, isles, islesOf } = this.map.areas(), ring = this.#ring.load(outlines, area);
    figure.clear(2).addPath(ring.x, ring.y, 0, ring.length);
    for (let at = islesOf.starts[area]; at < islesOf.starts[area + 1]; at++) {
      ring.load(isles, islesOf.items[at] - 1);
      figure.addPath(ring.x, ring.y, 0, ring.length);
    }
    return figure;
  }
}
