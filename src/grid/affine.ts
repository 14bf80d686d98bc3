import { ewResolution, type Grid, nsResolution } from "./region.ts";

/** `x = a[0] + a[1]·u + a[2]·v` and `y = a[3] + a[4]·u + a[5]·v`, in the order of GDAL's. */
export type Affine = readonly [number, number, number, number, number, number];

export function applyAffine(a: Affine, u: number, v: number): [x: number, y: number] {
  return [a[0] + a[1] * u + a[2] * v, a[3] + a[4] * u + a[5] * v];
}

/** From column and row to x and y. */
export function affineOf(grid: Grid): Affine {
  return [grid.west, ewResolution(grid), 0, grid.north, 0, -nsResolution(grid)];
}

/** Turns x and y back into u and v, in place. */
export function unapplyAffine(a: Affine, x: Float64Array, y: Float64Array): void {
  const determinant = a[1] * a[5] - a[2] * a[4];
  const isUpright = a[2] === 0 && a[4] === 0;
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - a[0];
    const dy = y[i] - a[3];
    x[i] = isUpright ? dx / a[1] : (dx * a[5] - dy * a[2]) / determinant;
    y[i] = isUpright ? dy / a[5] : (dy * a[1] - dx * a[4]) / determinant;
  }
}
