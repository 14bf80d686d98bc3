// The categories of a vector as zones of a grid.
import { type Lists, ListsBuilder } from "../../../base/lists.ts";
import { CategoryRecords } from "../../../engine/category_records.ts";
import { boundsOf, FEATURE, type Features } from "../../../geometry/features.ts";
import { Ring } from "../../../geometry/ring.ts";
import type { Areas } from "../../../geometry/topology.ts";
import { type Bounds, type Grid, isLatLong } from "../../../grid/region.ts";
import type { Painting } from "../../convert/rasterize/painting.ts";
import { categoriesIn, type FeatureChoice, typeCodes } from "../feature_choice.ts";

export interface Zones {
  /** A zone is an index into these. */
  readonly categories: Int32Array;
  /** A feature is painted with its zone or, if it has several, with the complement of their list's index. */
  readonly painting: Painting;
  readonly overlaps: Lists;
  /** The zones that lie partly outside the grid, and for one of them the share of its box that does. */
  readonly cut: { count: number; category: number; share: number };
}

export function zonesOf(
  map: { features(): Features; areas(): Areas },
  { layer, types, accepts }: FeatureChoice,
  grid: Grid,
): Zones {
  const geometry = map.features(), wanted = typeCodes(types);
  const [known, overlaps] = [new CategoryRecords([0]), new ListsBuilder()];
  const cut = { count: 0, category: 0, share: 0 };
  const inkOf = (feature: number, bounds: () => Bounds): number => {
    const own = categoriesIn(geometry, feature, layer)
      .filter((it, i, all) => (accepts?.(it) ?? true) && all.indexOf(it) === i);
    if (own.length === 0) return NaN;
    const zones = own.map((it) => known.indexOf(it)), share = shareOutside(bounds(), grid);
    if (share > 0 && share < 1) {
      for (const zone of zones) if (known.values[zone]++ === 0) cut.count++;
      if (share > cut.share) Object.assign(cut, { category: own[0], share });
    }
    if (zones.length === 1) return zones[0];
    overlaps.items.append(zones);
    overlaps.endList();
    return -overlaps.count;
  };

  let areas: Painting["areas"], featureValues: Float64Array | undefined;
  if (types.includes("area") && geometry.types.includes(FEATURE.boundary)) {
    const { outlines, centroidOf } = map.areas(), ring = new Ring(geometry);
    const values = Float64Array.from(
      centroidOf,
      (id, area) =>
        id ? inkOf(id - 1, () => boundsOf(ring.load(outlines, area), 0, ring.length)) : NaN,
    );
    if (known.size > 0) areas = { outlines, values };
  }
  const { starts } = geometry;
  geometry.types.forEach((type, i) => {
    const ink = wanted.has(type)
      ? inkOf(i, () => boundsOf(geometry, starts[i], starts[i + 1]))
      : NaN;
    if (ink === ink) (featureValues ??= new Float64Array(geometry.types.length).fill(NaN))[i] = ink;
  });
  const painting = { geometry, areas, featureValues };
  return { categories: known.categories, painting, overlaps: overlaps.finish(), cut };
}

function shareOutside({ west, south, east, north }: Bounds, grid: Grid): number {
  const inside = (low: number, high: number, from: number, to: number): number =>
    low >= from && high <= to
      ? 1
      : Math.max(0, Math.min(high, to) - Math.max(low, from)) / (high - low) || 0;
  const turns = isLatLong(grid) ? [-360, 0, 360] : [0];
  const across = turns.reduce(
    (sum, it) => sum + inside(west + it, east + it, grid.west, grid.east),
    0,
  );
  return 1 - Math.min(1, across) * inside(south, north, grid.south, grid.north);
}
