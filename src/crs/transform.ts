import { SwardError } from "../base/errors.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { withCrs } from "./definitions.ts";

const POINTS_PER_CALL = 1 << 16;

/**
 * Moves points from one CRS to another. x is east or longitude, and y north or latitude. It lasts
 * as long as its GDAL: one that is destroyed is used again, and does not repeat what it has said.
 */
export class Transformer {
  readonly #handle: number;

  /** `from` and `to` are definitions. `listen` is told how PROJ chooses among operations. */
  constructor(
    private readonly gdal: Gdal,
    from: string,
    to: string,
    private readonly listen?: (note: string) => void,
  ) {
    const create = (source: number, target: number) =>
      this.#call(() => gdal.runtime.call("OCTNewCoordinateTransformation", source, target));
    this.#handle = withCrs(gdal, from, (source) => withCrs(gdal, to, (it) => create(source, it)));
    if (!this.#handle) throw new SwardError("PROJ knows no way between these two CRSs.");
  }

  /** Changes the arrays in place. A point that has no image becomes NaN; gives how many did. */
  apply(x: Float64Array, y: Float64Array, z?: Float64Array): number {
    const { runtime } = this.gdal;
    let failures = 0;
    for (let first = 0; first < x.length; first += POINTS_PER_CALL) {
      const count = Math.min(POINTS_PER_CALL, x.length - first);
      const packed = new Float64Array(3 * count);
      const parts = z ? [x, y, z] : [x, y];
      parts.forEach((part, axis) => packed.set(part.subarray(first, first + count), axis * count));
      this.#call(() =>
        runtime.withDoubles(
          packed,
          (at) =>
            runtime.call("OCTTransform", this.#handle, count, at, at + 8 * count, at + 16 * count),
        )
      );
      for (let i = 0; i < count; i++) {
        if (Number.isFinite(packed[i] + packed[count + i])) continue;
        packed[i] = packed[count + i] = packed[2 * count + i] = NaN;
        failures++;
      }
      parts.forEach((part, axis) =>
        part.set(packed.subarray(axis * count, (axis + 1) * count), first)
      );
    }
    return failures;
  }

  /** NaN if the point has no image. */
  point(x: number, y: number): [x: number, y: number] {
    const [xs, ys] = [Float64Array.of(x), Float64Array.of(y)];
    this.apply(xs, ys);
    return [xs[0], ys[0]];
  }

  #call<T>(action: () => T): T {
    const { gdal, listen } = this;
    return gdal.quietly(listen ? () => gdal.withProjNotes(listen, action) : action);
  }
}
