// The buffers of a map's chosen features.
import { ListsBuilder } from "../../../base/lists.ts";
import { FEATURE, featureName, type Features, isPointLike } from "../../../geometry/features.ts";
import type { Pause } from "../../../geometry/planar/mod.ts";
import { type Areas, buildTopology } from "../../../geometry/topology.ts";
import { ALL_LAYERS, type VectorMap } from "../../../store/vector/vector_map.ts";
import { dissolveAreas } from "../dissolve/dissolve_areas.ts";
import { type FeatureChoice, typeCodes } from "../feature_choice.ts";
import { relabelled } from "../labels.ts";
import { LeftOut } from "../left_out.ts";
import { hasNoLength } from "../topology_faults.ts";
import { areasOfCovering } from "./buffer_areas.ts";
import { FeatureFigures } from "./feature_figures.ts";
import { cover, thinOut } from "./figures.ts";
import type { Pen } from "./pen.ts";
import { ringRuns, soundRings } from "./sound_rings.ts";

export interface Buffering extends FeatureChoice {
  /** One for all, or that of each category, which is NaN where there is none. */
  readonly distance: number | ((category: number) => number);
  readonly pen: Pen;
  /** Whether buffers keep their features' categories, in `layer`, or else merge. */
  readonly keepsCategories: boolean;
  readonly pause: Pause;
}

export interface BufferReport {
  readonly leftOut: LeftOut;
  /** Areas whose rings cross. */
  repaired: number;
  /** Lines of no length, which are buffered as points. */
  collapsed: number;
  /** Points and lines with a negative distance, of which the size is used. */
  negative: number;
  /** Areas that shrink away, and features whose buffers are too thin for their coordinates. */
  vanished: number;
}

/** Much further, and the arcs round neighbouring vertices cannot be told apart. */
export const MAX_DISTANCE = 1e11;
const FEATURES_BETWEEN_PAUSES = 4096;

export async function bufferMap(
  map: VectorMap,
  buffering: Buffering,
): Promise<{ features: Features; report: BufferReport }> {
  const { types, distance, keepsCategories, pause } = buffering, features = map.features();
  const report = { leftOut: new LeftOut(), repaired: 0, collapsed: 0, negative: 0, vanished: 0 };
  const figures = new FeatureFigures(buffering.pen, pause), labels = new ListsBuilder();
  const addLabel = (places: readonly number[]): void => {
    labels.items.append(places);
    labels.endList();
  };
  const distancesOf = distanceFinder(features, buffering);

  const codes = typeCodes(types);
  for (let i = 0; i < features.types.length; i++) {
    const type = features.types[i];
    if (i % FEATURES_BETWEEN_PAUSES === 0) await pause();
    if (!codes.has(type)) continue;
    for (const [size, places] of distancesOf(i, featureName(type), report.leftOut)) {
      if (size < 0) report.negative++;
      if (!isPointLike(type) && hasNoLength(features, i)) report.collapsed++;
      await figures.addPath(features, i, Math.abs(size));
      addLabel(places);
    }
  }

  let shrinks = false;
  if (types.includes("area") && features.types.some((it) => it === FEATURE.centroid)) {
    const areas = map.areas(), isChosen = new Uint8Array(features.types.length);
    for (const id of areas.centroidOf) {
      if (id > 0) isChosen[id - 1] = +(distancesOf(id - 1, "area", report.leftOut).size > 0);
    }
    const chosen = (centroid: number): boolean => isChosen[centroid] > 0;
    const merges = typeof distance === "number" && distance > 0 && !keepsCategories;
    const united = merges ? await unitedRings(features, areas, chosen, pause) : undefined;
    const { rings, repaired } = united ?? await soundRings(features, areas, chosen, pause);
    report.repaired = repaired;
    for (const [first, end] of ringRuns(rings)) {
      if (figures.count % FEATURES_BETWEEN_PAUSES === 0) await pause();
      const sizes = united ? [[+distance, []] as const] : distancesOf(rings.categories[first]);
      for (const [size, places] of sizes) {
        shrinks ||= size < 0;
        await figures.addArea(rings, first, end, size);
        addLabel(places);
      }
    }
  }
  if (types.includes("area") && features.types.some((it) => it === FEATURE.boundary)) {
    const isCounted = (type: number): boolean =>
      (type === FEATURE.boundary || type === FEATURE.centroid) && !codes.has(type);
    report.leftOut.addLoose(features, map.areas(), isCounted);
  }

  const all = figures.finish();
  // Thinning forgets the figures, which are needed for their categories and to tell what vanishes.
  const shapes = keepsCategories || shrinks ? all : await thinOut(all, figures.meanRadius, pause);
  const covering = await cover(shapes, pause);
  if (shapes === all) {
    const isLeft = new Uint8Array(figures.count);
    for (const figure of covering.figures.items) isLeft[figure] = 1;
    report.vanished = isLeft.reduce((sum, is) => sum + 1 - is, 0);
  }
  const kept = { source: features, places: labels.finish() };
  return { features: areasOfCovering(covering, keepsCategories ? kept : undefined), report };
}

/** A function that gives a feature's distances, each with the places of the categories that have it. */
function distanceFinder(features: Features, { layer, accepts, distance }: Buffering) {
  const { categoryStarts, layers, categories } = features;
  return (feature: number, noun = "area", leftOut?: LeftOut): Map<number, number[]> => {
    const found = new Map<number, number[]>();
    let isInLayer = layer === ALL_LAYERS, lacksOne = isInLayer && distance === 0;
    if (isInLayer && !lacksOne) found.set(+distance, []);
    for (let at = categoryStarts[feature]; at < categoryStarts[feature + 1]; at++) {
      if (layers[at] !== layer && layer !== ALL_LAYERS) continue;
      isInLayer = true;
      if (accepts && !accepts(categories[at])) continue;
      const size = typeof distance === "number" ? distance : distance(categories[at]);
      // In a column, a negative number is more likely to mean "none" than to have the wrong sign.
      const isUsable = size > 0 || (size < 0 && (noun === "area" || size === distance));
      if (isUsable && Math.abs(size) <= MAX_DISTANCE) found.getOrInsert(size, []).push(at);
      else lacksOne = true;
    }
    if (!isInLayer) leftOut?.add(noun, `with no category in layer ${layer}`);
    if (lacksOne) leftOut?.add(noun, "with no usable distance");
    return found;
  };
}

/** Boundaries between chosen areas add nothing to one outward buffer, unless some cross. */
async function unitedRings(
  features: Features,
  areas: Areas,
  isChosen: (centroid: number) => boolean,
  pause: Pause,
) {
  const bare = { ...features, ...relabelled(features, ALL_LAYERS, () => undefined) };
  const united = dissolveAreas(bare, areas, isChosen);
  const found = await soundRings(united, buildTopology(united), () => true, pause);
  return found.repaired > 0 ? undefined : found;
}
