// The named relations of the OGC's Simple Features.
import { intersects } from "./contacts.ts";
import type { Figure } from "./figure.ts";
import { type Matrix, relate } from "./matrix.ts";

export type Predicate = (a: Figure, b: Figure) => boolean;

/** Each of the pattern's nine signs is a dimension, T for any, F for none, or *. */
export function matches(matrix: Matrix, pattern: string): boolean {
  return matrix.every((dimension, i) => {
    const sign = pattern[i];
    if (sign === "T" || sign === "F") return (dimension >= 0) === (sign === "T");
    return sign === "*" || dimension === Number(sign);
  });
}

function within(a: Figure, b: Figure): boolean {
  return a.dimension <= b.dimension && b.boxHolds(a) && matches(relate(a, b), "T*F**F***");
}

export const PREDICATES = {
  intersects,
  within,
  contains: (a, b) => within(b, a),
  equals: (a, b) => a.boxHolds(b) && b.boxHolds(a) && matches(relate(a, b), "T*F**FFF*"),
  touches: (a, b) => intersects(a, b) && matches(relate(a, b), "F********"),
  crosses(a, b) {
    if (a.dimension === b.dimension) return a.dimension === 1 && matches(relate(a, b), "0********");
    return matches(relate(a, b), a.dimension < b.dimension ? "T*T******" : "T*****T**");
  },
  overlaps: (a, b) =>
    a.dimension === b.dimension && matches(relate(a, b), `${a.dimension}*T***T**`),
} as const satisfies Record<string, Predicate>;
