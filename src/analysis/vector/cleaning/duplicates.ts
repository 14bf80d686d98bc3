// Features of one kind with the same vertices, in either direction.
import {
  categoriesAt,
  copyPath,
  type Features,
  type FeatureType,
} from "../../../geometry/features.ts";
import { PointIndex } from "../../../geometry/point_index.ts";
import {
  builderLike,
  copyCategories,
  copyFeature,
  copyVertex,
  distinctCategories,
} from "../feature_copy.ts";
import type { Step } from "./step.ts";

/** The last of them stays, as in GRASS, and has the categories of all. */
export function removeDuplicates(input: Features, step: Step): Features {
  const features = withoutRepeatedVertices(input, step), { types } = features;
  const twinBefore = findTwins(features, step), isSpare = new Uint8Array(types.length);
  let count = 0;
  for (const twin of twinBefore) if (twin >= 0) count += isSpare[twin] = 1;
  step.note("Removed", count, "duplicate");
  if (count === 0) return features;

  const output = builderLike(features);
  for (let i = 0; i < types.length; i++) {
    if (isSpare[i]) continue;
    if (twinBefore[i] < 0) copyFeature(output, features, i);
    else {
      if (step.errors) copyFeature(step.errors, features, i);
      const twins = [];
      for (let twin = twinBefore[i]; twin >= 0; twin = twinBefore[twin]) twins.push(twin);
      const all = [i, ...twins.reverse()].flatMap((twin) => categoriesAt(features, twin));
      for (const [layer, category] of distinctCategories(all)) output.addCategory(layer, category);
      copyPath(output, features, i, types[i] as FeatureType);
    }
  }
  return output.finish();
}

function areEqual({ x, y, z }: Features, a: number, b: number): boolean {
  return x[a] === x[b] && y[a] === y[b] && z?.[a] === z?.[b];
}

/** A line of no length keeps two vertices. */
function withoutRepeatedVertices(features: Features, step: Step): Features {
  const { types, starts } = features;
  const isRepeat = (feature: number, at: number): boolean =>
    at > starts[feature] && areEqual(features, at, at - 1) && step.types.has(types[feature]);
  const hasRepeat = (_: number, feature: number): boolean => {
    for (let at = starts[feature]; at < starts[feature + 1]; at++) {
      if (isRepeat(feature, at)) return true;
    }
    return false;
  };
  if (!types.some(hasRepeat)) return features;
  const output = builderLike(features);
  types.forEach((type, i) => {
    for (let at = starts[i], kept = 0; at < starts[i + 1]; at++) {
      if (isRepeat(i, at) && (kept > 1 || at + 1 < starts[i + 1])) continue;
      copyVertex(output, features, at);
      kept++;
    }
    copyCategories(output, features, i);
    output.endFeature(type as FeatureType);
  });
  const pruned = output.finish();
  step.note("Removed", features.x.length - pruned.x.length, "repeated vertex", "repeated vertices");
  return pruned;
}

/** For each feature, the last one before it that is the same, or -1. */
function findTwins(features: Features, step: Step): Int32Array {
  const { types, starts } = features, digestOf = digester(features);
  const areTwins = (one: number, other: number): boolean => {
    const first = starts[one], count = starts[one + 1] - first;
    let isAlong = true, isAgainst = true;
    for (let i = 0; i < count && (isAlong || isAgainst); i++) {
      isAlong &&= areEqual(features, first + i, starts[other] + i);
      isAgainst &&= areEqual(features, first + i, starts[other + 1] - 1 - i);
    }
    return isAlong || isAgainst;
  };
  // Features of one digest, size and kind share a number, and are chained from the latest.
  const numbers = new PointIndex(types.length);
  const [latest, earlier, twinBefore] = [0, 1, 2].map(() => new Int32Array(types.length).fill(-1));
  for (let i = 0; i < types.length; i++) {
    if (!step.types.has(types[i])) continue;
    const number = numbers.numberOf(digestOf(i), 8 * (starts[i + 1] - starts[i]) + types[i]);
    let twin = earlier[i] = latest[number];
    while (twin >= 0 && !areTwins(i, twin)) twin = earlier[twin];
    twinBefore[i] = twin;
    latest[number] = i;
  }
  return twinBefore;
}

/** The digest is a sum over the vertices, and so the same in both directions. */
function digester({ starts, x, y, z }: Features): (feature: number) => number {
  const vertex = new Float64Array(3), words = new Int32Array(vertex.buffer);
  return (feature) => {
    let sum = 0;
    for (let at = starts[feature]; at < starts[feature + 1]; at++) {
      // Adding 0 turns -0 into 0.
      vertex[0] = x[at] + 0, vertex[1] = y[at] + 0, vertex[2] = z ? z[at] + 0 : 0;
      let hash = 0;
      for (let i = 0; i < words.length; i++) {
        hash = Math.imul(hash ^ hash >>> 15 ^ words[i], 0x9e3779b1);
      }
      sum = sum + hash | 0;
    }
    return sum;
  };
}
