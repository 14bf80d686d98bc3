// Where the centres of an output row fall in the input. Projections are smooth nearly everywhere,
// so most centres are interpolated between exact ones, and each stretch is checked.
import { ewResolution, type Grid, nsResolution } from "../grid/region.ts";

/** Moves points in place, to NaN where they have no image. */
export type PointMap = (x: Float64Array, y: Float64Array) => void;

/** Cells in a stretch. It has exact points at both ends, at its thirds and, as the check, between. */
const STRETCH = 96;
const NODES = [0, 32, 64, 96, 16, 48, 80];
/** In input cells. A point this near an edge would fall either way between builds of PROJ too. */
const TOLERANCE = 1e-7;

export class RowMapper {
  readonly cols: Float64Array;
  readonly rows: Float64Array;
  /** For each cell of a stretch, the weights of the cubic through its first four nodes. */
  readonly #weights = new Float64Array(4 * STRETCH).map((_, index) => {
    const [cell, node] = [index >> 2, NODES[index & 3]];
    return NODES.slice(0, 4)
      .reduce(
        (weight, other) => other === node ? weight : weight * (cell - other) / (node - other),
        1,
      );
  });

  /** `toCells` goes from the grid's coordinates to the input's columns and rows. */
  constructor(private readonly grid: Grid, private readonly toCells: PointMap) {
    this.cols = new Float64Array(grid.cols);
    this.rows = new Float64Array(grid.cols);
  }

  /** Fills `cols` and `rows`. */
  map(row: number): void {
    const stretches = Math.floor((this.grid.cols - 1) / STRETCH);
    const nodes = Array.from(
      { length: stretches * NODES.length },
      (_, i) => Math.floor(i / NODES.length) * STRETCH + NODES[i % NODES.length],
    );
    const [nodeCols, nodeRows] = this.#exact(row, nodes);
    const left: number[] = [];
    for (let stretch = 0; stretch <= stretches; stretch++) {
      const [first, node] = [stretch * STRETCH, stretch * NODES.length];
      const isSmooth = stretch < stretches &&
        this.#interpolate(nodeCols, node, this.cols, first) &&
        this.#interpolate(nodeRows, node, this.rows, first);
      const end = isSmooth ? first : Math.min(first + STRETCH, this.grid.cols);
      for (let col = first; col < end; col++) left.push(col);
    }
    const [cols, rows] = this.#exact(row, left);
    left.forEach((col, i) => {
      this.cols[col] = cols[i];
      this.rows[col] = rows[i];
    });
  }

  #exact(row: number, columns: readonly number[]): [Float64Array, Float64Array] {
    const { grid } = this;
    const width = ewResolution(grid);
    const x = new Float64Array(columns.length);
    for (let i = 0; i < x.length; i++) x[i] = grid.west + (columns[i] + 0.5) * width;
    const y = new Float64Array(x.length).fill(grid.north - (row + 0.5) * nsResolution(grid));
    this.toCells(x, y);
    return [x, y];
  }

  #interpolate(nodes: Float64Array, node: number, into: Float64Array, first: number): boolean {
    const weights = this.#weights;
    const start = nodes[node];
    const [b, c, d] = [nodes[node + 1] - start, nodes[node + 2] - start, nodes[node + 3] - start];
    for (let i = 0; i < STRETCH; i++) {
      into[first + i] = start + b * weights[4 * i + 1] + c * weights[4 * i + 2] +
        d * weights[4 * i + 3];
    }
    for (let check = 4; check < NODES.length; check++) {
      if (!(Math.abs(into[first + NODES[check]] - nodes[node + check]) < TOLERANCE)) return false;
    }
    return true;
  }
}
