import { ringSize } from "../../src/analysis/convert/rasterize/rings.ts";
import { boundariesOfAreas } from "../../src/analysis/vector/area_boundaries.ts";
import type { Step } from "../../src/analysis/vector/cleaning/step.ts";
import { clean } from "../../src/analysis/vector/cleaning/tools.ts";
import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { featuresWhere } from "../../src/analysis/vector/extraction.ts";
import { typeCodes } from "../../src/analysis/vector/feature_choice.ts";
import { builderLike } from "../../src/analysis/vector/feature_copy.ts";
import { counted } from "../../src/base/numbers.ts";
import { type Features, firstCategory, releaseFeatures } from "../../src/geometry/features.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { ALL_LAYERS, openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";
import {
  checkOutputs,
  everyLayer,
  noTopologyFlag,
  warnOfDegrees,
  warnOfUnlabelled,
} from "../_shared/vector_editing.ts";

const DISTANCE_TOOLS = ["snap", "rmdangle", "chdangle", "prune"];

export default defineCommand({
  name: "v.clean",
  summary: "Repairs the topology of a vector, with one tool after another.",
  keywords: ["vector", "topology", "geometry", "snapping"],
  notes: [
    "Thresholds are in map units, which are degrees in lat/long. That of rmarea is always in " +
    "square metres. A tool with no threshold in the list gets 0.",
    "rmarea also deletes a small area that has no neighbour with a centroid, and opens a small " +
    "hole to the outside. snap leaves centroids where they " +
    "are when it snaps boundaries. type= does not apply to chdangle, rmbridge, chbridge, rmdac " +
    "and rmarea.",
    "With -c, bpol is followed by rmdupl, and so is break; snap and rmsa by break and rmdupl. " +
    "After those but bpol, and after rmarea, features of the same categories that meet in twos " +
    "are joined.",
  ],
  options: {
    input: standard.vectorInput,
    layer: everyLayer,
    type: {
      summary: "Kinds of feature to clean",
      values: ["point", "line", "boundary", "centroid", "area", "face", "kernel"],
      multiple: true,
      default: "point,line,boundary,centroid,area,face,kernel",
    },
    output: standard.vectorOutput,
    error: { summary: "Vector map for what was broken, moved or removed", writes: "vector" },
    tool: {
      summary: "Tools, in order",
      required: true,
      multiple: true,
      values: {
        break: "cut lines and boundaries where they meet",
        snap: "join vertices to vertices and segments within the threshold",
        rmdangle: "remove dangles shorter than the threshold, or all if it is negative",
        chdangle: "make lines of such dangling boundaries",
        rmbridge: "remove boundaries that tie an isle to its area, or to another isle",
        chbridge: "make lines of those",
        rmdupl: "keep one of features with the same vertices, with the categories of all",
        rmdac: "remove all but the first centroid of each area",
        bpol: "cut polygons at the shared vertices where they part",
        prune: "remove vertices within the threshold, where that harms no area",
        rmarea: "join areas up to the threshold to the neighbour with the longest border",
        rmline: "remove lines and boundaries of no length",
        rmsa: "merge the first segments of paths that leave a node in one direction",
      },
    },
    threshold: { summary: "One for each tool", type: "number", multiple: true },
  },
  flags: { b: noTopologyFlag, c: "Follow each tool with those that it calls for" },
  examples: [
    { summary: "A node at each crossing", line: "v.clean roads output=network tool=break,rmdupl" },
    {
      summary: "No fields under a hectare",
      line: "v.clean fields output=large tool=rmarea threshold=10000",
    },
  ],

  async run({ options, flags }, context) {
    const { store, log, work } = context, { tool: tools, threshold: thresholds = [] } = options;
    const map = openVector(store, options.input), layer = map.layerNumber(options.layer);
    checkOutputs(store, [map], [options.output, options.error]);
    if (thresholds.length > tools.length) {
      log.warn(
        `threshold= has more values than there are tools. Only the first ${tools.length} count.`,
      );
    }
    const input = map.features();
    let features = layer === ALL_LAYERS ? input : featuresOfLayer(map, layer);
    warnOfUnlabelled(context, input.types.length - features.types.length, layer);

    const crs = readCrs(store), errors = options.error ? builderLike(input) : undefined;
    const ellipsoid = isLatLong(store.defaultRegion()) ? ellipsoidOfCrs(crs) : undefined;
    const squareMetres = ellipsoid ? 1 : metresPerUnit(crs) ** 2;
    const changes: { tool: string; change: string; count: number }[] = [];
    for (const [i, tool] of tools.entries()) {
      const threshold = thresholds[i] ?? 0, earlier = changes.length, before = features;
      if (DISTANCE_TOOLS.includes(tool) && threshold > 0) {
        warnOfDegrees(context, `The threshold of ${tool}`);
      }
      const step: Step = {
        types: typeCodes(options.type),
        threshold,
        errors,
        pause: () => work.checkpoint(),
        sizeOf: (ring) => squareMetres * ringSize(ring, ellipsoid),
        note(verb, count, noun, plural) {
          if (count === 0) return;
          changes.push({ tool, change: `${verb} ${plural ?? `${noun}s`}`, count });
          log.info(`${tool}: ${verb} ${counted(count, noun, plural)}.`);
        },
      };
      features = await clean(features, tool, step, flags.c);
      if (before !== input && before !== features) releaseFeatures(before);
      if (changes.length === earlier) log.info(`${tool}: Found nothing to change.`);
    }
    writeDerived(store, map, options.output, features, "whole");
    if (errors) new VectorWriter(store, options.error!).finish(errors.finish());
    return { features: features.types.length, changes };
  },
});

/** With the boundaries that the layer's areas need. */
function featuresOfLayer(map: VectorMap, layer: number): Features {
  const isInLayer = (i: number): boolean => firstCategory(map.features(), i, layer) !== undefined;
  const isNeeded = boundariesOfAreas(map, isInLayer);
  return featuresWhere(map.features(), (i) => isNeeded[i] === 1 || isInLayer(i));
}
