// Loops that the SIMD kernels share.
import { type Code, i32, type Integer, repeatWhile, sequence, type Variable } from "./assembler.ts";

export type Counter = Variable<"i32">;

/** In a double. */
export const BYTES = 8;

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function advance(counter: Counter, step: Integer): Code {
  return counter.set(i32.add(counter, step));
}

export function toBytes(...offsets: Counter[]): Code {
  return sequence(...offsets.map((offset) => offset.set(i32.multiply(offset, BYTES))));
}

/** Runs the body for as long as a whole step is left before the end. */
export function stepping(counter: Counter, end: Integer, step: number, ...body: Code[]): Code {
  return repeatWhile(i32.atMost(i32.add(counter, step), end), ...body, advance(counter, step));
}
