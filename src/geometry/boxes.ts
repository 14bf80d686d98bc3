import Flatbush from "npm:flatbush@4.7.0";
import { listCount, type Lists } from "../base/lists.ts";
import type { Bounds } from "../grid/region.ts";
import { summarize } from "../stats/summary.ts";
import type { Features } from "./features.ts";

/** Numbers in each box of a flat array of them: west, south, bottom, east, north, top. */
export const BOX_LENGTH = 6;

export interface Box extends Bounds {
  readonly top: number;
  readonly bottom: number;
}

export function featureBoxes(
  { starts, x, y, z }: Pick<Features, "starts" | "x" | "y" | "z">,
): Float64Array {
  const count = starts.length - 1, boxes = new Float64Array(BOX_LENGTH * count);
  [x, y, z].forEach((values, axis) => {
    for (let i = 0; values && i < count; i++) {
      let min = values[starts[i]] ?? 0, max = min;
      for (let at = starts[i] + 1; at < starts[i + 1]; at++) {
        if (values[at] < min) min = values[at];
        if (values[at] > max) max = values[at];
      }
      boxes[BOX_LENGTH * i + axis] = min;
      boxes[BOX_LENGTH * i + axis + 3] = max;
    }
  });
  return boxes;
}

/** The boxes of a map's areas or isles. */
export function ringBoxes(
  { starts, x, y, z }: Pick<Features, "starts" | "x" | "y" | "z">,
  rings: Lists,
): Float64Array {
  const count = listCount(rings), boxes = new Float64Array(BOX_LENGTH * count);
  [x, y, z].forEach((values, axis) => {
    for (let ring = 0; values && ring < count; ring++) {
      let min = Infinity, max = -Infinity;
      for (let i = rings.starts[ring]; i < rings.starts[ring + 1]; i++) {
        const id = Math.abs(rings.items[i]);
        for (let at = starts[id - 1], end = starts[id]; at < end; at++) {
          if (values[at] < min) min = values[at];
          if (values[at] > max) max = values[at];
        }
      }
      boxes[BOX_LENGTH * ring + axis] = min;
      boxes[BOX_LENGTH * ring + axis + 3] = max;
    }
  });
  return boxes;
}

/** For each list of signed ids, the box around the boxes that they name. */
export function enclosingBoxes(members: Float64Array, lists: Lists): Float64Array {
  const { starts, items } = lists;
  const boxes = new Float64Array(BOX_LENGTH * listCount(lists));
  for (let i = 0; i < listCount(lists); i++) {
    for (let axis = 0; axis < 3; axis++) {
      let min = Infinity, max = -Infinity;
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const member = BOX_LENGTH * (Math.abs(items[at]) - 1) + axis;
        min = Math.min(min, members[member]);
        max = Math.max(max, members[member + 3]);
      }
      boxes[BOX_LENGTH * i + axis] = min;
      boxes[BOX_LENGTH * i + axis + 3] = max;
    }
  }
  return boxes;
}

/** The box around all features. It is all zeros for none, and heights are 0 in 2D. */
export function boxOf({ x, y, z }: Features): Box {
  const [xs, ys, zs] = [x, y, z].map((values) =>
    values?.length ? summarize(values) : { min: 0, max: 0 }
  );
  return { north: ys.max, south: ys.min, east: xs.max, west: xs.min, top: zs.max, bottom: zs.min };
}

/** A function that gives the indexes of the boxes that meet a rectangle. */
export function boxSearch(
  boxes: Float64Array,
): (west: number, south: number, east: number, north: number) => number[] {
  if (boxes.length === 0) return () => [];
  const index = new Flatbush(boxes.length / BOX_LENGTH);
  for (let at = 0; at < boxes.length; at += BOX_LENGTH) {
    index.add(boxes[at], boxes[at + 1], boxes[at + 3], boxes[at + 4]);
  }
  index.finish();
  return (west, south, east, north) => index.search(west, south, east, north);
}
