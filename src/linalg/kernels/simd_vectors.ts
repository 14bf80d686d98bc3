// Kernels on two vectors.
import {
  type Code,
  type Declare,
  i32,
  type Lanes,
  pair,
  routine,
  sequence,
  single,
  sumOfLanes,
  type Variable,
  ZERO,
} from "../../base/wasm/assembler.ts";
import { advance, BYTES, type Counter, stepping, times, toBytes } from "../../base/wasm/loops.ts";

/** Pairs in one turn of a loop: enough independent sums to hide the latency of adding. */
const UNROLL = 4;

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

export const dot = routine(["i32", "i32", "i32"], ([x, y, length], declare) => {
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
    single.add(sumOfLanes(sums[0]), rest),
  ];
});

export const addScaled = routine(
  ["i32", "i32", "f64", "i32"],
  ([y, x, factor, length], declare) => {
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
  },
);

export const rotate = routine(
  ["i32", "i32", "f64", "f64", "i32"],
  ([x, y, cos, sin, length], declare) => {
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
  },
);
