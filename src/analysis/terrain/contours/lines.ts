// Contour lines from linked crossings, in GRASS's order and directions.
import { groupIntoLists, listAt, NumberList } from "../../../base/lists.ts";
import { FEATURE, type Features, FeaturesBuilder } from "../../../geometry/features.ts";
import { ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import { AFTER, BEFORE, type Crossings, NONE } from "./crossings.ts";
import type { Ladder } from "./levels.ts";
import { cutAtTouches } from "./touches.ts";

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

  const [width, height] = [ewResolution(grid), nsResolution(grid)];
  const xOf = (i: number): number => grid.west + (places[2 * i] + 0.5) * width;
  const yOf = (i: number): number => grid.north - (places[2 * i + 1] + 0.5) * height;
  const centreOf = (i: number): number => {
    const col = places[2 * i], row = places[2 * i + 1];
    return Number.isInteger(col) && Number.isInteger(row) ? row * grid.cols + col : NONE;
  };
  const isTaken = new Uint8Array(levels.length), path = new NumberList<Int32Array>(Int32Array);
  const follow = (first: number): Int32Array => {
    path.length = 0;
    let exit = 2 * first + (links[2 * first + AFTER] === NONE ? BEFORE : AFTER);
    for (let last = NONE;; exit = links[exit] ^ 1) {
      const i = exit >> 1, closes = isTaken[i];
      // A cell that equals the level has a crossing on each of its sides.
      if (last === NONE || xOf(i) !== xOf(last) || yOf(i) !== yOf(last)) path.push(last = i);
      isTaken[i] = 1;
      if (closes || links[exit] === NONE) return path.view().slice();
    }
  };

  const features = new FeaturesBuilder(true), { categories } = ladder;
  const asListed = [...categories.keys()].sort((a, b) => categories[a][0] - categories[b][0]);
  await work.each(asListed, (level) => {
    const paths: Int32Array[] = [], z = ladder.levels[level];
    for (let kind = 0; kind < KINDS; kind++) {
      for (const first of listAt(starts, KINDS * level + kind)) {
        if (!isTaken[first]) paths.push(follow(first));
      }
    }
    const kept = paths.filter(({ length }) => length >= Math.max(2, minPoints));
    for (const line of cutAtTouches(kept, centreOf)) {
      for (let i = 0; i < line.length; i++) features.addVertex(xOf(line[i]), yOf(line[i]), z);
      for (const category of categories[level]) features.addCategory(1, category);
      features.endFeature(FEATURE.line);
    }
  });
  return features.finish();
}
