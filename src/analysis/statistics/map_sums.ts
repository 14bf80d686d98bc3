import { ifPresent } from "../../base/files.ts";
import { viewOf } from "../../base/streams.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { Store } from "../../store/store.ts";
import { rasterScan } from "./cell_scan.ts";
import { type Statistics, univariate } from "./univariate.ts";

export type MapSums = Pick<Statistics, "n" | "mean" | "stddev" | "sum">;

/** Below this share of the squared mean, too few digits of the variance survive in stored sums. */
const SMALLEST_STORED_VARIANCE = 1e-8;

/** The figures of a whole map, from the sums that are stored with it if they will do. */
export async function mapSums(store: Store, map: RasterMap, work: Work): Promise<MapSums> {
  const stored = map.reclass ? undefined : storedSums(store, map);
  if (stored) return stored;
  const { n, mean, stddev, sum } = await univariate(
    rasterScan(work, [map.view(map.grid, { masked: false })]),
  );
  return { n, mean, stddev, sum };
}

function storedSums(store: Store, { item: { name, mapset } }: RasterMap): MapSums | undefined {
  const bytes = store.whileReading(
    mapset,
    () => ifPresent(() => Deno.readFileSync(store.path(mapset, `cell_misc/${name}/stats`))),
  );
  if (!bytes || bytes.length < 18 || bytes.length !== 17 + bytes[16]) return undefined;
  const [sum, squares] = [viewOf(bytes).getFloat64(0), viewOf(bytes).getFloat64(8)];
  const n = bytes.subarray(17).reduceRight((count, byte) => count * 256 + byte, 0);
  const mean = sum / n;
  const variance = squares / n - mean * mean;
  if (!(variance > SMALLEST_STORED_VARIANCE * mean * mean)) return undefined;
  return { n, mean, stddev: Math.sqrt(variance), sum };
}
