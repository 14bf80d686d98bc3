// Between a volume and surfaces that run through it.
import { type Band, bandsOf, rowsPerBand } from "../../grid/bands.ts";
import { CellBuffer } from "../../grid/cells.ts";
import { tbResolution, type VolumeGrid } from "../../grid/region.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import { RasterReader, type RasterView } from "../../store/raster/raster_reader.ts";
import { RowEncoder } from "../../store/raster/row_encoder.ts";
import { TileEncoder, tileRowsFor } from "../../store/volume/tile_encoder.ts";
import { type Block, slabsIn } from "../../store/volume/volume_blocks.ts";
import { VolumeReader, type VolumeView } from "../../store/volume/volume_reader.ts";

const BLOCK_DEPTHS = 16;
const CELLS_PER_DEPTH = 1 << 15;

/** Gives the cells of the volume that the surface passes through. */
export const crossBands = defineKernel(
  import.meta.url,
  "crossBands",
  ({ volume, surface }: { volume: VolumeView; surface: RasterView }, files) => {
    const { cols, depths, bottom } = volume.grid;
    const thickness = tbResolution(volume.grid);
    const [reader, heightReader] = [
      new VolumeReader(volume, files),
      new RasterReader(surface, files),
    ];
    const [buffer, encoder] = [new CellBuffer(volume.type), new RowEncoder(cols)];
    const links = new CellBuffer<Int32Array>("CELL");
    return (band: Band) => {
      const heights = heightReader.readDoubles(band);
      const cells = buffer.take(heights.length).fill(NaN);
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
      return encoder.encode(cells);
    };
  },
);

/** For the cells on one side of a surface: a number, the surface's own value, or what is there. */
export type SideFill = number | "value" | undefined;

interface LayerSetup {
  readonly grid: VolumeGrid;
  /** A later one overwrites an earlier one. */
  readonly surfaces: readonly { values: RasterView; heights: RasterView }[];
  readonly above: SideFill;
  readonly below: SideFill;
  readonly mask?: VolumeView;
}

export const layerBlocks = defineKernel(
  import.meta.url,
  "layerBlocks",
  ({ grid, surfaces, above, below, mask }: LayerSetup, files) => {
    const readers = surfaces.map(({ values, heights }) =>
      [values, heights].map((view) => new RasterReader(view, files))
    );
    const maskReader = mask && new VolumeReader(mask, files);
    const [buffer, encoder] = [new CellBuffer<Float64Array>("DCELL"), new TileEncoder(grid)];
    const thickness = tbResolution(grid);
    return (block: Block) => {
      const layers = readers.map((pair) => pair.map((reader) => reader.readDoubles(block)));
      return slabsIn(block).map((slab) => {
        const cells = buffer.take(slab.rowCount * grid.cols).fill(NaN);
        const floor = slab.depth * thickness + grid.bottom;
        for (const [values, heights] of layers) {
          paintLayer(cells, values, heights, [floor, floor + thickness], above, below);
        }
        maskReader?.read(slab).forEach((value, i) => value === value || (cells[i] = NaN));
        return encoder.encode(slab, cells);
      });
    };
  },
);

function paintLayer(
  cells: Float64Array,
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
export function deepBlocks(grid: VolumeGrid): Block[] {
  const tileRows = tileRowsFor(grid);
  const bands = bandsOf(grid, tileRows * rowsPerBand(tileRows * grid.cols, CELLS_PER_DEPTH));
  return Array.from({ length: Math.ceil(grid.depths / BLOCK_DEPTHS) }, (_, i) => i * BLOCK_DEPTHS)
    .flatMap((firstDepth) => {
      const depthCount = Math.min(BLOCK_DEPTHS, grid.depths - firstDepth);
      return bands.map((band) => ({ ...band, firstDepth, depthCount }));
    });
}
