// An exact distance transform in two passes over bands. The first finds, for each band and column,
// the nearest target to the north and to the south. With those, each band is worked out on its own.
import { apart } from "../../../base/hot_loops.ts";
import { bytesOf, fillFrom, viewOf, writeAll } from "../../../base/streams.ts";
import { ZstdCoder } from "../../../base/zstd.ts";
import type { BandCells } from "../../../engine/band_cells.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import { CellBuffer, hideMasked } from "../../../grid/cells.ts";
import { ewResolution, nsResolution } from "../../../grid/region.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { compressRowQuickly } from "../../../store/raster/compressors.ts";
import type { RasterReader, RasterView } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { NONE, type PlanarMetric, RowEnvelope } from "./envelope.ts";
import {
  needsValues,
  outputMaker,
  type OutputRule,
  targetReader,
  type Targets,
} from "./outputs.ts";

export interface PlanarSettings {
  readonly targets: Targets;
  readonly metric: PlanarMetric;
  /** Turns map units into those of the distances. */
  readonly scale: number;
  /** One for each output. */
  readonly rules: readonly OutputRule[];
  /** Whether the outputs are null under the mask. */
  readonly isMasked?: boolean;
}

/** One target for each column: its row, and its value if values are wanted. */
class Frontier {
  readonly rows: Int32Array;
  readonly values: Float64Array;

  constructor(cols: number, hasValues: boolean) {
    this.rows = new Int32Array(cols).fill(NONE);
    this.values = new Float64Array(hasValues ? cols : 0).fill(NaN);
  }

  /** Takes the targets of the columns that have one. */
  advance({ rows, values }: Pick<Frontier, "rows" | "values">): void {
    for (let col = 0; col < rows.length; col++) {
      if (rows[col] === NONE) continue;
      this.rows[col] = rows[col];
      if (values.length) this.values[col] = values[col];
    }
  }
}

/** The scratch file has two frontiers for each band: that to its north, and that to its south. */
function transfer(
  move: (file: Deno.FsFile, bytes: Uint8Array) => unknown,
  file: Deno.FsFile,
  index: number,
  { rows, values }: Pick<Frontier, "rows" | "values">,
): void {
  file.seekSync(index * (rows.byteLength + values.byteLength), Deno.SeekMode.Start);
  for (const part of [rows, values]) move(file, bytesOf(part));
}

/** Sets the columns that have a target in the row at `start`. Targets are mostly few, so it looks at four cells at once. */
const noteTargets = apart(
  (marks: Uint8Array, start: number, rows: Int32Array, row: number): void => {
    const view = viewOf(marks), { length } = rows;
    for (let col = 0; col < length; col++) {
      while (col + 4 < length && view.getInt32(start + col, true) === 0) col += 4;
      if (marks[start + col] !== 0) rows[col] = row;
    }
  },
);

/** Gives each column's first and last target in the band, and all its targets packed, which saves reading it again. */
export const outerTargets = defineBandKernel(
  import.meta.url,
  "outerTargets",
  ({ targets, rules }: PlanarSettings) => {
    const [readTargets, hasValues] = [targetReader(targets), rules.some(needsValues)];
    return (band) => {
      const { cols, firstRow, rowCount } = band;
      const marks = readTargets(band.reader(0) as RasterReader, band);
      const ends = [new Frontier(cols, hasValues), new Frontier(cols, hasValues)];
      const [{ rows: first }, { rows: last }] = ends;
      for (let row = 0; row < rowCount; row++) {
        noteTargets(marks, row * cols, last, firstRow + row);
        noteTargets(marks, (rowCount - 1 - row) * cols, first, firstRow + rowCount - 1 - row);
      }
      const found = { ends, packed: compressRowQuickly(marks).slice() };
      if (!hasValues) return found;
      const cells = band.readDoubles(0);
      for (const { rows, values } of ends) {
        rows.forEach((row, col) => values[col] = cells[(row - firstRow) * cols + col] ?? NaN);
      }
      return found;
    };
  },
);

export const distanceBands = defineBandKernel(
  import.meta.url,
  "distanceBands",
  (
    settings: PlanarSettings & { path: string; bandRows: number; offsets: number[] },
    { grid, inputs },
  ) => {
    const { metric, scale, rules, path, bandRows, offsets } = settings, { cols } = grid;
    const [unpacker, hasValues] = [new ZstdCoder(), rules.some(needsValues)];
    const [north, south] = [new Frontier(cols, hasValues), new Frontier(cols, hasValues)];
    const [width, height] = [ewResolution(grid) * scale, nsResolution(grid) * scale];
    const envelope = new RowEnvelope(cols, metric, width, height);
    const makers = rules.map(outputMaker);
    const buffers = [0, 1].map(() => new CellBuffer<Float64Array>("DCELL"));
    const targetRows = new Int32Array(bandRows * cols);
    return (band) => {
      const { firstRow, rowCount, length } = band;
      using file = Deno.openSync(path);
      const index = firstRow / bandRows,
        packed = new Uint8Array(offsets[index + 1] - offsets[index]);
      [north, south].forEach((it, i) => transfer(fillFrom, file, 2 * index + i, it));
      file.seekSync(offsets[index], Deno.SeekMode.Start);
      fillFrom(file, packed);
      const marks = unpacker.code(packed, length + 1);
      findInColumns(band, marks, north.rows, south.rows, targetRows);
      const [distances, values] = [
        buffers[0].take(length),
        buffers[1].take(hasValues ? length : 0),
      ];
      const cells = hasValues ? band.readDoubles(0) : undefined;
      for (let row = 0, start = 0; row < rowCount; row++, start += cols) {
        const rows = targetRows.subarray(start, start + cols);
        envelope.measure(firstRow + row, rows, distances.subarray(start, start + cols));
        for (let col = 0; cells && col < cols; col++) {
          const source = envelope.columns[col];
          const inBand = source === NONE ? 0 : rows[source] - firstRow;
          if (source === NONE) values[start + col] = NaN;
          else if (inBand < 0) values[start + col] = north.values[source];
          else if (inBand >= rowCount) values[start + col] = south.values[source];
          else values[start + col] = cells[inBand * cols + source];
        }
      }
      makers.forEach((make, index) => {
        const output = make({ distances, values }, () => cells ?? band.readDoubles(0));
        if (inputs.length > 1) hideMasked(output, band.readIntegers(1));
        band.write(index, output);
      });
    };
  },
);

/** Puts in `into` the row of each cell's nearest target in its column; of two, the northern. */
function findInColumns(
  { cols, firstRow, rowCount }: BandCells,
  marks: Uint8Array,
  north: Int32Array,
  south: Int32Array,
  into: Int32Array,
): void {
  for (let row = rowCount - 1; row >= 0; row--) {
    noteTargets(marks, row * cols, south, firstRow + row);
    into.set(south, row * cols);
  }
  for (let row = firstRow, i = 0; row < firstRow + rowCount; row++) {
    for (let col = 0; col < cols; col++, i++) {
      const above = north[col], below = into[i];
      if (below === row) north[col] = row;
      else if (above !== NONE && (below === NONE || row - above <= below - row)) into[i] = above;
    }
  }
}

/** Twice the usual, which halves the scratch file. */
const BAND_CELLS = 1 << 18;

export async function writePlanarDistances(
  { store, work }: IoContext,
  view: RasterView,
  settings: PlanarSettings,
  outputs: readonly RasterWriter[],
): Promise<void> {
  const { grid } = view, bandRows = Math.min(grid.rows, rowsPerBand(grid.cols, BAND_CELLS));
  const tasks = bandsOf(grid, bandRows), path = store.transaction.scratchPath();
  using file = Deno.openSync(path, { read: true, write: true, createNew: true });
  const [north, south, own] = [0, 1, 2]
    .map(() => new Frontier(grid.cols, settings.rules.some(needsValues)));
  // The packed targets follow the frontiers in the file.
  const offsets = [2 * tasks.length * (own.rows.byteLength + own.values.byteLength)];
  await runBands(work, {
    ...{ kernel: outerTargets, settings, grid, tasks, inputs: [view] },
    reduce({ ends: [first, last], packed }, { firstRow }) {
      file.seekSync(offsets.at(-1)!, Deno.SeekMode.Start);
      writeAll(file, packed);
      offsets.push(offsets.at(-1)! + packed.length);
      transfer(writeAll, file, 2 * firstRow / bandRows, north);
      transfer(writeAll, file, 2 * firstRow / bandRows + 1, first);
      north.advance(last);
    },
  });
  await work.each(tasks.toReversed(), ({ firstRow }) => {
    transfer(fillFrom, file, 2 * firstRow / bandRows + 1, own);
    transfer(writeAll, file, 2 * firstRow / bandRows + 1, south);
    south.advance(own);
  });
  await runBands(work, {
    ...{
      kernel: distanceBands,
      settings: { ...settings, path, bandRows, offsets },
      grid,
      tasks,
      outputs,
    },
    inputs: settings.isMasked && view.mask ? [view, view.mask] : [view],
    scratchArrays: 3,
    cost: 2,
  });
}
