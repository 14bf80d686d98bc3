// Between a volume and surfaces that run through it.
import { defineBandKernel } from "../../engine/band_driver.ts";
import { bandsOf, rowsPerBand } from "../../grid/bands.ts";
import { CellBuffer, type Cells, hideMasked } from "../../grid/cells.ts";
import { tbResolution, type VolumeGrid } from "../../grid/region.ts";
import { tileRowsFor } from "../../store/volume/tile_encoder.ts";
import type { VolumeBlock } from "../../store/volume/volume_blocks.ts";

const BLOCK_DEPTHS = 16;
const CELLS_PER_DEPTH = 1 << 15;

/** From a volume and a surface, the cells of the volume that the surface passes through. */
export const crossBands = defineBandKernel(import.meta.url, "crossBands", (_: null, { inputs }) => {
  const grid = inputs[0].grid as VolumeGrid, { cols, depths, bottom } = grid;
  const thickness = tbResolution(grid), links = new CellBuffer<Int32Array>("CELL");
  return (band) => {
    const [reader, heights, cells] = [band.reader(0), band.readDoubles(1), band.output(0)];
    // The cells of each depth are chained, so that only the depths and rows in use are read.
    const [firstAt, next] = [new Int32Array(depths).fill(-1), links.take(heights.length)];
    for (let i = heights.length - 1; i >= 0; i--) {
      const depth = Math.floor((heights[i] - bottom) / thickness);
      if (!(depth >= 0 && depth < depths)) continue;
      next[i] = firstAt[depth];
      firstAt[depth] = i;
    }
    firstAt.forEach((first, depth) => {
      for (let i = first; i >= 0;) {
        const row = Math.floor(i / cols);
        const values = reader.read({ depth, firstRow: band.firstRow + row, rowCount: 1 });
        for (; i >= 0 && i < (row + 1) * cols; i = next[i]) cells[i] = values[i - row * cols];
      }
    });
  };
});

/** For the cells on one side of a surface: a number, the surface's own value, or what is there. */
export type SideFill = number | "value" | undefined;

/** The inputs are the values and the heights of each surface, a later one on top, and then any 3D mask. */
export const layerBands = defineBandKernel(
  import.meta.url,
  "layerBands",
  ({ above, below }: { above: SideFill; below: SideFill }, { volume, inputs }) => {
    const thickness = tbResolution(volume!), rasterCount = inputs.length & ~1;
    let [firstRow, rasters]: [number, Float64Array[]] = [-1, []];
    return (band) => {
      if (band.firstRow !== firstRow) {
        rasters = Array.from(
          { length: rasterCount },
          (_, i) => band.readDoubles(i),
        );
      }
      firstRow = band.firstRow;
      const cells = band.output(0), floor = band.depth * thickness + volume!.bottom;
      for (let i = 0; i < rasterCount; i += 2) {
        paintLayer(cells, rasters[i], rasters[i + 1], [floor, floor + thickness], above, below);
      }
      if (inputs.length > rasterCount) hideMasked(cells, band.read(rasterCount));
    };
  },
);

function paintLayer(
  cells: Cells,
  values: Float64Array,
  heights: Float64Array,
  [floor, ceiling]: readonly [number, number],
  above: SideFill,
  below: SideFill,
): void {
  for (let i = 0; i < cells.length; i++) {
    const height = heights[i];
    if (height !== height) continue;
    const fill = height < floor ? above : height > ceiling ? below : "value";
    if (fill !== undefined) cells[i] = typeof fill === "number" ? fill : values[i];
  }
}

/** Blocks of several depths, so that the surfaces are read once for all of those. */
export function deepBlocks(grid: VolumeGrid): VolumeBlock[] {
  const tileRows = tileRowsFor(grid);
  const bands = bandsOf(grid, tileRows * rowsPerBand(tileRows * grid.cols, CELLS_PER_DEPTH));
  return Array.from({ length: Math.ceil(grid.depths / BLOCK_DEPTHS) }, (_, i) => i * BLOCK_DEPTHS)
    .flatMap((firstDepth) => {
      const depthCount = Math.min(BLOCK_DEPTHS, grid.depths - firstDepth);
      return bands.map((band) => ({ ...band, firstDepth, depthCount }));
    });
}
