import { boundariesOfAreas } from "../../src/analysis/vector/area_boundaries.ts";
import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { chosenCategory, type FeatureChoice } from "../../src/analysis/vector/feature_choice.ts";
import { builderLike } from "../../src/analysis/vector/feature_copy.ts";
import { generalizer, measuresDistance } from "../../src/analysis/vector/generalize/methods.ts";
import { reshape } from "../../src/analysis/vector/generalize/reshaping.ts";
import { UnsupportedError } from "../../src/base/errors.ts";
import { counted, formatCount } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { FEATURE } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ALL_LAYERS, openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";
import { checkOutputs, everyLayer, warnOfDegrees } from "../_shared/vector_editing.ts";

const forNetwork = {
  type: "number",
  default: 0,
  noEffect: "only method=network uses it",
  advanced: true,
} as const;

export default defineCommand({
  name: "v.generalize",
  summary: "Simplifies or smooths lines and boundaries, and keeps areas whole.",
  keywords: ["vector", "generalization", "simplification", "smoothing", "topology", "geometry"],
  notes: [
    "A boundary stays as it is if its new shape would meet another boundary, or pass over a " +
    "centroid or an isle. So does a feature that would shrink to a point. What is not chosen is " +
    "copied unchanged.",
    "Nodes never move, and so a ring keeps its first vertex, even on a straight side. Only the " +
    "smoothing methods but hermite move the node of a ring that nothing else joins.",
    "The methods boyle, network and displacement need an installed GRASS.",
  ],
  options: {
    input: standard.vectorInput,
    layer: everyLayer,
    type: {
      summary: "Kinds of feature to change",
      values: ["line", "boundary", "area"],
      multiple: true,
      default: "line,boundary,area",
    },
    output: standard.vectorOutput,
    error: {
      summary: "Vector map for the shapes that were refused, and a point for each collapse",
      writes: "vector",
    },
    method: {
      summary: "How to redraw each line",
      required: true,
      values: {
        douglas: "Douglas-Peucker: stay within the threshold of the old line",
        douglas_reduction: "the same, with at most reduction= percent of the vertices",
        lang: "Lang: skip up to look_ahead= vertices that are within the threshold",
        reduction: "drop vertices within the threshold of the last one kept",
        reumann: "Reumann-Witkam: keep each vertex that leaves a strip along the line",
        boyle: "Boyle's forward-looking smoothing, in GRASS",
        sliding_averaging: "move each vertex towards the mean of look_ahead= vertices",
        distance_weighting: "the same, with nearer vertices weighing more",
        chaiken: "round the corners, more finely with a smaller threshold",
        hermite: "a spline through the vertices, with points the threshold apart",
        snakes: "the line of least stretching and bending",
        network: "keep the central lines of a network, in GRASS",
        displacement: "move close lines apart, in GRASS",
      },
    },
    threshold: {
      summary: "Tolerance in map units, which are degrees in lat/long",
      type: "number",
      required: true,
      range: [0, 1e9],
    },
    look_ahead: {
      summary: "Vertices that lang and the averaging methods look at",
      type: "integer",
      range: [1, Infinity],
      default: 7,
    },
    reduction: {
      summary: "Percentage of the vertices that douglas_reduction keeps",
      type: "number",
      range: [0, 100],
      default: 50,
    },
    slide: {
      summary: "Share of the way to the mean that a vertex moves",
      type: "number",
      range: [0, 1],
      default: 0.5,
    },
    angle_thresh: {
      summary: "Least bend in degrees at a point that hermite keeps",
      type: "number",
      range: [0, 180],
      default: 3,
    },
    degree_thresh: { ...forNetwork, summary: "Least degree of a line", type: "integer" },
    closeness_thresh: { ...forNetwork, summary: "Least closeness of a line", range: [0, 1] },
    betweeness_thresh: { ...forNetwork, summary: "Least betweenness of a line" },
    alpha: {
      summary: "How much a snake resists stretching",
      type: "number",
      range: [0, Infinity],
      default: 1,
    },
    beta: {
      summary: "How much a snake resists bending",
      type: "number",
      range: [0, Infinity],
      default: 1,
    },
    iterations: {
      summary: "Times to apply the method",
      type: "integer",
      range: [0, Infinity],
      default: 1,
    },
    cats: standard.cats,
    where: standard.where,
  },
  flags: { l: "Treat a lone ring as a line with two fixed ends", t: "Do not copy the tables" },
  examples: [
    {
      summary: "Fewer vertices",
      line: "v.generalize fields output=plain method=douglas threshold=20",
    },
    {
      summary: "Round bends",
      line: "v.generalize roads output=smooth method=chaiken threshold=10",
    },
  ],

  async run({ options, flags }, context) {
    const { store, log, work } = context, { method } = options;
    const settings = {
      ...options,
      lookAhead: options.look_ahead,
      leastAngle: options.angle_thresh,
    };
    const generalize = generalizer(method, settings);
    if (!generalize) throw new UnsupportedError(`method=${method} is not supported.`);
    const map = openVector(store, options.input), layer = map.layerNumber(options.layer);
    checkOutputs(store, [map], [options.output, options.error]);
    if (measuresDistance(method) && options.threshold > 0) warnOfDegrees(context, "threshold=");
    const accepts = categoryFilter(map, layer, options, log);
    const input = map.features(), errors = options.error ? builderLike(input) : undefined;
    const { features, collapsed, refused } = await reshape(input, {
      isChosen: chooser(map, { layer, types: options.type, accepts }),
      redraw: (line, isLoop) => generalize(line, isLoop && !flags.l),
      errors,
      pause: () => work.checkpoint(),
    });
    writeDerived(store, map, options.output, features, flags.t ? "none" : "whole");
    if (errors) new VectorWriter(store, options.error!).finish(errors.finish());
    if (collapsed) {
      log.warn(`Left ${counted(collapsed, "feature")} unchanged that would shrink to a point.`);
    }
    if (refused) {
      log.warn(
        `Left ${counted(refused, "boundary", "boundaries")} unchanged, to keep areas whole.`,
      );
    }
    const [before, after] = [input.x.length, features.x.length];
    log.info(`Went from ${formatCount(before)} to ${counted(after, "vertex", "vertices")}.`);
    return { verticesBefore: before, verticesAfter: after, collapsed, refused };
  },
});

/** A boundary is chosen by its own categories, or by those of an area beside it. */
function chooser(map: VectorMap, choice: FeatureChoice): (feature: number) => boolean {
  const features = map.features(), { types, layer } = choice;
  const isLabelled = (i: number): boolean => chosenCategory(features, i, choice) !== undefined;
  const withBoundaries = types.includes("boundary") || types.includes("area");
  const isBeside = layer === ALL_LAYERS ? undefined : boundariesOfAreas(map, isLabelled);
  return (i) =>
    features.types[i] === FEATURE.boundary
      ? withBoundaries && (isBeside?.[i] === 1 || isLabelled(i))
      : features.types[i] === FEATURE.line && types.includes("line") && isLabelled(i);
}
