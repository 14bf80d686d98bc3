// Points and line segments. The order of operations decides ties, and is GRASS's.
import { type BurnBuffer, turnsIntoFromEast } from "./burn_buffer.ts";

export type SegmentPainter = (
  buffer: BurnBuffer,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
) => void;

/** A point on a cell's edge goes east and south. */
export function paintPoint(buffer: BurnBuffer, x: number, y: number): void {
  const { west } = buffer.grid;
  if (buffer.latLong) x -= 360 * Math.floor((x - west) / 360);
  buffer.set(Math.floor(-0.5 + buffer.across(x) + 0.5), Math.floor(-0.5 + buffer.down(y) + 0.5));
}

/** One cell for each step along the main axis. */
export const paintThin: SegmentPainter = (buffer, x1, y1, x2, y2) => {
  const u1 = -0.5 + buffer.across(x1), v1 = -0.5 + buffer.down(y1);
  const u2 = -0.5 + buffer.across(x2), v2 = -0.5 + buffer.down(y2);
  if (u1 === u2 && v1 === v2) return buffer.set(Math.floor(u1 + 0.5), Math.floor(v1 + 0.5));
  const isLevel = Math.abs(u2 - u1) > Math.abs(v2 - v1);
  const p1 = isLevel ? u1 : v1, p2 = isLevel ? u2 : v2;
  const q1 = isLevel ? v1 : u1, q2 = isLevel ? v2 : u2;
  const slope = (q2 - q1) / (p2 - p1);
  const offset = q1 - slope * p1;
  const start = Math.ceil(Math.min(p1, p2) - 0.5);
  let first = Math.max(start, isLevel ? buffer.firstCol : buffer.firstRow);
  let last = Math.min(
    Math.floor(Math.max(p1, p2) + 0.5),
    isLevel ? buffer.endCol : buffer.lastRow + 1,
  );
  if (isLevel && last - first > 64 && slope !== 0) {
    const a = (buffer.firstRow - 3 - offset) / slope, b = (buffer.lastRow + 3 - offset) / slope;
    first = Math.max(first, Math.floor(Math.min(a, b)));
    last = Math.min(last, Math.ceil(Math.max(a, b)));
  }
  let previous = Math.floor(slope * Math.max(start, first - 1) + offset + 0.5);
  for (let i = first; i <= last; i++) {
    const other = Math.floor(slope * i + offset + 0.5);
    // Rounding can skip a cell on a diagonal.
    if (Math.abs(other - previous) === 2) {
      if (isLevel) buffer.set(i - 1, (other + previous) / 2);
      else buffer.set((other + previous) / 2, i - 1);
    }
    if (isLevel) buffer.set(i, other);
    else buffer.set(other, i);
    previous = other;
  }
};

/** Every cell that the segment passes through: for each step across the main axis, one run along it. */
export const paintDense: SegmentPainter = (buffer, x1, y1, x2, y2) => {
  const u1 = buffer.across(x1), v1 = buffer.down(y1), u2 = buffer.across(x2), v2 = buffer.down(y2);
  const isLevel = Math.abs(u2 - u1) >= Math.abs(v2 - v1);
  const isForward = isLevel ? u1 <= u2 : v1 <= v2;
  const p1 = isLevel ? Math.min(u1, u2) : Math.min(v1, v2),
    p2 = isLevel ? Math.max(u1, u2) : Math.max(v1, v2);
  const q1 = isLevel ? (isForward ? v1 : v2) : (isForward ? u1 : u2);
  const q2 = isLevel ? (isForward ? v2 : v1) : (isForward ? u2 : u1);
  const slope = (p2 - p1) / (q2 - q1);
  const offset = p1 - slope * q1;
  const low = Math.floor(Math.min(q1, q2)), high = Math.floor(Math.max(q1, q2));
  const [runStart, runEnd] = [Math.floor(p1), Math.floor(p2)];
  /** The cell of the main axis in which the segment meets the border below step `j`. */
  const meeting = (j: number): number =>
    j <= low
      ? (q1 <= q2 ? runStart : runEnd)
      : j > high
      ? (q1 <= q2 ? runEnd : runStart)
      : Math.min(runEnd, Math.max(runStart, Math.floor(offset + slope * j)));
  const last = Math.min(high, isLevel ? buffer.lastRow : buffer.endCol - 1);
  for (let j = Math.max(low, isLevel ? buffer.firstRow : buffer.firstCol); j <= last; j++) {
    const a = meeting(j), b = meeting(j + 1);
    const from = Math.min(a, b), to = Math.max(a, b);
    if (isLevel) buffer.setRun(j, from, to);
    else {
      const end = Math.min(to, buffer.lastRow);
      for (let row = Math.max(from, buffer.firstRow); row <= end; row++) buffer.set(j, row);
    }
  }
};

/** Goes the short way round the globe, and draws again where the far end is outside the region. */
export function wrapping(paint: SegmentPainter): SegmentPainter {
  return (buffer, x1, y1, x2, y2) => {
    if (x1 - x2 > 180) x2 += 360 * Math.ceil((x1 - x2 - 180) / 360);
    else if (x2 - x1 > 180) x1 += 360 * Math.ceil((x2 - x1 - 180) / 360);
    const shift = turnsIntoFromEast(x1, buffer.grid);
    paint(buffer, x1 + shift, y1, x2 + shift, y2);
    const more = turnsIntoFromEast(x2 + shift, buffer.grid);
    if (more !== 0) paint(buffer, x1 + shift + more, y1, x2 + shift + more, y2);
  };
}

/** Degrees counter-clockwise from east. A segment of no length has none. */
export function direction(dx: number, dy: number): number {
  const angle = Math.acos(dx / Math.sqrt(dx * dx + dy * dy));
  return (dy < 0 ? 2 * Math.PI - angle : angle) * 360 / (2 * Math.PI);
}
