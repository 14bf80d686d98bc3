// The kernels in WebAssembly SIMD. They do not fuse multiplication and addition, which only some
// processors can, so every machine gives the same bits.
import {
  assemble,
  type Code,
  type Declare,
  i32,
  type Integer,
  laneOf,
  type Lanes,
  pair,
  repeatWhile,
  routine,
  sequence,
  single,
  type Variable,
  ZERO,
} from "./assembler.ts";
import type { Kernels } from "./scalar.ts";

type Counter = Variable<"i32">;

const BYTES = 8;
/** Pairs in one turn of a vector loop: enough independent sums to hide the latency of adding. */
const UNROLL = 4;
/** A tile of 4 x 4 sums, with its operands, fits the 16 vector registers of x64. */
const TILE = 4;

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function advance(counter: Counter, step: Integer): Code {
  return counter.set(i32.add(counter, step));
}

function toBytes(...offsets: Counter[]): Code {
  return sequence(...offsets.map((offset) => offset.set(i32.multiply(offset, BYTES))));
}

/** Runs the body for as long as a whole step is left before the end. */
function stepping(counter: Counter, end: Integer, step: number, ...body: Code[]): Code {
  return repeatWhile(i32.atMost(i32.add(counter, step), end), ...body, advance(counter, step));
}

/** Walks two vectors together: by unrolled pairs, and then one element at a time. */
function alongVectors(
  [x, y, length]: readonly Counter[],
  declare: Declare,
  visitPair: (offset: number, index: number) => Code,
  visitSingle: (offset: number) => Code,
): Code {
  const end = declare("i32");
  const step = UNROLL * pair.width * BYTES;
  const pairs = times(UNROLL, (index) => visitPair(index * pair.width * BYTES, index));
  return sequence(
    toBytes(x, y, length),
    end.set(i32.add(x, length)),
    stepping(x, end, step, ...pairs, advance(y, step)),
    stepping(x, end, BYTES, visitSingle(0), advance(y, BYTES)),
  );
}

const dot = routine(["i32", "i32", "i32"], ([x, y, length], declare) => {
  const [sums, rest] = [times(UNROLL, () => declare("f64x2")), declare("f64")];
  const addTerm = <Type extends "f64" | "f64x2">(
    { add, multiply, load }: Lanes<Type>,
    sum: Variable<Type>,
    offset: number,
  ) => sum.set(add(sum, multiply(load(x, offset), load(y, offset))));
  return [
    alongVectors(
      [x, y, length],
      declare,
      (offset, index) => addTerm(pair, sums[index], offset),
      (offset) => addTerm(single, rest, offset),
    ),
    sums[0].set(sums.reduce<Code<"f64x2">>(pair.add, pair.spread(ZERO))),
    single.add(single.add(laneOf(sums[0], 0), laneOf(sums[0], 1)), rest),
  ];
});

const addScaled = routine(["i32", "i32", "f64", "i32"], ([y, x, factor, length], declare) => {
  const factors = declare("f64x2");
  const update = <Type extends "f64" | "f64x2">(
    { add, multiply, load, store }: Lanes<Type>,
    factor: Code<Type>,
  ) =>
  (offset: number) => store(y, offset, add(load(y, offset), multiply(factor, load(x, offset))));
  return [
    factors.set(pair.spread(factor)),
    alongVectors([x, y, length], declare, update(pair, factors), update(single, factor)),
  ];
});

const rotate = routine(["i32", "i32", "f64", "f64", "i32"], ([x, y, cos, sin, length], declare) => {
  const [cosines, sines] = times(2, () => declare("f64x2"));
  const update = <Type extends "f64" | "f64x2">(
    { type, add, subtract, multiply, load, store }: Lanes<Type>,
    cos: Code<Type>,
    sin: Code<Type>,
  ) => {
    const [first, second] = times(2, () => declare(type));
    return (offset: number) =>
      sequence(
        first.set(load(x, offset)),
        second.set(load(y, offset)),
        store(x, offset, add(multiply(cos, first), multiply(sin, second))),
        store(y, offset, subtract(multiply(cos, second), multiply(sin, first))),
      );
  };
  return [
    cosines.set(pair.spread(cos)),
    sines.set(pair.spread(sin)),
    alongVectors([x, y, length], declare, update(pair, cosines, sines), update(single, cos, sin)),
  ];
});

const addProduct = routine(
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
      return sequence(
        ...sums.flat().map((sum) => sum.set(spread(ZERO))),
        atA.set(address(a, row, aRowStride, 0)),
        atB.set(address(b, 0, bStride, col)),
        k.set(i32.of(0)),
        stepping(
          k,
          depth,
          1,
          ...rights.map((right, j) => right.set(load(atB, offsets[j]))),
          ...sums.flatMap((rowSums, i) => [
            left.set(loadSpread(address(atA, i, aRowStride, 0))),
            ...rowSums.map((sum, j) => sum.set(add(sum, multiply(left, rights[j])))),
          ]),
          advance(atA, aColStride),
          advance(atB, bStride),
        ),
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

const MODULE = new WebAssembly.Module(assemble({ dot, addScaled, rotate, addProduct }));

/** The kernels, on the doubles of this memory. */
export function simdKernels(memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(MODULE, { env: { memory } }).exports as unknown as Kernels;
}
