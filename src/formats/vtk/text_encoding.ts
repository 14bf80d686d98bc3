// Numbers as the lines of GRASS's ASCII files, down to their trailing spaces.
import type { Slab } from "../../grid/bands.ts";
import { DecimalWriter, Spellings } from "../decimal_writer.ts";
import { axesOf } from "./points.ts";
import type { Plan, Section } from "./scene.ts";

const SPACE = 0x20;
const NEWLINE = 0x0a;

export class AsciiEncoder {
  readonly #out: DecimalWriter;
  /** Coordinates recur, so each is formatted once and then copied. */
  #axes?: { xs: Spellings; ys: Spellings };

  constructor(private readonly plan: Plan) {
    this.#out = new DecimalWriter(plan.decimals);
  }

  encode(values: Float64Array, section: Section, { firstRow }: Slab): Uint8Array {
    const { layout, grid: { cols } } = this.plan;
    const out = this.#out;
    out.reserve(values.length);
    if (section.content === "points") this.#writePoints(values, firstRow);
    else if (section.content === "cells") writeCells(out, values, layout !== "boxes");
    else if (section.content !== "field") writeTypes(out, values);
    else {
      const perLine = section.field.kind === "scalars" ? cols : 3;
      for (let at = 0; at < values.length; at += perLine) writeLine(out, values, at, at + perLine);
    }
    return out.take();
  }

  #writePoints(points: Float64Array, firstRow: number): void {
    const { layout, decimals, grid: { cols } } = this.plan;
    if (!this.#axes) {
      const { xs, ys } = axesOf(this.plan);
      this.#axes = { xs: new Spellings(xs, decimals), ys: new Spellings(ys, decimals) };
    }
    const { xs, ys } = this.#axes;
    const [perRow, write] = layout === "boxes" ? [24 * cols, writeBoxes] : [3 * cols, writeCentres];
    for (let at = 0, row = firstRow; at < points.length; at += perRow, row++) {
      write(this.#out, points.subarray(at, at + perRow), xs, ys, row);
    }
  }
}

function writeLine(out: DecimalWriter, values: Float64Array, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    if (values[i] === values[i]) out.fixedAt(values, i);
    else out.whole(0);
    out.byte(SPACE);
  }
  out.byte(NEWLINE);
}

function writeCentres(
  out: DecimalWriter,
  points: Float64Array,
  xs: Spellings,
  ys: Spellings,
  row: number,
): void {
  for (let col = 0; 3 * col < points.length; col++) {
    out.spelled(xs, col);
    out.spelled(ys, row);
    out.fixedAt(points, 3 * col + 2);
    out.byte(NEWLINE);
  }
}

/** The corners are in the order of `boxCorners`, and each four have one height. */
function writeBoxes(
  out: DecimalWriter,
  points: Float64Array,
  xs: Spellings,
  ys: Spellings,
  row: number,
): void {
  for (let face = 0; 12 * face < points.length; face++) {
    let start = 0, length = 0;
    for (let corner = 0; corner < 4; corner++) {
      out.spelled(xs, (face & ~1) + (corner + 1 >> 1 & 1));
      out.spelled(ys, 2 * row + (corner >> 1));
      if (corner > 0) out.repeat(start, length);
      else {
        start = out.length;
        out.fixedAt(points, 12 * face + 2);
        length = out.length - start;
      }
      out.byte(NEWLINE);
    }
  }
}

function writeCells(out: DecimalWriter, cells: Float64Array, endsInSpace: boolean): void {
  for (let i = 0; i < cells.length;) {
    const end = i + 1 + (cells[i] | 0);
    out.wholes(cells, i, end);
    if (!endsInSpace) out.length--;
    out.byte(NEWLINE);
    i = end;
  }
}

function writeTypes(out: DecimalWriter, types: Float64Array): void {
  for (let i = 0; i < types.length; i++) {
    out.whole(types[i] | 0);
    out.byte(NEWLINE);
  }
}
