// The figures by which a regression is judged, under the names that GRASS prints.
import type { Fit } from "./regression.ts";

export interface Criteria {
  readonly AIC: number;
  readonly AICc: number;
  readonly BIC: number;
}

/** With one predictor there is no model without it to compare with, and only `b` is given. */
export interface PredictorStatistics extends Partial<Criteria> {
  readonly name: string;
  readonly b: number;
  readonly Rsq?: number;
  readonly F?: number;
}

export interface FitStatistics extends Criteria {
  readonly n: number;
  readonly Rsq: number;
  readonly Rsqadj: number;
  readonly RMSE: number;
  readonly MAE: number;
  readonly F: number;
  readonly b0: number;
  readonly predictors: PredictorStatistics[];
}

export function statisticsOf(fit: Fit, meanAbsoluteError: number): FitStatistics {
  const { count: n, unexplained, explained, slopes, gains } = fit;
  const p = slopes.length, freedom = n - p - 1, total = explained + unexplained;
  // With no cell to spare the fit is exact, and says nothing of the noise.
  const noise = freedom > 0 ? unexplained / freedom : Number.NaN;
  // As in GRASS, AICc's correction loses its fraction, and a predictor's two corrected criteria
  // count their terms differently from the model's.
  const criteria = (
    squares: number,
    predictors: number,
    spare: number,
    bicTerms: number,
  ): Criteria => {
    const misfit = n * Math.log(squares / n), AIC = misfit + 2 * (predictors + 1);
    const correction = spare > 0
      ? Math.trunc(2 * predictors * (predictors + 1) / spare)
      : Number.NaN;
    return { AIC, AICc: AIC + correction, BIC: misfit + Math.log(n) * bicTerms };
  };
  return {
    n,
    Rsq: explained / total,
    Rsqadj: 1 - noise * (n - 1) / total,
    RMSE: Math.sqrt(unexplained / n),
    MAE: meanAbsoluteError,
    F: explained / p / noise,
    b0: fit.intercept,
    ...criteria(unexplained, p, freedom, p + 1),
    predictors: Array.from(slopes, (b, i) => ({
      name: fit.stack.names[i],
      b,
      ...p > 1 && {
        Rsq: gains[i] / total,
        F: gains[i] / noise,
        ...criteria(unexplained + gains[i], p - 1, freedom - 1, p - 1),
      },
    })),
  };
}
