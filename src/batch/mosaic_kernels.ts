import { defineBandKernel } from "../engine/band_driver.ts";
import { convertCells } from "../grid/cells.ts";
import type { Piece } from "./mosaic.ts";

/** Rows of a joined map, from the pieces that they cross. There is an input for each piece. */
export const joinBands = defineBandKernel(
  import.meta.url,
  "joinBands",
  (pieces: readonly Piece[]) => (band) => {
    const cells = band.output(0);
    pieces.forEach(({ grid: { rows, cols }, firstRow, firstCol }, input) => {
      const from = Math.max(band.firstRow, firstRow);
      const rowCount = Math.min(band.firstRow + band.rowCount, firstRow + rows) - from;
      if (rowCount <= 0) return;
      const own = band.reader(input).read({
        depth: band.depth,
        firstRow: from - firstRow,
        rowCount,
      });
      for (let row = 0; row < rowCount; row++) {
        const start = (from - band.firstRow + row) * band.cols + firstCol;
        convertCells(
          own.subarray(row * cols, (row + 1) * cols),
          cells.subarray(start, start + cols),
        );
      }
    });
  },
);
