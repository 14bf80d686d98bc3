// A statistic of the box of cells around each cell of a volume.
import { times } from "../../base/wasm/loops.ts";
import type { BandCells } from "../../engine/band_cells.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { bandsOf } from "../../grid/bands.ts";
import type { VolumeGrid } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { Accumulators } from "../../stats/accumulators.ts";
import { isRunning, type RunningMethod } from "../../stats/aggregates.ts";
import { Sample } from "../../stats/sample.ts";
import { tileRowsFor } from "../../store/volume/tile_encoder.ts";
import type { VolumeBlock } from "../../store/volume/volume_blocks.ts";
import type { VolumeReader, VolumeView } from "../../store/volume/volume_reader.ts";
import type { VolumeWriter } from "../../store/volume/volume_writer.ts";
import type { WindowAggregate } from "../raster/windows/neighborhoods.ts";
import { selectionNetwork } from "../raster/windows/selection_network.ts";
import { type Reach, WindowPlanes } from "./window_planes.ts";

interface Settings {
  readonly reach: Reach;
  readonly aggregate: WindowAggregate;
  readonly bandRows: number;
}

type Kernel = (band: BandCells) => void;

const PLANE_CELLS = 1 << 16;
const MAX_BLOCK_DEPTHS = 32;
/** The cells that a task's windows visit, so that Ctrl-C is not kept waiting. */
const MAX_BLOCK_VISITS = 1 << 27;
const MAX_NETWORK_CELLS = 125;

export function runVolumeNeighborhoods(
  work: Work,
  input: VolumeView,
  output: VolumeWriter,
  window: readonly number[],
  aggregate: WindowAggregate,
): Promise<void> {
  const { grid } = input;
  // What reaches further is outside the grid for every cell.
  const [x, y, z] = [grid.cols, grid.rows, grid.depths]
    .map((cells, axis) => Math.min(cells - 1, (window[axis] - 1) / 2));
  const cost = (2 * x + 1) * (2 * y + 1) * (2 * z + 1);
  const tasks = deepBlocks(grid, cost);
  return runBands(work, {
    kernel: volumeNeighborhoodBands,
    settings: { reach: [x, y, z], aggregate, bandRows: tasks[0].rowCount },
    volume: grid,
    inputs: [input],
    outputs: [output],
    tasks,
    cost,
  });
}

/** Deep blocks, each band from the bottom up, so that few depths are read twice. */
function deepBlocks(grid: VolumeGrid, windowCells: number): VolumeBlock[] {
  const unit = tileRowsFor(grid);
  const bands = bandsOf(grid, unit * Math.max(1, Math.floor(PLANE_CELLS / (unit * grid.cols))));
  const affordable = Math.ceil(MAX_BLOCK_VISITS / (bands[0].rowCount * grid.cols * windowCells));
  const layers = Math.ceil(grid.depths / Math.min(MAX_BLOCK_DEPTHS, affordable));
  const runs = bandsOf({ rows: grid.depths, cols: 1 }, Math.ceil(grid.depths / layers));
  return bands.flatMap((band) =>
    runs.map((run) => ({ ...band, firstDepth: run.firstRow, depthCount: run.rowCount }))
  );
}

export const volumeNeighborhoodBands = defineBandKernel(
  import.meta.url,
  "volumeNeighborhoodBands",
  ({ reach, aggregate, bandRows }: Settings, { grid }): Kernel => {
    const planes = new WindowPlanes(reach, grid.cols, bandRows);
    if (isRunning(aggregate.method)) return runningKernel(planes, aggregate.method);
    return networkKernel(planes, aggregate) ?? sortingKernel(planes, aggregate);
  },
);

/** Each row's windows take their cells together, one place in the window after another. */
function runningKernel(planes: WindowPlanes, method: RunningMethod): Kernel {
  const { cols, stride } = planes, values = new Float64Array(planes.length);
  const windows = new Accumulators([method], cols);
  return (band) => {
    planes.moveTo(band, band.reader(0) as VolumeReader, values);
    const members = planes.members(), output = band.output(0) as Float64Array;
    for (let row = 0; row < band.rowCount; row++) {
      windows.clear();
      for (const member of members) {
        windows.add(values.subarray(row * stride + member, row * stride + member + cols));
      }
      windows.results(method, output.subarray(row * cols, (row + 1) * cols));
    }
    if (method !== "count") return;
    for (let i = 0; i < output.length; i++) if (output[i] === 0) output[i] = NaN;
  };
}

function sortingKernel(planes: WindowPlanes, aggregate: WindowAggregate): Kernel {
  const { cols, stride } = planes, values = new Float64Array(planes.length);
  const solve = windowSolver(planes, values, aggregate);
  return (band) => {
    planes.moveTo(band, band.reader(0) as VolumeReader, values);
    const members = planes.members(), output = band.output(0);
    for (let row = 0, at = 0; row < band.rowCount; row++) {
      for (let col = 0; col < cols; col++) output[at++] = solve(members, row * stride + col);
    }
  };
}

/** Quantiles of small windows. Only those that hold a null are sorted one by one. */
function networkKernel(planes: WindowPlanes, aggregate: WindowAggregate): Kernel | undefined {
  const { cols, stride, length, planeLength, count, reach } = planes;
  const [width, height] = reach.map((cells) => 2 * cells + 1);
  if (aggregate.fraction === undefined || width * height * count > MAX_NETWORK_CELLS) return;
  // A quantile does not depend on the order of the planes, so the ring may turn under the network.
  const rowCells = times(count, (plane) => times(width, (col) => plane * planeLength + col)).flat();
  const shape = { rowCells, height, stride, length, planeLength };
  const network = selectionNetwork([aggregate.fraction], shape);
  if (!network) return;
  const { values } = network, solve = windowSolver(planes, values, aggregate);
  // By a window's corner: how many of its cells are null, in each plane and in all.
  const [nulls, allNulls] = [new Uint8Array(length), new Uint8Array(planeLength)];
  const countNulls = (start: number): void => {
    const plane = nulls.subarray(start, start + planeLength);
    for (let i = 0; i < planeLength; i++) {
      allNulls[i] -= plane[i];
      plane[i] = values[start + i] === values[start + i] ? 0 : 1;
    }
    sumAhead(plane, width, 1);
    sumAhead(plane, height, stride);
    for (let i = 0; i < planeLength; i++) allNulls[i] += plane[i];
  };
  return (band) => {
    planes.moveTo(band, band.reader(0) as VolumeReader, values).forEach(countNulls);
    const members = planes.members(), output = band.output(0) as Float64Array;
    network.solve([output], { rows: band.rowCount, cols, start: 0, bandCols: cols });
    for (let row = 0, at = 0; row < band.rowCount; row++) {
      for (let corner = row * stride, end = corner + cols; corner < end; corner++, at++) {
        if (allNulls[corner] === 0) continue;
        output[at] = allNulls[corner] === members.length ? Number.NaN : solve(members, corner);
      }
    }
  };
}

/** Adds to each count the next `size - 1` that are `step` apart. */
function sumAhead(counts: Uint8Array, size: number, step: number): void {
  for (let i = 0, end = counts.length - (size - 1) * step; i < end; i++) {
    let sum = counts[i];
    for (let k = 1; k < size; k++) sum += counts[i + k * step];
    counts[i] = sum;
  }
}

function windowSolver(
  { reach: [x, y], count }: WindowPlanes,
  values: Float64Array,
  aggregate: WindowAggregate,
): (members: Int32Array, corner: number) => number {
  if (aggregate.method === "interspersion") {
    return (members, corner) => interspersion(values, members, corner);
  }
  const sample = new Sample((2 * x + 1) * (2 * y + 1) * count);
  const isDiversity = aggregate.method === "diversity";
  return (members, corner) => {
    sample.clear();
    for (let i = 0; i < members.length; i++) sample.add(values[corner + members[i]], 1);
    const result = sample.result(aggregate);
    return isDiversity && result === 0 ? Number.NaN : result;
  };
}

/** GRASS adds a half for rounding, and in a volume then keeps the fraction. */
function interspersion(values: Float64Array, members: Int32Array, corner: number): number {
  const centre = values[corner + members[members.length >> 1]];
  if (centre !== centre) return Number.NaN;
  let others = -1, different = 0;
  for (let i = 0; i < members.length; i++) {
    const value = values[corner + members[i]];
    if (value !== value) continue;
    others++;
    if (value !== centre) different++;
  }
  return others && (100 * different + others / 2) / others + 1;
}
