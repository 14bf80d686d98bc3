// Which of a variable's values are no data, by the CF conventions.
import { NUMBER_ARRAYS, type Numbers, type NumberType } from "../driver.ts";
import { numberAttribute, textAttribute, type Variable } from "./variable.ts";

export interface Values {
  readonly type: NumberType;
  readonly noData?: number;
  /** Gives `noData` to all values that are missing or not valid. It may change `stored`. */
  clean(stored: Numbers): Numbers;
}

const UNSIGNED: Partial<Record<NumberType, NumberType>> = {
  Int8: "Byte",
  Int16: "UInt16",
  Int32: "UInt32",
};

export function valuesOf(variable: Variable, honoursRange: boolean): Values {
  const own = variable.type!, numbers = (key: string) => numberAttribute(variable, key);
  // netCDF 3 has no unsigned types.
  const isUnsigned = textAttribute(variable, "_Unsigned")?.toLowerCase() === "true" ||
    (own === "Int8" && numbers("valid_range").join() === "0,255");
  const type = isUnsigned && UNSIGNED[own] || own, isFloat = type.startsWith("Float");
  const span = 2 ** (8 * NUMBER_ARRAYS[type].BYTES_PER_ELEMENT);
  const asStored = (value: number) =>
    type === "Float32" ? Math.fround(value) : type !== own && value < 0 ? value + span : value;
  const lowest = isFloat ? -Infinity : type.startsWith("Int") ? -span / 2 : 0;
  const highest = isFloat ? Infinity : lowest + span - 1;

  const stated = [...numbers("_FillValue"), ...numbers("missing_value")];
  const fills = stated.length || variable.fill === undefined || type !== own ? [] : [variable.fill];
  // What was never written has the format's own fill value, whatever `missing_value` is.
  const unwritten = numbers("_FillValue").length || type !== own ? [] : variable.fill ?? [];
  const marks = [...new Set([stated, fills, unwritten].flat().map(asStored))]
    .filter((mark) => isFloat || (Number.isInteger(mark) && mark >= lowest && mark <= highest));
  const [min, max] = honoursRange ? validRange(variable, asStored) : [-Infinity, Infinity];
  const spare = isFloat ? Number.NaN : min > lowest ? lowest : max < highest ? highest : undefined;
  const noData = marks[0] ?? spare, others = marks.slice(1);
  const isLimited = min > lowest || max < highest;
  return {
    type,
    noData,
    clean(stored) {
      const values = type === own ? stored : new NUMBER_ARRAYS[type](stored);
      for (let i = 0; isLimited && i < values.length; i++) {
        if (values[i] < min || values[i] > max) values[i] = noData;
      }
      for (const mark of others) {
        for (let i = 0; i < values.length; i++) if (values[i] === mark) values[i] = noData;
      }
      return values;
    },
  };
}

function validRange(variable: Variable, asStored: (value: number) => number): [number, number] {
  const numbers = (key: string) => numberAttribute(variable, key);
  const [low = numbers("valid_min")[0], high = numbers("valid_max")[0]] = numbers("valid_range");
  const [scale = 1] = numbers("scale_factor"), [offset = 0] = numbers("add_offset");
  // Limits of packed integers that are given as floats are meant for the unpacked values.
  const isUnpacked = !variable.type!.startsWith("Float") && (scale !== 1 || offset !== 0) &&
    (![low ?? 0, high ?? 0].every(Number.isInteger) ||
      ["valid_range", "valid_min", "valid_max"].map((key) => variable.attributes[key])
        .some((it) => it instanceof Float32Array || it instanceof Float64Array));
  const limits = [low ?? -Infinity, high ?? Infinity]
    .map((limit) => isUnpacked ? Math.round((limit - offset) / scale) : limit)
    .map((limit) => isUnpacked || !Number.isFinite(limit) ? limit : asStored(limit));
  const [min, max] = isUnpacked && scale < 0 ? limits.toReversed() : limits;
  return min <= max ? [min, max] : [-Infinity, Infinity];
}
