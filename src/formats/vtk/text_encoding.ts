// Numbers as the lines of GRASS's ASCII files, down to their trailing spaces.
import type { Slab } from "../../grid/bands.ts";
import { DecimalWriter, putCopy, putWhole } from "../text/decimal_writer.ts";
import { axesOf } from "./points.ts";
import type { VtkPlan, VtkSection } from "./scene.ts";

const SPACE = 0x20;
const NEWLINE = 0x0a;
/** GRASS writes a colour that is out of range as a bare 0. */
const BAD_COLOR = Uint8Array.of(0x30, SPACE);

/** Numbers that are formatted once, each with a space after it, and then copied. */
class Spellings {
  readonly text: DecimalWriter;
  readonly starts: Int32Array;
  longest = 0;

  constructor(count: number, decimals: number) {
    this.text = new DecimalWriter(decimals);
    this.starts = new Int32Array(count + 1);
  }

  spell(values: Float64Array): this {
    const { text, starts } = this;
    text.length = 0;
    text.reserve(values.length);
    text.fixedRun(values, 0, values.length, starts);
    let longest = 0;
    for (let i = 0; i < values.length; i++) longest = Math.max(longest, starts[i + 1] - starts[i]);
    this.longest = longest;
    return this;
  }
}

export class AsciiEncoder {
  readonly #out: DecimalWriter;
  #points?: PointWriter;

  constructor(private readonly plan: VtkPlan) {
    this.#out = new DecimalWriter(plan.decimals);
  }

  encode(values: Float64Array, section: VtkSection, { firstRow }: Slab): Uint8Array {
    const { layout, grid: { cols } } = this.plan;
    const out = this.#out;
    out.reserve(values.length);
    if (section.content === "points") {
      (this.#points ??= new PointWriter(this.plan)).write(out, values, firstRow);
    } else if (section.content === "cells") {
      for (let at = 0; at < values.length;) at = writeCells(out, values, at, layout !== "boxes");
    } else if (section.content !== "field") writeTypes(out, values);
    else if (section.field.kind === "colors") writeColors(out, values);
    else {
      const perLine = section.field.kind === "scalars" ? cols : 3;
      for (let at = 0; at < values.length; at += perLine) {
        out.fixedRun(values, at, at + perLine);
        out.byte(NEWLINE);
      }
    }
    return out.take();
  }
}

/** Takes only the heights from the points. Their x and y recur, and come from `axesOf`. */
class PointWriter {
  readonly #xs: Spellings;
  readonly #ys: Spellings;
  readonly #zs: Spellings;
  readonly #heights: Float64Array;
  readonly #isBoxes: boolean;

  constructor(plan: VtkPlan) {
    const { xs, ys } = axesOf(plan);
    this.#xs = new Spellings(xs.length, plan.decimals).spell(xs);
    this.#ys = new Spellings(ys.length, plan.decimals).spell(ys);
    // A column of boxes has two sides, and two faces that each have one height.
    this.#zs = new Spellings(xs.length, plan.decimals);
    this.#heights = new Float64Array(xs.length);
    this.#isBoxes = plan.layout === "boxes";
  }

  write(out: DecimalWriter, points: Float64Array, firstRow: number): void {
    const heights = this.#heights, step = this.#isBoxes ? 12 : 3;
    for (let at = 0, row = firstRow; at < points.length; row++) {
      for (let i = 0; i < heights.length; i++, at += step) heights[i] = points[at + 2];
      const longest = this.#xs.longest + this.#ys.longest + this.#zs.spell(heights).longest;
      out.reserveBytes(heights.length * step / 3 * longest);
      this.#writeRow(out, row);
    }
  }

  #writeRow(out: DecimalWriter, row: number): void {
    const { text: { view: xText }, starts: xs } = this.#xs;
    const { text: { view: yText }, starts: ys } = this.#ys;
    const { text: { view: zText }, starts: zs } = this.#zs;
    const { view } = out, isBoxes = this.#isBoxes;
    let at = out.length;
    for (let i = 0, count = this.#heights.length * (isBoxes ? 4 : 1); i < count; i++) {
      // The corners of boxes are in the order of `boxCorners`.
      const x = isBoxes ? (i >> 3 << 1) + (i + 1 >> 1 & 1) : i;
      const y = isBoxes ? 2 * row + (i >> 1 & 1) : row;
      const z = isBoxes ? i >> 2 : i;
      at = putCopy(view, at, xText, xs[x], xs[x + 1]);
      at = putCopy(view, at, yText, ys[y], ys[y + 1]);
      at = putCopy(view, at, zText, zs[z], zs[z + 1]);
      view.setUint8(at - 1, NEWLINE);
    }
    out.length = at;
  }
}

function writeColors(out: DecimalWriter, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] === values[i]) out.fixedRun(values, i, i + 1);
    else out.text(BAD_COLOR);
    if (i % 3 === 2) out.byte(NEWLINE);
  }
}

/** Writes some of the cells, and gives where the rest start. V8 optimises short calls sooner. */
function writeCells(
  out: DecimalWriter,
  cells: Float64Array,
  i: number,
  endsInSpace: boolean,
): number {
  const { view } = out;
  let at = out.length;
  for (const stop = Math.min(cells.length, i + 4096); i < stop;) {
    for (const end = i + 1 + (cells[i] | 0); i < end; i++) {
      at = putWhole(view, at, cells[i] | 0);
      view.setUint8(at++, SPACE);
    }
    if (!endsInSpace) at--;
    view.setUint8(at++, NEWLINE);
  }
  out.length = at;
  return i;
}

function writeTypes(out: DecimalWriter, types: Float64Array): void {
  for (let i = 0; i < types.length; i++) {
    out.length = putWhole(out.view, out.length, types[i] | 0);
    out.byte(NEWLINE);
  }
}
