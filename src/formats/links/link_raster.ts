// Makes maps of the bands of a file, without copying their cells.
import { SwardError } from "../../base/errors.ts";
import { parseNumber } from "../../base/numbers.ts";
import { scanOf } from "../../engine/cell_scan.ts";
import { convertCells } from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import { addSummary, type CellSummary, emptySummary, summarize } from "../../stats/summary.ts";
import type { IoContext } from "../../store/io_context.ts";
import { fullName } from "../../store/project/names.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import { writeRasterLink, writeRasterSummary } from "../../store/raster/raster_writer.ts";
import { bandDetails } from "../raster_files/band_details.ts";
import type { PlannedMap } from "../raster_files/import_plan.ts";
import type { RasterFile } from "../raster_files/raster_file.ts";
import { LINK_TYPES } from "./linked_rows.ts";

export interface RasterLinking {
  readonly file: RasterFile;
  readonly grid: Grid;
  readonly title?: string;
  /** Besides what the file's own georeferencing asks for. */
  readonly flips: { readonly across: boolean; readonly down: boolean };
  /** Where the range of values comes from. */
  readonly range: "cells" | "metadata" | "none";
}

export async function linkRaster(
  map: PlannedMap,
  { file, grid, title, flips, range }: RasterLinking,
  { store, work }: Pick<IoContext, "store" | "work">,
): Promise<void> {
  const { name, band, type, pixelType, noData, noDataUpTo = noData } = map;
  const { source } = file.dataset;
  if (map.half !== undefined) {
    throw new SwardError(
      `Band ${band} holds complex numbers, which cannot be linked. Use r.in.gdal.`,
    );
  }
  const fetched = type === "DCELL"
    ? "Float64"
    : type === "CELL" && pixelType === "Float64"
    ? "Int32"
    : pixelType;
  const item = writeRasterLink(store, name, grid, type, {
    ...{ file: source, band, pixelType: LINK_TYPES.indexOf(fetched) + 1 },
    // GRASS looks for one value, and a tag that was rounded stands for the end of its type.
    noData: noData !== undefined && noData < 0 ? noData : noDataUpTo,
    isMirrored: flips.across !== file.affine[1] < 0,
    isSouthUp: flips.down !== file.affine[5] > 0,
  }, {
    ...bandDetails(file, band, title),
    history: { mapType: "GDAL-link", source1: `${source} band ${band}` },
  });
  if (range === "none") return;
  const stated = range === "metadata" ? statedRange(file, band) : undefined;
  const summary = stated ?? emptySummary();
  if (!stated) {
    const view = openRaster(store, fullName(item)).view(grid, { masked: false });
    await scanOf(work, [view])((cells) =>
      addSummary(summary, summarize(convertCells(cells, new Float64Array(cells.length))))
    );
  }
  writeRasterSummary(store, item, type, summary);
  // Its sums would be stale once the file changes, and nothing would tell.
  store.transaction.write(`cell_misc/${item.name}/stats`, "");
}

function statedRange(file: RasterFile, band: number): CellSummary | undefined {
  const items = file.info.bands[band - 1].metadata?.[""] ?? {};
  const [min, max] = ["MINIMUM", "MAXIMUM"].map((end) =>
    parseNumber(items[`STATISTICS_${end}`] ?? "")
  );
  return min === undefined || max === undefined
    ? undefined
    : { ...emptySummary(), count: 1, min, max };
}
