// Quantiles of small windows with no null, by a network of minima and maxima that has no
// branch and runs on two columns at once. Windows above each other share what they have sorted
// (Adams, "Fast median filters using separable sorting networks", 2021).
import {
  assemble,
  type Code,
  greater,
  lesser,
  pair,
  type Routine,
  routine,
} from "../../../base/wasm/assembler.ts";
import { BYTES, times } from "../../../base/wasm/loops.ts";
import { rankOfQuantile, valueAtRank } from "../../../stats/aggregates.ts";
import type { Block, BlockSolver } from "./blocks.ts";

/** Past this, the network's size makes it the slower way. */
export const MAX_NETWORK_REACH = 4;
const TILE_ROWS = 4;
const PAGE_BYTES = 1 << 16;

/** A cell, by its offset from the tile's corner, or the lesser or greater of two wires. */
type Wire = number | { readonly pick: typeof lesser; readonly a: Wire; readonly b: Wire };

export interface NetworkShape {
  /** The offsets of the cells in a window's first row, which in a volume has several depths. */
  readonly rowCells: readonly number[];
  readonly height: number;
  readonly stride: number;
  /** The number of values, and how many of them lie in one depth. */
  readonly length: number;
  readonly planeLength: number;
}

export interface SelectionNetwork {
  /** To be filled in. */
  readonly values: Float64Array;
  /** Puts each quantile of `rows` × `cols` windows in its output, whose rows are `bandCols` apart. */
  solve(
    outputs: readonly Float64Array[],
    place: Pick<Block, "rows" | "cols" | "start" | "bandCols">,
  ): void;
}

/** Batcher's odd-even merge, for sorted lists of any length. */
function merge(a: readonly Wire[], b: readonly Wire[]): Wire[] {
  if (a.length === 0 || b.length === 0) return [...a, ...b];
  const exchange = (a: Wire, b: Wire): Wire[] => [{ pick: lesser, a, b }, { pick: greater, a, b }];
  if (a.length + b.length === 2) return exchange(a[0], b[0]);
  const [[first, ...even], odd] = [0, 1].map((parity) =>
    merge(a.filter((_, i) => i % 2 === parity), b.filter((_, i) => i % 2 === parity))
  );
  const shared = Math.min(even.length, odd.length);
  const pairs = times(shared, (i) => exchange(odd[i], even[i])).flat();
  return [first, ...pairs, ...odd.slice(shared), ...even.slice(shared)];
}

function sort(wires: readonly Wire[]): Wire[] {
  const half = wires.length >> 1;
  return half ? merge(sort(wires.slice(0, half)), sort(wires.slice(half))) : [...wires];
}

/** For each window of a tile, from the north, its values from rank `low` to rank `high`. */
function selection(
  { rowCells, height, stride }: NetworkShape,
  low: number,
  high: number,
): Wire[][] {
  const known = new Map<string, Wire[]>();
  const sortedRows = (from: number, to: number): Wire[] =>
    to <= from ? [] : known.getOrInsertComputed(`${from} ${to}`, () => {
      if (to - from === 1) return sort(rowCells.map((offset) => from * stride + offset));
      const middle = from + to >> 1;
      return merge(sortedRows(from, middle), sortedRows(middle, to));
    });
  // `core` is what may still be wanted of the rows from `top` to `bottom`, without the `dropped` least.
  const narrow = (
    [first, last]: readonly number[],
    [top, bottom]: readonly number[],
    core: readonly Wire[],
    dropped: number,
  ): Wire[][] => {
    const [from, to] = [last, Math.max(last, first + height)];
    const added = top === bottom
      ? sortedRows(from, to)
      : merge(sortedRows(from, top), sortedRows(bottom, to));
    const tooLow = Math.max(dropped, low - rowCells.length * (height - (to - from)));
    const kept = merge(core, added).slice(tooLow - dropped, high + 1 - dropped);
    if (first === last) return [kept];
    const middle = first + last >> 1;
    return [[first, middle], [middle + 1, last]]
      .flatMap((windows) => narrow(windows, [from, to], kept, tooLow));
  };
  return narrow([0, TILE_ROWS - 1], [0, 0], [], 0);
}

/** Stores each of the wires of a window in a plane of its own. Wires that none needs are left out. */
function tileRoutine(
  windows: readonly Wire[][],
  { stride, length }: NetworkShape,
  plane: number,
): Routine {
  return routine(["i32"], ([corner], declare) => {
    const [steps, values] = [[] as Code[], new Map<Wire, Code<"f64x2">>()];
    const valueOf = (wire: Wire): Code<"f64x2"> => {
      if (typeof wire === "number") return pair.load(corner, wire * BYTES);
      return values.getOrInsertComputed(wire, () => {
        const value = wire.pick(valueOf(wire.a), valueOf(wire.b)), variable = declare("f64x2");
        steps.push(variable.set(value));
        return variable;
      });
    };
    windows.forEach((wires, row) =>
      wires.forEach((wire, i) => {
        steps.push(pair.store(corner, (length + i * plane + row * stride) * BYTES, valueOf(wire)));
      })
    );
    return [...steps.slice(0, -1), steps.at(-1)!];
  });
}

/** Undefined if no memory can be had, as under a limit on addresses. */
export function selectionNetwork(
  fractions: readonly number[],
  shape: NetworkShape,
): SelectionNetwork | undefined {
  const { stride, length } = shape;
  // The values come first, and then two planes of results, with room for the last tiles to overhang.
  const plane = shape.planeLength + (TILE_ROWS + 1) * stride;
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({
      initial: Math.ceil((length + 2 * plane) * BYTES / PAGE_BYTES),
    });
  } catch {
    return undefined;
  }
  const data = new Float64Array(memory.buffer);
  const ranks = fractions.map((fraction) =>
    rankOfQuantile(fraction, shape.rowCells.length * shape.height)
  );
  const routines = ranks.map((rank) =>
    tileRoutine(selection(shape, Math.floor(rank), Math.ceil(rank)), shape, plane)
  );
  const module = new WebAssembly.Module(assemble(Object.fromEntries(routines.entries())));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const solve: SelectionNetwork["solve"] = (outputs, { rows, cols, start, bandCols }) => {
    ranks.forEach((rank, i) => {
      const [solveTile, output] = [exports[i] as (corner: number) => void, outputs[i]];
      for (let row = 0; row < rows; row += TILE_ROWS) {
        for (let col = 0; col < cols; col += pair.width) solveTile((row * stride + col) * BYTES);
      }
      const above = Number.isInteger(rank) ? 0 : plane;
      for (let row = 0; row < rows; row++) {
        for (let col = 0, at = length + row * stride; col < cols; col++, at++) {
          output[start + row * bandCols + col] = valueAtRank(rank, data[at], data[at + above]);
        }
      }
    });
  };
  return { values: data.subarray(0, length), solve };
}

/** For square windows. Undefined if `selectionNetwork` is. */
export function networkQuantiles(
  fractions: readonly number[],
  reach: number,
  block: Block,
): BlockSolver | undefined {
  const { values, stride } = block, { length } = values, height = 2 * reach + 1;
  const rowCells = times(height, (col) => col);
  const network = selectionNetwork(fractions, {
    rowCells,
    height,
    stride,
    length,
    planeLength: length,
  });
  return network && ((outputs) => {
    network.values.set(values);
    network.solve(outputs, block);
  });
}
