import { checkSize, type Matrix, zeros } from "../matrix.ts";
import { type Kernels, scalarKernels } from "./scalar.ts";
import { simdKernels } from "./simd.ts";

/** The memory of one computation, and the kernels that work on it. */
export interface Workspace {
  readonly data: Float64Array;
  readonly kernels: Kernels;
}

/** A matrix in a workspace. Entry (i, j) is `data[at + i * stride + j]`. */
export interface Block extends Workspace {
  readonly at: number;
  readonly stride: number;
  readonly rows: number;
  readonly cols: number;
}

/** So many rows stay in the fastest cache between two kernels. */
export const STRIP_ROWS = 4;
/** Every workspace starts with room for a number for each row of a strip. */
export const STRIP_SCRATCH = 0;

const MIN_ENTRIES_FOR_SIMD = 4096;
const ENTRIES_PER_PAGE = 8192;
/** The piece of the right factor that a product keeps in cache while the left one streams by. */
const PANEL = { depth: 128, cols: 256 };

/** Blocks of zeros with these rows and columns, in one new workspace. */
export function allocateBlocks(...shapes: (readonly [rows: number, cols: number])[]): Block[] {
  let size = STRIP_SCRATCH + STRIP_ROWS;
  const layouts = shapes.map(([rows, cols]) => {
    // Rows that are a power of two apart would compete for the same few lines of the cache.
    const layout = { at: size, stride: cols % 64 === 0 ? cols + 4 : cols, rows, cols };
    size += rows * layout.stride;
    return layout;
  });
  checkSize(size);
  const { data, kernels } = newWorkspace(size);
  return layouts.map(({ at, stride, rows, cols }) => ({ data, kernels, at, stride, rows, cols }));
}

/** Fresh memory can cost a third of a solve in page faults, so the next call may have the last one's. */
let spare: Workspace | undefined;
const MAX_SPARE_ENTRIES = 1 << 21;

/** Says that no block of this one's workspace will be used again. */
export function release({ data, kernels }: Block): void {
  if (data.length >= MIN_ENTRIES_FOR_SIMD && data.length <= MAX_SPARE_ENTRIES) {
    spare = { data, kernels };
  }
}

function newWorkspace(size: number): Workspace {
  if (size < MIN_ENTRIES_FOR_SIMD) {
    const data = new Float64Array(size);
    return { data, kernels: scalarKernels(data) };
  }
  const used = spare;
  spare = undefined;
  if (used && used.data.length >= size) {
    used.data.fill(0, 0, size);
    return used;
  }
  const pages = Math.ceil(size / ENTRIES_PER_PAGE);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  return { data: new Float64Array(memory.buffer), kernels: simdKernels(memory) };
}

/** The part of a block that starts at this row and column. It shares the block's entries. */
export function part(
  block: Block,
  row: number,
  col: number,
  rows = block.rows - row,
  cols = block.cols - col,
): Block {
  const { data, kernels, at, stride } = block;
  return { data, kernels, at: at + row * stride + col, stride, rows, cols };
}

/** One row of a block. It shares the block's entries. */
export function rowOf({ data, at, stride, cols }: Block, row: number): Float64Array {
  return data.subarray(at + row * stride, at + row * stride + cols);
}

export function load({ data, at, stride }: Block, { rows, cols, data: from }: Matrix): void {
  if (stride === cols) return data.set(from, at);
  for (let row = 0; row < rows; row++) {
    data.set(from.subarray(row * cols, (row + 1) * cols), at + row * stride);
  }
}

export function unload(block: Block): Matrix {
  const { data, at, stride, rows, cols } = block;
  if (stride === cols) return { rows, cols, data: data.slice(at, at + rows * cols) };
  const matrix = zeros(rows, cols);
  for (let row = 0; row < rows; row++) matrix.data.set(rowOf(block, row), row * cols);
  return matrix;
}

/** A matrix in a new workspace, and beside it a block for so many solutions. */
export function loadWithRoom(matrix: Matrix, solutions: number): Block[] {
  const blocks = allocateBlocks([matrix.rows, matrix.cols], [matrix.rows, solutions]);
  load(blocks[0], matrix);
  return blocks;
}

/** Runs `solve` on a vector from outside, by way of a block of one column. */
export function throughColumn(column: Block, solve: (column: Block) => void) {
  return (vector: Float64Array): void => {
    column.data.set(vector, column.at);
    solve(column);
    vector.set(column.data.subarray(column.at, column.at + column.rows));
  };
}

export function setDiagonal({ data, at, stride, rows, cols }: Block, value: number): void {
  for (let i = 0; i < Math.min(rows, cols); i++) data[at + i * stride + i] = value;
}

/** C += factor A B, or factor Aᵀ B. C must not overlap A or B. */
export function addProduct(c: Block, factor: number, a: Block, b: Block, transposeA = false): void {
  const [aRowStride, aColStride] = transposeA ? [1, a.stride] : [a.stride, 1];
  for (let col = 0; col < c.cols; col += PANEL.cols) {
    for (let k = 0; k < b.rows; k += PANEL.depth) {
      c.kernels.addProduct(
        c.at + col,
        c.stride,
        a.at + k * aColStride,
        aRowStride,
        aColStride,
        b.at + k * b.stride + col,
        b.stride,
        c.rows,
        Math.min(PANEL.cols, c.cols - col),
        Math.min(PANEL.depth, b.rows - k),
        factor,
      );
    }
  }
}
