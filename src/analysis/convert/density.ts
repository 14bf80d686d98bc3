// The density of points on a grid, by a moving kernel.
import { sharedDoubles } from "../../base/lists.ts";
import { defineBandKernel } from "../../engine/band_driver.ts";
import { FEATURE, type Features } from "../../geometry/features.ts";
import type { Band } from "../../grid/bands.ts";
import { hideMasked } from "../../grid/cells.ts";
import { ewResolution, type Grid, nsResolution } from "../../grid/region.ts";

/** The radius of the Gaussian kernel, in standard deviations. */
const DEVIATIONS = 4;

/**
 * Each kernel's weight, from the square of the distance in radii, and the volume under it for a
 * radius of 1. The Gaussian's volume includes the tail that is cut off.
 */
const KERNELS = {
  uniform: { weight: () => 1, volume: Math.PI },
  triangular: { weight: (uu) => 1 - Math.sqrt(uu), volume: Math.PI / 3 },
  epanechnikov: { weight: (uu) => 1 - uu, volume: Math.PI / 2 },
  quartic: { weight: (uu) => (1 - uu) * (1 - uu), volume: Math.PI / 3 },
  triweight: { weight: (uu) => (1 - uu) * (1 - uu) * (1 - uu), volume: Math.PI / 4 },
  gaussian: {
    weight: (uu) => Math.exp(-DEVIATIONS * DEVIATIONS / 2 * uu),
    volume: 2 * Math.PI / (DEVIATIONS * DEVIATIONS),
  },
  cosine: { weight: (uu) => Math.cos(Math.PI / 2 * Math.sqrt(uu)), volume: 4 - 8 / Math.PI },
} satisfies Record<string, { weight: (squared: number) => number; volume: number }>;

export type KernelName = keyof typeof KERNELS;
export const KERNEL_NAMES = Object.keys(KERNELS) as KernelName[];

/** Sorted from north to south, so that those near a band are one run. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

interface DensitySetup {
  readonly grid: Grid;
  readonly points: Points;
  readonly shape: KernelName;
  readonly radius: number;
  readonly multiplier: number;
}

/** The points that may be within `radius` of the grid. */
export function pointsNear({ types, starts, x, y }: Features, grid: Grid, radius: number): Points {
  const vertices = starts.filter((at, i) =>
    types[i] === FEATURE.point &&
    x[at] >= grid.west - radius && x[at] <= grid.east + radius &&
    y[at] >= grid.south - radius && y[at] <= grid.north + radius
  ).sort((a, b) => y[b] - y[a] || x[a] - x[b]);
  const points = { x: sharedDoubles(vertices.length), y: sharedDoubles(vertices.length) };
  vertices.forEach((at, i) => {
    points.x[i] = x[at];
    points.y[i] = y[at];
  });
  return points;
}

/** Its input, if it has one, is the mask. */
export const densityBands = defineBandKernel(
  import.meta.url,
  "densityBands",
  (setup: DensitySetup, { inputs }) => {
    const { grid, points: { x, y }, radius } = setup;
    const scale = setup.multiplier / (KERNELS[setup.shape].volume * radius * radius);
    const spread = spreader(setup);
    return (band) => {
      const cells = band.output(0).fill(0) as Float64Array;
      const north = grid.north - band.firstRow * nsResolution(grid);
      const south = north - band.rowCount * nsResolution(grid);
      const end = countNorthOf(y, south - radius);
      for (let i = countNorthOf(y, north + radius); i < end; i++) spread(x[i], y[i], band, cells);
      for (let i = 0; i < cells.length; i++) cells[i] *= scale;
      if (inputs.length > 0) hideMasked(cells, band.readIntegers(0));
    };
  },
);

/** A function that adds one point's weights to the cells of a band. */
function spreader(
  { grid, radius, shape }: DensitySetup,
): (x: number, y: number, band: Band, cells: Float64Array) => void {
  const { west, north, cols } = grid, width = ewResolution(grid), height = nsResolution(grid);
  const { weight } = KERNELS[shape], perSquaredRadius = 1 / (radius * radius);
  // A Gaussian is the product of one along the row and one along the column.
  const isSeparable = shape === "gaussian";
  const [squares, factors] = [new Float64Array(cols), new Float64Array(cols)];
  return (x, y, { firstRow, rowCount }, cells) => {
    const first = Math.max(0, Math.floor((x - radius - west) / width));
    const last = Math.min(cols - 1, Math.floor((x + radius - west) / width));
    for (let col = first; col <= last; col++) {
      const across = west + (col + 0.5) * width - x;
      squares[col] = across * across;
      if (isSeparable) factors[col] = weight(squares[col] * perSquaredRadius);
    }
    const top = Math.max(firstRow, Math.floor((north - y - radius) / height));
    const bottom = Math.min(firstRow + rowCount - 1, Math.floor((north - y + radius) / height));
    for (let row = top; row <= bottom; row++) {
      const down = north - (row + 0.5) * height - y, square = down * down;
      const start = (row - firstRow) * cols;
      let from = first, to = last;
      while (from <= to && Math.sqrt(squares[from] + square) > radius) from++;
      while (from <= to && Math.sqrt(squares[to] + square) > radius) to--;
      if (isSeparable) {
        const factor = weight(square * perSquaredRadius);
        for (let col = from; col <= to; col++) cells[start + col] += factor * factors[col];
        continue;
      }
      for (let col = from; col <= to; col++) {
        const squared = (squares[col] + square) * perSquaredRadius;
        cells[start + col] += weight(squared < 1 ? squared : 1);
      }
    }
  };
}

function countNorthOf(y: Float64Array, level: number): number {
  let [low, high] = [0, y.length];
  while (low < high) {
    const middle = low + high >>> 1;
    if (y[middle] > level) low = middle + 1;
    else high = middle;
  }
  return low;
}
