// What a map has at a place.
import { listAt } from "../../../base/lists.ts";
import {
  categoriesAt,
  type Category,
  FEATURE,
  featureName,
  isPointLike,
} from "../../../geometry/features.ts";
import { onEllipsoid, PLANE } from "../../../geometry/proximity/metric.ts";
import { Path } from "../../../geometry/proximity/path.ts";
import { Ring, ringsOfArea } from "../../../geometry/ring.ts";
import type { Ellipsoid } from "../../../grid/ellipsoid.ts";
import { summarize } from "../../../stats/summary.ts";
import type { VectorMap } from "../../../store/vector/vector_map.ts";
import { ringSize } from "../../convert/rasterize/rings.ts";
import { FigureSet } from "./figure_set.ts";

export interface PlaceSettings {
  readonly types: readonly string[];
  /** In map units. */
  readonly reach: number;
  readonly withTopology: boolean;
  /** In lat/long. */
  readonly ellipsoid?: Ellipsoid;
  /** Metres in a unit of the map. */
  readonly mapUnit: number;
}

export interface FoundNode {
  readonly id: number;
  readonly coordinates: readonly number[];
  readonly lines: readonly { readonly id: number; readonly angle: number }[];
}

export interface Finding {
  readonly type: string;
  readonly id: number;
  /** In map units, or metres in lat/long. */
  readonly length?: number;
  readonly squareMetres?: number;
  readonly heights?: { readonly min: number; readonly max: number };
  readonly topology?: {
    readonly left: number;
    readonly right: number;
    readonly nodes: readonly FoundNode[];
  };
  /** The isles in an area, and one that it is part of, with the area around that. */
  readonly isles?: {
    readonly inner: readonly number[];
    readonly outer?: { id: number; area: number };
  };
  readonly categories: readonly Category[];
}

export class PlaceQuery {
  readonly #set: FigureSet;

  constructor(private readonly map: VectorMap, private readonly settings: PlaceSettings) {
    this.#set = new FigureSet(map, settings.types, () => true);
  }

  /** Every feature within reach, and then every area. */
  all(x: number, y: number): Finding[] {
    return this.#within(x, y).map(({ item }) => this.#describe(item));
  }

  /** The nearest point within reach, or else the nearest line, or else the area that the place is in. */
  best(x: number, y: number): Finding[] {
    const { areas, labels, features: { types } } = this.#set;
    const rankOf = (item: number): number =>
      areas[item] >= 0 ? 2 : isPointLike(types[labels[item]]) ? 0 : 1;
    return this.#within(x, y).filter(({ item, distance }) => areas[item] < 0 || distance === 0)
      .sort((a, b) => rankOf(a.item) - rankOf(b.item) || a.distance - b.distance)
      .slice(0, 1).map(({ item }) => this.#describe(item));
  }

  #within(east: number, north: number): { item: number; distance: number }[] {
    const { reach, ellipsoid } = this.settings;
    // In lat/long, the map may have the place a turn away.
    for (const x of ellipsoid ? [east, east - 360, east + 360] : [east]) {
      const found = this.#set.near(x - reach, north - reach, x + reach, north + reach)
        .map((item) => ({ item, distance: this.#distance(item, x, north) }))
        .filter(({ distance }) => distance <= reach);
      if (found.length) return found.sort((a, b) => a.item - b.item);
    }
    return [];
  }

  #distance(item: number, x: number, y: number): number {
    const figure = this.#set.figure(item), { reach } = this.settings, near: number[] = [];
    if (figure.covers(x, y)) return 0;
    if (figure.dimension === 0) return Math.hypot(figure.x[0] - x, figure.y[0] - y);
    figure.segmentsIn(x - reach, y - reach, x + reach, y + reach, near);
    return near.reduce((least, i) => {
      const segment = new Path(
        { x: figure.x.subarray(i, i + 2), y: figure.y.subarray(i, i + 2) },
        PLANE,
      );
      return segment.nearestTo({ x, y, z: 0, segment: 0 }, least)?.distance ?? least;
    }, Infinity);
  }

  #describe(item: number): Finding {
    const { features, labels, areas } = this.#set, label = labels[item];
    return {
      ...areas[item] < 0 ? this.#feature(label) : this.#area(areas[item]),
      categories: label < 0 ? [] : categoriesAt(features, label),
    };
  }

  #feature(index: number): Omit<Finding, "categories"> {
    const { types, starts, x, y, z } = this.#set.features,
      { ellipsoid, withTopology } = this.settings;
    const metric = ellipsoid ? onEllipsoid(ellipsoid) : PLANE;
    let length = 0;
    for (let i = starts[index] + 1; i < starts[index + 1]; i++) {
      length += metric.distance(x[i - 1], y[i - 1], x[i], y[i], z ? z[i] - z[i - 1] : 0);
    }
    const heights = z && summarize(z.subarray(starts[index], starts[index + 1]));
    const isLine = types[index] === FEATURE.line || types[index] === FEATURE.boundary;
    return {
      type: featureName(types[index]),
      id: index + 1,
      ...isLine && { length },
      ...heights && { heights: { min: heights.min, max: heights.max } },
      ...withTopology && { topology: this.#links(index, isLine) },
    };
  }

  #links(index: number, isLine: boolean): Finding["topology"] {
    const { nodes, left, right } = this.map.topology(), { x, y, z, ends, angles } = nodes;
    const nodeOf = (id: number): FoundNode => ({
      id,
      coordinates: [x[id - 1], y[id - 1], z[id - 1]],
      lines: Array.from(
        listAt(ends, id - 1),
        (line, i) => ({ id: line, angle: angles[ends.starts[id - 1] + i] }),
      ),
    });
    const ids = isLine ? [nodes.startOf[index], nodes.endOf[index]] : [];
    return { left: left[index], right: right[index], nodes: ids.map(nodeOf) };
  }

  #area(area: number): Omit<Finding, "categories"> {
    const { ellipsoid, mapUnit, withTopology } = this.settings, areas = this.map.areas();
    const ring = new Ring(this.#set.features), rings = ringsOfArea(areas, area);
    const size = rings.reduce(
      (sum, ids, i) => sum + (i ? -1 : 1) * ringSize(ring.follow(ids), ellipsoid),
      0,
    );
    const found = {
      type: "area",
      id: area + 1,
      squareMetres: ellipsoid ? size : size * mapUnit ** 2,
    };
    if (!withTopology) return found;
    const { left, right, areaOfIsle, islesOf } = this.map.topology();
    const beyond = rings[0].map((id) => (id > 0 ? left : right)[Math.abs(id) - 1]).find((it) =>
      it < 0
    );
    const outer = beyond === undefined ? undefined : { id: -beyond, area: areaOfIsle[-beyond - 1] };
    return { ...found, isles: { inner: [...listAt(islesOf, area)], outer } };
  }
}
