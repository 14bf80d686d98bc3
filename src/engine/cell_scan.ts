// Feeds the cells of maps to the main thread in reading order. Other threads only decode, so a sum
// is added up in the same order, and has GRASS's last digit, whatever their number.
import type { Cells } from "../grid/cells.ts";
import type { Work } from "../parallel/work.ts";
import type { Scan } from "../stats/scan.ts";
import type { View } from "./band_cells.ts";
import { defineBandKernel, runBands } from "./band_driver.ts";

/** A result that has been used up. On the main thread it is filled again, which saves allocating. */
interface Spare {
  copies?: Cells[];
}

/** Gives a band of the first input, and of the second as integers. */
export const copyBands = defineBandKernel(
  import.meta.url,
  "copyBands",
  (spare: Spare, { inputs }) => (band) => {
    const { copies = [] } = spare;
    spare.copies = undefined;
    return inputs.map((_, i) => {
      const cells = i === 0 ? band.read(i) : band.readIntegers(i);
      if (copies[i]?.length !== cells.length) return cells.slice();
      copies[i].set(cells);
      return copies[i];
    });
  },
);

/** Rasters or volumes, one after another. `zones` is on the same grid. */
export function scanOf(work: Work, maps: readonly View[], zones?: View): Scan {
  return async (visit) => {
    for (const view of maps) {
      const spare: Spare = {};
      await runBands(work, {
        ..."header" in view ? { volume: view.grid } : { grid: view.grid },
        kernel: copyBands,
        settings: spare,
        inputs: zones ? [view, zones] : [view],
        cost: 1,
        reduce(copies) {
          visit(copies[0], copies[1] as Int32Array | undefined);
          spare.copies = copies;
        },
      });
    }
  };
}
