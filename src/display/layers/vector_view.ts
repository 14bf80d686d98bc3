import { typeCodes } from "../../analysis/vector/feature_choice.ts";
import { listCount } from "../../base/lists.ts";
import { BOX_LENGTH, enclosingBoxes, featureBoxes } from "../../geometry/boxes.ts";
import { FEATURE, type Features, isPointLike } from "../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../geometry/ring.ts";
import { isLatLong } from "../../grid/region.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import { PixelPath } from "../canvas/path.ts";
import type { Scene } from "./scene.ts";
import type { VectorLayer, VectorStyle } from "./vector_style.ts";

/** A point on a feature in pixels, and the direction there as a vector of length 1. */
export interface LabelAnchor {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

/** The chosen features of a map that reach into the region, and their shapes in pixels. */
export class VectorView {
  readonly features: Features;
  /** Indexes of the points, lines and so on. */
  readonly chosen: number[] = [];
  /** Indexes of the areas, the largest first, since those have first claim to a label. */
  readonly areas: number[] = [];
  readonly #path = new PixelPath();
  readonly #ring: Ring;

  /** `shift` is added to every easting. */
  private constructor(
    readonly map: VectorMap,
    private readonly scene: Scene,
    private readonly shift: number,
  ) {
    this.features = map.features();
    this.#ring = new Ring(this.features);
  }

  /** One view, or in lat/long one for each turn of the globe in which the map meets the region. */
  static allOf(
    map: VectorMap,
    style: VectorStyle,
    types: VectorLayer["options"]["type"],
    scene: Scene,
  ): VectorView[] {
    const { region } = scene.frame;
    const features = map.features();
    const boxes = featureBoxes(features);
    const hasAreas = types.includes("area") && features.types.includes(FEATURE.centroid);
    const areas = hasAreas ? map.areas() : undefined;
    const areaBoxes = areas && enclosingBoxes(boxes, areas.outlines);
    const wanted = typeCodes(types);
    return (isLatLong(region) ? [0, -360, 360] : [0]).map((shift) => {
      const view = new VectorView(map, scene, shift);
      const isInView = (boxes: Float64Array, at: number): boolean =>
        boxes[at] + shift <= region.east && boxes[at + 3] + shift >= region.west &&
        boxes[at + 1] <= region.north && boxes[at + 4] >= region.south;
      features.types.forEach((type, i) => {
        if (wanted.has(type) && isInView(boxes, BOX_LENGTH * i) && style.shows(i)) {
          view.chosen.push(i);
        }
      });
      for (let area = 0; areas && area < listCount(areas.outlines); area++) {
        const centroid = areas.centroidOf[area];
        if (!centroid || !isInView(areaBoxes!, BOX_LENGTH * area)) continue;
        if (style.shows(centroid - 1, area + 1)) view.areas.push(area);
      }
      view.areas.sort((a, b) => boxArea(areaBoxes!, b) - boxArea(areaBoxes!, a));
      return view;
    }).filter(({ chosen, areas }) => chosen.length + areas.length > 0);
  }

  x(vertex: number): number {
    return this.scene.frame.x(this.features.x[vertex] + this.shift);
  }

  y(vertex: number): number {
    return this.scene.frame.y(this.features.y[vertex]);
  }

  isPoint(feature: number): boolean {
    return isPointLike(this.features.types[feature]);
  }

  centroidOf(area: number): number {
    return this.map.areas().centroidOf[area] - 1;
  }

  ringsOf(area: number): Int32Array[] {
    return ringsOfArea(this.map.areas(), area);
  }

  /** The boundaries of the chosen areas, each once, with the centroid of one of its areas. */
  outlines(): Map<number, number> {
    const found = new Map<number, number>();
    for (const area of this.areas) {
      for (const ring of this.ringsOf(area)) {
        for (const id of ring) found.set(Math.abs(id) - 1, this.centroidOf(area));
      }
    }
    return found;
  }

  /** Valid until the next path is asked for. */
  pathOf(feature: number): PixelPath {
    const { starts } = this.features, path = this.#path.clear().begin();
    for (let at = starts[feature]; at < starts[feature + 1]; at++) path.add(this.x(at), this.y(at));
    return path;
  }

  pathOfArea(area: number): PixelPath {
    const path = this.#path.clear();
    for (const ids of this.ringsOf(area)) {
      const { vertices, length } = this.#ring.follow(ids);
      path.begin();
      for (let i = 0; i < length; i++) path.add(this.x(vertices[i]), this.y(vertices[i]));
    }
    return path;
  }

  /** Midway between the lowest and the highest vertex of the features with these ids. */
  heightOf(ids: Iterable<number>): number {
    const { starts, z } = this.features;
    let low = Infinity, high = -Infinity;
    for (const id of ids) {
      for (let at = starts[Math.abs(id) - 1]; at < starts[Math.abs(id)]; at++) {
        low = Math.min(low, z![at]);
        high = Math.max(high, z![at]);
      }
    }
    return (low + high) / 2;
  }

  /** Evenly spaced spots along the part of a feature that is in view; at least one, if any is. */
  spotsAlong(feature: number, spacing = Infinity): LabelAnchor[] {
    const pieces: (LabelAnchor & { length: number })[] = [];
    const { left, top, right, bottom } = this.scene.frame;
    this.pathOf(feature).eachSegment(false, (x0, y0, x1, y1) => {
      const length = Math.hypot(x1 - x0, y1 - y0);
      const [dx, dy] = length ? [(x1 - x0) / length, (y1 - y0) / length] : [1, 0];
      const [fromX, toX] = spanWithin(x0, dx, left, right);
      const [fromY, toY] = spanWithin(y0, dy, top, bottom);
      const from = Math.max(0, fromX, fromY), to = Math.min(length, toX, toY);
      if (from > to) return;
      pieces.push({ x: x0 + from * dx, y: y0 + from * dy, dx, dy, length: to - from });
    });
    const total = pieces.reduce((sum, piece) => sum + piece.length, 0);
    if (total === 0) return pieces.slice(0, 1);
    const step = total / Math.max(1, Math.round(total / spacing));
    const spots: LabelAnchor[] = [];
    let next = step / 2;
    for (const { x, y, dx, dy, length } of pieces) {
      for (; next < length; next += step) {
        spots.push({ x: x + next * dx, y: y + next * dy, dx, dy });
      }
      next -= length;
    }
    return spots;
  }
}

function boxArea(boxes: Float64Array, index: number): number {
  const at = BOX_LENGTH * index;
  return (boxes[at + 3] - boxes[at]) * (boxes[at + 4] - boxes[at + 1]);
}

/** The distances along a line between which one of its coordinates stays within bounds. */
function spanWithin(start: number, rate: number, low: number, high: number): [number, number] {
  if (rate === 0) return start >= low && start <= high ? [-Infinity, Infinity] : [Infinity, 0];
  const [a, b] = [(low - start) / rate, (high - start) / rate];
  return [Math.min(a, b), Math.max(a, b)];
}
