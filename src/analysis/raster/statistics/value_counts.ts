import type { ValueCounts } from "../../../color/color_scaling.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import type { Scan } from "../../../stats/scan.ts";
import { TupleCounts } from "../../../stats/tuple_counts.ts";

/** The values that occur in a scan of integer maps. */
export async function countValues(scan: Scan): Promise<ValueCounts> {
  const tally = new TupleCounts(1);
  await scan((cells) => tally.add([cells as Int32Array], 0, cells.length));
  return Array.from({ length: tally.size }, (_, i) => [tally.values[i], tally.counts[i]] as const)
    .filter(([value]) => value !== NULL_CELL).sort(([a], [b]) => a - b);
}
