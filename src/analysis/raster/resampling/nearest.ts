// A map's cells as the region sees them, and the labels that they still have.
import { defineBandKernel } from "../../../engine/band_driver.ts";
import { nullMarkOf } from "../../../grid/cells.ts";
import { type Interval, intervalLookup } from "../../../grid/intervals.ts";

/** Copies the input, and gives the indexes of the intervals that its values are in. */
export const nearestBands = defineBandKernel(
  import.meta.url,
  "nearestBands",
  (intervals: readonly Interval[]) => {
    const intervalAt = intervalLookup(
      intervals.map(({ low, high }, index) => ({ low, high, index })),
    );
    return (band) => {
      const cells = band.read(0), nullMark = nullMarkOf(cells), used = new Set<number>();
      for (let i = 0, last = NaN; intervals.length > 0 && i < cells.length; i++) {
        const value = cells[i];
        if (value === last || value !== value || value === nullMark) continue;
        const interval = intervalAt(last = value);
        if (interval) used.add(interval.index);
      }
      band.write(0, cells);
      return Int32Array.from(used);
    };
  },
);
