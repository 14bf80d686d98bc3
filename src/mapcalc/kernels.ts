import type { Band, Slab } from "../grid/bands.ts";
import type { Cells, FloatCells } from "../grid/cells.ts";
import { defineKernel } from "../parallel/kernel.ts";
import { RasterReader, type RasterView } from "../store/raster/raster_reader.ts";
import { RowEncoder } from "../store/raster/row_encoder.ts";
import { TileEncoder } from "../store/volume/tile_encoder.ts";
import { type Block, BLOCK_CACHE_BYTES, slabsIn } from "../store/volume/volume_blocks.ts";
import { VolumeReader, type VolumeView } from "../store/volume/volume_reader.ts";
import { type Calculation, evaluator } from "./evaluator.ts";
import { type Translation, translator } from "./modifiers.ts";

interface Setup<View> {
  readonly calculation: Calculation;
  /** One for each of the program's inputs. */
  readonly sources: readonly { readonly view: View; readonly translation?: Translation }[];
}

function through(
  reader: RasterReader | VolumeReader,
  translation?: Translation,
): (slab: Slab) => Cells {
  if (!translation) return (slab) => reader.read(slab);
  const translate = translator(translation);
  return (slab) => translate(reader.readDoubles(slab));
}

export const calculateRasters = defineKernel(
  import.meta.url,
  "calculateRasters",
  ({ calculation, sources }: Setup<RasterView>, files) => {
    const readers = sources.map(({ view, translation }) =>
      through(new RasterReader(view, files), translation)
    );
    const evaluate = evaluator(calculation, readers);
    const encoder = new RowEncoder(calculation.grid.cols);
    return (band: Band) => evaluate({ ...band, depth: 0 }).map((cells) => encoder.encode(cells));
  },
);

export const calculateVolumes = defineKernel(
  import.meta.url,
  "calculateVolumes",
  ({ calculation, sources }: Setup<VolumeView>, files) => {
    const readers = sources.map(({ view, translation }) =>
      through(new VolumeReader(view, files, BLOCK_CACHE_BYTES), translation)
    );
    const evaluate = evaluator(calculation, readers);
    const encoder = new TileEncoder(calculation.grid);
    return (block: Block) =>
      slabsIn(block).map((slab) =>
        evaluate(slab).map((cells) => encoder.encode(slab, cells as FloatCells))
      );
  },
);
