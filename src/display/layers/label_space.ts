import { moved, overlaps, type Rect } from "../canvas/picture.ts";

const BUCKET_PIXELS = 64;

/** The room that labels have taken, so that none is written over another. */
export class LabelSpace {
  readonly #buckets = new Map<string, Rect[]>();

  /** Takes the room for a label, unless some of it is taken. */
  claim(box: Rect): boolean {
    const buckets: Rect[][] = [];
    const index = (position: number): number => Math.floor(position / BUCKET_PIXELS);
    for (let row = index(box.top); row <= index(box.bottom); row++) {
      for (let col = index(box.left); col <= index(box.right); col++) {
        const bucket = this.#buckets.getOrInsert(`${row} ${col}`, []);
        if (bucket.some((other) => overlaps(box, other))) return false;
        buckets.push(bucket);
      }
    }
    for (const bucket of buckets) bucket.push(box);
    return true;
  }
}

/** The box, moved as little as will bring it inside the bounds. */
export function movedInto(box: Rect, bounds: Rect): Rect {
  const x = Math.max(bounds.left - box.left, Math.min(0, bounds.right - box.right));
  const y = Math.max(bounds.top - box.top, Math.min(0, bounds.bottom - box.bottom));
  return moved(box, x, y);
}
