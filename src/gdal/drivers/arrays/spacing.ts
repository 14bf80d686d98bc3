// Only evenly spaced coordinates make a raster.
import { formatGeneral } from "../../../base/numbers.ts";
import { Unreadable } from "../../archives/bytes.ts";
import { type Arrays, numberAttribute, related, textAttribute, type Variable } from "./variable.ts";

/** In cells: how far from its place a value may be put unremarked, and how far at all. */
const [UNREMARKED_SLIP, MAX_SLIP] = [0.01, 0.25];
export const WAYS_FORWARD =
  "Resample it first, as with gdalwarp -geoloc or cdo remapbil. To take it by " +
  "row and column: r.in.gdal -o gdal_doo=GEOREF_SOURCES=NONE";

function valuesOf(coordinate: Variable): Float64Array {
  const [scale = 1] = numberAttribute(coordinate, "scale_factor");
  const [offset = 0] = numberAttribute(coordinate, "add_offset");
  return Float64Array.from(coordinate.read([0], coordinate.shape), (it) => it * scale + offset);
}

export function endsOf(coordinate: Variable): [first: number, last: number] {
  const values = valuesOf(coordinate);
  return [values[0], values.at(-1)!];
}

export function spacingOf(
  arrays: Arrays,
  coordinate: Variable,
  isLongitude: boolean,
  statedStep: number | undefined,
  warnings: string[],
): { first: number; last: number; step: number } {
  const { name, type } = coordinate;
  const values = valuesOf(coordinate);
  // A float that was meant as 0.1 is taken as that.
  for (const end of type === "Float32" ? [0, values.length - 1] : []) {
    const short = Number(values[end].toPrecision(7));
    if (Math.fround(short) === values[end]) values[end] = short;
  }
  for (let i = 1; isLongitude && values.length > 2 && i < values.length; i++) {
    values[i] -= 360 * Math.round((values[i] - values[i - 1]) / 360);
  }
  const [first, last] = [values[0], values.at(-1)!];
  if (values.length === 1) {
    const bounds = related(arrays, coordinate, textAttribute(coordinate, "bounds") ?? "");
    const [low, high] = bounds?.shape.join() === "1,2" ? bounds.read([0, 0], [1, 2]) : [];
    const step = statedStep ?? high - low;
    if (step) return { first, last, step };
    throw new Unreadable(`"${name}" has one value, which gives no cell size. ${WAYS_FORWARD}`);
  }
  const step = (last - first) / (values.length - 1);
  const slip = values.reduce((max, it, i) => Math.max(max, Math.abs((it - first) / step - i)), 0);
  const amount = `up to ${formatGeneral(slip, 2)} cells from their places`;
  if (!(slip <= MAX_SLIP)) {
    const effect = Number.isFinite(slip) ? `, and a grid would put values ${amount}` : "";
    throw new Unreadable(`"${name}" is not evenly spaced${effect}. ${WAYS_FORWARD}`);
  }
  if (slip > UNREMARKED_SLIP) {
    warnings.push(`has an uneven "${name}", so values are put ${amount}.`);
  }
  return { first, last, step };
}
