// Thinning by Jang and Chin's templates (1990), on 32 cells at a time.
import { ScratchGrid } from "../../engine/scratch_grid.ts";
import { bandsOf } from "../../grid/bands.ts";
import { nullOf } from "../../grid/cells.ts";
import type { IoContext } from "../../store/io_context.ts";
import { RasterReader, type RasterView } from "../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../store/raster/raster_writer.ts";
import { targetReader } from "./distance/outputs.ts";
import { modestShare } from "./scratch_list.ts";

/** An iteration has a pass for each side, in this order. */
const [NORTH, EAST, SOUTH, SIDES] = [0, 1, 2, 4];

/** Writes the cells that are left. Gives whether the last iteration found nothing more to remove. */
export async function writeThinned(
  context: IoContext,
  view: RasterView,
  iterations: number,
  writer: RasterWriter,
): Promise<boolean> {
  const { store, work } = context, { rows, cols } = view.grid, words = Math.ceil(cols / 32);
  const [reader, readTargets] = [new RasterReader(view, store.files), targetReader("values")];
  const layout = { bits: { type: Int32Array } };
  using scratch = new ScratchGrid(context, { rows, cols: words }, layout, modestShare(work));
  const { bits } = scratch.fields;
  await scratch.load(bits, (band) => {
    const [marks, packed] = [readTargets(reader, band), new Int32Array(band.rowCount * words)];
    for (let row = 0, i = 0; row < band.rowCount; row++) {
      for (let col = 0; col < cols; col++) packed[row * words + (col >> 5)] |= marks[i++] << col;
    }
    return packed;
  });

  /** Rows have an empty word at each end. */
  let [above, here, below] = [0, 1, 2].map(() => new Int32Array(words + 2));
  const kept = new Int32Array(words);
  const fetch = (firstRow: number, into: Int32Array): void => {
    if (firstRow < 0 || firstRow >= rows) into.fill(0);
    else scratch.getRows(bits, { firstRow, rowCount: 1 }, into.subarray(1));
  };
  /** The last pass that changed each row or one beside it. After a pass for each side, it is at rest. */
  const stirred = new Int32Array(rows).fill(-1);
  let lastChange = -1, pass = 0;
  for (; pass < SIDES * iterations && pass - lastChange <= SIDES; pass++) {
    for (let row = 0, held = -2; row < rows; row++) {
      if (pass - stirred[row] > SIDES) continue;
      if (held === row - 1) [above, here, below] = [here, below, above];
      else [above, here].forEach((into, i) => fetch(row - 1 + i, into));
      fetch((held = row) + 1, below);
      if (!peel(pass % SIDES, above, here, below, kept)) continue;
      scratch.setRows(bits, { firstRow: row, rowCount: 1 }, kept);
      stirred.fill(lastChange = pass, Math.max(0, row - 1), row + 2);
    }
    await work.checkpoint();
  }

  await work.each(bandsOf(view.grid), (band) => {
    const [cells, blank] = [reader.read(band), nullOf(view.type)];
    const packed = scratch.getRows(bits, band, new Int32Array(band.rowCount * words));
    for (let row = 0, i = 0; row < band.rowCount; row++) {
      for (let col = 0; col < cols; col++, i++) {
        if ((packed[row * words + (col >> 5)] >> col & 1) === 0) cells[i] = blank;
      }
    }
    writer.write(cells);
  });
  return pass - lastChange > SIDES;
}

/** Puts a row in `kept` without the cells that may go from one side. Gives whether any did. */
function peel(
  side: number,
  above: Int32Array,
  here: Int32Array,
  below: Int32Array,
  kept: Int32Array,
): boolean {
  let removed = 0;
  for (let i = 1; i <= kept.length; i++) {
    kept[i - 1] = here[i];
    if (here[i] === 0) continue;
    const n = above[i], s = below[i], w = westOf(here, i), e = eastOf(here, i);
    let loose;
    if (side === NORTH) loose = removable(n, s, w, westOf(above, i), e, eastOf(above, i));
    else if (side === EAST) loose = removable(e, w, n, eastOf(above, i), s, eastOf(below, i));
    else if (side === SOUTH) loose = removable(s, n, w, westOf(below, i), e, eastOf(below, i));
    else loose = removable(w, e, n, westOf(above, i), s, westOf(below, i));
    removed |= here[i] & loose;
    kept[i - 1] &= ~loose;
  }
  return removed !== 0;
}

/** Cells on a straight edge that faces the front, or at either of its corners. */
function removable(
  front: number,
  back: number,
  left: number,
  frontLeft: number,
  right: number,
  frontRight: number,
): number {
  return ~front & back & (left & (right | ~frontRight) | right & ~frontLeft);
}

function westOf(row: Int32Array, word: number): number {
  return row[word] << 1 | row[word - 1] >>> 31;
}

function eastOf(row: Int32Array, word: number): number {
  return row[word] >>> 1 | row[word + 1] << 31;
}
