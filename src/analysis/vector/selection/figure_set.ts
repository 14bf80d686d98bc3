// Chosen features and areas of a map, as figures.
import { NumberList } from "../../../base/lists.ts";
import { BOX_LENGTH, boxSearch } from "../../../geometry/boxes.ts";
import { FEATURE, type Features } from "../../../geometry/features.ts";
import { Figure, MANY_SEGMENTS } from "../../../geometry/relate/figure.ts";
import { Ring } from "../../../geometry/ring.ts";
import type { VectorMap } from "../../../store/vector/vector_map.ts";
import { typeCodes } from "../feature_choice.ts";

/** So few cost less than an index would. */
const SEARCHES_WITHOUT_INDEX = 16;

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
  #boxes?: Float64Array;
  #searches = 0;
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
    const boxes = this.#boxes ??= this.#findBoxes(), found = [];
    if (++this.#searches > SEARCHES_WITHOUT_INDEX) {
      return (this.#search ??= boxSearch(boxes))(west, south, east, north);
    }
    for (let at = 0; at < boxes.length; at += BOX_LENGTH) {
      const isApart = boxes[at] > east || boxes[at + 1] > north || boxes[at + 3] < west ||
        boxes[at + 4] < south;
      if (!isApart) found.push(at / BOX_LENGTH);
    }
    return found;
  }

  /** The items that a place is in, or on the edge of. */
  at(east: number, north: number): number[] {
    return this.near(east, north, east, north).filter((it) => this.figure(it).covers(east, north));
  }

  #findBoxes(): Float64Array {
    const { starts, x, y } = this.features, boxes = new Float64Array(BOX_LENGTH * this.count);
    const outlines = this.areas.some((area) => area >= 0) ? this.map.areas().outlines : undefined;
    for (let item = 0, at = 0; item < this.count; item++, at += BOX_LENGTH) {
      const area = this.areas[item];
      const first = area < 0 ? 0 : outlines!.starts[area],
        end = area < 0 ? 1 : outlines!.starts[area + 1];
      let west = Infinity, south = Infinity, east = -Infinity, north = -Infinity;
      for (let part = first; part < end; part++) {
        const feature = area < 0 ? this.labels[item] : Math.abs(outlines!.items[part]) - 1;
        for (let i = starts[feature]; i < starts[feature + 1]; i++) {
          west = Math.min(west, x[i]), east = Math.max(east, x[i]);
          south = Math.min(south, y[i]), north = Math.max(north, y[i]);
        }
      }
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
