import { viewOf } from "../../../base/streams.ts";
import { scanOf } from "../../../engine/cell_scan.ts";
import type { Work } from "../../../parallel/work.ts";
import { Moments } from "../../../stats/moments.ts";
import type { RasterMap } from "../../../store/raster/raster_map.ts";
import type { Store } from "../../../store/store.ts";
import type { Statistics } from "./univariate.ts";

export type MapSums = Pick<Statistics, "n" | "mean" | "stddev" | "sum">;
type Sums = Pick<Moments, "count" | "sum" | "sumOfSquares">;

/** Below this share of the squared mean, too few digits of the variance survive in plain sums. */
const MIN_VARIANCE = 1e-8;

/** The figures of a whole map, from the sums that are stored with it if they will do. */
export async function mapSums(store: Store, map: RasterMap, work: Work): Promise<MapSums> {
  const stored = map.reclass ? undefined : storedSums(store, map);
  const figures = stored && polyDataOf(stored);
  if (figures) return figures;
  const moments = new Moments();
  const scan = scanOf(work, [map.view(map.grid, { masked: false })]);
  await scan((cells) => void moments.add(cells));
  const { count: n, sum, variance } = moments;
  if (n === 0) return { n, mean: null, stddev: null, sum: null };
  return polyDataOf(moments) ?? { n, mean: sum / n, stddev: Math.sqrt(variance), sum };
}

function polyDataOf({ count: n, sum, sumOfSquares }: Sums): MapSums | undefined {
  const mean = sum / n;
  const variance = sumOfSquares / n - mean * mean;
  if (!(variance > MIN_VARIANCE * mean * mean)) return undefined;
  return { n, mean, stddev: Math.sqrt(variance), sum };
}

function storedSums(store: Store, { item: { name, mapset } }: RasterMap): Sums | undefined {
  const bytes = store.readBytes(mapset, `cell_misc/${name}/stats`);
  if (!bytes || bytes.length < 18 || bytes.length !== 17 + bytes[16]) return undefined;
  return {
    sum: viewOf(bytes).getFloat64(0),
    sumOfSquares: viewOf(bytes).getFloat64(8),
    count: bytes.subarray(17).reduceRight((count, byte) => count * 256 + byte, 0),
  };
}
