// What netCDF, HDF5 and Zarr have in common: named arrays, with dimensions and attributes.
import { swapBytes } from "../../../base/streams.ts";
import { NUMBER_ARRAYS, type Numbers, type NumberType } from "../driver.ts";

export type Attributes = Readonly<Record<string, string | Numbers | readonly number[] | undefined>>;

export interface Variable {
  /** Its path, as `group/rain`. */
  readonly name: string;
  readonly shape: readonly number[];
  /** The names of the variables that would hold the coordinates; empty where there is none. */
  readonly dimensions: readonly string[];
  /** Undefined for text and records. */
  readonly type?: NumberType;
  readonly attributes: Attributes;
  /** The shape of what is decoded as one. */
  readonly chunk: readonly number[];
  /** What the format itself takes for no data, if no attribute says. */
  readonly fill?: number;
  /** A box of values, with the last index running fastest. */
  read(start: readonly number[], count: readonly number[]): Numbers;
}

export interface Arrays {
  readonly format: "netCDF" | "HDF5" | "Zarr";
  readonly variables: readonly Variable[];
  /** The variable that the file's name alone picks. */
  readonly chosen?: string;
}

/** How numbers are stored. `kind` is NumPy's letter. */
export interface Encoding {
  readonly kind: "i" | "u" | "f";
  readonly bytes: number;
  readonly isBigEndian: boolean;
}

/** What netCDF leaves where nothing was written. Bytes have no value to spare. */
export const NETCDF_FILLS: Partial<Record<NumberType, number>> = {
  Int16: -32767,
  UInt16: 65535,
  Int32: -2147483647,
  UInt32: 4294967295,
  Int64: -(2 ** 63),
  UInt64: 2 ** 64,
  Float32: 9.969209968386869e36,
  Float64: 9.969209968386869e36,
};

export function typeOf({ kind, bytes }: Encoding): NumberType | undefined {
  if (kind === "f" && bytes === 2) return "Float32";
  const name = `${{ i: "Int", u: "UInt", f: "Float" }[kind]}${8 * bytes}`.replace("UInt8", "Byte");
  return Object.hasOwn(NUMBER_ARRAYS, name) ? name as NumberType : undefined;
}

/** The bytes may be changed, and shared with the result. */
export function numbersOf(stored: Uint8Array, encoding: Encoding): Numbers {
  const { kind, bytes, isBigEndian } = encoding;
  if (stored.byteOffset % bytes) stored = new Uint8Array(stored);
  if (isBigEndian) swapBytes(stored, bytes);
  const view = [stored.buffer as ArrayBuffer, stored.byteOffset, stored.length / bytes] as const;
  if (kind === "f" && bytes === 2) return new Float32Array(new Float16Array(...view));
  if (kind === "f" || bytes < 8) return new NUMBER_ARRAYS[typeOf(encoding)!](...view);
  const wide = new (kind === "i" ? BigInt64Array : BigUint64Array)(...view);
  return new Float64Array(wide.length).map((_, i) => Number(wide[i]));
}

export function textAttribute({ attributes }: Variable, name: string): string | undefined {
  const value = attributes[name];
  return typeof value === "string" ? value.trim() : undefined;
}

/** Some writers give numbers as text. */
export function numberAttribute({ attributes }: Variable, name: string): number[] {
  const value = attributes[name] ?? [];
  if (typeof value !== "string") return Array.from(value);
  const words = value.split(/[\s,]+/).filter(Boolean);
  return words.every((it) => it === "NaN" || !Number.isNaN(Number(it))) ? words.map(Number) : [];
}

/** The variable that `from` means by a name: in its own group, or the nearest above. */
export function related({ variables }: Arrays, from: Variable, name: string): Variable | undefined {
  for (const groups = from.name.split("/"); groups.pop() !== undefined;) {
    const path = name.startsWith("/") ? name.slice(1) : [...groups, name].join("/");
    const found = variables.find((it) => it.name === path);
    if (found) return found;
  }
}

export function product(numbers: readonly number[]): number {
  return numbers.reduce((result, number) => result * number, 1);
}

/** How far apart the neighbours along each dimension are, when the last runs fastest. */
export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

export function offsetOf(index: readonly number[], strides: readonly number[]): number {
  return index.reduce((sum, at, axis) => sum + at * strides[axis], 0);
}

/** Each index into a box of this shape, in order. The same array is given every time. */
export function* indicesOf(shape: readonly number[]): Generator<readonly number[]> {
  const index = shape.map(() => 0);
  for (let left = product(shape); left > 0; left--) {
    yield index;
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) {
      index[axis] = 0;
    }
  }
}

export interface Box {
  readonly values: Numbers;
  readonly first: number;
  readonly strides: readonly number[];
}

export function copyBox(from: Box, to: Box, shape: readonly number[]): void {
  const [length, step, toStep] = [shape, from.strides, to.strides].map((it) => it.at(-1)!);
  const [source, target] = [from.values, to.values];
  for (const index of indicesOf(shape.slice(0, -1))) {
    const at = from.first + offsetOf(index, from.strides);
    const into = to.first + offsetOf(index, to.strides);
    if (step === 1 && toStep === 1) target.set(source.subarray(at, at + length), into);
    else for (let i = 0; i < length; i++) target[into + i * toStep] = source[at + i * step];
  }
}
