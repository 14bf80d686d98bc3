// The value of a raster at a point, given in columns and rows from its first corner.
import type { TileReader } from "../../../engine/tile_file.ts";

export const METHODS = {
  nearest: "The cell that holds the point",
  bilinear: "Linear, between 4 cells",
  bicubic: "Cubic, between 16 cells",
  lanczos: "Lanczos, between 25 cells",
  bilinear_f: "As bilinear, and nearest beside nulls",
  bicubic_f: "As bicubic, and simpler methods beside nulls",
  lanczos_f: "As lanczos, and simpler methods beside nulls",
} as const;

/** `spline_f` smooths, and so never overshoots. */
export type ResamplingMethod = keyof typeof METHODS | "spline_f";
export type Sampler = (col: number, row: number) => number;

/** The farthest cell that a method reads from the one that holds the point. */
export const REACH = 2;

export function samplerOf(method: ResamplingMethod, cells: Pick<TileReader, "at">): Sampler {
  const nearest: Sampler = (col, row) => cells.at(Math.floor(row), Math.floor(col));
  if (method === "nearest") return nearest;
  const ladder = {
    lanczos: weighted(cells, 5, lanczosWeights),
    bicubic: weighted(cells, 4, method === "spline_f" ? splineWeights : cubicWeights),
    bilinear: weighted(cells, 2, linearWeights),
  };
  const name = method.replace("spline", "bicubic").replace("_f", "") as keyof typeof ladder;
  if (name === method) return ladder[name];
  const steps = Object.values(ladder).slice(Object.keys(ladder).indexOf(name));
  return (col, row) => {
    const centre = nearest(col, row);
    if (centre !== centre) return centre;
    for (const step of steps) {
      const value = step(col, row);
      if (value === value) return value;
    }
    return centre;
  };
}

/** Fills in the weights along one axis, and gives the index of the cell that the first is for. */
type Weigher = (position: number, weights: Float64Array) => number;

/** Any null among the cells makes the sum null, whatever its weight. */
function weighted(cells: Pick<TileReader, "at">, size: number, weigh: Weigher): Sampler {
  const [across, down] = [new Float64Array(size), new Float64Array(size)];
  return (col, row) => {
    const firstCol = weigh(col, across);
    const firstRow = weigh(row, down);
    let sum = 0;
    for (let i = 0; i < size; i++) {
      let line = 0;
      for (let j = 0; j < size; j++) line += across[j] * cells.at(firstRow + i, firstCol + j);
      sum += down[i] * line;
    }
    return sum;
  };
}

export function linearWeights(position: number, weights: Float64Array): number {
  const first = Math.floor(position - 0.5);
  weights[1] = position - 0.5 - first;
  weights[0] = 1 - weights[1];
  return first;
}

/** The Catmull-Rom spline. */
export function cubicWeights(position: number, weights: Float64Array): number {
  const second = Math.floor(position - 0.5);
  const t = position - 0.5 - second;
  weights[0] = t * (t * (2 - t) - 1) / 2;
  weights[1] = (t * t * (3 * t - 5) + 2) / 2;
  weights[2] = t * (t * (4 - 3 * t) + 1) / 2;
  weights[3] = t * t * (t - 1) / 2;
  return second - 1;
}

/** The cubic B-spline. */
function splineWeights(position: number, weights: Float64Array): number {
  const second = Math.floor(position - 0.5);
  const t = position - 0.5 - second;
  weights[0] = (1 - t) ** 3 / 6;
  weights[1] = (t * t * (3 * t - 6) + 4) / 6;
  weights[3] = t ** 3 / 6;
  weights[2] = 1 - weights[0] - weights[1] - weights[3];
  return second - 1;
}

/** Two lobes, scaled to sum to 1. */
export function lanczosWeights(position: number, weights: Float64Array): number {
  const first = Math.floor(position) - 2;
  let sum = 0;
  for (let i = 0; i < 5; i++) {
    const angle = Math.PI * Math.abs(position - 0.5 - first - i);
    const weight = 2 * Math.sin(angle) * Math.sin(angle / 2) / (angle * angle);
    sum += weights[i] = angle === 0 ? 1 : angle < 2 * Math.PI ? weight : 0;
  }
  for (let i = 0; i < 5; i++) weights[i] /= sum;
  return first;
}
