// Distances on the ellipsoid. Of a row's targets, the nearest to any cell is the nearest in longitude.
// Down a meridian, the row that has the nearest target never goes back north.
import { ScratchGrid } from "../../../engine/scratch_grid.ts";
import { bandsOf } from "../../../grid/bands.ts";
import { CellBuffer, convertCells } from "../../../grid/cells.ts";
import {
  type Ellipsoid,
  geodesicOfSines,
  RADIANS_PER_DEGREE,
  reducedLatitude,
} from "../../../grid/ellipsoid.ts";
import { ewResolution, nsResolution } from "../../../grid/region.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { RasterReader, type RasterView } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { modestShare } from "../scratch_list.ts";
import { NONE } from "./envelope.ts";
import {
  needsValues,
  outputMaker,
  type OutputRule,
  targetReader,
  type Targets,
} from "./outputs.ts";

export interface GeodesicSettings {
  readonly targets: Targets;
  readonly ellipsoid: Ellipsoid;
  readonly rules: readonly OutputRule[];
}

export async function writeGeodesicDistances(
  context: IoContext,
  view: RasterView,
  { targets, ellipsoid, rules }: GeodesicSettings,
  outputs: readonly RasterWriter[],
): Promise<void> {
  const { store, work } = context, { grid } = view, { rows, cols } = grid;
  const [reader, readTargets] = [new RasterReader(view, store.files), targetReader(targets)];
  const hasValues = rules.some(needsValues), field = { type: Float64Array };
  const layout = { distance: field, ...hasValues && { value: field } };
  using scratch = new ScratchGrid(
    context,
    grid,
    layout as Required<typeof layout>,
    modestShare(work),
  );
  // The distance is at first in degrees along the row.
  const { distance, value } = scratch.fields;
  const buffers = [0, 1].map(() => new CellBuffer<Float64Array>("DCELL"));
  const sources = new Int32Array(cols);
  await work.each(bandsOf(grid), (band) => {
    const marks = readTargets(reader, band), cells = hasValues && reader.readDoubles(band);
    const [gaps, values] = buffers.map((buffer) => buffer.take(marks.length));
    for (let start = 0; start < marks.length; start += cols) {
      const row = marks.subarray(start, start + cols);
      findInRow(row, ewResolution(grid), gaps.subarray(start, start + cols), sources);
      if (cells) sources.forEach((source, col) => values[start + col] = cells[start + source]);
    }
    scratch.setRows(distance, band, gaps);
    if (hasValues) scratch.setRows(value, band, values);
  });

  const [gaps, values, least] = [0, 1, 2].map(() => new Float64Array(rows));
  const halves = gaps.map((_, row) =>
    reducedLatitude(ellipsoid, grid.north - (row + 0.5) * nsResolution(grid)) / 2
  );
  const [sines, cosines] = [halves.map(Math.sin), halves.map(Math.cos)];
  const metres = (row: number, source: number): number => {
    const sc = sines[source] * cosines[row], cs = cosines[source] * sines[row];
    const cc = cosines[source] * cosines[row], ss = sines[source] * sines[row];
    return geodesicOfSines(ellipsoid, sc + cs, cc - ss, sc - cs, cc + ss, gaps[source]);
  };
  const nearest = new Int32Array(rows);
  for (let col = 0; col < cols; col++) {
    const candidates: number[] = [];
    for (let row = 0; row < rows; row++) {
      const place = scratch.at(row, col);
      if (distance[place] < Infinity) candidates.push(row);
      gaps[row] = Math.sin(distance[place] * RADIANS_PER_DEGREE / 2);
      if (hasValues) values[row] = value[place];
    }
    if (candidates.length === 0) break;
    findMinima(0, 1, candidates, metres, nearest, least);
    for (let row = 0; row < rows; row++) {
      const place = scratch.at(row, col);
      distance[place] = least[row];
      if (hasValues) value[place] = values[nearest[row]];
    }
    await work.checkpoint(col + 1, cols);
  }

  const makers = rules.map(outputMaker), typed = outputs.map(({ type }) => new CellBuffer(type));
  await work.each(bandsOf(grid), (band) => {
    const [distances, values] = buffers.map((buffer) => buffer.take(band.rowCount * cols));
    scratch.getRows(distance, band, distances);
    if (hasValues) scratch.getRows(value, band, values);
    makers.forEach((make, i) => {
      const cells = make({ distances, values }, () => reader.readDoubles(band));
      outputs[i].write(convertCells(cells, typed[i].take(cells.length)));
    });
  });
}

/** For each cell, the degrees to the row's nearest target, either way round, and its column. */
function findInRow(marks: Uint8Array, step: number, gaps: Float64Array, sources: Int32Array): void {
  const [first, last] = [marks.indexOf(1), marks.lastIndexOf(1)];
  gaps.fill(Infinity);
  if (first === NONE) return;
  const offer = (col: number, source: number): void => {
    const apart = Math.abs(col - source) * step, gap = Math.min(apart, Math.abs(360 - apart));
    if (gap >= gaps[col]) return;
    gaps[col] = gap;
    sources[col] = source;
  };
  for (let col = marks.length - 1, east = first; col >= 0; col--) {
    offer(col, east = marks[col] ? col : east);
  }
  for (let col = 0, west = last; col < marks.length; col++) {
    offer(col, west = marks[col] ? col : west);
  }
}

/**
 * For every `step`th row from `first`, finds the cheapest candidate and its cost, in linear time
 * (SMAWK: Aggarwal, Klawe, Moran, Shor and Wilber, 1987).
 */
function findMinima(
  first: number,
  step: number,
  candidates: readonly number[],
  cost: (row: number, candidate: number) => number,
  best: Int32Array,
  least: Float64Array,
): void {
  const count = Math.ceil((best.length - first) / step);
  if (count <= 0) return;
  let kept = candidates;
  if (candidates.length > count) {
    const [stack, costs]: number[][] = [[], []];
    for (const candidate of candidates) {
      while (stack.length && cost(first + (stack.length - 1) * step, candidate) < costs.at(-1)!) {
        stack.pop();
        costs.pop();
      }
      if (stack.length === count) continue;
      costs.push(cost(first + stack.length * step, candidate));
      stack.push(candidate);
    }
    kept = stack;
  }
  findMinima(first + step, 2 * step, kept, cost, best, least);
  for (let row = first, at = 0; row < best.length; row += 2 * step) {
    const last = row + step < best.length ? best[row + step] : kept.at(-1)!;
    for (least[row] = Infinity;; at++) {
      const offered = cost(row, kept[at]);
      if (offered < least[row]) {
        least[row] = offered;
        best[row] = kept[at];
      }
      if (kept[at] >= last) break;
    }
  }
}
