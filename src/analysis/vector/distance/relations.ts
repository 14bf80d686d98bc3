// Pairs of a feature of one map and a near one of another, and the values that describe them.
import { NO_ANGLE } from "../../../geometry/nodes.ts";
import type { NearestPoints } from "../../../geometry/proximity/nearest_points.ts";
import type { Work } from "../../../parallel/work.ts";
import type { SqlValue } from "../../../store/table/table.ts";
import type { GeometrySet } from "./geometry_set.ts";
import type { Target, Targets } from "./targets.ts";

export interface Relation {
  readonly fromCategory: number | null;
  readonly toCategory: number | null;
  /** Undefined if nothing is within the limits. */
  readonly pair?: NearestPoints;
}

/** `nearest`: one for each category. `all`: every pair. `matrix`: every pair, feature by feature. */
export type Pairing = "nearest" | "all" | "matrix";

const MEASURES = {
  dist: ({ distance }) => distance,
  to_x: ({ to }) => to.spot.x,
  to_y: ({ to }) => to.spot.y,
  to_along: ({ to }) => to.along?.lengthTo(to.spot) ?? 0,
  to_angle: ({ to }) => to.heading?.directionAt(to.spot) ?? NO_ANGLE,
} satisfies Record<string, (pair: NearestPoints) => number>;

export type Upload = "cat" | "to_attr" | keyof typeof MEASURES;

export function uploadedValue(
  upload: Upload,
  { pair, toCategory }: Relation,
  attributes?: ReadonlyMap<SqlValue, SqlValue>,
): SqlValue {
  if (!pair) return null;
  if (upload === "cat") return toCategory;
  return upload === "to_attr" ? attributes!.get(toCategory) ?? null : MEASURES[upload](pair);
}

/** Visits the relations of each category in rising order, or of each feature for a matrix. */
export async function eachRelation(
  from: GeometrySet,
  targets: Targets,
  pairing: Pairing,
  work: Work,
  visit: (relations: readonly Relation[]) => void,
): Promise<void> {
  const categories = Array.from(
    { length: from.count },
    (_, i) => from.category(i, "first") ?? null,
  );
  const items = [...categories.keys()]
    .filter((item) => pairing !== "nearest" || categories[item] !== null)
    .sort((a, b) => rank(categories[a]) - rank(categories[b]));
  const relationOf = (item: number, target?: Target): Relation => ({
    fromCategory: categories[item],
    toCategory: (target && targets.set.category(target.item, "last")) ?? null,
    pair: target?.pair,
  });
  let group: Relation[] = [];
  for (const [done, item] of items.entries()) {
    const geometry = from.geometry(item);
    if (pairing === "nearest") {
      const found = relationOf(item, targets.nearest(geometry));
      if (!group.length || distanceOf(found) < distanceOf(group[0])) group[0] = found;
    } else {
      const all = targets.all(geometry).sort((a, b) => targets.compare(a, b));
      for (const target of all) group.push(relationOf(item, target));
    }
    if (pairing === "matrix" || categories[items[done + 1]] !== categories[item]) {
      visit(group.sort((a, b) => rank(a.toCategory) - rank(b.toCategory)));
      group = [];
    }
    const isQuick = pairing === "nearest" && geometry.path.x.length === 1;
    if (!isQuick || done % 64 === 0) await work.checkpoint(done, items.length);
  }
}

function rank(category: number | null): number {
  return category ?? Number.MIN_SAFE_INTEGER;
}

function distanceOf({ pair }: Relation): number {
  return pair?.distance ?? Infinity;
}
