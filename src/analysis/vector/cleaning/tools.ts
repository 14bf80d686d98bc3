// The tools of v.clean, and what follows each when they are combined.
import { FEATURE, type Features } from "../../../geometry/features.ts";
import { buildTopology } from "../../../geometry/topology.ts";
import { copyFeature } from "../feature_copy.ts";
import { Polyline } from "../generalize/polyline.ts";
import { reshape } from "../generalize/reshaping.ts";
import { douglasPeucker } from "../generalize/simplification.ts";
import { hasNoLength } from "../topology_faults.ts";
import { breakAtIntersections, breakAtSharedVertices } from "./breaking.ts";
import { removeDuplicates } from "./duplicates.ts";
import { joinPaths } from "./joining.ts";
import { findBridges, takeDangles } from "./loose_ends.ts";
import { Network } from "./network.ts";
import { removeSmallAngles } from "./small_angles.ts";
import { removeSmallAreas } from "./small_areas.ts";
import { snap } from "./snapping.ts";
import { indexesWhere, isChosenPath, settle, type Step, type Tool } from "./step.ts";

const BOUNDARIES = new Set([FEATURE.boundary]);

type Finder = (features: Features, step: Step) => number[];

function removing(find: Finder, noun: string, plural?: string): Tool {
  return (features, step) => {
    const faulty = find(features, step);
    step.note("Removed", faulty.length, noun, plural);
    return settle(features, faulty, step);
  };
}

function makingLines(find: Finder, noun: string, plural: string): Tool {
  return (features, step) => {
    const faulty = find(features, { ...step, types: BOUNDARIES });
    step.note("Made lines of", faulty.length, noun, plural);
    return settle(features, faulty, step, "make line");
  };
}

const dangles: Finder = (features, step) =>
  takeDangles(features, new Network(features, (it) => isChosenPath(step, it)), step.threshold);

const spareCentroids: Finder = (features) => {
  const { areaOfCentroid } = buildTopology(features);
  return indexesWhere(features, (_, i) => areaOfCentroid[i] < 0);
};

const pathsOfNoLength: Finder = (features, step) =>
  indexesWhere(features, (type, i) => step.types.has(type) && hasNoLength(features, i));

async function prune(features: Features, step: Step): Promise<Features> {
  const { types } = features, { threshold, errors } = step;
  const pruned = await reshape(features, {
    isChosen: (feature) => isChosenPath(step, types[feature]),
    redraw(line, _, feature) {
      if (types[feature] === FEATURE.line) return douglasPeucker(line, { threshold });
      // A boundary keeps its first and last segments.
      const last = line.length - 1, inner = new Polyline();
      if (last < 4) return line;
      for (let at = 1; at < last; at++) inner.take(line, at);
      const kept = douglasPeucker(inner, { threshold }), whole = new Polyline().take(line, 0);
      for (let at = 0; at < kept.length; at++) whole.take(kept, at);
      return whole.take(line, last);
    },
    onChange: (feature) => errors && copyFeature(errors, features, feature),
    pause: step.pause,
  });
  step.note("Pruned", features.x.length - pruned.features.x.length, "vertex", "vertices");
  return pruned.features;
}

const TOOLS = {
  break: breakAtIntersections,
  snap,
  rmdangle: removing(dangles, "dangling feature"),
  chdangle: makingLines(dangles, "dangling boundary", "dangling boundaries"),
  rmbridge: removing(findBridges, "bridging boundary", "bridging boundaries"),
  chbridge: makingLines(findBridges, "bridging boundary", "bridging boundaries"),
  rmdupl: removeDuplicates,
  rmdac: removing(spareCentroids, "spare centroid"),
  bpol: breakAtSharedVertices,
  prune,
  rmarea: removeSmallAreas,
  rmline: removing(pathsOfNoLength, "feature of no length", "features of no length"),
  rmsa: removeSmallAngles,
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;

/** Breaking leaves no small angle but between duplicates, so these need no second round. */
const UNTANGLE = [breakAtIntersections, removeDuplicates, joinPaths];

const FOLLOW_UPS: Partial<Record<ToolName, readonly Tool[]>> = {
  break: [removeDuplicates, joinPaths],
  bpol: [removeDuplicates],
  rmarea: [(features, step) => joinPaths(features, { ...step, types: BOUNDARIES })],
  snap: UNTANGLE,
  rmsa: UNTANGLE,
};

export async function clean(
  features: Features,
  name: ToolName,
  step: Step,
  withFollowUps: boolean,
): Promise<Features> {
  for (const tool of [TOOLS[name], ...(withFollowUps && FOLLOW_UPS[name]) || []]) {
    await step.pause();
    features = await tool(features, step);
  }
  return features;
}
