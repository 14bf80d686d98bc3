// Multiple regression by a QR factorization that is updated band by band. The normal equations
// would square the condition number, which trend surfaces in projected coordinates cannot afford.
import { SwardError } from "../../base/errors.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { triangularize } from "../../linalg/householder.ts";
import { allocateBlocks, part, rowOf, unload } from "../../linalg/kernels/workspace.ts";
import { fromFunction, fromRows, toRows } from "../../linalg/matrix.ts";
import { lengthOf } from "../../linalg/scaling.ts";
import { invertUpperTriangular, solveUpperTriangular } from "../../linalg/triangular.ts";
import type { Work } from "../../parallel/work.ts";
import { type Center, emptyCenter, joinCenters, meansOf } from "../../stats/comoments.ts";
import { Moments } from "../../stats/moments.ts";
import type { RasterWriter } from "../../store/raster/raster_writer.ts";
import { combiner, type LinearCombination, writeCombination } from "./combination.ts";
import { checkCellCount } from "./covariance.ts";
import { sampleReader, tooLarge } from "./samples.ts";
import { jobOver, type RasterStack } from "./stack.ts";

/** The last map of a stack, as a linear function of the others. */
export interface Fit {
  readonly stack: RasterStack;
  readonly count: number;
  readonly means: Float64Array;
  readonly intercept: number;
  readonly slopes: Float64Array;
  /** Sums of squares: of the residuals, and of the estimates about their mean. */
  readonly unexplained: number;
  readonly explained: number;
  /** How much `unexplained` would grow without each predictor. */
  readonly gains: Float64Array;
}

/** A predictor that adds less than this part of its spread to those before it is one of them. */
const DEPENDENCE = 1e-11;

/** Gives a band's center, and a lower triangle L for which L Lᵀ is its scatter. */
export const factorBands = defineBandKernel(
  import.meta.url,
  "factorBands",
  (stack: RasterStack) => {
    const size = stack.views.length;
    const width = Math.max(size, stack.bandRows * stack.grid.cols);
    const [samples, spare, triangle] = allocateBlocks([size, width], [1, width], [size, size]);
    const read = sampleReader(stack, samples, spare);
    return (band) => {
      const center = read(band);
      const padded = part(samples, 0, 0, size, Math.max(size, center.count));
      for (let i = 0; i < size; i++) rowOf(padded, i).fill(0, center.count);
      triangularize(padded, triangle);
      return { center, lower: unload(triangle) };
    };
  },
);

export async function fitStack(stack: RasterStack, work: Work): Promise<Fit> {
  const size = stack.views.length;
  const [joined, triangle] = allocateBlocks([size, 2 * size + 1], [size, size]);
  let total = emptyCenter(size);
  await runBands(work, {
    kernel: factorBands,
    settings: stack,
    ...jobOver(stack),
    reduce(band) {
      const { center, gap } = joinCenters(total, band.center);
      total = center;
      toRows(band.lower).forEach((row, i) =>
        rowOf(joined, i).set([...rowOf(triangle, i), ...row, gap[i]])
      );
      triangularize(joined, triangle);
    },
  });
  checkCellCount(stack, total.count, size);
  return solveFit(stack, total, stack.names.map((_, i) => rowOf(triangle, i)));
}

function solveFit(stack: RasterStack, center: Center, lower: Float64Array[]): Fit {
  const { count } = center, means = meansOf(center);
  const predictors = lower.length - 1, response = lower[predictors];
  for (const [i, name] of stack.names.entries()) {
    const spread = lengthOf(lower[i]);
    if (!Number.isFinite(spread ** 2)) throw tooLarge(name);
    if (i === predictors || Math.abs(lower[i][i]) > DEPENDENCE * spread) continue;
    const fault = spread === 0 ? "is constant" : "follows linearly from the maps before it";
    throw new SwardError(
      `The predictor "${name}" ${fault}, so it has no slope. Leave it out of mapx=.`,
    );
  }
  const r = fromFunction(predictors, predictors, (i, j) => lower[j][i]);
  const slopes = solveUpperTriangular(r, response.subarray(0, predictors)).map((slope) =>
    slope + 0
  );
  const { data: inverse } = invertUpperTriangular(r);
  return {
    stack,
    count,
    means,
    intercept: slopes.reduce((rest, slope, i) => rest - slope * means[i], means[predictors]),
    slopes,
    unexplained: response[predictors] ** 2,
    explained: lengthOf(response, 0, predictors) ** 2,
    gains: slopes.map((slope, i) =>
      (slope / lengthOf(inverse, i * predictors, (i + 1) * predictors)) ** 2
    ),
  };
}

export const residualBands = defineBandKernel(
  import.meta.url,
  "residualBands",
  (combination: LinearCombination, { outputs }) => {
    const combine = combiner(combination);
    return (band) => {
      const [values] = combine(band);
      if (outputs.length > 0) band.write(0, values);
      return new Moments().add(values).sumOfSizes;
    };
  },
);

/** Writes the maps that are wanted, and gives the mean absolute residual. */
export async function applyFit(
  { stack, count, means, slopes }: Fit,
  { residuals, estimates }: { residuals?: RasterWriter; estimates?: RasterWriter },
  work: Work,
): Promise<number> {
  if (estimates) {
    // The response is left out, so that its gaps get estimates too.
    const combination = {
      stack: { ...stack, names: stack.names.slice(0, -1), views: stack.views.slice(0, -1) },
      means,
      weights: fromRows([[...slopes]]),
      offsets: Float64Array.of(means[slopes.length]),
    };
    await writeCombination(combination, undefined, [estimates], work);
  }
  const weights = fromRows([[...slopes.map((slope) => -slope), 1]]);
  const offsets = Float64Array.of(0);
  let absoluteSum = 0;
  await runBands(work, {
    ...jobOver(stack),
    kernel: residualBands,
    settings: { stack, means, weights, offsets },
    outputs: residuals && [residuals],
    reduce: (sum) => absoluteSum += sum,
  });
  return absoluteSum / count;
}
