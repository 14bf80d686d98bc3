// Maps for a command that a script declares. What it reads and writes is part of its transaction.
import * as cells from "./cell_data.ts";
import * as vectors from "./feature_data.ts";
import { SwardError } from "../base/errors.ts";
import type { Band, Slab } from "../grid/bands.ts";
import {
  CELL_TYPES,
  type Cells,
  type CellType,
  type FloatCells,
  type FloatType,
} from "../grid/cells.ts";
import { checkGridSize, type Grid, gridOf, type VolumeGrid, volumeGridOf } from "../grid/region.ts";
import type { IoContext } from "../store/io_context.ts";
import { openRaster } from "../store/raster/raster_map.ts";
import { RasterWriter } from "../store/raster/raster_writer.ts";
import { openVolume } from "../store/volume/volume_map.ts";
import { VolumeWriter } from "../store/volume/volume_writer.ts";
import { type BandJob, runBands } from "./band_driver.ts";
import { type KernelFunction, scriptBands } from "./script_kernel.ts";

export interface KernelJob<Settings, Summary> {
  readonly kernel: KernelFunction<Settings, Summary>;
  /** Plain data, which every thread gets a copy of. */
  readonly settings?: Settings;
  /** Rasters, or with `volume` 3D rasters, on the region's grid. */
  readonly inputs?: readonly string[];
  /** The maps to write. Their type is DCELL unless it is given. */
  readonly outputs?: readonly (string | { readonly name: string; readonly type: CellType })[];
  readonly volume?: boolean;
  /** How many cells the kernel looks past the one that it works out. */
  readonly halo?: number;
  /** Whether the mask applies. As in GRASS, it does to a raster and does not to a volume. */
  readonly masked?: boolean;
  /** Gets what the kernel returns for each band, in the same order for any number of threads. */
  readonly reduce?: (summary: Summary, band: Slab) => void;
}

/** It has the methods of a session that bear the same names. */
export class MapAccess {
  constructor(private readonly context: IoContext) {}

  readRaster(name: string, settings: cells.ReadSettings = {}): Promise<cells.RasterData> {
    return cells.joined<cells.RasterData>(this.rasterBands(name, settings));
  }

  rasterBands(name: string, settings: cells.ReadSettings = {}): Generator<cells.RasterData & Band> {
    return cells.rasterBands(this.context.store, name, settings);
  }

  writeRaster(
    name: string,
    source: cells.CellSource<Cells>,
    settings: { grid?: Grid } = {},
  ): Promise<void> {
    return cells.writeRaster(this.context, name, source, settings.grid);
  }

  readVolume(name: string, settings: cells.ReadSettings = {}): Promise<cells.VolumeData> {
    return cells.joined<cells.VolumeData>(this.volumeSlabs(name, settings));
  }

  volumeSlabs(name: string, settings: cells.ReadSettings = {}): Generator<cells.VolumeData & Slab> {
    return cells.volumeSlabs(this.context.store, name, settings);
  }

  writeVolume(
    name: string,
    source: cells.CellSource<FloatCells>,
    settings: { grid?: VolumeGrid } = {},
  ): Promise<void> {
    return cells.writeVolume(this.context, name, source, settings.grid);
  }

  features(name: string): Generator<vectors.VectorFeature> {
    return vectors.vectorFeatures(this.context.store, name);
  }

  areas(name: string): Generator<vectors.VectorArea> {
    return vectors.vectorAreas(this.context.store, name);
  }

  writeVector(name: string, source: vectors.FeatureSource): Promise<void> {
    return vectors.writeVector(this.context, name, source);
  }

  /** Runs a function over the region, band by band and on all cores. */
  async runKernel<Settings = undefined, Summary = void>(
    job: KernelJob<Settings, Summary>,
  ): Promise<void> {
    const { kernel, settings, inputs = [], outputs = [], halo = 0, masked, reduce } = job;
    if (!Number.isInteger(halo) || halo < 0) {
      throw new SwardError(`A halo is a whole number of cells, not ${halo}.`);
    }
    const { store, work } = this.context;
    const volume = job.volume ? volumeGridOf(store.region) : undefined;
    const grid = volume ?? gridOf(store.region);
    checkGridSize(grid, "The region");
    const views = inputs.map((name) =>
      volume
        ? openVolume(store, name).view(volume, { masked })
        : openRaster(store, name).view(grid, { masked })
    );
    const writers = outputs.map((output) => {
      const { name, type } = typeof output === "string"
        ? { name: output, type: "DCELL" as const }
        : output;
      if (!CELL_TYPES.includes(type) || (volume && type === "CELL")) {
        throw new SwardError(`"${name}" cannot have the type ${type}.`);
      }
      return volume
        ? new VolumeWriter(store, name, volume, type as FloatType)
        : new RasterWriter(store, name, grid, type);
    });
    if (new Set(writers.map(({ item }) => item.name)).size < writers.length) {
      throw new SwardError("Each output of a kernel needs a name of its own.");
    }
    await runBands(work, {
      ...volume ? { volume } : { grid },
      ...{ kernel: scriptBands, settings: { source: `${kernel}`, settings }, halo },
      ...{
        inputs: views,
        outputs: writers,
        cost: (inputs.length + outputs.length) * (2 * halo + 1),
      },
      reduce: reduce as BandJob<unknown, unknown>["reduce"],
    });
    for (const writer of writers) writer.finish();
  }
}
