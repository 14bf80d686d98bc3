import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { builderLike, copyFeature } from "../../src/analysis/vector/feature_copy.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { FEATURE, FEATURE_NAMES, firstCategory } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";
import { everyLayer, warnOfUnlabelled } from "../_shared/vector_editing.ts";

const POINTS = ["point", "centroid", "kernel"];

export default defineCommand({
  name: "v.type",
  summary: "Copies a vector with one kind of feature changed into another.",
  keywords: ["vector", "geometry", "editing", "area", "line", "point"],
  notes: ["Points, centroids and kernels can become one another, and so can the other kinds."],
  options: {
    input: standard.vectorInput,
    layer: everyLayer,
    output: standard.vectorOutput,
    from_type: { summary: "Kind to change", values: FEATURE_NAMES, default: "line" },
    to_type: { summary: "What it becomes", values: FEATURE_NAMES, default: "boundary" },
  },
  examples: [{
    summary: "The borders of fields as lines",
    line: "v.type fields output=borders from_type=boundary to_type=line",
  }],

  run({ options }, context) {
    const { store, log } = context, { from_type: from, to_type: to } = options;
    if (POINTS.includes(from) !== POINTS.includes(to)) {
      throw new SwardError(`A ${from} cannot become a ${to}: only one of them is a single vertex.`);
    }
    const map = openVector(store, options.input), layer = map.layerNumber(options.layer);
    let output, changed = 0, unlabelled = 0;
    for (const features of map.batches()) {
      output ??= builderLike(features);
      for (let i = 0; i < features.types.length; i++) {
        if (layer !== ALL_LAYERS && firstCategory(features, i, layer) === undefined) unlabelled++;
        else if (features.types[i] !== FEATURE[from]) copyFeature(output, features, i);
        else if (POINTS.includes(to) && features.starts[i + 1] - features.starts[i] > 1) {
          throw new SwardError(`A ${from} of "${options.input}" has several vertices.`);
        } else {
          copyFeature(output, features, i, FEATURE[to]);
          changed++;
        }
      }
    }
    writeDerived(store, map, options.output, output!.finish(), "whole");
    warnOfUnlabelled(context, unlabelled, layer);
    if (changed) log.info(`Changed ${counted(changed, "feature")}.`);
    else log.warn(`There is no ${from} to change.`);
    return { changed };
  },
});
