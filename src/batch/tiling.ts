// Cutting a region into tiles, on the borders of its cells.
import { SwardError } from "../base/errors.ts";
import { counted } from "../base/numbers.ts";
import { partOf } from "../grid/grid_parts.ts";
import { type Grid, gridOf, type Region } from "../grid/region.ts";
import type { TileCounts } from "../interface/batch_request.ts";

/** Which of a region's two grids some commands work on. */
export interface GridsInUse {
  readonly flat: boolean;
  readonly volume: boolean;
}

/** One axis, in steps from one border that the grids in use share to the next. */
interface Axis {
  readonly tiles: number;
  readonly steps: number;
  readonly overlapSteps: number;
}

export interface Tiling {
  readonly rows: Axis;
  readonly cols: Axis;
  readonly overlap: number;
}

export function tilingOf(region: Region, counts: TileCounts, grids: GridsInUse): Tiling {
  const axis = (tiles: number, flat: number, volume: number, unit: string): Axis => {
    const sizes = !grids.volume ? [flat] : grids.flat ? [flat, volume] : [volume];
    const steps = sizes.reduce(greatestCommonDivisor);
    if (tiles <= steps) {
      return { tiles, steps, overlapSteps: Math.ceil(counts.overlap * steps / Math.min(...sizes)) };
    }
    const refusal = `so it cannot be cut into ${counted(tiles, unit)} of tiles`;
    throw new SwardError(
      sizes.every((size) => size === steps)
        ? `The ${grids.volume ? "3D " : ""}region has ${counted(steps, unit)}, ${refusal}.`
        : `The region has ${counted(flat, unit)} in 2D and ${volume} in 3D, ${refusal} on ` +
          "borders that both share. Make the cell sizes agree, with g.region res= res3=",
    );
  };
  return {
    rows: axis(counts.rows, region.rows, region.rows3, "row"),
    cols: axis(counts.cols, region.cols, region.cols3, "column"),
    overlap: counts.overlap,
  };
}

/** The ground for which a tile answers. Tiles are numbered row by row from the north-west. */
export function coreOf(region: Region, tiling: Tiling, index: number): Grid {
  return blockOf(region, tiling, index, false);
}

/** The region in which a tile's task runs: its core, and the overlap where the region has it. */
export function regionOfTile(region: Region, tiling: Tiling, index: number): Region {
  const block = blockOf(region, tiling, index, true);
  const down = (cells: number): number => share(cells, block.rows, tiling.rows);
  const across = (cells: number): number => share(cells, block.cols, tiling.cols);
  return {
    ...region,
    ...block,
    ...{ rows: down(region.rows), rows3: down(region.rows3) },
    ...{ cols: across(region.cols), cols3: across(region.cols3) },
    whole: region,
  };
}

/** Its rows and columns are steps. */
function blockOf(region: Region, { rows, cols }: Tiling, index: number, isWide: boolean): Grid {
  const [firstRow, endRow] = spanOf(rows, Math.floor(index / cols.tiles), isWide);
  const [firstCol, endCol] = spanOf(cols, index % cols.tiles, isWide);
  const steps = { ...gridOf(region), rows: rows.steps, cols: cols.steps };
  return partOf(steps, firstCol, firstRow, endCol, endRow);
}

/** Tiles differ in size by one step at most. */
function spanOf({ tiles, steps, overlapSteps }: Axis, at: number, isWide: boolean): number[] {
  const margin = isWide ? overlapSteps : 0;
  return [
    Math.max(0, Math.floor(at * steps / tiles) - margin),
    Math.min(steps, Math.floor((at + 1) * steps / tiles) + margin),
  ];
}

/** It is a whole number for a grid that is in use. */
function share(cells: number, steps: number, axis: Axis): number {
  return Math.max(1, Math.round(cells * steps / axis.steps));
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
