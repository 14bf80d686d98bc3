// Kernels on a block and a vector. They take four rows at once, which share each load of the vector.
import {
  type Code,
  type Declare,
  i32,
  type Lanes,
  pair,
  type Routine,
  routine,
  sequence,
  single,
  sumOfLanes,
  type Variable,
  ZERO,
} from "../../base/wasm/assembler.ts";
import { advance, BYTES, type Counter, stepping, times, toBytes } from "../../base/wasm/loops.ts";

const ROWS = 4;
const UNROLL = 2;
const PARAMETERS = ["i32", "i32", "i32", "i32", "i32", "i32"] as const;

/** What to do with a few rows. */
interface Pass {
  readonly before: Code[];
  visitPair(offset: number, index: number): Code;
  visitSingle(offset: number): Code;
  readonly after?: Code[];
}

/** Walks a block by groups of rows. A pass gets addresses that move along its rows and the vector. */
function alongRows(
  [block, stride, rows, cols, vector, perRow]: readonly Counter[],
  declare: Declare,
  passOf: (inRows: Counter[], inVector: Counter) => Pass,
): Code {
  const [row, inVector, end] = times(3, () => declare("i32"));
  const group = (count: number): Code => {
    const inRows = times(count, () => declare("i32"));
    const { before, visitPair, visitSingle, after = [] } = passOf(inRows, inVector);
    const along = (step: number, visits: Code[]) =>
      stepping(inVector, end, step, ...visits, ...inRows.map((at) => advance(at, step)));
    const pairBytes = pair.width * BYTES;
    return stepping(
      row,
      rows,
      count,
      ...inRows.flatMap((at) => [at.set(block), advance(block, stride)]),
      inVector.set(vector),
      ...before,
      along(UNROLL * pairBytes, times(UNROLL, (index) => visitPair(index * pairBytes, index))),
      along(BYTES, [visitSingle(0)]),
      ...after,
      advance(perRow, count * BYTES),
    );
  };
  return sequence(
    toBytes(block, stride, cols, vector, perRow),
    end.set(i32.add(vector, cols)),
    group(ROWS),
    group(1),
  );
}

export const dotRows = routine(PARAMETERS, (parameters, declare) => [
  alongRows(parameters, declare, (inRows, inVector) => {
    const sums = times(UNROLL, () => inRows.map(() => declare("f64x2")));
    const rests = inRows.map(() => declare("f64"));
    const addTerms = <Type extends "f64" | "f64x2">(
      { type, add, multiply, load }: Lanes<Type>,
      sums: Variable<Type>[],
      offset: number,
    ) => {
      const entry = declare(type);
      return sequence(
        entry.set(load(inVector, offset)),
        ...sums.map((sum, i) => sum.set(add(sum, multiply(entry, load(inRows[i], offset))))),
      );
    };
    return {
      before: [
        ...sums.flat().map((sum) => sum.set(pair.spread(ZERO))),
        ...rests.map((rest) => rest.set(ZERO)),
      ],
      visitPair: (offset, index) => addTerms(pair, sums[index], offset),
      visitSingle: (offset) => addTerms(single, rests, offset),
      after: rests.flatMap((rest, i) => [
        sums[0][i].set(sums.map((it): Code<"f64x2"> => it[i]).reduce(pair.add)),
        single.store(parameters[5], i * BYTES, single.add(sumOfLanes(sums[0][i]), rest)),
      ]),
    };
  }),
]);

/** What a weighted kernel does to one or two entries of each of a few rows, and of the vector. */
type WeightedVisit = <Type extends "f64" | "f64x2">(
  lanes: Lanes<Type>,
  weights: Code<Type>[],
  place: { inRows: Counter[]; inVector: Counter; offset: number },
  declare: Declare,
) => Code;

/** A kernel in which each row has a weight: its own number, times the factor. */
function weighted(visit: WeightedVisit): Routine {
  return routine([...PARAMETERS, "f64"], (parameters, declare) => {
    const [block, stride, rows, cols, vector, perRow, factor] = parameters;
    const passOf = (inRows: Counter[], inVector: Counter): Pass => {
      const singles = inRows.map(() => declare("f64")), pairs = inRows.map(() => declare("f64x2"));
      return {
        before: singles.flatMap((weight, i) => [
          weight.set(single.multiply(factor, single.load(perRow, i * BYTES))),
          pairs[i].set(pair.spread(weight)),
        ]),
        visitPair: (offset) => visit(pair, pairs, { inRows, inVector, offset }, declare),
        visitSingle: (offset) => visit(single, singles, { inRows, inVector, offset }, declare),
      };
    };
    return [alongRows([block, stride, rows, cols, vector, perRow], declare, passOf)];
  });
}

export const addCombination = weighted((lanes, weights, { inRows, inVector, offset }) => {
  const { add, multiply, load, store } = lanes;
  const sum = inRows.map((at, i) => multiply(weights[i], load(at, offset))).reduce(add);
  return store(inVector, offset, add(load(inVector, offset), sum));
});

export const addOuter = weighted((lanes, weights, { inRows, inVector, offset }, declare) => {
  const { type, add, multiply, load, store } = lanes;
  const entry = declare(type);
  return sequence(
    entry.set(load(inVector, offset)),
    ...inRows.map((at, i) => store(at, offset, add(load(at, offset), multiply(weights[i], entry)))),
  );
});
