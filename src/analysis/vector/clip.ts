// The parts of a map's points, lines and areas that lie in the areas of another.
import { CategoryRecords } from "../../engine/category_records.ts";
import {
  categoriesAt,
  copyPath,
  FEATURE,
  type Features,
  FeaturesBuilder,
  type Labels,
} from "../../geometry/features.ts";
import type { Pause } from "../../geometry/planar/mod.ts";
import { Ring } from "../../geometry/ring.ts";
import { ShapesBuilder } from "../../geometry/shapes.ts";
import { type Areas, buildTopology } from "../../geometry/topology.ts";
import type { Bounds } from "../../grid/region.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import { dissolveAreas } from "./dissolve/dissolve_areas.ts";
import { copyCategories, hasCategory, relabelled } from "./labels.ts";
import type { LeftOut } from "./left_out.ts";
import { overlayAreas } from "./overlay/area_overlay.ts";
import { overlayLines, polygonFinder } from "./overlay/line_overlay.ts";
import { hasNoLength } from "./topology_faults.ts";

/** Areas that count if they have a category, which is in layer 1. */
export interface Stencil {
  readonly features: Features;
  readonly areas: Areas;
}

/** As in v.overlay. */
const SNAP = 1e-8;

export function stencilOfMap(map: VectorMap, dissolves: boolean, leftOut: LeftOut): Stencil {
  const features = { ...map.features(), ...relabelled(map.features(), 1) }, areas = map.areas();
  const bare = areas.centroidOf.filter((id) => id > 0 && !hasCategory(features, id - 1));
  leftOut.add("area", "with no category in layer 1", bare.length);
  if (!dissolves) return { features, areas };
  const dissolved = dissolveAreas(features, areas);
  return { features: dissolved, areas: buildTopology(dissolved) };
}

export function stencilOfBox({ west, south, east, north }: Bounds): Stencil {
  const builder = new FeaturesBuilder();
  const [x, y] = [[west, west, east, east, west], [south, north, north, south, south]];
  builder.add({ type: FEATURE.boundary, x, y, categories: [] });
  const middle = { x: [(west + east) / 2], y: [(south + north) / 2] };
  builder.add({ type: FEATURE.centroid, ...middle, categories: [[1, 1]] });
  const features = builder.finish();
  return { features, areas: buildTopology(features) };
}

/** Each part has all the categories of its feature. Only a map of nothing but points keeps its heights. */
export async function clipMap(
  map: VectorMap,
  stencil: Stencil,
  leftOut: LeftOut,
  pause: Pause,
): Promise<Features> {
  const features = map.features(), { types } = features, has = (it: number) => types.includes(it);
  const output = new FeaturesBuilder(!!features.z && !has(FEATURE.line) && !has(FEATURE.boundary));
  leftOut.addLoose(features, map.areas(), (it) => it !== FEATURE.point && it !== FEATURE.line);
  const flat = { ...features, z: undefined };
  types.forEach((type, i) => {
    if (type === FEATURE.line && hasNoLength(flat, i)) {
      leftOut.add("line", "of no length");
    }
  });
  if (has(FEATURE.point)) await clipPoints(output, features, stencil, pause);

  const numbered = { ...features, ...firstAlike(features) };
  const overlay = {
    inputs: [
      { layer: 1, map: { features: () => numbered, areas: () => map.areas() } },
      { layer: 1, map: { features: () => stencil.features, areas: () => stencil.areas } },
    ],
    operator: "and",
    snap: SNAP,
    output: {
      features: output,
      label: (sources: readonly number[]) => {
        for (const source of new Set(sources)) copyCategories(output, features, source);
      },
    },
    pause,
  } as const;
  if (has(FEATURE.line)) await overlayLines(overlay);
  if (has(FEATURE.centroid)) await overlayAreas(overlay);
  return output.finish();
}

async function clipPoints(
  output: FeaturesBuilder,
  features: Features,
  stencil: Stencil,
  pause: Pause,
): Promise<void> {
  const builder = new ShapesBuilder(), ring = new Ring(stencil.features);
  stencil.areas.centroidOf.forEach((id, area) => {
    if (id > 0 && hasCategory(stencil.features, id - 1)) builder.addArea(ring, stencil.areas, area);
  });
  const shapes = builder.finish(), { types, starts, x, y } = features;
  const isInside = polygonFinder(shapes, shapes.kinds.length, { holdsEdgesOfHoles: true });
  for (let i = 0; i < types.length; i++) {
    if (i % 4096 === 0) await pause();
    if (types[i] !== FEATURE.point || !isInside(x[starts[i]], y[starts[i]])) continue;
    copyCategories(output, features, i);
    copyPath(output, features, i, FEATURE.point);
  }
}

/** Each feature's index as its category. Lines that are labelled alike share one, and may be joined. */
function firstAlike(features: Features): Labels {
  const { types, categoryStarts: starts, layers, categories } = features;
  const [byCategory, byList] = [new CategoryRecords([-1]), new Map<string, number>()];
  const firsts = new Int32Array(types.length).map((_, i) => {
    if (types[i] !== FEATURE.line || !hasCategory(features, i)) return i;
    if (starts[i + 1] - starts[i] > 1 || layers[starts[i]] !== 1) {
      return byList.getOrInsert(`${categoriesAt(features, i)}`, i);
    }
    const at = byCategory.placeOf(categories[starts[i]]);
    return byCategory.values[at] < 0 ? byCategory.values[at] = i : byCategory.values[at];
  });
  return {
    categoryStarts: new Uint32Array(types.length + 1).map((_, i) => i),
    layers: new Int32Array(types.length).fill(1),
    categories: firsts,
  };
}
