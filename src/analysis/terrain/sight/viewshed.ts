// The cells that can be seen from a point.
import { apart } from "../../../base/hot_loops.ts";
import { ScratchGrid } from "../../../engine/scratch_grid.ts";
import { type Tiles, TileWriter } from "../../../engine/tile_file.ts";
import { bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import { CellBuffer, type Cells, nullOf } from "../../../grid/cells.ts";
import { RADIANS_PER_DEGREE } from "../../../grid/ellipsoid.ts";
import type { IoContext } from "../../../store/io_context.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { circlesGlobe } from "../derivatives.ts";
import { isInArc, reachOf, Survey, type Viewpoint } from "./viewpoint.ts";
import { BYTES_PER_SWEEP, sweepWedges, wedgesOf } from "./wedges.ts";

/** What a visible cell can hold, with the type of such a map. */
export const SIGHT_TYPES = { angle: "FCELL", boolean: "CELL", height: "DCELL" } as const;
export type SightMeasure = keyof typeof SIGHT_TYPES;

type Context = Pick<IoContext, "store" | "work">;

/** The rest of the budget is for the threads. */
const SHARE_OF_MEMORY = 0.5;
/** Sweeping a cell, where reading one is 1. */
const COST = 2;

export async function writeViewshed(
  context: Context,
  viewpoint: Viewpoint,
  heights: RasterReader,
  measure: SightMeasure,
  writer: RasterWriter,
): Promise<void> {
  const { work } = context, { grid, row, col } = viewpoint, { cols } = grid;
  const reach = reachOf(viewpoint);
  // A corner's height takes in the row beyond.
  const firstRow = Math.max(0, row - reach.north - 1);
  const endRow = Math.min(grid.rows, row + reach.south + 2);
  const tiles = await copyToTiles(context, heights, firstRow, endRow);

  using marks = new ScratchGrid(context, grid, { seen: { type: Uint8Array } }, SHARE_OF_MEMORY);
  const { seen } = marks.fields;
  seen[marks.at(row, col)] = 1;
  await work.run({
    kernel: sweepWedges,
    setup: { viewpoint, tiles, firstRow },
    tasks: wedgesOf(viewpoint),
    cells: COST * tiles.rows * (reach.west + reach.east + 1),
    bytesPerThread: BYTES_PER_SWEEP / (1 - SHARE_OF_MEMORY),
    consume: apart((runs, { south, east }) => {
      for (let i = 0; i < runs.length; i += 3) {
        for (let u = runs[i], v = runs[i + 1]; v < runs[i + 2]; v++) {
          const turned = (col + u * east + v * south + cols) % cols;
          seen[marks.at(row + u * south - v * east, turned)] = 1;
        }
      }
    }),
  });

  const fillRow = rowFiller(viewpoint, measure), buffer = new CellBuffer(writer.type);
  const isSeen = new Uint8Array(rowsPerBand(cols) * cols);
  await work.each(bandsOf(grid), (band) => {
    const ground = heights.readDoubles(band), cells = buffer.take(ground.length);
    marks.getRows(seen, band, isSeen);
    for (let i = 0; i < band.rowCount; i++) {
      fillRow(band.firstRow + i - row, i * cols, ground, isSeen, cells);
    }
    writer.write(cells);
  });
}

async function copyToTiles(
  { store, work }: Context,
  heights: RasterReader,
  firstRow: number,
  endRow: number,
): Promise<Tiles> {
  const { type, grid: { cols } } = heights.view;
  const path = store.transaction.scratchPath();
  using tiles = new TileWriter(path, cols, type === "DCELL" ? type : "FCELL");
  await work.each(bandsOf({ rows: endRow - firstRow, cols }), (band) => {
    const cells = heights.read({ ...band, firstRow: firstRow + band.firstRow });
    if (type !== "CELL") dropInfinities(cells);
    tiles.write(cells);
  });
  return tiles.finish(store.files);
}

function dropInfinities(cells: Cells): void {
  for (let i = 0; i < cells.length; i++) if (Math.abs(cells[i]) === Infinity) cells[i] = NaN;
}

/** Gives a function that works out one row, which begins at `start` in each of its arrays. */
function rowFiller(viewpoint: Viewpoint, measure: SightMeasure) {
  const { grid, grid: { cols }, col, eye, target, maxDistance, arc } = viewpoint;
  const survey = new Survey(viewpoint), blank = nullOf(SIGHT_TYPES[measure]);
  const hidden = measure === "boolean" ? 0 : blank, half = cols >> 1;
  const offsets = new Int32Array(cols)
    .map((_, i) => circlesGlobe(grid) ? (i - col + half + cols) % cols - half : i - col);
  const needsDistance = measure === "angle" || maxDistance < Infinity;
  const valueOf = (south: number, east: number, height: number): number => {
    const distance = needsDistance ? survey.distance(south, east) : 0;
    const isObserver = south === 0 && east === 0;
    if (distance > maxDistance) return hidden;
    if (arc.width < 360 && !isObserver && !isInArc(arc, survey.direction(south, east))) {
      return hidden;
    }
    if (measure !== "angle") return measure === "boolean" ? 1 : height - eye;
    if (isObserver) return 180;
    return 90 + Math.atan(survey.gradient(height + target, distance)) / RADIANS_PER_DEGREE;
  };
  return apart(
    (south: number, start: number, ground: Float64Array, isSeen: Uint8Array, cells: Cells) => {
      for (let i = 0, at = start; i < cols; i++, at++) {
        if (isSeen[at]) cells[at] = valueOf(south, offsets[i], ground[at]);
        else cells[at] = Number.isFinite(ground[at]) ? hidden : blank;
      }
    },
  );
}
