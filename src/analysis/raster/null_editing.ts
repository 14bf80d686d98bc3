// Turns values into null, and null into a value.
import { inRanges, parseRanges, type ValueRange } from "../../base/ranges.ts";
import { defineBandKernel } from "../../engine/band_driver.ts";
import { type Cells, type CellType, nullMarkOf } from "../../grid/cells.ts";

export interface NullEdit {
  /** The values that become null. */
  readonly ranges: readonly ValueRange[];
  /** What the null cells become. */
  readonly fill?: number;
  /** Whether that includes the cells that `ranges` has just made null. */
  readonly fillsNew?: boolean;
}

/** Reads `setnull=`. NaN is allowed in it, and is null already. */
export function nullRanges(list: readonly string[] = [], type: CellType): ValueRange[] {
  const items = list.filter((item) => !/^-?nan$/i.test(item));
  const ranges = items.length ? parseRanges(items, "setnull") : [];
  // No float equals -9999.9, so a single value stands for the float that is nearest to it.
  return ranges.map(([low, high]) =>
    type === "FCELL" && low === high ? [Math.fround(low), Math.fround(low)] : [low, high]
  );
}

/** The warning for an edit that the user asked for and that changed no cell. */
export function noCellMatched(
  name: string,
  options: { setnull?: readonly string[]; null?: number },
): string {
  const sought = [
    ...options.setnull ? [`in setnull=${options.setnull.join()}`] : [],
    ...options.null === undefined ? [] : ["null"],
  ];
  return `No cell of "${name}" is ${sought.join(" or ")}, so none was changed.`;
}

/** Edits in place, and counts the cells that the edit applies to. */
function editNulls(cells: Cells, edit: NullEdit): number {
  const nullValue = nullMarkOf(cells);
  const { ranges, fill = nullValue } = edit;
  const matched = edit.fillsNew ? fill : nullValue;
  let nulls = 0, listed = 0;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    if (value !== value || value === nullValue) {
      cells[i] = fill;
      nulls++;
    } else if (inRanges(ranges, value)) {
      cells[i] = matched;
      listed++;
    }
  }
  return listed + (edit.fill === undefined ? 0 : nulls);
}

export const editBands = defineBandKernel(
  import.meta.url,
  "editBands",
  (edit: NullEdit) => (band) => {
    const cells = band.read(0), count = editNulls(cells, edit);
    band.write(0, cells);
    return count;
  },
);

/** Makes a 3D mask that hides the cells in some ranges, and says whether there are any. */
export const maskBands = defineBandKernel(
  import.meta.url,
  "maskBands",
  (hidden: readonly ValueRange[]) => (band) => {
    const values = band.read(0), mask = band.output(0);
    for (let i = 0; i < mask.length; i++) mask[i] = inRanges(hidden, values[i]) ? Number.NaN : 0;
    return mask.includes(NaN);
  },
);
