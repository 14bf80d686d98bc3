// Values that are too many to hold, and can be gone through again and again.
import { type Cells, NULL_CELL } from "../grid/cells.ts";

/**
 * Goes through all cells, each time that it is called. With zones, each cell has one or
 * null. The arrays are valid only during a visit.
 */
export type Scan = (visit: (cells: Cells, zones?: Int32Array) => void) => Promise<void>;

/** Calls `visit` for each run of cells in one zone. Without zones, all are in zone 0. */
export function eachRun(
  length: number,
  zones: Int32Array | undefined,
  visit: (zone: number, from: number, to: number) => void,
): void {
  if (!zones) return visit(0, 0, length);
  for (let from = 0, to = 0; from < length; from = to) {
    const zone = zones[from];
    for (to = from + 1; to < length && zones[to] === zone;) to++;
    if (zone !== NULL_CELL) visit(zone, from, to);
  }
}
