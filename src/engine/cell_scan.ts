// Feeds the cells of maps to the main thread in reading order. Other threads only decode, so a sum
// is added up in the same order, and has the same last digit, whatever their number.
import { type Band, bandsOf } from "../grid/bands.ts";
import { type Cells, NULL_CELL } from "../grid/cells.ts";
import { defineKernel } from "../parallel/kernel.ts";
import type { Work } from "../parallel/work.ts";
import { quantizeCells, quantizer } from "../store/raster/quantization.ts";
import { RasterReader, type RasterView } from "../store/raster/raster_reader.ts";
import { type Block, BLOCK_CACHE_BYTES, blocksOf, slabsIn } from "../store/volume/volume_blocks.ts";
import { VolumeReader, type VolumeView } from "../store/volume/volume_reader.ts";

/**
 * Goes through all cells, each time that it is called. With zones, each cell has one or
 * null. The arrays are valid only during a visit.
 */
export type Scan = (visit: (cells: Cells, zones?: Int32Array) => void) => Promise<void>;

interface BandSetup {
  readonly views: readonly RasterView[];
  /** A result that has been used up. On the main thread it is filled again, which saves allocating. */
  readonly spare: { result?: Cells[] };
}

/** Gives a band of each view, in the view's own type. */
export const readBands = defineKernel(
  import.meta.url,
  "readBands",
  ({ views, spare }: BandSetup, files) => {
    const readers = views.map((view) => new RasterReader(view, files));
    return (band: Band) => {
      const { result = [] } = spare;
      spare.result = undefined;
      return readers.map((reader, i) => {
        const cells = reader.read(band);
        if (result[i]?.length !== cells.length) return cells.slice();
        result[i].set(cells);
        return result[i];
      });
    };
  },
);

export const readBlocks = defineKernel(
  import.meta.url,
  "readBlocks",
  (views: readonly VolumeView[], files) => {
    const readers = views.map((view) => new VolumeReader(view, files, BLOCK_CACHE_BYTES));
    return (block: Block) =>
      slabsIn(block).map((slab) => readers.map((reader) => reader.read(slab).slice()));
  },
);

/** The maps one after another. `zones` is an integer map on the same grid. */
export function rasterScan(work: Work, maps: readonly RasterView[], zones?: RasterView): Scan {
  return async (visit) => {
    for (const view of maps) {
      const setup: BandSetup = { views: zones ? [view, zones] : [view], spare: {} };
      await work.run({
        kernel: readBands,
        setup,
        tasks: bandsOf(view.grid),
        cells: view.grid.rows * view.grid.cols,
        consume(result) {
          visit(result[0], result[1] as Int32Array | undefined);
          setup.spare.result = result;
        },
      });
    }
  };
}

/** The values of `zones` are rounded to whole numbers. */
export function volumeScan(work: Work, view: VolumeView, zones?: VolumeView): Scan {
  const round = quantizer("round");
  return (visit) =>
    work.run({
      kernel: readBlocks,
      setup: zones ? [view, zones] : [view],
      tasks: blocksOf(view.grid, view),
      cells: view.grid.rows * view.grid.cols * view.grid.depths,
      consume(slabs) {
        for (const [cells, zoneCells] of slabs) {
          visit(cells, zoneCells && quantizeCells(zoneCells, new Int32Array(cells.length), round));
        }
      },
    });
}

/** Calls `visit` for each run of cells in one zone. Without zones, all are in zone 0. */
export function eachRun(
  length: number,
  zones: Int32Array | undefined,
  visit: (zone: number, from: number, to: number) => void,
): void {
  if (!zones) return visit(0, 0, length);
  for (let from = 0, to = 0; from < length; from = to) {
    const zone = zones[from];
    for (to = from + 1; to < length && zones[to] === zone;) to++;
    if (zone !== NULL_CELL) visit(zone, from, to);
  }
}

/** The value that marks null in an array, besides NaN. It equals nothing in an array of reals. */
export function nullMarkOf(cells: Cells): number {
  return cells instanceof Int32Array ? NULL_CELL : NaN;
}
