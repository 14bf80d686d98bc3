import {
  type Code,
  i32,
  type Integer,
  type Lanes,
  pair,
  routine,
  sequence,
  single,
  ZERO,
} from "../../base/wasm/assembler.ts";
import { advance, BYTES, type Counter, stepping, times, toBytes } from "../../base/wasm/loops.ts";

/** A tile of 4 x 4 sums, with its operands, fits the 16 vector registers of x64. */
const TILE = 4;
const UNROLL = 4;

export const addProduct = routine(
  ["i32", "i32", "i32", "i32", "i32", "i32", "i32", "i32", "i32", "i32", "f64"],
  ([c, cStride, a, aRowStride, aColStride, b, bStride, rows, cols, depth, factor], declare) => {
    const [row, col, k, atA, atB, atC] = times(6, () => declare("i32"));
    const address = (start: Counter, row: Integer, stride: Counter, col: Integer) =>
      i32.add(i32.add(start, i32.multiply(row, stride)), i32.multiply(col, BYTES));

    /** Sums one tile of the product in registers, and adds it to C. */
    const tile = <Type extends "f64" | "f64x2">(
      { type, width, add, multiply, load, loadSpread, spread, store }: Lanes<Type>,
      tileRows: number,
      tileCols: number,
    ): Code => {
      const offsets = times(tileCols / width, (index) => index * width * BYTES);
      const sums = times(tileRows, () => offsets.map(() => declare(type)));
      const [left, rights] = [declare(type), offsets.map(() => declare(type))];
      const addTerms = sequence(
        ...rights.map((right, j) => right.set(load(atB, offsets[j]))),
        ...sums.flatMap((rowSums, i) => [
          left.set(loadSpread(address(atA, i, aRowStride, 0))),
          ...rowSums.map((sum, j) => sum.set(add(sum, multiply(left, rights[j])))),
        ]),
        advance(atA, aColStride),
        advance(atB, bStride),
      );
      return sequence(
        ...sums.flat().map((sum) => sum.set(spread(ZERO))),
        atA.set(address(a, row, aRowStride, 0)),
        atB.set(address(b, 0, bStride, col)),
        k.set(i32.of(0)),
        stepping(k, depth, UNROLL, ...times(UNROLL, () => addTerms)),
        stepping(k, depth, 1, addTerms),
        atC.set(address(c, row, cStride, col)),
        ...sums.flatMap((rowSums) => [
          ...offsets.map((offset, j) =>
            store(atC, offset, add(load(atC, offset), multiply(spread(factor), rowSums[j])))
          ),
          advance(atC, cStride),
        ]),
      );
    };
    const strip = (tileRows: number): Code =>
      stepping(
        row,
        rows,
        tileRows,
        col.set(i32.of(0)),
        stepping(col, cols, TILE, tile(pair, tileRows, TILE)),
        stepping(col, cols, 1, tile(single, tileRows, 1)),
      );
    return [toBytes(c, cStride, a, aRowStride, aColStride, b, bStride), strip(TILE), strip(1)];
  },
);
