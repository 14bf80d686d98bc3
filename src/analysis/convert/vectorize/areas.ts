// Boundaries along the edges between unequal cells, and a centroid in each patch of equal ones.
import { FEATURE } from "../../../geometry/features.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { TracedFeatures } from "./output.ts";
import { eachRowWindow, type RowWindow } from "./row_windows.ts";
import { type GridPath, Strands } from "./strands.ts";

export async function traceAreas(
  reader: RasterReader,
  output: TracedFeatures,
  isSmooth: boolean,
  work: Work,
): Promise<void> {
  const { cols } = reader.view.grid;
  const strands = new Strands((path) => {
    if (isSmooth) addCutCorners(path, output);
    else path.cols.forEach((col, i) => output.addVertex(col, path.rows[i]));
    output.endFeature(FEATURE.boundary);
  });
  const descending = new Int32Array(cols + 1);
  const patches = new Patches(cols);
  await eachRowWindow(reader, work, (window) => {
    followEdges(window, strands, descending);
    patches.addRow(window);
  });
  patches.addCentroids(output);
}

/** Visits the corners along the north side of a row. `descending` has the loose end above each. */
function followEdges(
  { row, above, here }: RowWindow,
  strands: Strands,
  descending: Int32Array,
): void {
  let crossing = 0, west = false;
  for (let col = 0; col < descending.length; col++) {
    const north = differ(above[col], above[col + 1]), south = differ(here[col], here[col + 1]);
    const east = differ(above[col + 1], here[col + 1]);
    const isStraight = north === south && west === east && !(north && west);
    if (isStraight) continue;
    strands.moveTo(col, row);
    if ((north && south) || (west && east)) {
      if (north) strands.tie(descending[col]);
      if (west) strands.tie(crossing);
      if (south) descending[col] = strands.start();
      if (east) crossing = strands.start();
    } else if (north && west) strands.join(descending[col], crossing);
    else if (north) crossing = strands.bend(descending[col]);
    else if (west) descending[col] = strands.bend(crossing);
    else [crossing, descending[col]] = strands.fork();
    west = east;
  }
}

function differ(a: number, b: number): boolean {
  return a !== b && (a === a || b === b);
}

/** Cuts each corner by half a cell. The ends stay, since other boundaries may meet there. */
function addCutCorners({ cols, rows }: GridPath, output: TracedFeatures): void {
  output.addVertex(cols[0], rows[0]);
  for (let i = 1; i < cols.length; i++) {
    const across = cols[i] - cols[i - 1], down = rows[i] - rows[i - 1];
    const halfAcross = Math.sign(across) / 2, halfDown = Math.sign(down) / 2;
    output.addVertex(cols[i - 1] + halfAcross, rows[i - 1] + halfDown);
    if (Math.abs(across + down) > 1) output.addVertex(cols[i] - halfAcross, rows[i] - halfDown);
  }
  output.addVertex(cols.at(-1)!, rows.at(-1)!);
}

/**
 * Numbers the patches as they are first met. A run of cells that begins under another value opens
 * a patch, which may later prove to be part of an earlier one. The centroid is in the middle of
 * the longest such run, which is where GRASS has it.
 */
class Patches {
  readonly #parents: number[] = [];
  readonly #values: number[] = [];
  readonly #runs = { rows: [] as number[], cols: [] as number[], lengths: [] as number[] };
  /** The patch of the last cell that was seen in each column. */
  readonly #latest: Int32Array;

  constructor(cols: number) {
    this.#latest = new Int32Array(cols + 1);
  }

  addRow({ row, above, here }: RowWindow): void {
    const latest = this.#latest;
    for (let at = 1; at < latest.length; at++) {
      const value = here[at];
      if (value !== value) continue;
      if (value === here[at - 1]) {
        const meets = value === above[at] && value !== above[at - 1];
        latest[at] = meets ? this.#merge(latest[at - 1], latest[at]) : latest[at - 1];
      } else if (value !== above[at]) latest[at] = this.#open(here, at, row);
    }
  }

  addCentroids(output: TracedFeatures): void {
    const { rows, cols, lengths } = this.#runs;
    this.#parents.forEach((parent, patch) => {
      if (parent !== patch) return;
      output.addVertex(cols[patch] + lengths[patch] / 2, rows[patch] + 0.5);
      output.endFeature(FEATURE.centroid, this.#values[patch]);
    });
  }

  #open(cells: Float64Array, at: number, row: number): number {
    let length = 1;
    while (cells[at + length] === cells[at]) length++;
    this.#runs.rows.push(row);
    this.#runs.cols.push(at - 1);
    this.#runs.lengths.push(length);
    this.#values.push(cells[at]);
    return this.#parents.push(this.#parents.length) - 1;
  }

  #merge(one: number, other: number): number {
    const a = this.#rootOf(one), b = this.#rootOf(other);
    const kept = Math.min(a, b), lost = Math.max(a, b);
    this.#parents[lost] = kept;
    if (this.#runs.lengths[lost] > this.#runs.lengths[kept]) {
      for (const list of Object.values(this.#runs)) list[kept] = list[lost];
    }
    return kept;
  }

  #rootOf(patch: number): number {
    const parents = this.#parents;
    while (parents[patch] !== patch) patch = parents[patch] = parents[parents[patch]];
    return patch;
  }
}
