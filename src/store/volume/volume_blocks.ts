import { type Band, bandsOf, type Slab } from "../../grid/bands.ts";
import type { VolumeGrid } from "../../grid/region.ts";
import { volumeLookup } from "../../grid/resample.ts";
import { tileRowsFor } from "./tile_encoder.ts";
import type { VolumeView } from "./volume_reader.ts";

/** The same rows at several neighbouring depths. */
export interface VolumeBlock extends Band {
  readonly firstDepth: number;
  readonly depthCount: number;
}

const BLOCK_CELLS = 1 << 19;
const MAX_DEPTHS = 16;
/** A cache for a reader that goes block by block. It grows to hold the tiles under one block. */
export const BLOCK_CACHE_BYTES = 0;

/**
 * Cuts a volume into tasks, from the bottom up. They follow the layers of tiles in `source`, so that
 * threads do not decode the same tiles, and they start on the rows at which `VolumeWriter` cuts.
 */
export function blocksOf(grid: VolumeGrid, source?: VolumeView): VolumeBlock[] {
  const lookup = source && volumeLookup(grid, source.header.grid);
  const layerOf = (depth: number): number =>
    lookup ? Math.floor(lookup.depth(depth) / source.header.tile.depths) : depth;
  const tileRows = tileRowsFor(grid);
  let commonRows = tileRows;
  while (commonRows % (source?.header.tile.rows ?? 1) !== 0) commonRows += tileRows;
  const blocks: VolumeBlock[] = [];
  for (let firstDepth = 0, depthCount; firstDepth < grid.depths; firstDepth += depthCount) {
    const most = Math.min(MAX_DEPTHS, grid.depths - firstDepth);
    depthCount = 1;
    while (depthCount < most && layerOf(firstDepth + depthCount) === layerOf(firstDepth)) {
      depthCount++;
    }
    const cells = BLOCK_CELLS / Math.max(4, depthCount);
    // Rows that suit the source too have no tile decoded twice.
    const unit = commonRows * grid.cols <= 2 * cells ? commonRows : tileRows;
    for (const band of bandsOf(grid, unit * Math.max(1, Math.floor(cells / (unit * grid.cols))))) {
      blocks.push({ ...band, firstDepth, depthCount });
    }
  }
  return blocks;
}

export function slabsIn({ firstRow, rowCount, firstDepth, depthCount }: VolumeBlock): Slab[] {
  return Array.from(
    { length: depthCount },
    (_, i) => ({ firstRow, rowCount, depth: firstDepth + i }),
  );
}
