import { categoriesAt, type Features, type FeatureType } from "../../../geometry/features.ts";
import { builderLike, copyCategories, copyFeature, copyVertex } from "../feature_copy.ts";
import { featureOf, Network } from "./network.ts";
import { isChosenPath, type Step } from "./step.ts";

/** Makes one feature of those that meet in twos and have the same kind and categories. */
export function joinPaths(features: Features, step: Step): Features {
  const { types, starts, z } = features;
  const network = new Network(features, (type) => isChosenPath(step, type));
  const labelOf = (end: number): string =>
    `${types[featureOf(end)]} ${categoriesAt(features, featureOf(end)).sort()}`;
  const vertexOf = (end: number): number => end > 0 ? starts[end - 1] : starts[-end] - 1;
  const next = (end: number): number => {
    const found = network.next(end);
    const fits = found && labelOf(found) === labelOf(end) &&
      z?.[vertexOf(found)] === z?.[vertexOf(-end)];
    return fits ? found : 0;
  };
  const output = builderLike(features), isDone = new Uint8Array(types.length);
  for (let i = 0; i < types.length; i++) {
    if (isDone[i]) continue;
    if (!network.has(i)) {
      copyFeature(output, features, i);
      continue;
    }
    let first = i + 1, before;
    while ((before = -next(-first)) && before !== i + 1) first = before;
    // A ring still starts where its first feature does.
    if (before) first = before;
    copyVertex(output, features, vertexOf(first));
    for (let end = first; end && !isDone[featureOf(end)]; end = next(end)) {
      isDone[featureOf(end)] = 1;
      for (let at = vertexOf(end); at !== vertexOf(-end);) {
        copyVertex(output, features, at += Math.sign(end));
      }
    }
    copyCategories(output, features, i);
    output.endFeature(types[i] as FeatureType);
  }
  step.note("Made", types.length - output.count, "join");
  return output.finish();
}
