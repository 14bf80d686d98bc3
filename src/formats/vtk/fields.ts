// The values at points or cells.
import type { OpenFiles } from "../../base/open_files.ts";
import { type DataArray, omittedGaps, type Producer, type VtkPlan } from "./scene.ts";
import { doubles, mapCells, surfaceHeights } from "./sources.ts";

/** Cells that could not be written as they are. */
export interface Replaced {
  infinite: number;
  badColors: number;
  /** Whether any cell was not null. */
  hasValues: boolean;
}

const HIDDEN_POINT = 2;
const HIDDEN_CELL = 32;

export function fieldProducer(
  plan: VtkPlan,
  field: DataArray,
  files: OpenFiles,
  replaced: Replaced,
): Producer {
  const readers = field.maps.map((map) => mapCells(plan, map, files));
  const heightsOf = omittedGaps(plan) && surfaceHeights(plan, files);
  const buffer = doubles();
  const isXml = plan.encoding === "xml";
  const standIn = field.kind === "scalars" || isXml ? plan.nullValue : 0;
  return (slab) => {
    const parts = readers.map((read) => read(slab));
    const values = parts.length === 1
      ? parts[0]
      : interleave(parts, buffer.take(parts.length * parts[0].length));
    replaced.hasValues ||= !values.every(Number.isNaN);
    if (field.kind === "colors") replaced.badColors += settleColors(values, plan);
    else if (!isXml) replaced.infinite += replaceNonFinite(values, standIn);
    else if (standIn === standIn) replaceNulls(values, field.kind === "scalars" ? standIn : 0);
    return heightsOf ? withoutGaps(values, heightsOf(slab).top) : values;
  };
}

/** VTK's marks for what it must not draw: places with no height, and the nulls of `field`. */
export function blankingProducer(
  plan: VtkPlan,
  field: DataArray | undefined,
  files: OpenFiles,
): Producer {
  const heightsOf = plan.gaps && surfaceHeights(plan, files);
  const cellsOf = field && mapCells(plan, field.maps[0], files);
  const hidden = plan.hasPointData ? HIDDEN_POINT : HIDDEN_CELL;
  const buffer = doubles();
  return (slab) => {
    const marks = buffer.take(slab.rowCount * plan.grid.cols).fill(0);
    for (const values of [heightsOf?.(slab).top, cellsOf?.(slab)]) {
      if (!values) continue;
      for (let i = 0; i < marks.length; i++) if (values[i] !== values[i]) marks[i] = hidden;
    }
    return marks;
  };
}

function interleave(parts: readonly Float64Array[], into: Float64Array): Float64Array {
  for (const [index, part] of parts.entries()) {
    for (let i = 0; i < part.length; i++) into[parts.length * i + index] = part[i];
  }
  return into;
}

/** Gives the number of infinite values. */
function replaceNonFinite(values: Float64Array, standIn: number): number {
  let infinite = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] - values[i] === 0) continue;
    if (values[i] === values[i]) infinite++;
    values[i] = standIn;
  }
  return infinite;
}

function replaceNulls(values: Float64Array, standIn: number): void {
  for (let i = 0; i < values.length; i++) if (values[i] !== values[i]) values[i] = standIn;
}

/** Makes fractions for text, or else bytes. Gives the number of bad values, which become NaN. */
function settleColors(values: Float64Array, { encoding, isVolume }: VtkPlan): number {
  replaceNulls(values, 0);
  let bad = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 0 || values[i] > 255) {
      bad++;
      if (isVolume) values[i] = NaN;
      else values.fill(NaN, i - i % 3, i - i % 3 + 3);
    } else values[i] = encoding === "ascii" ? values[i] / 255 : Math.round(values[i]);
  }
  return bad;
}

function withoutGaps(values: Float64Array, heights: Float64Array): Float64Array {
  const width = values.length / heights.length;
  let at = 0;
  for (let i = 0; i < heights.length; i++) {
    if (heights[i] !== heights[i]) continue;
    for (let part = 0; part < width; part++) values[at++] = values[width * i + part];
  }
  return values.subarray(0, at);
}
