// Means and covariances of a stack, in one pass.
import { SwardError } from "../../base/errors.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { allocateBlocks, rowOf } from "../../linalg/kernels/workspace.ts";
import { zeros } from "../../linalg/matrix.ts";
import type { Work } from "../../parallel/work.ts";
import {
  type Comoments,
  comomentsOf,
  emptyCenter,
  mergeScatters,
  type Scatter,
} from "../../stats/comoments.ts";
import { sampleReader, tooLarge } from "./samples.ts";
import { jobOver, type RasterStack } from "./stack.ts";

/** Summed at a time: few enough to stay in cache and to keep rounding errors short. */
const CHUNK_CELLS = 1024;

export const scatterBands = defineBandKernel(
  import.meta.url,
  "scatterBands",
  (stack: RasterStack) => {
    const size = stack.views.length;
    const width = stack.bandRows * stack.grid.cols;
    const [samples, spare, sums] = allocateBlocks([size, width], [1, width], [1, size]);
    const read = sampleReader(stack, samples, spare);
    const { kernels, at, stride } = samples, products = rowOf(sums, 0);
    return (band): Scatter => {
      const center = read(band), lower = new Float64Array(size * size);
      for (let first = 0; first < center.count; first += CHUNK_CELLS) {
        const length = Math.min(CHUNK_CELLS, center.count - first);
        for (let i = 0; i < size; i++) {
          kernels.dotRows(at + first, stride, i + 1, length, at + i * stride + first, sums.at);
          for (let j = 0; j <= i; j++) lower[i * size + j] += products[j];
        }
      }
      return { center, lower };
    };
  },
);

/** Of the cells that are null in no map. */
export async function momentsOf(stack: RasterStack, work: Work): Promise<Comoments> {
  const size = stack.views.length;
  let total: Scatter = { center: emptyCenter(size), lower: zeros(size, size).data };
  await runBands(work, {
    ...jobOver(stack),
    kernel: scatterBands,
    settings: stack,
    reduce: (part) => total = mergeScatters(total, part),
  });
  const overflowed = stack.names.find((_, i) => !Number.isFinite(total.lower[i * size + i]));
  if (overflowed) throw tooLarge(overflowed);
  return comomentsOf(total);
}

/** The names of the maps that have one value in all the cells. */
export function constantMaps({ names }: RasterStack, { scatter }: Comoments): string[] {
  return names.filter((_, i) => scatter.data[i * scatter.cols + i] === 0);
}

export function checkCellCount({ names }: RasterStack, count: number, fewest: number): void {
  if (count >= fewest) return;
  const cellsHave = count === 1 ? "cell has" : "cells have";
  const found = count === 0 ? "No cell has" : `Only ${count} ${cellsHave}`;
  throw new SwardError(
    `${found} a value in every map${count ? `, and ${fewest} are needed` : ""}. ` +
      `Check the mask and the region: g.region raster=${names[0]}`,
  );
}
