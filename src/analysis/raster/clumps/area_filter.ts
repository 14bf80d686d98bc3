// Keeps or removes the patches of a map by their area.
import { bandsOf } from "../../../grid/bands.ts";
import { CellBuffer, convertCells, NULL_CELL } from "../../../grid/cells.ts";
import { latLongCellArea } from "../../../grid/ellipsoid.ts";
import { ewResolution, type Grid, isLatLong, nsResolution } from "../../../grid/region.ts";
import { TupleCounts } from "../../../stats/tuple_counts.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../../store/project/crs.ts";
import { RasterReader, type RasterView } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { ScratchList } from "../scratch_list.ts";
import { absorbSmallClumps } from "./absorption.ts";
import { Clumps } from "./clumps.ts";

export type AreaTest = (hectares: number) => boolean;

const PATCH = { hectares: { type: Float64Array }, value: { type: Float64Array } };

/** A patch of just the limit's area passes either test, however its cells' areas round. */
export function areaTest(mode: "lesser" | "greater", limit: number): AreaTest {
  return mode === "lesser" ? (it) => it <= limit * (1 + 1e-10) : (it) => it >= limit * (1 - 1e-10);
}

/** Writes the clumps that pass, as integers, and gives their values. */
export async function keepClumps(
  context: IoContext,
  view: RasterView,
  passes: AreaTest,
  hasDiagonals: boolean,
  writer: RasterWriter,
): Promise<Int32Array> {
  using clumps = new Clumps(context, [view]);
  await clumps.find({ hasDiagonals, threshold: 0, spans: [] });
  using patches = new ScratchList(context, clumps.lastLabel + 1, { hectares: PATCH.hectares });
  const [{ hectares }, cellAreas] = [patches.fields, hectaresByRow(context, view.grid)];
  await clumps.eachRun((root, row, start, end) => {
    hectares[patches.at(root)] += (end - start) * cellAreas[row];
  });
  const [reader, kept] = [new RasterReader(view, context.store.files), new TupleCounts(1)];
  await clumps.paint((root) => +passes(hectares[patches.at(root)]), (marks, band) => {
    const cells = reader.readIntegers(band);
    for (let i = 0; i < cells.length; i++) if (marks[i] !== 1) cells[i] = NULL_CELL;
    kept.add([cells], 0, cells.length);
    writer.write(cells);
  });
  return kept.tally().values;
}

/** As `keepClumps`, with all the cells of a value as one patch. */
export async function keepClasses(
  context: IoContext,
  view: RasterView,
  passes: AreaTest,
  writer: RasterWriter,
): Promise<Int32Array> {
  const { grid } = view, cellAreas = hectaresByRow(context, grid);
  const [reader, classes] = [new RasterReader(view, context.store.files), new TupleCounts(1)];
  await context.work.each(bandsOf(grid), (band) => {
    const layers = [reader.readIntegers(band)];
    for (let row = 0; row < band.rowCount; row++) {
      classes.add(layers, row * grid.cols, (row + 1) * grid.cols, cellAreas[band.firstRow + row]);
    }
  });
  const values = classes.tally().values.filter((_, i) => passes(classes.areas[i]));
  const kept = new Set(values);
  await context.work.each(bandsOf(grid), (band) => {
    const cells = reader.readIntegers(band);
    for (let i = 0, last = NULL_CELL, result = NULL_CELL; i < cells.length; i++) {
      if (cells[i] !== last) result = kept.has(last = cells[i]) ? last : NULL_CELL;
      cells[i] = result;
    }
    writer.write(cells);
  });
  return values;
}

/**
 * Gives each small patch to the neighbour with which it shares the longest border. A hole of nulls
 * is a patch too. Nulls that reach the region's edge are not, and take only what is left small.
 */
export async function removeSmallPatches(
  context: IoContext,
  view: RasterView,
  isSmall: AreaTest,
  writer: RasterWriter,
): Promise<void> {
  const { grid } = view, reader = new RasterReader(view, context.store.files);
  using clumps = new Clumps(context, [view]);
  await clumps.find({ hasDiagonals: false, threshold: 0, spans: [], clumpsNulls: true });
  using patches = new ScratchList(context, clumps.lastLabel + 1, PATCH);
  const [{ hectares, value }, cellAreas] = [patches.fields, hectaresByRow(context, grid)];
  let cells: Float64Array | undefined;
  await clumps.eachRun((root, row, start, end, band) => {
    const place = patches.at(root);
    value[place] = (cells ??= reader.readDoubles(band))[(row - band.firstRow) * grid.cols + start];
    const isAtEdge = row === 0 || row === grid.rows - 1 || start === 0 || end === grid.cols;
    const isOutside = isAtEdge && Number.isNaN(value[place]);
    hectares[place] += isOutside ? Infinity : (end - start) * cellAreas[row];
  }, () => cells = undefined);

  const [width, height] = [ewResolution(grid), nsResolution(grid)];
  await absorbSmallClumps(context, clumps, {
    ...{ isSmall, hasDiagonals: false },
    sizeOf: (root) => hectares[patches.at(root)],
    pullIn: () => (cell, neighbor) => cell - neighbor === grid.cols ? width : height,
    combine: (a, b) => a + b,
  });
  const [reals, typed] = [new CellBuffer("DCELL"), new CellBuffer(writer.type)];
  await clumps.paint((root) => root, (roots) => {
    const cells = reals.take(roots.length);
    for (let i = 0; i < cells.length; i++) cells[i] = value[patches.at(roots[i])];
    writer.write(convertCells(cells, typed.take(cells.length)));
  });
}

function hectaresByRow({ store }: IoContext, grid: Grid): Float64Array {
  const crs = readCrs(store), ellipsoid = isLatLong(grid) ? ellipsoidOfCrs(crs) : undefined;
  const flat = ewResolution(grid) * nsResolution(grid) * metresPerUnit(crs) ** 2;
  return new Float64Array(grid.rows)
    .map((_, row) => (ellipsoid ? latLongCellArea(ellipsoid, grid, row) : flat) / 10_000);
}
