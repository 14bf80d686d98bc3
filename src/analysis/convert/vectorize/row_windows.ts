import { bandsOf } from "../../../grid/bands.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";

/** A row and those on either side. Column `c` is at `c + 1`, and all beyond the grid is NaN. */
export interface RowWindow {
  readonly row: number;
  readonly above: Float64Array;
  readonly here: Float64Array;
  readonly below: Float64Array;
}

/** Visits every row from the north, and then the empty one south of the grid. */
export async function eachRowWindow(
  reader: RasterReader,
  work: Work,
  visit: (window: RowWindow) => void,
): Promise<void> {
  const { rows, cols } = reader.view.grid;
  let [above, here, below] = [0, 1, 2].map(() => new Float64Array(cols + 2).fill(NaN));
  await work.each(bandsOf({ rows: rows + 2, cols }), (band) => {
    const cells = reader.readDoubles(band);
    for (let i = 0; i < band.rowCount; i++) {
      [above, here, below] = [here, below, above];
      below.set(cells.subarray(i * cols, (i + 1) * cols), 1);
      const row = band.firstRow + i - 1;
      if (row >= 0) visit({ row, above, here, below });
    }
  });
}
