// What each tool makes of the distance to the nearest target, and of that target's value.
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { Band } from "../../../grid/bands.ts";
import { CellBuffer, type Cells, NULL_CELL } from "../../../grid/cells.ts";

/** The cells that distances are measured to. A null is not zero. */
export type Targets = "values" | "nulls" | "nonzero";

export type OutputRule =
  /** The distance or the value, where the distance is within the limits. */
  | { readonly kind: "distance" | "value"; readonly min: number; readonly max: number }
  /** 1 on targets, and from 2 up by the first of the rising limits that is not passed. */
  | { readonly kind: "zone"; readonly limits: readonly number[] }
  /** Targets, and the cells nearer than `radius`. Each has the nearest value, unless one is given. */
  | { readonly kind: "grown"; readonly radius: number; readonly old?: number; new?: number }
  /** The cells that are no target, and no nearer to one than `radius`. */
  | { readonly kind: "shrunk"; readonly radius: number; readonly old?: number };

/** For each cell of a band. With no target at all, the distance is infinite and the value NaN. */
export interface Nearest {
  readonly distances: Float64Array;
  /** Filled only if a rule `needsValues`. */
  readonly values: Float64Array;
}

/** A cell that is as far as a limit must not fall to either side of it by a rounding. */
const [JUST_UNDER, JUST_OVER] = [1 - 1e-13, 1 + 1e-13];

export function needsValues(rule: OutputRule): boolean {
  return rule.kind === "value" || (rule.kind === "grown" && rule.new === undefined);
}

/** Gives a function that reads a band as 1 for a target and 0 for any other cell. */
export function targetReader(targets: Targets): (reader: RasterReader, band: Band) => Uint8Array {
  let marks = new Uint8Array(0);
  return (reader, band) => {
    const cells = targets === "nonzero" ? reader.readIntegers(band) : reader.read(band);
    const { length } = cells, flip = targets === "nulls" ? 1 : 0;
    if (marks.length !== length) marks = new Uint8Array(length);
    const into = marks;
    if (cells instanceof Int32Array) {
      const blank = targets === "nonzero" ? 0 : NULL_CELL;
      for (let i = 0; i < length; i++) into[i] = +(cells[i] !== blank) ^ flip;
    } else for (let i = 0; i < length; i++) into[i] = +(cells[i] === cells[i]) ^ flip;
    return into;
  };
}

/** Gives a function that works out a band of an output. `own` reads the input's cells there. */
export function outputMaker(
  rule: OutputRule,
): (nearest: Nearest, own: () => Float64Array) => Cells {
  const buffer = new CellBuffer<Float64Array>("DCELL");
  return ({ distances, values }, own) => {
    const { length } = distances;
    const isPlain = rule.kind === "distance" && rule.min <= 0 && rule.max === Infinity;
    if (isPlain && distances[0] < Infinity) return distances;
    const cells = buffer.take(length);
    if (rule.kind === "zone") {
      const limits = Float64Array.of(0, ...rule.limits).map((limit) => limit * JUST_OVER);
      // Neighbours are mostly in one zone, so the search starts from the last.
      for (let i = 0, zone = 0; i < length; i++) {
        while (zone < limits.length && distances[i] > limits[zone]) zone++;
        while (zone > 0 && distances[i] <= limits[zone - 1]) zone--;
        cells[i] = zone < limits.length ? zone + 1 : Number.NaN;
      }
    } else if (rule.kind === "grown") {
      const [radius, { old, new: grown }, input] = [rule.radius * JUST_UNDER, rule, own()];
      for (let i = 0; i < length; i++) {
        if (distances[i] === 0) cells[i] = old ?? input[i];
        else cells[i] = distances[i] < radius ? grown ?? values[i] : Number.NaN;
      }
    } else if (rule.kind === "shrunk") {
      const [radius, { old }, input] = [rule.radius * JUST_UNDER, rule, own()];
      for (let i = 0; i < length; i++) {
        cells[i] = distances[i] < radius ? Number.NaN : old ?? input[i];
      }
    } else {
      const from = rule.kind === "value" ? values : distances;
      const [min, max] = [rule.min * JUST_UNDER, Math.min(rule.max * JUST_OVER, Number.MAX_VALUE)];
      for (let i = 0; i < length; i++) {
        cells[i] = distances[i] >= min && distances[i] <= max ? from[i] : Number.NaN;
      }
    }
    return cells;
  };
}
