import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { featuresWhere } from "../../src/analysis/vector/extraction.ts";
import { listCount } from "../../src/base/lists.ts";
import { counted } from "../../src/base/numbers.ts";
import { FEATURE } from "../../src/geometry/features.ts";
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
  ],
  options: {
    map: ownLayer.map,
    error: { ...standard.vectorOutput, required: false, summary: "Map for the faulty features" },
    option: { summary: "What to do", values: ["build"], multiple: true, default: "build" },
  },
  unsupported: { flags: "e" },
  examples: [{ summary: "Find the faults", line: "v.build my_fields error=faults" }],

  run({ options }, { store, log }) {
    const map = openOwnVector(store, options.map);
    const features = map.features(), { types } = features;
    const { left, right, areaOfCentroid, outlines, isles } = writeFeatures(
      store,
      map.item,
      features,
    );
    const isOpen = (i: number): boolean => types[i] === FEATURE.boundary && !(left[i] && right[i]);
    const isStray = (i: number): boolean =>
      types[i] === FEATURE.centroid && areaOfCentroid[i] === 0;
    const isSpare = (i: number): boolean => areaOfCentroid[i] < 0;
    const [open, stray, spare] = [isOpen, isStray, isSpare]
      .map((isFaulty) => types.filter((_, i) => isFaulty(i)).length);
    if (open) log.warn(`Found ${counted(open, "boundary", "boundaries")} outside any closed ring.`);
    if (stray) log.warn(`Found ${counted(stray, "centroid")} outside any area.`);
    if (spare) log.warn(`Found ${counted(spare, "centroid")} in an area that already has one.`);
    if (options.error) {
      const faulty = featuresWhere(features, (i) => isOpen(i) || isStray(i) || isSpare(i));
      writeDerived(store, map, options.error, faulty, "none");
    }
    return {
      primitives: types.length,
      areas: listCount(outlines),
      islands: listCount(isles),
      incorrect_boundaries: open,
      centroids_outside: stray,
      duplicate_centroids: spare,
    };
  },
});
