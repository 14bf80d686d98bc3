import { BufferPool } from "../../base/buffer_pool.ts";
import { bytesOf } from "../../base/streams.ts";
import { zlib } from "../../base/zlib.ts";
import type { Slab } from "../../grid/bands.ts";
import type { FloatCells } from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import { addSummary, type CellSummary, emptySummary } from "../../stats/summary.ts";
import { CompressionGauge } from "../raster/compression_gauge.ts";
import { splitIntoPlanes } from "./byte_planes.ts";
import { PACKED_TILE, PLAIN_TILE } from "./tile_decoder.ts";

/** A slab as it is stored. A kernel gives this as its result, for `VolumeWriter.append`. */
export interface EncodedSlab {
  readonly firstTile: number;
  readonly bytes: Uint8Array;
  /** The length of each tile's record; 0 for a tile of nulls, which is not stored. */
  readonly lengths: Uint32Array;
  /** The count and range of the values. Their sums are not kept. */
  readonly summary: CellSummary;
}

const TILE_CELLS = 4096;

/** Sward's tiles are whole rows at one depth, so that a slab is written without regrouping. */
export function tileRowsFor({ rows, cols }: Pick<Grid, "rows" | "cols">): number {
  return Math.min(rows, Math.max(1, Math.floor(TILE_CELLS / cols)));
}

/** Encodes slabs that start on a multiple of `tileRowsFor`, as those of `blocksOf` do. */
export class TileEncoder {
  readonly #tileRows: number;
  readonly #pool = new BufferPool();

  constructor(private readonly grid: Grid) {
    this.#tileRows = tileRowsFor(grid);
  }

  /** Nulls in `cells` are rewritten in place, to the one NaN that GRASS uses. */
  encode({ depth, firstRow, rowCount }: Slab, cells: FloatCells): EncodedSlab {
    const { rows, cols } = this.grid;
    const tileRows = this.#tileRows;
    const endsOnTile = rowCount % tileRows === 0 || firstRow + rowCount === rows;
    if (firstRow % tileRows !== 0 || !endsOnTile || cells.length !== rowCount * cols) {
      throw new RangeError(`A slab must be whole tiles of ${tileRows} rows`);
    }
    const lengths = new Uint32Array(Math.ceil(rowCount / tileRows));
    const room = this.#pool.lend(cells.byteLength + 2 * lengths.length);
    const gauge = new CompressionGauge((plain, chunkSize) =>
      zlib().deflateSync(plain, { level: 2, chunkSize })
    );
    const summary = emptySummary();
    let end = 0;
    lengths.forEach((_, index) => {
      const tile = cells.subarray(index * tileRows * cols, (index + 1) * tileRows * cols);
      const facts = survey(tile);
      if (facts.count === 0) return;
      addSummary(summary, facts);
      const plain = room.subarray(end + 1, end + 2 + tile.byteLength);
      plain[0] = 0;
      splitIntoPlanes(tile, plain.subarray(1));
      const length = gauge.shrink(plain, facts.repeats / tile.length);
      room[end] = length < plain.length ? PACKED_TILE : PLAIN_TILE;
      end += lengths[index] = 1 + length;
    });
    const firstTile = depth * Math.ceil(rows / tileRows) + firstRow / tileRows;
    return { firstTile, bytes: room.subarray(0, end), lengths, summary };
  }
}

function survey(tile: FloatCells): CellSummary & { repeats: number } {
  const [bytes, width] = [bytesOf(tile), tile.BYTES_PER_ELEMENT];
  let nulls = 0, min = Infinity, max = -Infinity, repeats = 0, previous = NaN;
  for (let i = 0; i < tile.length; i++) {
    const value = tile[i];
    if (value < min) min = value;
    if (value > max) max = value;
    if (value === previous) repeats++;
    previous = value;
    if (value === value) continue;
    nulls++;
    for (let at = i * width; at < (i + 1) * width; at++) bytes[at] = 255;
  }
  return { ...emptySummary(), count: tile.length - nulls, min, max, repeats: repeats + nulls };
}
