// The figures that are kept beside a raster, worked out again from its cells.
import { scanOf } from "../../../engine/cell_scan.ts";
import { convertCells, MAX_CELL, NULL_CELL } from "../../../grid/cells.ts";
import type { Work } from "../../../parallel/work.ts";
import { addSummary, emptySummary, summarize } from "../../../stats/summary.ts";
import type { RasterMap } from "../../../store/raster/raster_map.ts";
import { writeRasterSummary } from "../../../store/raster/raster_writer.ts";
import type { Store } from "../../../store/store.ts";
import { countValues } from "./value_counts.ts";

/** Writes the range, the sums and the histogram. Gives the highest category, if any cell has one. */
export async function refreshStatistics(
  store: Store,
  map: RasterMap,
  work: Work,
): Promise<number | undefined> {
  const summary = emptySummary();
  const scan = scanOf(work, [map.view(map.grid, { masked: false })]);
  const counts = await countValues((visit) =>
    scan((cells) => {
      const values = convertCells(cells, new Float64Array(cells.length));
      addSummary(summary, summarize(values));
      // GRASS's histogram of reals drops their fractions.
      visit(cells instanceof Int32Array ? cells : Int32Array.from(cells, wholePart));
    })
  );
  writeRasterSummary(store, map.item, map.type, summary);
  store.transaction.write(
    `cell_misc/${map.item.name}/histogram`,
    counts.map(([value, count]) => `${value}:${count}\n`).join(""),
  );
  return counts.at(-1)?.[0];
}

function wholePart(value: number): number {
  return Math.abs(value) <= MAX_CELL ? Math.trunc(value) : NULL_CELL;
}
