// Lines through the centres of thin chains of cells.
import { SwardError } from "../../../base/errors.ts";
import { FEATURE } from "../../../geometry/features.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { TracedFeatures } from "./output.ts";
import { eachRowWindow, type RowWindow } from "./row_windows.ts";
import { type GridPath, Strands } from "./strands.ts";

const MAX_NEIGHBOURS = 6;

/** Gives the number of cells that have no neighbour, and so are on no line. */
export async function traceLines(
  reader: RasterReader,
  output: TracedFeatures,
  work: Work,
): Promise<number> {
  const tracer = new LineTracer(reader.view.grid.cols, output);
  await eachRowWindow(reader, work, (window) => {
    const { here } = window;
    for (let at = 1; at < here.length; at++) if (here[at] === here[at]) tracer.addCell(window, at);
  });
  return tracer.loneCells;
}

class LineTracer {
  loneCells = 0;
  readonly #strands = new Strands((path) => this.#addLines(path));
  /** Loose ends. Each is kept under the cell that it leads to, by the side that it comes from. */
  readonly #ends: Int32Array;
  readonly #arriving: number[] = [];
  readonly #leaving: number[] = [];

  constructor(private readonly cols: number, private readonly output: TracedFeatures) {
    this.#ends = new Int32Array(2 * 4 * (cols + 2));
  }

  /** A cell is linked to those at its sides, and to one at a corner if no side cell lies between. */
  addCell({ row, above, here, below }: RowWindow, at: number): void {
    const n = isSet(above[at]), s = isSet(below[at]);
    const w = isSet(here[at - 1]), e = isSet(here[at + 1]);
    const nw = isSet(above[at - 1]), ne = isSet(above[at + 1]);
    const sw = isSet(below[at - 1]), se = isSet(below[at + 1]);
    const neighbours = n + s + w + e + nw + ne + sw + se;
    if (neighbours === 0) this.loneCells++;
    if (neighbours > MAX_NEIGHBOURS) {
      throw new SwardError(
        `type=line needs lines that are one cell wide, but the cell in row ${row + 1}, column ` +
          `${at} has ${neighbours} neighbours. Make the background null, or use type=area.`,
      );
    }
    const [ends, arriving, leaving] = [this.#ends, this.#arriving, this.#leaving];
    const own = this.#slotsOf(row, at), under = this.#slotsOf(row + 1, at);
    arriving.length = leaving.length = 0;
    if (w) arriving.push(ends[own]);
    if (n) arriving.push(ends[own + 1]);
    if (nw && !w && !n) arriving.push(ends[own + 2]);
    if (ne && !e && !n) arriving.push(ends[own + 3]);
    if (e) leaving.push(own + 4);
    if (s) leaving.push(under + 1);
    if (se && !e && !s) leaving.push(under + 4 + 2);
    if (sw && !w && !s) leaving.push(under - 4 + 3);

    const strands = this.#strands, value = here[at];
    const isPassed = neighbours === 2 && arriving.length + leaving.length === 2;
    const isDiagonal = (nw && se) || (ne && sw), isStraight = isDiagonal || (w && e) || (n && s);
    let isCut = false;
    strands.moveTo(at - 1, row, value);
    if (isPassed && isStraight && this.output.valuesAreCategories) {
      // As in GRASS, the step between two values is a line of its own only on a diagonal.
      const isNewValue = value !== (w ? here[at - 1] : above[at + ne - nw]);
      isCut = value !== (e ? here[at + 1] : below[at + se - sw]) || (isNewValue && !!isDiagonal);
      if (isNewValue && !isCut) strands.revalue(arriving[0]);
    }
    if (!isPassed || isCut) {
      for (const end of arriving) strands.tie(end);
      for (const slot of leaving) ends[slot] = strands.start();
    } else if (arriving.length === 2) strands.join(arriving[0], arriving[1]);
    else if (leaving.length === 2) [ends[leaving[0]], ends[leaving[1]]] = strands.fork();
    else ends[leaving[0]] = isStraight ? arriving[0] : strands.bend(arriving[0]);
  }

  #slotsOf(row: number, at: number): number {
    return 4 * ((row & 1) * (this.cols + 2) + at);
  }

  /**
   * A line has the value at its end. With values as categories it is cut where they change, and
   * as in GRASS, a last cell with a value of its own becomes a line of one vertex.
   */
  #addLines({ cols, rows, values }: GridPath): void {
    const { output } = this, last = cols.length - 1;
    let value = values[output.valuesAreCategories ? 0 : last];
    for (let i = 0; i <= last; i++) {
      output.addVertex(cols[i] + 0.5, rows[i] + 0.5);
      if (!output.valuesAreCategories || values[i] === value) continue;
      output.endFeature(FEATURE.line, value);
      output.addVertex(cols[i] + 0.5, rows[i] + 0.5);
      value = values[i];
    }
    output.endFeature(FEATURE.line, value);
  }
}

function isSet(cell: number): number {
  return cell === cell ? 1 : 0;
}
