// A raster's rows are compressed one by one, so tiles as wide as the region can be joined by copying
// bytes. The one thing that needs their cells, the range and sums, is done by the tasks.
import { OpenFiles } from "../base/open_files.ts";
import { bandsOf } from "../grid/bands.ts";
import { offsetIn, partOf } from "../grid/grid_parts.ts";
import { windowIn } from "../grid/region.ts";
import type { Work } from "../parallel/work.ts";
import { addSummary, type CellSummary, emptySummary, summarize } from "../stats/summary.ts";
import { fullName, type Item } from "../store/project/names.ts";
import { COMPRESSOR } from "../store/raster/compressors.ts";
import { openRaster } from "../store/raster/raster_map.ts";
import type { RasterView } from "../store/raster/raster_reader.ts";
import type { RasterWriter } from "../store/raster/raster_writer.ts";
import { RowRecords } from "../store/raster/row_table.ts";
import type { Store } from "../store/store.ts";
import { type BatchPlan, isSweep } from "./plan.ts";
import { coreOf, regionOfTile } from "./tiling.ts";

/** The summary of the core of each output that is stored as `RasterWriter` would store it. */
export function summariesOf(
  store: Store,
  outputs: readonly Item[],
  { region, split }: BatchPlan,
  index: number,
): [string, CellSummary][] {
  if (isSweep(split) || split.cols.tiles > 1 || split.rows.steps !== region.rows) return [];
  const [tile, core] = [regionOfTile(region, split, index), coreOf(region, split, index)];
  const [, firstRow] = offsetIn(tile, core);
  return outputs.filter(({ kind }) => kind === "raster").flatMap((item) => {
    const map = openRaster(store, fullName(item));
    const { grid } = map;
    if (grid.rows !== tile.rows || grid.cols !== tile.cols || !windowIn(tile, grid)) return [];
    const part = partOf(grid, 0, firstRow, grid.cols, firstRow + core.rows);
    const reader = map.reader(part, { masked: false });
    const { stored } = reader.view;
    if (map.reclass || !("data" in stored)) return [];
    if (stored.compressor !== COMPRESSOR.zstd || !stored.nulls?.compressed) return [];
    const summary = emptySummary();
    for (const band of bandsOf(part)) addSummary(summary, summarize(reader.readDoubles(band)));
    // JSON has no infinity, which is the range of no cells too.
    const isFinite = Object.values(summary).every(Number.isFinite);
    if (summary.count === 0) return [[item.name, { ...summary, min: 0, max: 0 }]];
    return isFinite ? [[item.name, summary] as [string, CellSummary]] : [];
  });
}

/** Appends the rows that a view of a map's own cells shows. `summary` is theirs. */
export async function appendStoredRows(
  writer: RasterWriter,
  { grid, stored }: RasterView,
  summary: CellSummary,
  work: Work,
): Promise<void> {
  if (!("data" in stored)) throw new Error("A tile with a summary has no cells of its own");
  using cleanup = new DisposableStack();
  const files = cleanup.adopt(new OpenFiles(), (files) => files.close());
  const [, firstRow] = offsetIn(stored.grid, grid);
  const lastRow = firstRow + grid.rows - 1;
  const [data, nulls] = [stored.data, stored.nulls!.file].map((file) => {
    const records = new RowRecords(files, file, stored.grid.rows);
    return (row: number) => {
      const bytes = records.record(row, lastRow);
      return { bytes, lengths: Uint32Array.of(bytes.length) };
    };
  });
  for (let row = firstRow; row <= lastRow; row++) {
    writer.append({
      ...{ data: data(row), nulls: nulls(row), cellBytes: stored.cellBytes },
      summary: row === firstRow && summary.count ? summary : emptySummary(),
    });
    await work.checkpoint();
  }
}
