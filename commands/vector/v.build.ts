import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import {
  boundaryIntersections,
  hasNoLength,
  needlessHoles,
} from "../../src/analysis/vector/topology_faults.ts";
import { listCount } from "../../src/base/lists.ts";
import { counted } from "../../src/base/numbers.ts";
import { FEATURE, featureAt, FeaturesBuilder } from "../../src/geometry/features.ts";
import { lazy } from "../../src/base/lazy.ts";
import { VectorMap } from "../../src/store/vector/vector_map.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openOwnVector } from "../../src/store/vector/own_vector.ts";
import { writeFeatures } from "../../src/store/vector/vector_writer.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.build",
  summary: "Rebuilds a vector's topology and indexes, and reports what is wrong with its areas.",
  keywords: ["vector", "topology", "geometry"],
  notes: [
    "Sward needs this for no map. It lets GRASS open one from GRASS 6, or one whose topology is " +
    "damaged.",
    "A hole is an area with no centroid. It is needless if one of its boundaries has no centroid " +
    "on the other side either. error= gets such boundaries, and a point for each intersection.",
  ],
  options: {
    map: ownLayer.map,
    error: { ...standard.vectorOutput, required: false, summary: "Map for the faulty features" },
    option: { summary: "What to do", values: ["build"], multiple: true, default: "build" },
  },
  flags: { e: "Also find features of no length, boundaries that intersect, and needless holes" },
  examples: [{ summary: "Find the faults", line: "v.build my_fields error=faults" }],

  async run({ options, flags }, context) {
    const { store, log, work } = context;
    const linked = new VectorMap(store, store.requireOwn("vector", options.map));
    if (linked.outsideLink && !flags.e && options.error === undefined) {
      const { reindexLink } = await lazy<typeof import("../../src/formats/links/linked_layer.ts")>(
        import.meta.resolve("../../src/formats/links/linked_layer.ts"),
      );
      return await reindexLink(linked, context);
    }
    const map = openOwnVector(store, options.map);
    const features = map.features(), { types } = features;
    const topology = writeFeatures(store, map.item, features);
    const { left, right, areaOfCentroid, outlines, isles } = topology;
    const isOpen = (i: number): boolean => types[i] === FEATURE.boundary && !(left[i] && right[i]);
    const isStray = (i: number): boolean =>
      types[i] === FEATURE.centroid && areaOfCentroid[i] === 0;
    const isSpare = (i: number): boolean => areaOfCentroid[i] < 0;
    const isEmpty = (i: number): boolean => flags.e && hasNoLength(features, i);
    const checks = [isOpen, isStray, isSpare, isEmpty];
    const [open, stray, spare, empty] = checks
      .map((isFaulty) => types.filter((_, i) => isFaulty(i)).length);
    if (open) log.warn(`Found ${counted(open, "boundary", "boundaries")} outside any closed ring.`);
    if (stray) log.warn(`Found ${counted(stray, "centroid")} outside any area.`);
    if (spare) log.warn(`Found ${counted(spare, "centroid")} in an area that already has one.`);
    const crossings = flags.e ? await boundaryIntersections(features, work) : [];
    // Until all rings close, it is not known what is a hole.
    const holes = flags.e && !open ? needlessHoles(topology) : undefined;
    if (empty) log.warn(`Found ${counted(empty, "feature")} of no length.`);
    if (crossings.length) {
      log.warn(`Found ${counted(crossings.length, "place")} where boundaries intersect.`);
    }
    if (holes?.count) log.warn(`Found ${counted(holes.count, "needless hole")}.`);
    if (options.error) {
      const faulty = new FeaturesBuilder(features.z !== undefined);
      for (const i of types.keys()) {
        if (checks.some((isFaulty) => isFaulty(i)) || holes?.boundaries.has(i)) {
          faulty.add(featureAt(features, i));
        }
      }
      for (const [x, y] of crossings) {
        faulty.add({ type: FEATURE.point, x: [x], y: [y], categories: [] });
      }
      writeDerived(store, map, options.error, faulty.finish(), "none");
    }
    return {
      primitives: types.length,
      areas: listCount(outlines),
      islands: listCount(isles),
      incorrect_boundaries: open,
      centroids_outside: stray,
      duplicate_centroids: spare,
      ...flags.e &&
        {
          zero_length: empty,
          intersections: crossings.length,
          redundant_holes: holes?.count ?? null,
        },
    };
  },
});
