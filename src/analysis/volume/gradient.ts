// The partial derivatives of a volume, by differences of the second order.
import { defineBandKernel } from "../../engine/band_driver.ts";
import { ewResolution, nsResolution, tbResolution } from "../../grid/region.ts";

/** At an edge the difference is one-sided, and looks two cells in. */
export const GRADIENT_HALO = 2;

/** The outputs are along x, y and z. Gives how many were set to 0 for want of a neighbour. */
export const gradientBands = defineBandKernel(
  import.meta.url,
  "gradientBands",
  (_: undefined, { volume }) => (band) => {
    const grid = volume!, cells = band.readDoubles(0), { cols, rowCount, firstRow, depth } = band;
    const axes = [
      { step: 1, count: cols, spacing: ewResolution(grid) },
      { step: band.rowStride, count: grid.rows, spacing: -nsResolution(grid) },
      { step: band.depthStride, count: grid.depths, spacing: tbResolution(grid) },
    ];
    let zeroed = 0;
    for (let axis = 0; axis < axes.length; axis++) {
      const { step, count, spacing } = axes[axis], output = band.output(axis);
      for (let row = 0; row < rowCount && count > 1; row++) {
        for (let col = 0, at = band.indexOf(row, 0); col < cols; col++, at++) {
          if (cells[at] !== cells[at]) continue;
          const place = axis === 0 ? col : axis === 1 ? firstRow + row : depth;
          const slope = difference(cells, at, step, place, count) / spacing;
          if (slope !== slope) zeroed++;
          output[row * cols + col] = slope === slope ? slope + 0 : 0;
        }
      }
    }
    return zeroed;
  },
);

/** The change over one cell, at the `place`th of `count` cells that are `step` apart. */
function difference(
  cells: Float64Array,
  at: number,
  step: number,
  place: number,
  count: number,
): number {
  if (place > 0 && place < count - 1) return (cells[at + step] - cells[at - step]) / 2;
  const sign = place === 0 ? 1 : -1, next = cells[at + sign * step];
  if (count === 2) return sign * (next - cells[at]);
  return sign * (-3 * cells[at] + 4 * next - cells[at + 2 * sign * step]) / 2;
}
