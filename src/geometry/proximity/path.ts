// A point, line or ring that can say which of its segments are near a place.
import { type Bounds, contains } from "../../grid/region.ts";
import { boundsOf } from "../features.ts";
import { locateAlong, type RingLocation } from "../ring.ts";
import { BoxTree } from "./box_tree.ts";
import { type Metric, PLANE } from "./metric.ts";

/** The segments in each leaf of a path's index. A path with no more has no index. */
const RUN = 12;

/** A place on a path. Segment `i` runs from vertex `i` to the next. */
export interface PathLocation {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly segment: number;
}

export interface Vertices {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Without this, distances are measured as on a map. */
  readonly z?: Float64Array;
}

export class Path implements Vertices {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z?: Float64Array;
  readonly box: Bounds;
  /** A single vertex counts as one segment with no length. */
  readonly #segments: number;
  #index?: BoxTree;
  #lengths?: Float64Array;

  constructor({ x, y, z }: Vertices, readonly metric: Metric) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.#segments = Math.max(1, x.length - 1);
    this.box = boundsOf(this, 0, x.length);
  }

  /** A vertex belongs to the segment that leads to it. */
  vertex(index: number): PathLocation {
    const { x, y, z } = this;
    return { x: x[index], y: y[index], z: z ? z[index] : 0, segment: Math.max(0, index - 1) };
  }

  /** Visits runs of segments that may be within reach. `visit` gives the new reach. */
  search(
    metric: Metric,
    from: Bounds,
    reach: number,
    visit: (first: number, end: number) => number,
  ): void {
    const count = this.#segments;
    if (count <= RUN) return void visit(0, count);
    const endOf = (run: number): number => Math.min(count, (run + 1) * RUN);
    this.#index ??= new BoxTree(
      Math.ceil(count / RUN),
      (run) => boundsOf(this, run * RUN, endOf(run) + 1),
    );
    this.#index.search(metric, from, reach, (run) => visit(run * RUN, endOf(run)));
  }

  /**
   * The nearest spot within reach; the first, if several are equally near. In lat/long the spot on
   * each segment is found on the plane of degrees, as in GRASS.
   */
  nearestTo(from: PathLocation, reach: number): (PathLocation & { distance: number }) | undefined {
    const { x, y, z, metric } = this;
    const best = { x: 0, y: 0, z: 0, segment: Infinity, distance: reach };
    const box = { west: from.x, south: from.y, east: from.x, north: from.y };
    this.search(metric, box, reach, (first, end) => {
      for (let i = first; i < end; i++) {
        const j = Math.min(i + 1, x.length - 1);
        const east = metric.beside(from.x, (x[i] + x[j]) / 2);
        const dx = x[j] - x[i], dy = y[j] - y[i], dz = z ? z[j] - z[i] : 0;
        const share = (dx * (east - x[i]) + dy * (from.y - y[i]) + (z ? dz * (from.z - z[i]) : 0)) /
          (dx * dx + dy * dy + dz * dz);
        const base = share >= 1 ? j : i, part = share > 0 && share < 1 ? share : 0;
        const footX = dx * part + x[base], footY = dy * part + y[base];
        const footZ = z ? dz * part + z[base] : 0;
        const distance = metric.distance(east, from.y, footX, footY, footZ - from.z);
        if (distance < best.distance || (distance === best.distance && i < best.segment)) {
          best.x = footX, best.y = footY, best.z = footZ;
          best.segment = i, best.distance = distance;
        }
      }
      return best.distance;
    });
    return best.segment < Infinity ? best : undefined;
  }

  /** Where a place is, if this is a ring. */
  locate({ x: given, y: north }: PathLocation): RingLocation {
    const { x, y, box } = this;
    const east = this.metric.beside(given, (box.west + box.east) / 2);
    if (!contains(box, east, north)) return "outside";
    let isInside = false, isOnEdge = false;
    this.search(PLANE, { west: east, east: box.east, south: north, north }, 0, (first, end) => {
      const place = locateAlong(x, y, first, end, east, north);
      isOnEdge ||= place === "edge";
      isInside = isInside !== (place === "inside");
      return 0;
    });
    return isOnEdge ? "edge" : isInside ? "inside" : "outside";
  }

  /** The length of the path up to a spot. */
  lengthTo(spot: PathLocation): number {
    const between = (a: PathLocation, b: PathLocation): number =>
      this.metric.distance(a.x, a.y, b.x, b.y, a.z - b.z);
    if (!this.#lengths) {
      const lengths = this.#lengths = new Float64Array(this.#segments);
      for (let i = 1; i < lengths.length; i++) {
        lengths[i] = lengths[i - 1] + between(this.vertex(i - 1), this.vertex(i));
      }
    }
    return this.#lengths[spot.segment] + between(this.vertex(spot.segment), spot);
  }

  /** Radians counter-clockwise from east. A point has no direction. */
  directionAt({ segment }: PathLocation): number | undefined {
    const { x, y } = this;
    if (x.length < 2) return undefined;
    return Math.atan2(y[segment + 1] - y[segment], x[segment + 1] - x[segment]);
  }
}
