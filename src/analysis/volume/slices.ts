// Between a volume and the rasters that are its depths.
import {
  CellBuffer,
  type CellType,
  convertCells,
  type FloatCells,
  type FloatType,
} from "../../grid/cells.ts";
import type { VolumeGrid } from "../../grid/region.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import { RasterReader, type RasterView } from "../../store/raster/raster_reader.ts";
import { RowEncoder } from "../../store/raster/row_encoder.ts";
import { TileEncoder } from "../../store/volume/tile_encoder.ts";
import { type Block, BLOCK_CACHE_BYTES, slabsIn } from "../../store/volume/volume_blocks.ts";
import { VolumeReader, type VolumeView } from "../../store/volume/volume_reader.ts";

interface SliceSetup {
  readonly view: VolumeView;
  readonly type: CellType;
  readonly scale?: { readonly multiply: number; readonly add: number };
}

/** Gives the rows of a block for each of its depths. */
export const sliceBlocks = defineKernel(
  import.meta.url,
  "sliceBlocks",
  ({ view, type, scale }: SliceSetup, files) => {
    const reader = new VolumeReader(view, files, BLOCK_CACHE_BYTES);
    const [encoder, converted] = [new RowEncoder(view.grid.cols), new CellBuffer(type)];
    return (block: Block) =>
      slabsIn(block).map((slab) => {
        const cells = reader.read(slab);
        // Scaled in place, so that floats are rounded to floats before any other conversion.
        if (scale) {
          for (let i = 0; i < cells.length; i++) cells[i] = scale.multiply * cells[i] + scale.add;
        }
        return encoder.encode(
          type === view.type ? cells : convertCells(cells, converted.take(cells.length)),
        );
      });
  },
);

interface StackSetup {
  readonly grid: VolumeGrid;
  readonly type: FloatType;
  /** From the bottom. The last one fills all depths above it. */
  readonly layers: readonly RasterView[];
  readonly mask?: VolumeView;
}

export const stackBlocks = defineKernel(
  import.meta.url,
  "stackBlocks",
  ({ grid, type, layers, mask }: StackSetup, files) => {
    const [encoder, buffer] = [new TileEncoder(grid), new CellBuffer<FloatCells>(type)];
    const maskReader = mask && new VolumeReader(mask, files);
    let reader: RasterReader | undefined;
    return (block: Block) =>
      slabsIn(block).map((slab) => {
        const layer = layers[Math.min(slab.depth, layers.length - 1)];
        if (reader?.view !== layer) reader = new RasterReader(layer, files);
        const cells = convertCells(reader.read(slab), buffer.take(slab.rowCount * grid.cols));
        maskReader?.read(slab).forEach((value, i) => value === value || (cells[i] = NaN));
        return encoder.encode(slab, cells);
      });
  },
);
