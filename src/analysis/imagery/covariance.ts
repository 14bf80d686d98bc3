// Means and covariances in one pass. Each band is centred on its own means, and bands are joined
// by the formula of Chan, Golub and LeVeque, so no large sums are ever subtracted.
import { SwardError } from "../../base/errors.ts";
import type { Band } from "../../grid/bands.ts";
import { allocateBlocks, rowOf } from "../../linalg/kernels/workspace.ts";
import { fromFunction, type Matrix, zeros } from "../../linalg/matrix.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import type { Work } from "../../parallel/work.ts";
import { emptyCenter, joinCenters, meansOf, sampleReader, tooLarge } from "./samples.ts";
import { jobOver, type Stack } from "./stack.ts";

/** Of the cells that are null in no map. */
export interface Moments {
  readonly count: number;
  readonly means: Float64Array;
  /** Sums of the products of deviations from the means. */
  readonly scatter: Matrix;
}

/** Summed at a time: few enough to stay in cache and to keep rounding errors short. */
const CHUNK_CELLS = 1024;

/** Gives a band's center, and the lower half of its scatter. */
export const scatterBands = defineKernel(import.meta.url, "scatterBands", (stack: Stack, files) => {
  const size = stack.views.length;
  const width = stack.bandRows * stack.grid.cols;
  const [samples, spare, sums] = allocateBlocks([size, width], [1, width], [1, size]);
  const read = sampleReader(stack, files, samples, spare);
  const { kernels, at, stride } = samples, products = rowOf(sums, 0);
  return (band: Band) => {
    const center = read(band), scatter = new Float64Array(size * size);
    for (let first = 0; first < center.count; first += CHUNK_CELLS) {
      const length = Math.min(CHUNK_CELLS, center.count - first);
      for (let i = 0; i < size; i++) {
        kernels.dotRows(at + first, stride, i + 1, length, at + i * stride + first, sums.at);
        for (let j = 0; j <= i; j++) scatter[i * size + j] += products[j];
      }
    }
    return { center, scatter };
  };
});

export async function momentsOf(stack: Stack, work: Work): Promise<Moments> {
  const size = stack.views.length, { data: lower } = zeros(size, size);
  let total = emptyCenter(size);
  await work.run({
    kernel: scatterBands,
    setup: stack,
    ...jobOver(stack),
    consume(band) {
      const { center, gap } = joinCenters(total, band.center);
      total = center;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          lower[i * size + j] += band.scatter[i * size + j] + gap[i] * gap[j];
        }
      }
    },
  });
  const spreads = stack.names.map((name, i) => {
    if (!Number.isFinite(lower[i * size + i])) throw tooLarge(name);
    return Math.sqrt(lower[i * size + i]);
  });
  const scatter = fromFunction(size, size, (i, j) => {
    const sum = lower[Math.max(i, j) * size + Math.min(i, j)];
    // Rounding noise between unrelated maps would print as -0.000000.
    return Math.abs(sum) > Number.EPSILON * spreads[i] * spreads[j] ? sum : 0;
  });
  return { count: total.count, means: meansOf(total), scatter };
}

/** The sample covariances, which divide by one less than the count. */
export function covarianceOf({ count, scatter }: Moments): Matrix {
  return { ...scatter, data: scatter.data.map((sum) => sum / (count - 1)) };
}

/** NaN for a map that is constant. */
export function correlationOf({ scatter: { rows: size, data } }: Moments): Matrix {
  return fromFunction(size, size, (i, j) => {
    const [first, second] = [data[i * size + i], data[j * size + j]];
    const scale = first === second ? first : Math.sqrt(first) * Math.sqrt(second);
    return Math.max(-1, Math.min(1, data[i * size + j] / scale));
  });
}

/** The names of the maps that have one value in all the cells. */
export function constantMaps({ names }: Stack, { scatter }: Moments): string[] {
  return names.filter((_, i) => scatter.data[i * scatter.cols + i] === 0);
}

export function checkCellCount({ names }: Stack, count: number, fewest: number): void {
  if (count >= fewest) return;
  const found = count === 0
    ? "No cell has"
    : count === 1
    ? "Only 1 cell has"
    : `Only ${count} cells have`;
  throw new SwardError(
    `${found} a value in every map${count ? `, and ${fewest} are needed` : ""}. ` +
      `Check the mask and the region: g.region raster=${names[0]}`,
  );
}
