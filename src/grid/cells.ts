export const CELL_TYPES = ["CELL", "FCELL", "DCELL"] as const;

/** 32-bit integer, 32-bit float or 64-bit float. */
export type CellType = typeof CELL_TYPES[number];
export type FloatType = Exclude<CellType, "CELL">;

/** Cells row by row from the north-west. Null is `NULL_CELL` in integers and NaN in floats. */
export type Cells = Int32Array | Float32Array | Float64Array;
export type FloatCells = Float32Array | Float64Array;

export const NULL_CELL = -2147483648;
export const MAX_CELL = 2147483647;

export function allocateCells(type: FloatType, length: number): FloatCells;
export function allocateCells(type: CellType, length: number): Cells;
export function allocateCells(type: CellType, length: number): Cells {
  if (type === "CELL") return new Int32Array(length);
  return type === "FCELL" ? new Float32Array(length) : new Float64Array(length);
}

export function typeOfCells(cells: Cells): CellType {
  return cells instanceof Int32Array ? "CELL" : cells instanceof Float32Array ? "FCELL" : "DCELL";
}

export function nullOf(type: CellType): number {
  return type === "CELL" ? NULL_CELL : Number.NaN;
}

export function widestType(types: readonly CellType[]): CellType {
  return types.includes("DCELL") ? "DCELL" : types.includes("FCELL") ? "FCELL" : "CELL";
}

/** Copies cells into an array of any type. Reals are truncated, and are null outside int32. */
export function convertCells<Target extends Cells>(from: Cells, into: Target): Target {
  const length = from.length;
  if ((from instanceof Int32Array) === (into instanceof Int32Array)) into.set(from);
  else if (from instanceof Int32Array) {
    // These two are native loops, and most bands have no null.
    into.set(from);
    for (let i = from.indexOf(NULL_CELL); i >= 0 && i < length; i++) {
      if (from[i] === NULL_CELL) into[i] = NaN;
    }
  } else {
    for (let i = 0; i < length; i++) {
      into[i] = Math.abs(from[i]) <= MAX_CELL + 1 ? from[i] : NULL_CELL;
    }
  }
  return into;
}

/** An array that is reused from band to band, so that a long job allocates once. */
export class CellBuffer<Values extends Cells = Cells> {
  #cells: Cells;

  constructor(readonly type: CellType) {
    this.#cells = allocateCells(type, 0);
  }

  /** `length` cells of any content, valid until the next call. */
  take(length: number): Values {
    if (this.#cells.length < length) this.#cells = allocateCells(this.type, length);
    return this.#cells.subarray(0, length) as Values;
  }
}

/** The value that marks null in an array, besides NaN. It equals nothing in an array of reals. */
export function nullMarkOf(cells: Cells): number {
  return cells instanceof Int32Array ? NULL_CELL : Number.NaN;
}

/** Makes cells null where a mask is. A 2D mask, which is read as integers, hides where it is 0 too. */
export function hideMasked(cells: Cells, mask: Cells): void {
  const nullMark = nullMarkOf(cells);
  if (mask instanceof Int32Array) {
    for (let i = 0; i < cells.length; i++) {
      if (mask[i] === 0 || mask[i] === NULL_CELL) cells[i] = nullMark;
    }
  } else for (let i = 0; i < cells.length; i++) if (mask[i] !== mask[i]) cells[i] = nullMark;
}
