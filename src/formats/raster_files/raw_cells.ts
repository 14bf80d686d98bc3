// Cells as a bare array of binary numbers, which is how NumPy scripts pass rasters.
import { SwardError } from "../../base/errors.ts";
import { bytesOf, swapBytes } from "../../base/streams.ts";

export const BYTE_COUNTS = ["1", "2", "4", "8"] as const;
export const BYTE_ORDERS = ["big", "little", "native", "swap"] as const;

export interface RawLayout {
  readonly kind: "signed" | "unsigned" | "real";
  readonly bytes: number;
  readonly isBigEndian: boolean;
}

/** Deno runs only on little-endian machines, so those are `native`. */
export function rawLayout(
  kind: RawLayout["kind"],
  bytes: number,
  order: typeof BYTE_ORDERS[number],
): RawLayout {
  if (kind === "real" && bytes < 4) throw new SwardError(`Reals take 4 or 8 bytes, not ${bytes}.`);
  return { kind, bytes, isBigEndian: order === "big" || order === "swap" };
}

/** Integers lose their fraction. One that fits neither as signed nor as unsigned is counted. */
export function encodeRaw(
  values: Float64Array,
  layout: RawLayout,
): { bytes: Uint8Array; overflows: number } {
  const { kind, bytes } = layout;
  if (kind === "real") {
    const reals = bytes === 4 ? new Float32Array(values) : values.slice();
    return { bytes: ordered(bytesOf(reals), layout), overflows: 0 };
  }
  const limit = 2 ** (8 * bytes);
  let overflows = 0;
  for (const value of values) if (!(value > -limit / 2 - 1 && value < limit)) overflows++;
  const integers = bytes === 8
    ? BigInt64Array.from(values, (it) => Number.isFinite(it) ? BigInt(Math.trunc(it)) : 0n)
    : new (bytes === 1 ? Int8Array : bytes === 2 ? Int16Array : Int32Array)(values);
  return { bytes: ordered(bytesOf(integers), layout), overflows };
}

/** `bytes` must start their buffer, and are changed. */
export function decodeRaw(bytes: Uint8Array<ArrayBuffer>, layout: RawLayout): Float64Array {
  ordered(bytes, layout);
  const { kind, bytes: width } = layout;
  if (kind === "real") {
    return new Float64Array(new (width === 4 ? Float32Array : Float64Array)(bytes.buffer));
  }
  if (width === 8) {
    const Wide = kind === "signed" ? BigInt64Array : BigUint64Array;
    return Float64Array.from(new Wide(bytes.buffer), Number);
  }
  const Narrow = kind === "signed"
    ? (width === 1 ? Int8Array : width === 2 ? Int16Array : Int32Array)
    : (width === 1 ? Uint8Array : width === 2 ? Uint16Array : Uint32Array);
  return new Float64Array(new Narrow(bytes.buffer));
}

function ordered(bytes: Uint8Array, { bytes: width, isBigEndian }: RawLayout): Uint8Array {
  if (isBigEndian) swapBytes(bytes, width);
  return bytes;
}
