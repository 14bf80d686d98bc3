// Making areas of boundaries that come from several maps.
import { FEATURE, type Features, releaseFeatures } from "../../../geometry/features.ts";
import { largestMagnitude } from "../../../linalg/scaling.ts";
import type { Step } from "./step.ts";
import { clean } from "./tools.ts";

/** Vertices closer than this share of the largest coordinate differ only by rounding. */
const ROUNDING = 2 ** -41;

/** Only boundaries change. It uses up the features. */
export async function closeSeams(
  features: Features,
  watcher: Pick<Step, "pause" | "note">,
): Promise<Features> {
  if (!features.types.includes(FEATURE.boundary)) return features;
  const reach = ROUNDING * Math.max(largestMagnitude(features.x), largestMagnitude(features.y));
  for (const [tool, threshold] of [["snap", reach], ["rmdangle", -1], ["rmbridge", 0]] as const) {
    const step = { ...watcher, types: new Set([FEATURE.boundary]), threshold, sizeOf: () => 0 };
    const before = features;
    features = await clean(before, tool, step, true);
    if (features !== before) releaseFeatures(before);
  }
  return features;
}
