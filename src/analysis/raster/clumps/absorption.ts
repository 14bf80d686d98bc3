// Merges small clumps into their neighbours.
import { SwardError } from "../../../base/errors.ts";
import type { Band } from "../../../grid/bands.ts";
import { MAX_CELL, NULL_CELL } from "../../../grid/cells.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { RasterReader } from "../../../store/raster/raster_reader.ts";
import { ScratchList } from "../scratch_list.ts";
import type { Clumps } from "./clumps.ts";
import { differenceOf, type Likeness } from "./runs.ts";

export interface AbsorptionRule {
  /** The size of a clump before any merging. One of infinite size is joined only as a last resort. */
  readonly sizeOf: (root: number) => number;
  readonly isSmall: (size: number) => boolean;
  readonly hasDiagonals: boolean;
  /** For some rows, how much two cells that touch draw their clumps together. */
  readonly pullIn: (rows: Band) => (cell: number, neighbor: number) => number;
  /** The pull of two contacts with the same clump. */
  readonly combine: (a: number, b: number) => number;
}

/** A small clump has a linked list of its contacts, which count from 1. */
const CLUMP = { size: { type: Float64Array }, first: { type: Int32Array } };
const CONTACT = {
  neighbor: { type: Int32Array },
  pull: { type: Float64Array },
  next: { type: Int32Array },
};

/**
 * In the order of their labels, each clump that is still small joins the neighbour that pulls most,
 * and so on while the result is small. One with no neighbour stays.
 */
export async function absorbSmallClumps(
  context: IoContext,
  clumps: Clumps,
  { sizeOf, isSmall, hasDiagonals, pullIn, combine }: AbsorptionRule,
): Promise<void> {
  const { rows, cols } = clumps.grid;
  using parts = new ScratchList(context, clumps.lastLabel + 1, CLUMP);
  using contacts = new ScratchList(context, Math.min(8 * rows * cols + 1, MAX_CELL), CONTACT);
  const [{ size, first }, { neighbor, pull, next }] = [parts.fields, contacts.fields];
  for (let label = 1; label <= clumps.lastLabel; label++) size[parts.at(label)] = sizeOf(label);

  let count = 0;
  /** `spare` is a contact that is free to be used again. */
  const touch = (root: number, other: number, strength: number, spare = 0): void => {
    const part = parts.at(root);
    if (!isSmall(size[part])) return;
    for (let contact = first[part], looked = 0; contact !== 0 && looked < 4; looked++) {
      const place = contacts.at(contact);
      if (neighbor[place] === other) return void (pull[place] = combine(pull[place], strength));
      contact = next[place];
    }
    if (!spare && ++count === contacts.capacity) {
      throw new SwardError("There are too many small clumps to merge. Use a smaller region.");
    }
    const place = contacts.at(spare || count);
    neighbor[place] = other;
    pull[place] = strength;
    next[place] = first[part];
    first[part] = spare || count;
  };

  // A band is held below the last row of the one before.
  let held = new Int32Array(0), lastRow = new Int32Array(0);
  await clumps.paint((root) => root, (roots, { firstRow, rowCount }) => {
    const extra = lastRow.length / cols, length = lastRow.length + roots.length;
    if (held.length < length) held = new Int32Array(length);
    held.set(lastRow);
    held.set(roots, lastRow.length);
    const pullOf = pullIn({ firstRow: firstRow - extra, rowCount: rowCount + extra });
    const meet = (cell: number, other: number): void => {
      if (held[cell] === held[other] || held[other] === NULL_CELL) return;
      const strength = pullOf(cell, other);
      touch(held[cell], held[other], strength);
      touch(held[other], held[cell], strength);
    };
    for (let cell = lastRow.length; cell < length;) {
      for (let col = 0; col < cols; col++, cell++) {
        if (held[cell] === NULL_CELL) continue;
        if (col > 0) meet(cell, cell - 1);
        if (cell < cols) continue;
        meet(cell, cell - cols);
        if (hasDiagonals && col > 0) meet(cell, cell - cols - 1);
        if (hasDiagonals && col < cols - 1) meet(cell, cell - cols + 1);
      }
    }
    lastRow = roots.slice(-cols);
  });

  for (let label = 1; label <= clumps.lastLabel; label++) {
    for (let root = label; first[parts.at(root)] !== 0 && isSmall(size[parts.at(root)]);) {
      const [pulls, spares] = [new Map<number, number>(), [] as number[]];
      for (let contact = first[parts.at(root)]; contact; contact = next[contacts.at(contact)]) {
        const other = clumps.rootOf(neighbor[contacts.at(contact)]);
        const [known, strength] = [pulls.get(other), pull[contacts.at(contact)]];
        if (other !== root) {
          pulls.set(other, known === undefined ? strength : combine(known, strength));
        }
        spares.push(contact);
      }
      first[parts.at(root)] = 0;
      let [best, most] = [0, -Infinity];
      for (const [other, total] of pulls) {
        const strength = size[parts.at(other)] === Infinity ? -Infinity : total;
        if (!best || strength > most || (strength === most && other < best)) {
          [best, most] = [other, strength];
        }
      }
      if (!best) break;
      const joined = size[parts.at(root)] + size[parts.at(best)];
      size[parts.at(best)] = joined;
      root = clumps.join(root, best);
      for (const [other, strength] of pulls) {
        if (other !== root) touch(root, other, strength, spares.pop());
      }
    }
    if (label % 4096 === 0) await context.work.checkpoint(label, clumps.lastLabel);
  }
}

/** Merges each clump of fewer than `minCells` with the one that has the most similar cell beside it. */
export async function absorbIntoSimilar(
  context: IoContext,
  clumps: Clumps,
  { hasDiagonals, spans }: Likeness,
  minCells: number,
): Promise<void> {
  using counts = new ScratchList(context, clumps.lastLabel + 1, { cells: { type: Float64Array } });
  const { cells } = counts.fields;
  await clumps.eachRun((root, _, start, end) => cells[counts.at(root)] += end - start);
  const readers = clumps.inputs.map((view) => new RasterReader(view, context.store.files));
  await absorbSmallClumps(context, clumps, {
    hasDiagonals,
    sizeOf: (root) => cells[counts.at(root)],
    isSmall: (size) => size < minCells,
    pullIn(rows) {
      const difference = differenceOf(readers.map((reader) => reader.readDoubles(rows)), spans);
      return (cell, neighbor) => -difference(cell, neighbor);
    },
    combine: Math.max,
  });
}
