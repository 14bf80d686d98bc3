// Files keep their no-data value as text, often with too few digits to be the pixels' own value.
import type { CellType } from "../../grid/cells.ts";

const MAX_FLOAT32 = 3.4028234663852886e38;
/** The ends of the types and netCDF's fill value. No measurement comes near them. */
const USUAL_MARKS = [MAX_FLOAT32, Number.MAX_VALUE, 9.969209968386869e36];
/** Such as from 3.4028234e38 to 3.4e38. */
const MAX_ROUNDING = 1e-3;

/** The lowest and the highest pixel that a tag stands for. */
export function noDataSpan(tag: number | undefined, type: CellType): [low?: number, high?: number] {
  if (tag === undefined || Number.isNaN(tag)) return [];
  const size = Math.abs(tag), single = Math.fround(tag);
  if (type === "CELL") {
    // C's %g gives six digits, as in -2.14748e+09.
    const end = [-(2 ** 31), 2 ** 31 - 1, 2 ** 32 - 1].find((it) =>
      Number(it.toPrecision(6)) === tag
    );
    return [end ?? tag, end ?? tag];
  }
  const mark = USUAL_MARKS.find((it) =>
    Math.abs(Math.min(size, Number.MAX_VALUE) / it - 1) < MAX_ROUNDING
  );
  if (mark) {
    // Floats may have been given the end of the doubles, and stop at their own.
    const ends = type === "FCELL"
      ? [Math.fround(size), Math.min(mark, MAX_FLOAT32)]
      : [size, mark, Math.fround(size) < Infinity ? Math.fround(size) : size];
    const signed = (size === Infinity && type === "FCELL" ? [size] : ends).map((it) =>
      it * Math.sign(tag)
    );
    return [Math.min(...signed), Math.max(...signed)];
  }
  return type === "FCELL" ? [single, single] : [tag, tag];
}
