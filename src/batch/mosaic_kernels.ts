// Rows of a joined map, from the pieces that they cross.
import type { Band, Slab } from "../grid/bands.ts";
import {
  CellBuffer,
  type Cells,
  type CellType,
  convertCells,
  type FloatCells,
  typeOfCells,
} from "../grid/cells.ts";
import type { Grid } from "../grid/region.ts";
import { defineKernel } from "../parallel/kernel.ts";
import { RasterReader, type RasterView } from "../store/raster/raster_reader.ts";
import { RowEncoder } from "../store/raster/row_encoder.ts";
import { TileEncoder } from "../store/volume/tile_encoder.ts";
import { VolumeReader, type VolumeView } from "../store/volume/volume_reader.ts";

export interface JoinSetup<View> {
  readonly grid: Grid;
  readonly type: CellType;
  readonly pieces: readonly { view: View; firstRow: number; firstCol: number }[];
}

/** A piece is read once, in order, and there may be hundreds across. */
const CACHE_BYTES = 1 << 18;

export const joinRasters = defineKernel(
  import.meta.url,
  "joinRasters",
  (setup: JoinSetup<RasterView>, files) => {
    const join = joiner(setup, (view) => new RasterReader(view, files));
    const encoder = new RowEncoder(setup.grid.cols);
    return (band: Band) => encoder.encode(join({ ...band, depth: 0 }));
  },
);

export const joinVolumes = defineKernel(
  import.meta.url,
  "joinVolumes",
  (setup: JoinSetup<VolumeView>, files) => {
    const join = joiner(setup, (view) => new VolumeReader(view, files, CACHE_BYTES));
    const encoder = new TileEncoder(setup.grid);
    return (slab: Slab) => encoder.encode(slab, join(slab) as FloatCells);
  },
);

function joiner<View extends { grid: Grid }>(
  { grid: { cols }, type, pieces }: JoinSetup<View>,
  open: (view: View) => { read(slab: Slab): Cells },
): (slab: Slab) => Cells {
  const readers = pieces.map(({ view }) => open(view));
  const [joined, widened] = [new CellBuffer(type), new CellBuffer(type)];
  return (slab) => {
    const cells = joined.take(slab.rowCount * cols);
    pieces.forEach(({ view: { grid: { rows, cols: width } }, firstRow, firstCol }, index) => {
      const from = Math.max(slab.firstRow, firstRow);
      const rowCount = Math.min(slab.firstRow + slab.rowCount, firstRow + rows) - from;
      if (rowCount <= 0) return;
      const own = readers[index].read({ depth: slab.depth, firstRow: from - firstRow, rowCount });
      const part = typeOfCells(own) === type ? own : convertCells(own, widened.take(own.length));
      for (let row = 0; row < rowCount; row++) {
        const start = (from - slab.firstRow + row) * cols + firstCol;
        cells.set(part.subarray(row * width, (row + 1) * width), start);
      }
    });
    return cells;
  };
}
