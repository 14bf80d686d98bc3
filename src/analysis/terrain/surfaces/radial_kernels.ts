// The inner loops of a radial spline, in WebAssembly. Places in memory count doubles, and a loop
// may run one element past its length.
import { assemble, type Code, i32, pair, routine, single } from "../../../base/wasm/assembler.ts";
import { advance, BYTES, stepping, times, toBytes } from "../../../base/wasm/loops.ts";
import { dot } from "../../../linalg/kernels/simd_vectors.ts";

/** A double's exponent and first six bits name its piece: 64 from each power of two to the next. */
export const PIECE_BITS = 6;
/** Of a piece's polynomial. With so many, the error is near that of rounding. */
export const TERMS = 6;
/** A piece has its coefficients from the constant up, and then its middle. */
export const PIECE_LENGTH = 8;
const FRACTION_BITS_IN_HIGH_WORD = 20;

export interface RadialKernels {
  /** Adds the square of each coordinate's distance from `centre`. */
  addSquares(sums: number, coordinates: number, length: number, centre: number): void;
  /** `table` is where the piece for the bits of 0 would be. */
  lookUp(into: number, values: number, length: number, table: number): void;
  dot(x: number, y: number, length: number): number;
}

const PAIR_BYTES = 2 * BYTES;

const addSquares = routine(
  ["i32", "i32", "i32", "f64"],
  ([sums, from, length, centre], declare) => {
    const [end, centres, gap] = [declare("i32"), declare("f64x2"), declare("f64x2")];
    return [
      toBytes(sums, from, length),
      end.set(i32.add(i32.add(sums, length), BYTES)),
      centres.set(pair.spread(centre)),
      stepping(
        sums,
        end,
        PAIR_BYTES,
        gap.set(pair.subtract(pair.load(from), centres)),
        pair.store(sums, 0, pair.add(pair.load(sums), pair.multiply(gap, gap))),
        advance(from, PAIR_BYTES),
      ),
    ];
  },
);

const lookUp = routine(["i32", "i32", "i32", "i32"], ([into, from, length, table], declare) => {
  const [end, piece, offset] = [declare("i32"), declare("i32"), declare("f64")];
  const { add, subtract, multiply, load, store } = single;
  const polynomial = times(TERMS, (term): Code<"f64"> => load(piece, term * BYTES))
    .reduceRight((higher, coefficient) => add(multiply(higher, offset), coefficient));
  const bits = i32.shiftRight(i32.load(from, BYTES / 2), FRACTION_BITS_IN_HIGH_WORD - PIECE_BITS);
  return [
    toBytes(into, from, length, table),
    end.set(i32.add(into, length)),
    stepping(
      into,
      end,
      BYTES,
      piece.set(i32.add(table, i32.multiply(bits, PIECE_LENGTH * BYTES))),
      offset.set(subtract(load(from), load(piece, TERMS * BYTES))),
      store(into, 0, polynomial),
      advance(from, BYTES),
    ),
  ];
});

export function radialKernels(memory: WebAssembly.Memory): RadialKernels {
  const module = new WebAssembly.Module(assemble({ addSquares, lookUp, dot }));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { ...exports } as unknown as RadialKernels;
}
