// Connected components, by union-find over the runs of each band.
import { SwardError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/numbers.ts";
import { bytesOf, writeAll } from "../../../base/streams.ts";
import { runBands } from "../../../engine/band_driver.ts";
import { Spool } from "../../../engine/spool.ts";
import type { Band } from "../../../grid/bands.ts";
import { CellBuffer, MAX_CELL, NULL_CELL } from "../../../grid/cells.ts";
import type { Grid } from "../../../grid/region.ts";
import type { IoContext } from "../../../store/io_context.ts";
import type { RasterView } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { ScratchList } from "../scratch_list.ts";
import { type Likeness, NULL_RUN, paintRuns, runsOfBands, type StoredRuns } from "./runs.ts";

/** A root has no parent, which is 0. */
const LABEL = { parent: { type: Int32Array }, number: { type: Int32Array } };

/** The clumps of a grid. Each is known by a label from 1 up, which is its root in a forest. */
export class Clumps implements Disposable {
  /** The highest label so far, of a clump or of a part that has been joined to one. */
  lastLabel = 0;
  readonly grid: Grid;
  readonly #labels: ScratchList<typeof LABEL>;
  /** The end and the label of each run, with 0 for nulls. */
  readonly #runs: Spool;
  readonly #bands: StoredRuns[] = [];
  readonly #buffers = [0, 1].map(() => new CellBuffer<Int32Array>("CELL"));

  constructor(private readonly context: IoContext, readonly inputs: readonly RasterView[]) {
    const { rows, cols } = this.grid = inputs[0].grid;
    this.#labels = new ScratchList(context, Math.min(rows * cols + 1, MAX_CELL), LABEL);
    this.#runs = new Spool(context.store);
  }

  async find(settings: Likeness): Promise<void> {
    const { grid, inputs } = this;
    const [labels, above] = [new Int32Array(grid.cols), new Int32Array(grid.cols)];
    await runBands(this.context.work, {
      ...{ kernel: runsOfBands, settings, grid, inputs, scratchArrays: 3 },
      reduce: (words, { firstRow, rowCount }) => {
        let length = 0;
        for (let at = 0, run = 0; at < words.length;) {
          const end = words[at++], links = words[at++];
          let label = links === 0 ? this.#newLabel() : 0;
          for (let i = 0; links !== NULL_RUN && i < links; i++) {
            const link = words[at++], other = this.rootOf(above[link < 0 ? ~link : link]);
            if (label === 0 || label === other) label = other;
            else label = link < 0 ? this.join(other, label) : this.join(label, other);
          }
          words[length++] = end;
          words[length++] = labels[run++] = label;
          if (end < grid.cols) continue;
          above.set(labels.subarray(0, run));
          run = 0;
        }
        const offset = this.#runs.append(words.subarray(0, length));
        this.#bands.push({ firstRow, rowCount, offset, length });
      },
    });
  }

  rootOf(label: number): number {
    const list = this.#labels, { parent } = list.fields;
    for (;;) {
      const place = list.at(label), next = parent[place];
      if (next === 0) return label;
      const beyond = parent[list.at(next)];
      if (beyond === 0) return next;
      label = parent[place] = beyond;
    }
  }

  /** Makes one root a part of another, and gives that. */
  join(part: number, whole: number): number {
    return this.#labels.fields.parent[this.#labels.at(part)] = whole;
  }

  /** Numbers the clumps from 1, in the order of their labels, and gives their count. */
  number(): number {
    const list = this.#labels, { parent, number } = list.fields;
    let count = 0;
    for (let label = 1; label <= this.lastLabel; label++) {
      const place = list.at(label);
      if (parent[place] === 0) number[place] = ++count;
    }
    for (let label = 1; label <= this.lastLabel; label++) {
      const ofRoot = number[list.at(this.rootOf(label))];
      number[list.at(label)] = ofRoot;
    }
    return count;
  }

  /** Visits the runs that are in a clump, and calls `afterBand` when those of a band are done. */
  async eachRun(
    visit: (root: number, row: number, start: number, end: number, band: Band) => void,
    afterBand?: (band: Band) => void,
  ): Promise<void> {
    await this.context.work.each(this.#bands, (band) => {
      const runs = this.#runs.read(band.offset, this.#buffers[0].take(band.length));
      for (let at = 0, row = band.firstRow, start = 0; at < runs.length; at += 2) {
        const end = runs[at], label = runs[at + 1];
        if (label !== 0) visit(this.rootOf(label), row, start, end, band);
        start = end === this.grid.cols ? 0 : end;
        if (start === 0) row++;
      }
      afterBand?.(band);
    });
  }

  /** Visits each band with a value for each cell's clump, and null for cells in none. */
  async paint(
    valueOf: (root: number) => number,
    visit: (cells: Int32Array, band: Band) => void,
  ): Promise<void> {
    const { cols } = this.grid;
    const cells = this.#buffers[1].take(this.#bands[0].rowCount * cols).fill(NULL_CELL);
    await this.eachRun((root, row, start, end, { firstRow }) => {
      const value = valueOf(root), base = (row - firstRow) * cols;
      for (let i = base + start; i < base + end; i++) cells[i] = value;
    }, (band) => {
      visit(cells.subarray(0, band.rowCount * cols), band);
      cells.fill(NULL_CELL);
    });
  }

  /** Writes a map of the clumps' numbers, on all cores. */
  async writeNumbers(writer: RasterWriter): Promise<void> {
    const { store, work } = this.context, path = store.transaction.scratchPath();
    const list = this.#labels, { number } = list.fields;
    using file = Deno.openSync(path, { write: true, createNew: true });
    await work.each(this.#bands, ({ offset, length }) => {
      const runs = this.#runs.read(offset, this.#buffers[0].take(length));
      for (let at = 1; at < length; at += 2) {
        runs[at] = runs[at] === 0 ? NULL_CELL : number[list.at(runs[at])];
      }
      writeAll(file, bytesOf(runs));
    });
    const settings = { path, bands: this.#bands }, { grid } = this;
    await runBands(work, {
      kernel: paintRuns,
      settings,
      grid,
      tasks: this.#bands,
      outputs: [writer],
    });
  }

  [Symbol.dispose](): void {
    this.#labels[Symbol.dispose]();
    this.#runs[Symbol.dispose]();
  }

  #newLabel(): number {
    if (++this.lastLabel < this.#labels.capacity) return this.lastLabel;
    throw new SwardError(`There are over ${formatCount(MAX_CELL)} clumps. Use a smaller region.`);
  }
}
