// The features of one map that have a relation to those of another.
import {
  copyPath,
  type Features,
  FeaturesBuilder,
  type FeatureType,
} from "../../../geometry/features.ts";
import type { Figure } from "../../../geometry/relate/figure.ts";
import { type Dimensions, matrixApart, relate } from "../../../geometry/relate/matrix.ts";
import { matches, type Predicate } from "../../../geometry/relate/predicates.ts";
import { ringsOfArea } from "../../../geometry/ring.ts";
import type { Work } from "../../../parallel/work.ts";
import type { FigureSet } from "./figure_set.ts";

export type FigureTest = (figure: Figure) => boolean;

const ITEMS_BETWEEN_PAUSES = 256;

export function relatedToAny(others: FigureSet, predicate: Predicate): FigureTest {
  return (figure) => nearTo(figure, others).some((item) => predicate(figure, others.figure(item)));
}

/** A pattern may hold for figures that are far apart, where only their kinds matter. */
export function matchingAny(others: FigureSet, pattern: string): FigureTest {
  const matchesNear = relatedToAny(others, (a, b) => matches(relate(a, b), pattern));
  if (!/^[F*]{2}.[F*]{2}/.test(pattern)) return matchesNear;
  const kinds: (Dimensions & { count: number })[] = [];
  const kindOf = new Uint8Array(others.count).map((_, item) => {
    const { dimension, boundaryDimension } = others.figure(item);
    const kind = dimension + boundaryDimension + 1;
    (kinds[kind] ??= { dimension, boundaryDimension, count: 0 }).count++;
    return kind;
  });
  return (figure) => {
    const near = nearTo(figure, others);
    return kinds.some((it, kind) =>
      it.count > near.filter((item) => kindOf[item] === kind).length &&
      matches(matrixApart(figure, it), pattern)
    ) || matchesNear(figure);
  };
}

function nearTo({ west, south, east, north }: Figure, others: FigureSet): number[] {
  return others.near(west, south, east, north);
}

/** The items that pass, and the boundaries that their areas need. `isReversed` gives the rest of the map. */
export async function select(
  set: FigureSet,
  test: FigureTest,
  isReversed: boolean,
  work: Work,
): Promise<Features> {
  const { features, labels, areas, map } = set;
  const isChosen = new Uint8Array(features.types.length), chosenAreas = new Set<number>();
  const markBoundaries = (area: number, mark: number): void => {
    for (const ring of ringsOfArea(map.areas(), area)) {
      for (const id of ring) isChosen[Math.abs(id) - 1] = mark;
    }
  };
  for (let item = 0; item < set.count; item++) {
    if (item % ITEMS_BETWEEN_PAUSES === 0) await work.checkpoint(item, set.count);
    if (!test(set.figure(item))) continue;
    isChosen[labels[item]] = 1;
    if (areas[item] < 0) continue;
    markBoundaries(areas[item], 1);
    if (isReversed) chosenAreas.add(areas[item]);
  }
  if (chosenAreas.size) {
    map.areas().centroidOf.forEach((_, area) => chosenAreas.has(area) || markBoundaries(area, 0));
  }

  const { types, categoryStarts, layers, categories } = features;
  const output = new FeaturesBuilder(features.z !== undefined);
  for (let i = 0; i < types.length; i++) {
    if (Boolean(isChosen[i]) === isReversed) continue;
    for (let at = categoryStarts[i]; at < categoryStarts[i + 1]; at++) {
      output.addCategory(layers[at], categories[at]);
    }
    copyPath(output, features, i, types[i] as FeatureType);
  }
  return output.finish();
}
