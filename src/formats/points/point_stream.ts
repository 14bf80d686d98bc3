// The points of an x, y, z file: their extent, or their values by cell.
import type { Binner } from "../../analysis/convert/binner.ts";
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted, formatCount, formatGeneral } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import {
  ewResolution,
  type Grid,
  nsResolution,
  tbResolution,
  type VolumeGrid,
} from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { heightColumn } from "../delimited/column_names.ts";
import { eachRow } from "../delimited/each_row.ts";
import { PlaneReader } from "../delimited/plane_reader.ts";
import type { DelimitedReader, DelimitedSettings } from "../delimited/reader.ts";
import { describeInput } from "../text/text_input.ts";

export interface ValueColumn {
  /** From 0. */
  readonly column: number;
  readonly scale: number;
  /** Of the scaled values; both ends pass. */
  readonly range?: readonly number[];
}

export interface PointFile extends Omit<DelimitedSettings, "numeric" | "log"> {
  /** Columns that are not given are found from the header, or else are the first three. */
  readonly x?: number;
  readonly y?: number;
  readonly z: Omit<ValueColumn, "column"> & { readonly column?: number };
  /** What is binned, if not z. */
  readonly value?: ValueColumn;
  readonly isLatLong: boolean;
  readonly ignoresBroken: boolean;
}

export interface Extent {
  readonly n: number;
  readonly s: number;
  readonly e: number;
  readonly w: number;
  readonly b: number;
  readonly t: number;
  /** Of the value column. */
  readonly min?: number;
  readonly max?: number;
}

/** What became of the rows. */
export interface RowCounts {
  binned: number;
  outside: number;
  /** Outside `zrange=` or `vrange=`. */
  filtered: number;
  /** With `nan` as their value. */
  missing: number;
  broken: number;
}

const NOT_A_NUMBER = /^[+-]?nan$/i;

export class PointStream {
  readonly #rows: DelimitedReader;
  readonly #plane: PlaneReader;
  readonly #columns: { z: ValueColumn; value?: ValueColumn };

  constructor(
    source: Source,
    private readonly file: PointFile,
    private readonly log: Log,
    private readonly work: Work,
  ) {
    const { z, value } = file;
    this.#plane = new PlaneReader(source, {
      ...file,
      log,
      otherColumns: (names, plane) => [
        z.column ?? (names ? heightColumn(names, plane) : 2),
        ...value ? [value.column] : [],
      ],
      reportsHeight: z.column === undefined,
      alsoNumeric: (text) => NOT_A_NUMBER.test(text),
    });
    this.#rows = this.#plane.rows;
    this.#columns = { z: { ...z, column: this.#rows.numeric[2] }, value };
  }

  async extent(): Promise<Extent> {
    const plane = this.#plane, { z, value } = this.#columns;
    const [lows, highs] = [new Float64Array(4).fill(Infinity), new Float64Array(4).fill(-Infinity)];
    const widen = (axis: number, value: number): void => {
      if (value < lows[axis]) lows[axis] = value;
      if (value > highs[axis]) highs[axis] = value;
    };
    await this.#each(() => {
      const east = plane.x(), north = plane.y(), height = this.#scaled(z, "z");
      if (value) widen(3, this.#scaled(value, "value"));
      widen(0, east);
      widen(1, north);
      widen(2, height);
    });
    if (lows[0] === Infinity) {
      throw new SwardError(`There are no points in ${describeInput(this.file.name)}.`);
    }
    const [[w, s, b, min], [e, n, t, max]] = [lows, highs];
    return { n, s, e, w, b, t, ...value && { min, max } };
  }

  /** A cell has its north, west and bottom edges, and the top cells have their top too. */
  async bin(grid: Grid | VolumeGrid, binner: Binner): Promise<RowCounts> {
    const plane = this.#plane, { z, value } = this.#columns;
    const { north, south, east, west } = grid;
    const [height, width] = [nsResolution(grid), ewResolution(grid)];
    const depthOf = "depths" in grid ? depthFinder(grid) : undefined;
    const tally = { binned: 0, outside: 0, filtered: 0, missing: 0, broken: 0 };
    let onFarEdges = 0;
    tally.broken = await this.#each(() => {
      const px = plane.x(), py = plane.y();
      if (py <= south || py > north || px < west || px >= east) {
        if (py >= south && py <= north && px >= west && px <= east) onFarEdges++;
        return void tally.outside++;
      }
      const pz = this.#scaled(z, "z");
      if (isOutside(pz, z.range)) return void tally.filtered++;
      const binned = value ? this.#scaled(value, "value") : pz;
      if (binned !== binned || pz !== pz) return void tally.missing++;
      if (isOutside(binned, value?.range)) return void tally.filtered++;
      const depth = depthOf ? depthOf(pz) : 0;
      if (depth < 0) return void tally.outside++;
      const row = Math.min(grid.rows - 1, Math.floor((north - py) / height));
      const col = Math.min(grid.cols - 1, Math.floor((px - west) / width));
      binner.add(depth * grid.rows + row, col, binned);
      tally.binned++;
    });
    this.#report(tally, onFarEdges);
    return tally;
  }

  #each(visit: () => void): Promise<number> {
    const { work, log, file: { ignoresBroken } } = this;
    return eachRow(this.#rows, { work, log, ignoresBroken, advice: this.#plane.advice }, visit);
  }

  #scaled({ column, scale }: ValueColumn, role: string): number {
    const value = this.#rows.numberOrNaN(column);
    if (value === value || NOT_A_NUMBER.test(this.#rows.text(column))) return value * scale;
    return this.#rows.number(column, role);
  }

  #report({ binned, outside, filtered, missing }: RowCounts, onFarEdges: number): void {
    const { log } = this;
    const rest = [
      outside ? `, ${formatCount(outside)} outside the region` : "",
      filtered ? `, ${formatCount(filtered)} outside the range` : "",
    ];
    log.info(`${counted(binned, "point")} binned${rest.join("")}.`);
    if (missing) log.warn(`Left out ${counted(missing, "point")} whose value is nan.`);
    if (onFarEdges) {
      const pointsLie = counted(onFarEdges, "point lies", "points lie");
      log.warn(
        `${pointsLie} on the south or east edge, in no cell. To include all: g.region grow=1`,
      );
    }
    if (binned > 0) return;
    log.warn(
      outside
        ? "No point lies in the region. The flags -sg print the bounds to give to g.region."
        : `No point of ${describeInput(this.file.name)} was binned.`,
    );
  }
}

export function formatExtent({ n, s, e, w, b, t, min, max }: Extent, isShell: boolean): string[] {
  const text = (value: number): string => formatGeneral(value, 15);
  const values = min === undefined || max === undefined ? undefined : { min, max };
  if (isShell) {
    const pairs = Object.entries({ n, s, e, w, b, t, ...values });
    return [pairs.map(([key, value]) => `${key}=${text(value)}`).join(" ")];
  }
  return Object.entries({
    x: [w, e],
    y: [s, n],
    z: [b, t],
    ...values && { v: Object.values(values) },
  })
    .map(([axis, ends]) => `${axis}: ${ends.map((end) => text(end).padStart(11)).join(" ")}`);
}

function isOutside(value: number, range: readonly number[] | undefined): boolean {
  return range !== undefined && (value < range[0] || value > range[1]);
}

/** Gives -1 outside. The edges are rounded to 15 digits, so that a z of 0.3 lies on 3 * 0.1. */
function depthFinder(grid: VolumeGrid): (z: number) => number {
  const { bottom, top, depths } = grid;
  const size = tbResolution(grid);
  const edges = Float64Array.from(
    { length: depths },
    (_, i) => Number((bottom + i * size).toPrecision(15)),
  );
  return (z) => {
    if (z < bottom || z > top) return -1;
    const depth = Math.min(depths - 1, Math.floor((z - bottom) / size));
    if (depth > 0 && z < edges[depth]) return depth - 1;
    return depth + 1 < depths && z >= edges[depth + 1] ? depth + 1 : depth;
  };
}
