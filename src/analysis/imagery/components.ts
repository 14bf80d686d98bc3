// Principal components, and the maps that they give.
import { SwardError } from "../../base/errors.ts";
import { symmetricEigen } from "../../linalg/eigen.ts";
import { fromFunction, toRows, transpose } from "../../linalg/matrix.ts";
import { type Comoments, correlationOf, covarianceOf } from "../../stats/comoments.ts";
import type { LinearCombination } from "./combination.ts";
import { constantMaps } from "./covariance.ts";
import type { RasterStack } from "./stack.ts";

export interface Component {
  /** The variance along the component. */
  readonly eigenvalue: number;
  /** The weight of each input. */
  readonly vector: number[];
  /** The share of the total variance. */
  readonly percent: number;
}

export interface Analysis {
  readonly stack: RasterStack;
  readonly means: Float64Array;
  /** What each centred input is divided by. */
  readonly scales: Float64Array;
  /** From the greatest variance to the least. */
  readonly components: Component[];
}

export function analyse(stack: RasterStack, moments: Comoments, isNormalized: boolean): Analysis {
  const constant = constantMaps(stack, moments);
  if (constant.length === stack.names.length) {
    throw new SwardError("Every input is constant in this region, so there are no components.");
  }
  if (isNormalized && constant.length > 0) {
    throw new SwardError(
      `Raster map "${constant[0]}" is constant, so -n cannot scale it. Leave it out.`,
    );
  }
  const covariance = covarianceOf(moments);
  const { values, vectors } = symmetricEigen(isNormalized ? correlationOf(moments) : covariance);
  // A variance below zero is rounding error.
  const variances = values.map((value) => Math.max(0, value));
  const total = variances.reduce((sum, variance) => sum + variance);
  const components = toRows(transpose(vectors)).map((vector, k) => ({
    eigenvalue: variances[k],
    vector,
    percent: variances[k] / total * 100,
  }));
  const { means } = moments;
  const scales = means.map((_, i) =>
    isNormalized ? Math.sqrt(covariance.data[i * means.length + i]) : 1
  );
  return { stack, means, scales, components };
}

/** An output for each component. */
export function scores({ stack, means, scales, components }: Analysis): LinearCombination {
  const size = means.length;
  const weights = fromFunction(
    size,
    size,
    (k, input) => components[k].vector[input] / scales[input],
  );
  return { stack, means, weights, offsets: new Float64Array(size) };
}

/** An output for each input, rebuilt from the first `count` components. */
export function rebuilt(
  { stack, means, scales, components }: Analysis,
  count: number,
): LinearCombination {
  const kept = components.slice(0, count);
  const weights = fromFunction(means.length, means.length, (output, input) => {
    const shared = kept.reduce((sum, { vector }) => sum + vector[output] * vector[input], 0);
    return shared * scales[output] / scales[input];
  });
  return { stack, means, weights, offsets: means };
}

/** The fewest components that hold more than this share of the variance, but never all of them. */
export function componentsHolding({ components }: Analysis, percent: number): number {
  let count = 0;
  for (let held = 0; held <= percent && count < components.length - 1;) {
    held += components[count++].percent;
  }
  return count;
}
