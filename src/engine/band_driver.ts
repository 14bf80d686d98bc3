// Runs a kernel over a raster or a volume, band by band and on all cores.
import type { OpenFiles } from "../base/open_files.ts";
import { type Band, bandsOf, rowsPerBand, type Slab } from "../grid/bands.ts";
import type { CellType } from "../grid/cells.ts";
import { type Grid, gridOf, type VolumeGrid } from "../grid/region.ts";
import { defineKernel, type Kernel } from "../parallel/kernel.ts";
import { RESULTS_PER_THREAD, type Work } from "../parallel/work.ts";
import type { EncodedRows } from "../store/raster/row_encoder.ts";
import type { EncodedSlab } from "../store/volume/tile_encoder.ts";
import { blocksOf, slabsIn, type VolumeBlock } from "../store/volume/volume_blocks.ts";
import { DEFAULT_CACHE_BYTES } from "../store/volume/volume_reader.ts";
import type { VolumeWriter } from "../store/volume/volume_writer.ts";
import { BandCells, type BandLayout, type View } from "./band_cells.ts";
import { allowance } from "./memory_budget.ts";

export type BandKernel<Settings, Summary> = Kernel<
  { readonly settings: Settings; readonly layout: BandLayout },
  Band | Slab | VolumeBlock,
  { summary: Summary; encoded: (EncodedRows | EncodedSlab)[] }[]
>;

/** A `RasterWriter`, or something that deals out rows to several. */
export interface RowSink {
  readonly type: CellType;
  append(rows: EncodedRows, slab: Slab): void;
}

export type BandJob<Settings, Summary> =
  & ({ readonly grid: Grid } | { readonly volume: VolumeGrid })
  & {
    readonly kernel: BandKernel<Settings, Summary>;
    /** Plain data. */
    readonly settings: Settings;
    /** Each says whether it is read through the mask. A raster is the same at all depths. */
    readonly inputs?: readonly View[];
    readonly outputs?: readonly (RowSink | VolumeWriter)[];
    /** How many cells the kernel looks past the one that it works out. */
    readonly halo?: number;
    /** Whether the kernel is done with each input before it reads the next, so that there may be thousands. */
    readonly readsInTurn?: boolean;
    /** How many more arrays of a band's size the kernel holds, if they may be many. */
    readonly scratchArrays?: number;
    /** The work for each cell, where reading one is 1. It decides whether threads pay. */
    readonly cost?: number;
    /** Another cut of the grid, or another order. */
    readonly tasks?: readonly (Band | Slab | VolumeBlock)[];
    /** Gets each band's summary on the main thread, in the same order for any number of threads. */
    readonly reduce?: (summary: Summary, slab: Slab) => void;
  };

/** In one band of all inputs and outputs together. The cut never depends on `memory=`, nor so a result. */
const MAX_CELLS_IN_ALL_BANDS = 1 << 21;
/** The halo is read twice, and must stay a small share. */
const MIN_ROWS_PER_HALO_ROW = 8;
const READERS_KEPT_IN_TURN = 8;

/**
 * Declares a kernel. Export it from `module` (pass `import.meta.url`) under the name `name`. `prepare`
 * runs once on each thread. A summary is plain data that owns its typed arrays.
 */
export function defineBandKernel<Settings, Summary = void>(
  module: string,
  name: string,
  prepare: (
    settings: Settings,
    layout: BandLayout,
    files: OpenFiles,
  ) => (band: BandCells) => Summary,
): BandKernel<Settings, Summary> {
  return defineKernel(module, name, ({ settings, layout }, files) => {
    const [band, kernel] = [new BandCells(layout, files), prepare(settings, layout, files)];
    return (task) => slabsOfTask(task).map((slab) => band.process(slab, kernel));
  });
}

export async function runBands<Settings, Summary>(
  work: Work,
  job: BandJob<Settings, Summary>,
): Promise<void> {
  const { kernel, settings, inputs = [], outputs = [], halo = 0, reduce } = job;
  const [grid, volume] = "volume" in job ? [job.volume, job.volume] : [gridOf(job.grid)];
  const keptReaders = job.readsInTurn ? READERS_KEPT_IN_TURN : inputs.length;
  const arrays = Math.max(
    1,
    Math.min(keptReaders, inputs.length) + outputs.length + (job.scratchArrays ?? 0),
  );
  const bandRows = Math.max(
    MIN_ROWS_PER_HALO_ROW * halo,
    Math.min(rowsPerBand(grid.cols), rowsPerBand(grid.cols, MAX_CELLS_IN_ALL_BANDS / arrays)),
  );
  const source = inputs.find((view) => "header" in view);
  const tasks = job.tasks ?? (volume ? blocksOf(volume, source) : bandsOf(grid, bandRows));
  const layout: BandLayout = {
    ...{ grid, volume, inputs, halo, keptReaders },
    outputs: outputs.map((output) => ({ type: output.type, isVolume: isVolumeWriter(output) })),
    // Blocks follow the tiles, so the least cache will do. It grows to hold those under one block.
    volumeCacheBytes: !source || ("depthCount" in tasks[0] && halo === 0)
      ? 0
      : allowance(work, DEFAULT_CACHE_BYTES),
  };
  const taskBytes = 8 * grid.cols * tasks[0].rowCount * slabsOfTask(tasks[0]).length;
  await work.run({
    kernel,
    setup: { settings, layout },
    tasks,
    cells: grid.rows * grid.cols * (volume?.depths ?? 1) * (job.cost ?? Math.max(1, inputs.length)),
    bytesPerThread: taskBytes * (arrays + RESULTS_PER_THREAD * Math.max(1, outputs.length)),
    consume: (results, task) =>
      slabsOfTask(task).forEach((slab, at) => {
        const { summary, encoded } = results[at];
        outputs.forEach((output, i) =>
          output.append(encoded[i] as EncodedRows & EncodedSlab, slab)
        );
        reduce?.(summary, slab);
      }),
  });
}

function isVolumeWriter(output: RowSink | VolumeWriter): boolean {
  return "item" in output && output.item.kind === "raster_3d";
}

function slabsOfTask(task: Band | Slab | VolumeBlock): Slab[] {
  return "depthCount" in task ? slabsIn(task) : [{ depth: 0, ...task }];
}
