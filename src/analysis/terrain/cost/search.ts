// What both searches for least costs share. They price a move alike, so they agree to the last bit.
import { SwardError } from "../../../base/errors.ts";
import type { FloatCells } from "../../../grid/cells.ts";

/** The terms of Naismith's rule as Aitken (1977) and Langmuir (1984) refined it. */
export interface Walk {
  /** Seconds for a metre along the level, and for a metre of rise, which is negative downhill. */
  readonly level: number;
  readonly uphill: number;
  readonly gentle: number;
  readonly steep: number;
  /** The slope below which a descent is steep. */
  readonly steepSlope: number;
  readonly frictionWeight: number;
}

export interface Travel {
  /** 8, or 16 with the knight's. */
  readonly moves: number;
  /** At `MOVES * row + move`. */
  readonly lengths: Float64Array;
  readonly walk?: Walk;
  /** No move is made from a cell that costs more. */
  readonly maxCost: number;
}

export interface Search {
  /** Takes a start, whose total is in the grid already. */
  add(row: number, col: number): void;
  /** Lowers the totals of all cells that the starts reach. */
  spread(): Promise<void>;
}

/** Of the cells that a move crosses. The end of each move is at `base + ends[move]`. */
export function meanFriction(
  friction: FloatCells,
  own: number,
  base: number,
  ends: Int32Array,
  move: number,
): number {
  const last = friction[base + ends[move]];
  if (move < 8) return (own + last) * 0.5;
  return (friction[base + ends[move & 7]] + friction[base + ends[move + 1 & 7]] + last + own) *
    0.25;
}

/** The total after one move on foot. */
export function walked(
  walk: Walk,
  cost: number,
  rise: number,
  length: number,
  friction: number,
): number {
  const rate = rise >= 0 ? walk.uphill : rise / length < walk.steepSlope ? walk.steep : walk.gentle;
  const next = cost + rise * rate + length * walk.level + walk.frictionWeight * friction * length;
  if (!(next < cost)) return next;
  // Terms that cancel may leave a rounding error.
  if (cost - next < 1e-12 * (Math.abs(cost) + Math.abs(rise * rate) + length)) return cost;
  throw negativeTime(rise, length, friction);
}

function negativeTime(...terms: number[]): SwardError {
  const [rise, length, friction] = terms.map((term) => +term.toPrecision(6));
  return new SwardError(
    `A move of length ${length}, with a rise of ${rise} and a friction of ${friction}, would take ` +
      "a negative time. Check the friction, lambda= and walk_coeff=.",
  );
}
