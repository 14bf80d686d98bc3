import { clipMap, stencilOfBox, stencilOfMap } from "../../src/analysis/vector/clip.ts";
import { checkApart, writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { LeftOut } from "../../src/analysis/vector/left_out.ts";
import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "v.clip",
  summary: "Keeps the parts of a vector's points, lines and areas that lie in another's areas.",
  keywords: ["vector", "clip", "area", "geometry"],
  notes: [
    "The parts keep their categories in all layers, and their rows. What lies on an edge is inside. " +
    "Only a map of nothing but points keeps its heights.",
    "The clip map's areas count if they have a category in layer 1. Features are also cut where two " +
    "of those meet, unless they have the same category.",
  ],
  options: {
    input: standard.vectorInput,
    clip: { summary: "Vector map whose areas to keep", reads: "vector" },
    output: standard.vectorOutput,
  },
  flags: {
    d: "Cut along every boundary of the clip map, also within one category",
    r: "Clip by the region",
  },
  rules: [oneRequired("clip", "-r")],
  examples: [
    { summary: "The roads within the fields", line: "v.clip roads clip=fields output=farm_roads" },
    { summary: "The soils of the region", line: "v.clip -r soils output=local_soils" },
  ],

  async run({ options, flags }, context) {
    const { store, log, work } = context, map = openVector(store, options.input);
    const clip = flags.r ? undefined : openVector(store, options.clip!);
    for (const input of clip ? [map, clip] : [map]) checkApart(store, input, options.output);
    if (flags.r && options.clip) log.warn("-r clips by the region, so clip= is not used.");
    const [unused, leftOut] = [new LeftOut(), new LeftOut()];
    const stencil = clip ? stencilOfMap(clip, !flags.d, unused) : stencilOfBox(context.region);
    if (clip && clip.areas().centroidOf.filter(Boolean).length === unused.total) {
      throw new SwardError(`"${options.clip}" has no areas with a category in layer 1 to clip by.`);
    }
    const features = await clipMap(map, stencil, leftOut, () => work.checkpoint());
    if (map.features().z && !features.z) log.warn("The heights are dropped: the result is 2D.");
    map.unload();
    writeDerived(store, map, options.output, features, "used");
    unused.warn(log, options.clip ?? "");
    leftOut.warn(log, options.input);
    if (features.types.length === 0) log.warn(`Nothing is left, so "${options.output}" is empty.`);
    return { features: features.types.length, left_out: leftOut.total };
  },
});
