// The statistics that Sward's own tools use, for scripts.
export { Moments, type MomentSums } from "./moments.ts";
export {
  diversity,
  median,
  mode,
  percentile,
  sortPresent,
  trimmedMean,
} from "./order_statistics.ts";
