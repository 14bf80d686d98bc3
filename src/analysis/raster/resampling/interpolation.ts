// A map at the centres of other cells. Each row that is needed is interpolated across, once, and
// those rows are then blended.
import { apart } from "../../../base/hot_loops.ts";
import { defineBandKernel } from "../../../engine/band_driver.ts";
import { CellBuffer } from "../../../grid/cells.ts";
import { cubicWeights, lanczosWeights, linearWeights } from "../reproject/samplers.ts";
import type { Axis, SourceCells } from "./source_cells.ts";

export const INTERPOLATIONS = {
  nearest: { size: 1, weigh: nearestWeight },
  bilinear: { size: 2, weigh: linearWeights },
  bicubic: { size: 4, weigh: cubicWeights },
  lanczos: { size: 5, weigh: lanczosWeights },
} as const;

interface Settings extends Omit<SourceCells, "view"> {
  readonly method: keyof typeof INTERPOLATIONS;
}

/** Any null among the cells makes the result null, whatever its weight. */
export const interpolationBands = defineBandKernel(
  import.meta.url,
  "interpolationBands",
  ({ method, rows, cols }: Settings, { grid }) => {
    const { size, weigh } = INTERPOLATIONS[method];
    const firstOf = ({ positions, shift }: Axis, index: number, weights: Float64Array): number =>
      weigh(positions[index], weights) + shift;
    const [across, down] = [new Float64Array(size * grid.cols), new Float64Array(size)];
    const firstCols = Int32Array.from({ length: grid.cols }, (_, col) => {
      const first = firstOf(cols, col, across.subarray(col * size));
      return first >= 0 && first + size <= cols.count ? first : -1;
    });
    const lines = Array.from(down, () => ({ row: -1, values: new Float64Array(grid.cols) }));
    const results = new CellBuffer<Float64Array>("DCELL");
    return (band) => {
      const output = results.take(band.length);
      for (let row = 0; row < band.rowCount; row++) {
        const first = firstOf(rows, band.firstRow + row, down);
        const isInside = first >= 0 && first + size <= rows.count;
        const into = output.subarray(row * grid.cols, (row + 1) * grid.cols);
        into.fill(isInside ? 0 : Number.NaN);
        for (let i = 0; isInside && i < size; i++) {
          const line = lines[(first + i) % size];
          if (line.row !== first + i) {
            line.row = first + i;
            const cells = band.reader(0).readDoubles({ firstRow: line.row, rowCount: 1, depth: 0 });
            interpolateAcross(cells, firstCols, across, size, line.values);
          }
          addTimes(into, line.values, down[i]);
        }
      }
      band.write(0, output);
    };
  },
);

function nearestWeight(position: number, weights: Float64Array): number {
  weights[0] = 1;
  return Math.floor(position);
}

const interpolateAcross = apart((
  cells: Float64Array,
  firstCols: Int32Array,
  weights: Float64Array,
  size: number,
  into: Float64Array,
): void => {
  for (let col = 0; col < into.length; col++) {
    const first = firstCols[col];
    let sum = first < 0 ? Number.NaN : 0;
    for (let i = 0; first >= 0 && i < size; i++) sum += weights[col * size + i] * cells[first + i];
    into[col] = sum;
  }
});

const addTimes = apart((into: Float64Array, values: Float64Array, weight: number): void => {
  for (let i = 0; i < into.length; i++) into[i] += weight * values[i];
});
