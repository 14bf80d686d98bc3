import {
  categoriesIn,
  chosenCategory,
  typeCodes,
} from "../../src/analysis/vector/feature_choice.ts";
import { builderLike } from "../../src/analysis/vector/feature_copy.ts";
import { LayerTables } from "../../src/analysis/vector/layer_tables.ts";
import { PointsAlong } from "../../src/analysis/vector/points_along.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { FEATURE, type Features, type FeaturesBuilder } from "../../src/geometry/features.ts";
import { Ring, ringsOfArea } from "../../src/geometry/ring.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { RowBatcher } from "../../src/store/table/row_batcher.ts";
import type { Store } from "../../src/store/store.ts";
import { ALL_LAYERS, openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";
import { checkOutputs, warnOfDegrees, warnOfUnlabelled } from "../_shared/vector_editing.ts";

export default defineCommand({
  name: "v.to.points",
  summary: "Makes points along lines, or at their vertices or ends.",
  keywords: ["vector", "geometry", "3D", "line", "node", "vertex", "point"],
  notes: [
    "In layer 1 a point has the first category of its feature, with a copy of the table. Layer 2 " +
    "numbers the points, and its table has that category as lcat and the distance from the start as along.",
    "type=area goes round each area, so a shared boundary gets its points twice. Boundaries " +
    "seldom have categories, and then need layer=-1, which gives no layer 1.",
  ],
  options: {
    input: standard.vectorInput,
    layer: { ...standard.layer, summary: "Layer, by number or name; -1 for all features" },
    type: {
      summary: "Kinds of feature",
      values: ["point", "line", "boundary", "centroid", "area", "face", "kernel"],
      multiple: true,
      default: "point,line,boundary,centroid,face",
    },
    output: standard.vectorOutput,
    use: {
      summary: "Where to put points, if not evenly along",
      values: { node: "both ends", start: "the start", end: "the end", vertex: "every vertex" },
    },
    dmax: {
      summary: "Points are less than this apart, in map units, which are degrees in lat/long",
      type: "number",
      default: 100,
    },
  },
  flags: {
    i: "With use=vertex, also put points between the vertices",
    p: "dmax= is a percentage of each line's length",
    r: "Number the points from the end of each line",
    t: "Make no tables",
  },
  examples: [{ summary: "Posts along roads", line: "v.to.points roads output=posts dmax=200" }],

  async run({ options, flags }, context) {
    const { store, log, work } = context, { use, dmax, type: types } = options;
    const isSpaced = use === undefined || (use === "vertex" && flags.i);
    if (isSpaced && dmax <= 0) throw new SwardError(`dmax= must be above 0, not ${dmax}.`);
    if (isSpaced && !flags.p) warnOfDegrees(context, "dmax=");
    if (flags.i && use !== "vertex") log.warn("-i has no effect without use=vertex.");
    if (flags.r && (use === "start" || use === "end")) {
      log.warn(`-r has no effect with use=${use}.`);
    }
    const map = openVector(store, options.input), layer = map.layerNumber(options.layer);
    checkOutputs(store, [map], [options.output]);
    const writer = new VectorWriter(store, options.output), isLabelled = layer !== ALL_LAYERS;
    const rows = flags.t ? undefined : addTables(store, writer, map, layer);
    const points = new PointsAlong(
      { use, limit: dmax, isPercent: flags.p, fillsSegments: flags.i, isReversed: flags.r },
    );

    let output!: FeaturesBuilder, unlabelled = 0, ambiguous = 0;
    /** An area with no centroid is feature -1. */
    const categoryOf = (features: Features, i: number): number | undefined => {
      const category = chosenCategory(features, i, { layer, types });
      if (category === undefined) unlabelled++;
      else if (isLabelled && categoriesIn(features, i, layer).length > 1) ambiguous++;
      return category;
    };
    const adder = (category: number) => (x: number, y: number, z: number, along: number): void => {
      output.addVertex(x, y, z);
      if (isLabelled) output.addCategory(1, category);
      output.addCategory(2, output.count + 1);
      output.endFeature(FEATURE.point);
      rows?.push(output.count);
      if (isLabelled) rows?.push(category);
      rows?.push(along);
    };
    const kinds = typeCodes(types);
    for (const features of map.batches()) {
      output ??= builderLike(features);
      const { starts } = features;
      features.types.forEach((type, i) => {
        const category = kinds.has(type) ? categoryOf(features, i) : undefined;
        if (category === undefined) return;
        points.visit(features, starts[i + 1] - starts[i], (at) => starts[i] + at, adder(category));
      });
      await work.checkpoint();
    }
    if (types.includes("area")) {
      const features = map.features(), areas = map.areas(), ring = new Ring(features);
      areas.centroidOf.forEach((centroid, area) => {
        const category = categoryOf(features, centroid - 1);
        if (category === undefined) return;
        for (const ids of ringsOfArea(areas, area)) {
          points.visit(
            features,
            ring.follow(ids).length,
            (at) => ring.vertices[at],
            adder(category),
          );
        }
      });
    }
    rows?.flush();
    writer.finish(output.finish(), { head: map.head(), history: map.history() });
    warnOfUnlabelled(context, unlabelled, layer);
    if (ambiguous) {
      log.warn(`Took the first category of ${counted(ambiguous, "feature")} with several.`);
    }
    log.info(`Made ${counted(output.count, "point")}.`);
    return { points: output.count };
  },
});

/** Gives the rows of layer 2 to fill. */
function addTables(store: Store, writer: VectorWriter, map: VectorMap, layer: number): RowBatcher {
  const tables = new LayerTables(store, writer, 2);
  if (map.findLink(layer)) tables.copy(map.table(layer), { layer: 1 });
  const integers = layer === ALL_LAYERS ? ["cat"] : ["cat", "lcat"];
  const columns = [
    ...integers.map((name) => ({ name, declared: "int" })),
    { name: "along", declared: "double precision" },
  ];
  return new RowBatcher(tables.add(columns, { layer: 2, key: "cat" }));
}
