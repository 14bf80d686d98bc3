// Where an observer stands, and how far and in which direction the ground around lies.
import {
  type Ellipsoid,
  geodesicOfSines,
  RADIANS_PER_DEGREE,
  reducedLatitude,
} from "../../../grid/ellipsoid.ts";
import { ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import { circlesGlobe } from "../derivatives.ts";

/** Plain data. Lengths are in the grid's units, or in metres in lat/long. */
export interface Viewpoint {
  readonly grid: Grid;
  readonly row: number;
  readonly col: number;
  /** The height of the eye, with that of the ground. */
  readonly eye: number;
  /** How far above each cell the target is. */
  readonly target: number;
  /** The ground seems lower by this, times the square of its distance. */
  readonly drop: number;
  readonly maxDistance: number;
  /** The directions that count, in degrees counter-clockwise from east. */
  readonly arc: Arc;
  /** Only in lat/long. */
  readonly ellipsoid?: Ellipsoid;
}

export interface Arc {
  readonly start: number;
  readonly width: number;
}

/** How many rows and columns the view runs to on each side. */
export interface Reach {
  readonly east: number;
  readonly north: number;
  readonly west: number;
  readonly south: number;
}

/** A direction on the edge of an arc is in it, however it was rounded. */
const ARC_TOLERANCE = 1e-9;

/** Counter-clockwise. Equal ends make a full turn. */
export function arcBetween(start: number, end: number): Arc {
  return { start, width: (end - start + 720) % 360 || 360 };
}

export function isInArc({ start, width }: Arc, direction: number): boolean {
  return (direction - start + 720 + ARC_TOLERANCE) % 360 <= width + 2 * ARC_TOLERANCE;
}

export function latitudeOf({ grid, row }: Viewpoint): number {
  return grid.north - (row + 0.5) * nsResolution(grid);
}

/** It takes in all cells within the greatest distance, and some more. */
export function reachOf(viewpoint: Viewpoint): Reach {
  const { grid, row, col, maxDistance, ellipsoid } = viewpoint;
  let [across, along] = [maxDistance, maxDistance];
  if (ellipsoid) {
    // On a sphere that curves as tightly as the ellipsoid does anywhere.
    const angle = maxDistance / (ellipsoid.radius * (1 - ellipsoid.eccentricitySquared));
    const latitude = Math.abs(latitudeOf(viewpoint)) * RADIANS_PER_DEGREE;
    along = angle / RADIANS_PER_DEGREE;
    across = latitude + angle < Math.PI / 2
      ? Math.asin(Math.sin(angle) / Math.cos(latitude)) / RADIANS_PER_DEGREE
      : Infinity;
  }
  const rows = Math.ceil(along / nsResolution(grid)), cols = Math.ceil(across / ewResolution(grid));
  const west = circlesGlobe(grid) ? grid.cols >> 1 : col;
  return {
    east: Math.min(cols, grid.cols - 1 - west),
    north: Math.min(rows, row),
    west: Math.min(cols, west),
    south: Math.min(rows, grid.rows - 1 - row),
  };
}

/** Measures to places that are so many rows south and columns east of the observer. */
export class Survey {
  readonly #width: number;
  readonly #height: number;
  /** A cell's width on the ground over its height, at the observer. */
  readonly #shape: number;
  /** In lat/long, the terms of `geodesicOfSines` for each half row and half column. */
  readonly #rowTerms: Float64Array;
  readonly #colTerms: Float64Array;

  constructor(private readonly viewpoint: Viewpoint) {
    const { grid, ellipsoid, row } = viewpoint;
    [this.#width, this.#height] = [ewResolution(grid), nsResolution(grid)];
    this.#shape = this.#width / this.#height;
    this.#rowTerms = new Float64Array(ellipsoid ? 4 * (2 * grid.rows + 1) : 0);
    this.#colTerms = new Float64Array(ellipsoid ? 2 * grid.cols + 2 : 0)
      .map((_, halves) => Math.sin(halves / 4 * this.#width * RADIANS_PER_DEGREE));
    if (!ellipsoid) return;
    const reducedAt = (halves: number): number =>
      reducedLatitude(ellipsoid, Math.max(-90, grid.north - halves / 2 * this.#height));
    const own = reducedAt(2 * row + 1), { sin, cos } = Math;
    for (let halves = 0; halves <= 2 * grid.rows; halves++) {
      const mean = (own + reducedAt(halves)) / 2, half = mean - own;
      this.#rowTerms.set([sin(mean), cos(mean), sin(half), cos(half)], 4 * halves);
    }
    const latitude = latitudeOf(viewpoint) * RADIANS_PER_DEGREE, e2 = ellipsoid.eccentricitySquared;
    this.#shape *= cos(latitude) * (1 - e2 * sin(latitude) ** 2) / (1 - e2);
  }

  /** To the centre or a corner of a cell of the grid. */
  distance(south: number, east: number): number {
    const { ellipsoid, row } = this.viewpoint;
    if (!ellipsoid) {
      const x = east * this.#width, y = south * this.#height;
      return Math.sqrt(x * x + y * y);
    }
    const terms = this.#rowTerms, i = 4 * (2 * (row + south) + 1);
    const longitude = this.#colTerms[2 * Math.abs(east)];
    return geodesicOfSines(
      ellipsoid,
      terms[i],
      terms[i + 1],
      terms[i + 2],
      terms[i + 3],
      longitude,
    );
  }

  /** The tangent of the angle above the level at which a height is seen. */
  gradient(height: number, distance: number): number {
    const { drop, eye } = this.viewpoint;
    return (height - drop * distance * distance - eye) / distance;
  }

  /** In degrees counter-clockwise from east. */
  direction(south: number, east: number): number {
    return Math.atan2(-south, east * this.#shape) / RADIANS_PER_DEGREE;
  }
}
