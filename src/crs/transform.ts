import { SwardError } from "../base/errors.ts";
import type { Gdal } from "../gdal/gdal.ts";
import type { Bounds } from "../grid/region.ts";
import { withCrs } from "./definitions.ts";
import type { TwoWayTransform } from "./extents.ts";
import type { PointMap } from "./row_mapper.ts";

const POINTS_PER_CALL = 1 << 16;

/** Moves points from one CRS to another. x is east or longitude, and y north or latitude. */
export class Transformer implements Disposable {
  readonly #handle: number;

  /** `from` and `to` are definitions, as `definitionOf` gives. */
  constructor(private readonly gdal: Gdal, from: string, to: string) {
    const create = (source: number, target: number) =>
      gdal.quietly(() => gdal.runtime.call("OCTNewCoordinateTransformation", source, target));
    this.#handle = withCrs(gdal, from, (source) => withCrs(gdal, to, (it) => create(source, it)));
    if (!this.#handle) throw new SwardError("PROJ knows no way between these two CRSs.");
  }

  /** Changes the arrays in place. A point that has no image becomes NaN; gives how many did. */
  apply(x: Float64Array, y: Float64Array, z?: Float64Array): number {
    const { gdal, gdal: { runtime } } = this;
    let failures = 0;
    for (let first = 0; first < x.length; first += POINTS_PER_CALL) {
      const count = Math.min(POINTS_PER_CALL, x.length - first);
      const packed = new Float64Array(3 * count);
      const parts = z ? [x, y, z] : [x, y];
      parts.forEach((part, axis) => packed.set(part.subarray(first, first + count), axis * count));
      gdal.quietly(() =>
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

  /** The box around the image of a mesh over these bounds; none if no point has an image. */
  bounds({ north, south, east, west }: Bounds, steps = 40): Bounds | undefined {
    const side = steps + 1;
    const x = new Float64Array(side * side).map((_, i) =>
      west + (east - west) * (i % side) / steps
    );
    const y = x.map((_, i) => south + (north - south) * Math.floor(i / side) / steps);
    if (this.apply(x, y) === x.length) return undefined;
    const [xs, ys] = [x, y].map((values) => values.filter((it) => !Number.isNaN(it)).sort());
    return { west: xs[0], east: xs.at(-1)!, south: ys[0], north: ys.at(-1)! };
  }

  [Symbol.dispose](): void {
    if (this.gdal.isAlive) {
      this.gdal.runtime.call("OCTDestroyCoordinateTransformation", this.#handle);
    }
  }
}

/** Definitions of two CRSs. Without them, the input's coordinates are the output's. */
export type CrsPair = { readonly from: string; readonly to: string } | undefined;

export function twoWayTransform(gdal: Gdal, crs: CrsPair): TwoWayTransform {
  const between = (from?: string, to?: string): PointMap => {
    const transformer = from && to ? new Transformer(gdal, from, to) : undefined;
    return (x, y) => void transformer?.apply(x, y);
  };
  return { forward: between(crs?.from, crs?.to), backward: between(crs?.to, crs?.from) };
}
