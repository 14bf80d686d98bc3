// Resamples tiles that lie on any grid, in any CRS, onto a map's grid.
import { type ResamplingMethod, samplerOf } from "../../analysis/raster/reproject/samplers.ts";
import { TileReader, type Tiles } from "../../engine/tile_file.ts";
import { leavesEarth, onEarthOnly, reversed, wrapInto } from "../../crs/extents.ts";
import { RowMapper } from "../../crs/row_mapper.ts";
import { type CrsPair, twoWayTransform } from "../../crs/route.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { allowance } from "../../engine/memory_budget.ts";
import { startGdal } from "../../gdal/start.ts";
import { type Affine, unapplyAffine } from "../../grid/affine.ts";
import { CellBuffer, type CellType } from "../../grid/cells.ts";
import type { Bounds } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterWriter } from "../../store/raster/raster_writer.ts";

export interface WarpSource {
  /** One for each output map, all on the same grid. */
  readonly tiles: readonly Tiles[];
  /** From the whole input's columns and rows to its coordinates. */
  readonly affine: Affine;
  /** The input's column and row at which the tiles start. */
  readonly offset: readonly [col: number, row: number];
  /** The bounds of a lat/long input, whose longitudes may be a turn away from PROJ's. */
  readonly longitudes?: Bounds;
  /** Without it, the input's coordinates are the output's. */
  readonly crs?: CrsPair;
  /** Whether the values are colour channels, which must stay whole and from 0 to 255. */
  readonly isBytes?: boolean;
}

interface Setup extends WarpSource {
  readonly method: ResamplingMethod;
  /** For the tiles of each input. */
  readonly cacheBytes: number;
}

const MAX_CACHE_BYTES = 64 << 20;

/** The type of a map that is resampled from one of this type. */
export function resampledType(type: CellType, method: ResamplingMethod): CellType {
  return method === "nearest" ? type : "FCELL";
}

/** Writes all rows of the writers, which have one grid. */
export async function warp(
  source: WarpSource,
  writers: readonly RasterWriter[],
  method: ResamplingMethod,
  work: Work,
): Promise<void> {
  const [{ grid }] = writers;
  await runBands(work, {
    kernel: warpBands,
    settings: {
      ...source,
      method,
      cacheBytes: allowance(work, MAX_CACHE_BYTES * writers.length) / writers.length,
    },
    grid,
    outputs: writers,
    cost: writers.length / 2,
  });
}

export const warpBands = defineBandKernel(
  import.meta.url,
  "warpBands",
  (setup: Setup, { grid }, files) => {
    const { tiles, affine, offset: [firstCol, firstRow], longitudes, crs } = setup;
    const back = crs && reversed(twoWayTransform(startGdal(undefined, crs.gridFolders), crs));
    const toInput = back && leavesEarth(grid, back) ? onEarthOnly(back) : back?.forward;
    const mapper = new RowMapper(grid, (x, y) => {
      toInput?.(x, y);
      if (longitudes) wrapInto(longitudes, x);
      unapplyAffine(affine, x, y);
    });
    const wraps = longitudes !== undefined && Math.abs(tiles[0].cols * affine[1] - 360) < 1e-6;
    const samplers = tiles.map((it) =>
      samplerOf(setup.method, new TileReader(it, files, wraps, setup.cacheBytes))
    );
    const sampled = tiles.map(() => new CellBuffer<Float64Array>("DCELL"));
    return (band) => {
      const { cols } = grid;
      const values = sampled.map((buffer) => buffer.take(band.rowCount * cols));
      for (let row = 0; row < band.rowCount; row++) {
        mapper.map(band.firstRow + row);
        samplers.forEach((sample, index) => {
          const into = values[index];
          for (let col = 0; col < cols; col++) {
            into[row * cols + col] = sample(
              mapper.cols[col] - firstCol,
              mapper.rows[col] - firstRow,
            );
          }
        });
      }
      for (const cells of setup.isBytes ? values : []) {
        for (let i = 0; i < cells.length; i++) {
          cells[i] = Math.min(255, Math.max(0, Math.round(cells[i])));
        }
      }
      values.forEach((cells, i) => band.write(i, cells));
    };
  },
);
