// Contour lines from linked crossings, in GRASS's order and directions.
import { groupIntoLists, listAt, NumberList } from "../../../base/lists.ts";
import { FEATURE, type Features, FeaturesBuilder } from "../../../geometry/features.ts";
import { ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import { AFTER, BEFORE, type Crossings, NONE } from "./crossings.ts";
import type { Ladder } from "./levels.ts";

/** Within a level, a line starts at the first of its crossings in this order, and then by number. */
const [NORTH_END, SOUTH_END, WEST_END, EAST_END, END_AT_NULL, ON_RING] = [0, 1, 2, 3, 4, 5];
const KINDS = 6;

/** 3D lines at the height of their levels. Those with fewer than `minPoints` are left out. */
export async function contourLines(
  crossings: Crossings,
  ladder: Ladder,
  grid: Grid,
  minPoints: number,
  work: Work,
): Promise<Features> {
  const [links, places] = [crossings.links.values, crossings.places.values];
  const levels = crossings.levels.view(), isOnRow = crossings.isOnRow.values;
  const kindOf = (i: number): number => {
    const col = places[2 * i], row = places[2 * i + 1];
    if (links[2 * i] !== NONE && links[2 * i + 1] !== NONE) return isOnRow[i] ? ON_RING : NONE;
    if (isOnRow[i]) return row === 0 ? NORTH_END : row === grid.rows - 1 ? SOUTH_END : END_AT_NULL;
    return col === 0 ? WEST_END : col === grid.cols - 1 ? EAST_END : END_AT_NULL;
  };
  const starts = groupIntoLists(KINDS * ladder.levels.length, (add) => {
    for (let i = 0; i < levels.length; i++) {
      const kind = kindOf(i);
      if (kind !== NONE) add(KINDS * levels[i] + kind, i);
    }
  });

  const features = new FeaturesBuilder(true), isTaken = new Uint8Array(levels.length);
  const [width, height] = [ewResolution(grid), nsResolution(grid)];
  const path = new NumberList<Float64Array>(Float64Array);
  const follow = (first: number): void => {
    path.length = 0;
    let exit = 2 * first + (links[2 * first + AFTER] === NONE ? BEFORE : AFTER);
    for (let lastX = NaN, lastY = NaN;; exit = links[exit] ^ 1) {
      const i = exit >> 1;
      const x = grid.west + (places[2 * i] + 0.5) * width;
      const y = grid.north - (places[2 * i + 1] + 0.5) * height;
      // A cell that equals the level has a crossing on each of its sides.
      if (x !== lastX || y !== lastY) {
        path.push(lastX = x);
        path.push(lastY = y);
      }
      if (isTaken[i]) return;
      isTaken[i] = 1;
      if (links[exit] === NONE) return;
    }
  };
  const addLevel = (level: number): void => {
    for (let kind = 0; kind < KINDS; kind++) {
      for (const first of listAt(starts, KINDS * level + kind)) {
        if (isTaken[first]) continue;
        follow(first);
        if (path.length < 2 * Math.max(2, minPoints)) continue;
        for (let at = 0; at < path.length; at += 2) {
          features.addVertex(path.values[at], path.values[at + 1], ladder.levels[level]);
        }
        for (const category of ladder.categories[level]) features.addCategory(1, category);
        features.endFeature(FEATURE.line);
      }
    }
  };
  await work.each([...ladder.levels.keys()], addLevel);
  return features.finish();
}
