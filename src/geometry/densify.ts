import { SwardError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { FEATURE, type Features } from "./features.ts";

export function isLinear(type: number): boolean {
  return type === FEATURE.line || type === FEATURE.boundary;
}

/** Whether a segment of a line or boundary passes a test. A segment is known by the vertex that ends it. */
export function hasSegment({ types, starts }: Features, test: (end: number) => boolean): boolean {
  return types.some((type, i) => {
    if (!isLinear(type)) return false;
    for (let at = starts[i] + 1; at < starts[i + 1]; at++) if (test(at)) return true;
    return false;
  });
}

/** Divides segments evenly, into as many pieces as `piecesOf` gives, rounded up. With none to divide, gives its input. */
export function densify(features: Features, piecesOf: (end: number) => number): Features {
  const { starts, x, y, z } = features;
  const pieces = new Float64Array(x.length).fill(1);
  let added = 0;
  hasSegment(features, (at) => {
    const wanted = piecesOf(at);
    if (wanted > 1) added += (pieces[at] = Math.ceil(wanted)) - 1;
    return false;
  });
  if (added === 0) return features;
  if (16 * (x.length + added) > LIMITS.wholeFileBytes) {
    throw new SwardError("Segments so short would make the map too large. Raise smax=.");
  }
  const ends = new Uint32Array(pieces.length + 1);
  pieces.forEach((count, at) => ends[at + 1] = ends[at] + count);
  const spread = (values: Float64Array): Float64Array => {
    const dense = new Float64Array(ends[pieces.length]);
    pieces.forEach((count, at) => {
      for (let piece = 1; piece < count; piece++) {
        dense[ends[at] + piece - 1] = values[at - 1] +
          (values[at] - values[at - 1]) * piece / count;
      }
      dense[ends[at + 1] - 1] = values[at];
    });
    return dense;
  };
  return {
    ...features,
    starts: starts.map((at) => ends[at]),
    x: spread(x),
    y: spread(y),
    z: z && spread(z),
  };
}
