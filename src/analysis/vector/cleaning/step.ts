// What every cleaning tool takes and gives.
import { FEATURE, type Features, type FeaturesBuilder } from "../../../geometry/features.ts";
import type { Pause } from "../../../geometry/planar/mod.ts";
import type { Ring } from "../../../geometry/ring.ts";
import { builderLike, copyFeature, isLinear } from "../feature_copy.ts";

export interface Step {
  /** The codes of the kinds of feature to clean. */
  readonly types: ReadonlySet<number>;
  readonly threshold: number;
  /** The error map, if one is wanted. */
  readonly errors?: FeaturesBuilder;
  readonly pause: Pause;
  /** In square metres. */
  sizeOf(ring: Ring): number;
  /** Counts what was done, for a message such as "Removed 3 dangles". */
  note(verb: string, count: number, noun: string, plural?: string): void;
}

/** It gives the same features if it changes nothing. */
export type Tool = (features: Features, step: Step) => Features | Promise<Features>;

/** Whether it is a line or boundary that the step applies to. */
export function isChosenPath({ types }: Step, type: number): boolean {
  return isLinear(type) && types.has(type);
}

/** Removes the faulty features, or makes lines of them. They go to the error map in this order. */
export function settle(
  features: Features,
  faulty: readonly number[],
  { errors }: Step,
  remedy: "remove" | "make line" = "remove",
): Features {
  if (faulty.length === 0) return features;
  const isFaulty = new Uint8Array(features.types.length), output = builderLike(features);
  for (const feature of faulty) {
    isFaulty[feature] = 1;
    if (errors) copyFeature(errors, features, feature);
  }
  for (let i = 0; i < isFaulty.length; i++) {
    if (!isFaulty[i]) copyFeature(output, features, i);
    else if (remedy === "make line") copyFeature(output, features, i, FEATURE.line);
  }
  return output.finish();
}

export function indexesWhere(
  { types }: Features,
  test: (type: number, index: number) => boolean,
): number[] {
  const found = [];
  for (let i = 0; i < types.length; i++) if (test(types[i], i)) found.push(i);
  return found;
}
