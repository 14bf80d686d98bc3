// Works out a segmented spline on all cores, and writes its rasters and vectors.
import { eachValue } from "../../../engine/grid_walks.ts";
import { allowance } from "../../../engine/memory_budget.ts";
import { ScratchGrid } from "../../../engine/scratch_grid.ts";
import { FEATURE, FeaturesBuilder } from "../../../geometry/features.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import type { Bounds } from "../../../grid/region.ts";
import { summarize } from "../../../stats/summary.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { RasterReader, type RasterView } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { RowBatcher } from "../../../store/table/row_batcher.ts";
import type { VectorWriter } from "../../../store/vector/vector_writer.ts";
import { eachCellOf, type Rectangle, tilesOf, trimmed } from "./rectangles.ts";
import type { Samples } from "./samples.ts";
import { type Piece, splinePieces, type SurfaceSetup } from "./spline_pieces.ts";

/** A piece of this many cells each way takes a fraction of a second. */
const PIECE_SIDE = 256;
/** Each cell is written once and read once, so more would save little. */
const CACHE_BYTES = 32 << 20;
/** What takes as long as reading a cell: so many terms of a spline, or steps of a factorization. */
const [TERMS_PER_CELL, STEPS_PER_CELL] = [10, 500];

/** Writes the rows of a writer for each of the setup's maps. Cells that a mask hides are null. */
export async function writeSurface(
  context: IoContext,
  setup: SurfaceSetup,
  writers: readonly RasterWriter[],
  masks: readonly RasterView[],
): Promise<{ windows: Bounds[]; deviations: Float64Array }> {
  const { store, work } = context, { plan, grid, maps } = setup;
  using scratch = new ScratchGrid(context, grid, {
    ...Object.fromEntries(maps.map((map) => [map, { type: Float32Array }])),
    isHidden: { type: Uint8Array, isUnused: masks.length === 0 },
  }, allowance(work, CACHE_BYTES) / work.memoryBytes);
  const { isHidden } = scratch.fields;
  const fields = maps.map((map) => Reflect.get(scratch.fields, map) as Float32Array);
  for (const mask of masks) {
    const reader = new RasterReader(mask, store.files);
    await eachValue(work, scratch, (band) => reader.readIntegers(band), (place, value) => {
      if (value === 0 || value === NULL_CELL) isHidden[place] = 1;
    });
  }
  const shown = (tile: Rectangle): Rectangle =>
    masks.length ? trimmed(tile, (row, col) => !isHidden[scratch.at(row, col)]) : tile;

  const tasks: Piece[] = [];
  for (const [segment, quad] of plan.segments.entries()) {
    const tiles = maps.length ? tilesOf(quad, PIECE_SIDE, PIECE_SIDE) : [];
    const pieces = tiles.map(shown).filter(({ rowCount }) => rowCount > 0);
    if (pieces.length === 0) pieces.push({ firstRow: 0, rowCount: 0, firstCol: 0, colCount: 0 });
    pieces.forEach((cells, i) => tasks.push({ segment, cells, hasDeviations: i === 0 }));
    await work.checkpoint();
  }
  const windows: Bounds[] = [], deviations = new Float64Array(plan.root.end);
  const terms = Math.min(plan.root.end, 1.5 * plan.npmin);
  await work.run({
    kernel: splinePieces,
    setup,
    tasks,
    cells: maps.length * grid.rows * grid.cols * terms / TERMS_PER_CELL +
      plan.segments.length * terms ** 3 / STEPS_PER_CELL,
    bytesPerThread: 16 * terms ** 2,
    consume: (result, { segment, cells }) => {
      windows[segment] = result.window;
      deviations.set(result.deviations, plan.segments[segment].first);
      eachCellOf(cells, (row, col, index) => {
        const place = scratch.at(row, col);
        for (let i = 0; i < fields.length; i++) fields[i][place] = result.values[i][index];
      });
    },
  });
  for (const [i, field] of fields.entries()) {
    await scratch.save(writers[i], (place) => masks.length && isHidden[place] ? NaN : field[place]);
  }
  return { windows, deviations };
}

/** The figures of a run, under the names that GRASS gives them in the map's history. */
export function figuresOf({ plan }: SurfaceSetup, deviations: Float64Array) {
  const { min, max } = summarize(plan.samples.z), points = deviations.length;
  const rmsdevi = Math.sqrt(deviations.reduce((sum, value) => sum + value * value, 0) / points);
  return { points, dnorm: plan.scale, rmsdevi, zmin_data: min, zmax_data: max };
}

/** The samples as 3D points, with their deviations in the column that GRASS calls flt1. */
export function writeDeviations(
  writer: VectorWriter,
  { x, y, z }: Samples,
  deviations: Float64Array,
): void {
  const features = new FeaturesBuilder(true);
  const rows = new RowBatcher(writer.addTable([
    { name: "cat", declared: "integer" },
    { name: "flt1", declared: "double precision" },
  ]));
  deviations.forEach((deviation, i) => {
    features.add({
      type: FEATURE.point,
      x: [x[i]],
      y: [y[i]],
      z: [z[i]],
      categories: [[1, i + 1]],
    });
    rows.push(i + 1);
    rows.push(deviation);
  });
  rows.flush();
  writer.finish(features.finish());
}

export function writeOutlines(writer: VectorWriter, rectangles: readonly Bounds[]): void {
  const features = new FeaturesBuilder();
  for (const { west, east, south, north } of rectangles) {
    const [x, y] = [[west, west, east, east, west], [south, north, north, south, south]];
    features.add({ type: FEATURE.line, x, y, categories: [] });
  }
  writer.finish(features.finish());
}
