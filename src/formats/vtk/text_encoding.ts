// Numbers as the lines of GRASS's ASCII files, down to their trailing spaces.
import type { DecimalWriter } from "../decimal_writer.ts";
import type { Plan, Section } from "./scene.ts";

const SPACE = 0x20;
const NEWLINE = 0x0a;

export function writeText(
  out: DecimalWriter,
  values: Float64Array,
  plan: Plan,
  section: Section,
): void {
  out.reserve(values.length);
  if (section.content === "points") writePoints(out, values);
  else if (section.content === "cells") writeCells(out, values, plan.layout !== "boxes");
  else if (section.content !== "field") writeTypes(out, values);
  else writeValues(out, values, section.field.kind === "scalars" ? plan.grid.cols : 3);
}

function writeValues(out: DecimalWriter, values: Float64Array, perLine: number): void {
  for (let i = 0; i < values.length;) {
    for (const end = i + perLine; i < end; i++) {
      if (values[i] === values[i]) out.fixed(values[i]);
      else out.whole(0);
      out.byte(SPACE);
    }
    out.byte(NEWLINE);
  }
}

/** Coordinates recur, so the last two of each axis are copied and not formatted again. */
function writePoints(out: DecimalWriter, points: Float64Array): void {
  const known = new Float64Array(6).fill(NaN);
  const [starts, lengths, older] = [new Int32Array(6), new Int32Array(6), Int32Array.of(0, 2, 4)];
  for (let i = 0; i < points.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[i + axis];
      let slot = known[2 * axis] === value ? 2 * axis : 2 * axis + 1;
      // 0 equals -0, which has another text.
      if (known[slot] === value && value !== 0) out.repeat(starts[slot], lengths[slot]);
      else {
        slot = older[axis];
        known[slot] = value;
        starts[slot] = out.length;
        out.fixed(value);
        lengths[slot] = out.length - starts[slot];
      }
      older[axis] = slot ^ 1;
      out.byte(axis < 2 ? SPACE : NEWLINE);
    }
  }
}

function writeCells(out: DecimalWriter, cells: Float64Array, endsInSpace: boolean): void {
  for (let i = 0; i < cells.length;) {
    for (const end = i + 1 + (cells[i] | 0); i < end; i++) {
      out.whole(cells[i]);
      out.byte(SPACE);
    }
    if (!endsInSpace) out.length--;
    out.byte(NEWLINE);
  }
}

function writeTypes(out: DecimalWriter, types: Float64Array): void {
  for (let i = 0; i < types.length; i++) {
    out.whole(types[i]);
    out.byte(NEWLINE);
  }
}
