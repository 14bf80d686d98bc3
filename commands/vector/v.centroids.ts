import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { adding, Recategorized } from "../../src/analysis/vector/recategorize.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { FEATURE } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "v.centroids",
  summary: "Copies a vector with a centroid in each area that has none.",
  keywords: ["vector", "centroid", "area"],
  notes: ["Holes get one too. Tables are copied as they are, with no rows for the new categories."],
  options: {
    input: standard.vectorInput,
    output: standard.vectorOutput,
    option: { summary: "What to do", values: ["add"], default: "add" },
    layer: standard.layer,
    cat: { summary: "First new category", type: "integer", default: 1 },
    step: { summary: "From one new category to the next", type: "integer", default: 1 },
  },
  examples: [{ summary: "Fill the holes", line: "v.centroids fields output=filled cat=1000" }],

  run({ options }, { store, log }) {
    const map = openVector(store, options.input), layer = map.layerNumber(options.layer);
    if (layer === ALL_LAYERS) throw new SwardError("New categories need one layer, not layer=-1.");
    const features = map.features();
    if (!features.types.includes(FEATURE.boundary)) {
      throw new SwardError(`"${options.input}" has no boundaries. v.type makes them from lines.`);
    }
    const edited = new Recategorized(
      features,
      adding(layer, options.cat, options.step),
      () => false,
    );
    const missed = edited.fillAreas(map.areas());
    if (missed) log.warn(`No centroid fits into ${counted(missed, "very thin area")}.`);
    const added = edited.builder.count - features.types.length;
    writeDerived(store, map, options.output, edited.builder.finish(), "whole");
    log.info(`Added ${counted(added, "centroid")}.`);
    return { added };
  },
});
