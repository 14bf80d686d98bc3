import { METHODS } from "../../src/analysis/raster/reproject/samplers.ts";
import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { valuesUnder } from "../../src/analysis/vector/draping.ts";
import { chosenCategory, typeCodes } from "../../src/analysis/vector/feature_choice.ts";
import { copyCategories } from "../../src/analysis/vector/feature_copy.ts";
import { counted } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { FeaturesBuilder, type FeatureType, firstCategory } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";
import { everyLayer, warnOfUnlabelled } from "../_shared/vector_editing.ts";

export default defineCommand({
  name: "v.drape",
  summary: "Makes a 3D vector whose heights are the values of a raster.",
  keywords: ["vector", "geometry", "sampling", "3D", "surface information"],
  notes: [
    "The raster is read in the current region, under the mask. A feature is left out if a vertex " +
    "needs a cell that is null or outside the region, unless null_value= is given.",
    "cats= and where= are of layer 1 if no layer is given.",
  ],
  options: {
    input: standard.vectorInput,
    layer: everyLayer,
    cats: standard.cats,
    where: standard.where,
    type: {
      summary: "Kinds of feature to copy",
      values: ["point", "line", "boundary", "centroid"],
      multiple: true,
      default: "point,line,boundary,centroid",
    },
    output: standard.vectorOutput,
    elevation: { ...standard.rasterInput, summary: "Raster map of heights" },
    method: {
      summary: "How to sample",
      values: { nearest: METHODS.nearest, bilinear: METHODS.bilinear, bicubic: METHODS.bicubic },
      default: "nearest",
    },
    scale: { summary: "Factor for the raster's values", type: "number", default: 1 },
    null_value: { summary: "Height where there is no value; it is not scaled", type: "number" },
  },
  examples: [{
    summary: "Roads on the terrain",
    line: "v.drape roads output=roads3d elevation=elevation.dem method=bilinear",
  }],

  async run({ options }, context) {
    const { store, log, work, region } = context, { scale, null_value: fallback } = options;
    const map = openVector(store, options.input), given = map.layerNumber(options.layer);
    const isFiltered = options.cats !== undefined || options.where !== undefined;
    const layer = isFiltered && given === ALL_LAYERS ? 1 : given;
    const choice = {
      layer,
      types: options.type,
      accepts: categoryFilter(map, layer, options, log),
    };
    const features = map.features(), { types, starts, x, y } = features;
    const reader = openRaster(store, options.elevation).reader(region);
    const values = await valuesUnder(features, reader, options.method, work);

    const output = new FeaturesBuilder(true), kinds = typeCodes(options.type);
    let skipped = 0, unlabelled = 0;
    types.forEach((type, i) => {
      if (!kinds.has(type)) return;
      if (chosenCategory(features, i, choice) === undefined) {
        return unlabelled += +(firstCategory(features, i, layer) === undefined);
      }
      for (let at = starts[i]; fallback === undefined && at < starts[i + 1]; at++) {
        if (!Number.isFinite(values[at])) return skipped++;
      }
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        output.addVertex(x[at], y[at], Number.isFinite(values[at]) ? scale * values[at] : fallback);
      }
      copyCategories(output, features, i);
      output.endFeature(type as FeatureType);
    });
    writeDerived(store, map, options.output, output.finish(), isFiltered ? "used" : "whole");
    warnOfUnlabelled(context, unlabelled, layer);
    if (skipped) {
      log.warn(
        `Left out ${counted(skipped, "feature")} with a vertex outside the region or on null ` +
          "cells. null_value= keeps them.",
      );
    }
    return { features: output.count, skipped };
  },
});
