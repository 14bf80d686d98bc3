import { BufferPool, giveBack } from "../base/buffer_pool.ts";
import { formatFixed } from "../base/numbers.ts";
import { toBytes, viewOf } from "../base/streams.ts";
import { productError } from "./decimal_scanner.ts";

/** The four digits of each number below 10,000, as they lie in memory. */
const FOUR_DIGITS = new Int32Array(10_000).map((_, n) =>
  0x30303030 | n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24
);
/** Up to here, a scaled fraction and the halves beside it are all doubles. */
const MOST_FAST_DECIMALS = 15;
const FAST_LIMIT = 2 ** 31 - 1;
/** Adding this and taking it away rounds to a whole number, and a half to the even one. */
const ROUNDER = 2 ** 52;
/** Digits are stored in whole words, which may reach this far past the end of the text. */
const SPILL = 8;
const SPACE = 0x20;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/**
 * Builds text in a byte buffer, with numbers exactly as C's `%.Nf` prints them. Call `reserve`
 * before a run of writes: they do not check for room.
 */
export class DecimalWriter {
  length = 0;
  readonly #pool = new BufferPool();
  readonly #one = new Float64Array(1);
  #bytes: Uint8Array = new Uint8Array(0);
  #view = viewOf(this.#bytes);
  #reservedEnd = 0;
  readonly #scale: number;

  constructor(readonly decimals: number) {
    this.#scale = Number(`1e${decimals}`);
  }

  /** Makes room for this many numbers, each with up to two single bytes beside it. */
  reserve(count: number): void {
    this.#growTo(this.length + count * (this.decimals + 20));
  }

  byte(code: number): void {
    this.#bytes[this.length++] = code;
  }

  /** What has been written, which is then forgotten. Call `giveBack` when done with it. */
  take(): Uint8Array {
    const written = this.#bytes.subarray(0, this.length);
    this.#bytes = new Uint8Array(0);
    this.length = 0;
    return written;
  }

  /** Text of any length, in place of a number. */
  text(bytes: Uint8Array): void {
    if (bytes.length > this.decimals + 18) this.#growTo(this.#reservedEnd + bytes.length);
    for (let i = 0; i < bytes.length; i++) this.byte(bytes[i]);
  }

  /** Writes again some text that was written before. */
  repeat(from: number, length: number): void {
    this.#copy(undefined, from, length);
  }

  /** One of the numbers, and a space. */
  spelled({ view, starts }: Spellings, index: number): void {
    this.#copy(view, starts[index], starts[index + 1] - starts[index]);
  }

  /** Whole numbers, each followed by a space. */
  wholes(values: Float64Array, from: number, to: number): void {
    const view = this.#view;
    let at = this.length;
    for (let i = from; i < to; i++) {
      at = putWhole(view, at, values[i] | 0);
      view.setUint8(at++, SPACE);
    }
    this.length = at;
  }

  /** A whole number from 0 to 2^31 - 1. */
  whole(value: number): void {
    this.length = putWhole(this.#view, this.length, value | 0);
  }

  fixed(value: number): void {
    this.#one[0] = value;
    this.fixedAt(this.#one, 0);
  }

  /** Faster than `fixed` in a loop, since V8 allocates a double that is passed on its own. */
  fixedAt(values: Float64Array, index: number): void {
    const value = values[index];
    const size = Math.abs(value), decimals = this.decimals;
    if (!(size < FAST_LIMIT) || decimals > 16) return this.#fixedSlowly(value);
    if (decimals > MOST_FAST_DECIMALS) return this.#fixedLong(value);
    const view = this.#view, scale = this.#scale;
    let at = this.length;
    if (value < 0 || (value === 0 && 1 / value < 0)) view.setUint8(at++, MINUS);
    let whole = decimals ? size | 0 : size + ROUNDER - ROUNDER | 0;
    const fraction = decimals ? size - whole : 0, scaled = fraction * scale;
    let digits = scaled + ROUNDER - ROUNDER;
    // Rounding is monotonic, so only a product that lands on a half can be on the wrong side of it.
    const lost = productError(fraction, scale, scaled);
    if (lost !== 0 && Math.abs(digits - scaled) === 0.5) digits = scaled + (lost > 0 ? 0.5 : -0.5);
    if (digits === scale) {
      whole++;
      digits = 0;
    }
    at = putWhole(view, at, whole);
    if (decimals > 0) view.setUint8(at++, POINT);
    if (decimals > 8) {
      const high = digits / 1e8 | 0;
      putDigits(view, at, high, decimals - 8);
      putDigits(view, at + decimals - 8, digits - high * 1e8 | 0, 8);
    } else if (decimals > 0) putDigits(view, at, digits | 0, decimals);
    this.length = at + decimals;
  }

  /** As `fixed`, without the zeros at the end of the decimals, or a bare point. */
  trimmed(value: number): void {
    if (value > 0 && (value | 0) === value) return this.whole(value);
    this.fixed(value);
    if (this.decimals === 0) return;
    while (this.#bytes[this.length - 1] === ZERO) this.length--;
    if (this.#bytes[this.length - 1] === POINT) this.length--;
  }

  /** For more decimals than one double holds: they are worked out as two integers. */
  #fixedLong(value: number): void {
    const size = Math.abs(value), whole = size | 0, highDigits = this.decimals - 8;
    const scaled = (size - whole) * this.#scale;
    let high = Math.floor(scaled / 1e8);
    const exact = scaled - high * 1e8 + productError(size - whole, this.#scale, scaled);
    let low = Math.floor(exact + 0.5);
    const carry = Math.floor(low / 1e8);
    [high, low] = [high + carry, low - carry * 1e8];
    const isNearHalf = Math.abs(exact - Math.floor(exact) - 0.5) < 1e-6;
    if (isNearHalf || high >= 10 ** highDigits) return this.#fixedSlowly(value);
    if (value < 0 || 1 / value < 0) this.byte(MINUS);
    this.whole(whole);
    this.byte(POINT);
    const view = this.#view;
    this.length = putDigits(view, putDigits(view, this.length, high, highDigits), low, 8);
  }

  #fixedSlowly(value: number): void {
    this.text(toBytes(formatFixed(value, this.decimals)));
  }

  /** Eight bytes at a time. As a double, plain ASCII is never a NaN, whose bits could change. */
  #copy(source: DataView | undefined, from: number, length: number): void {
    if (length > this.decimals + 18) this.#growTo(this.#reservedEnd + length);
    const view = this.#view, text = source ?? view, at = this.length;
    for (let i = 0; i < length; i += 8) {
      view.setFloat64(at + i, text.getFloat64(from + i, true), true);
    }
    this.length = at + length;
  }

  #growTo(end: number): void {
    this.#reservedEnd = end;
    if (end + SPILL <= this.#bytes.length) return;
    const bytes = this.#pool.lend(Math.max(end + SPILL, 2 * this.#bytes.length));
    bytes.set(this.#bytes.subarray(0, this.length));
    giveBack(this.#bytes);
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
  }
}

/** Numbers that are formatted once, for `DecimalWriter.spelled`. */
export class Spellings {
  readonly view: DataView;
  readonly starts: Int32Array;

  constructor(values: Float64Array, decimals: number) {
    const out = new DecimalWriter(decimals);
    out.reserve(values.length + 1);
    this.starts = new Int32Array(values.length + 1);
    for (let i = 0; i < values.length; i++) {
      out.fixedAt(values, i);
      out.byte(SPACE);
      this.starts[i + 1] = out.length;
    }
    out.text(new Uint8Array(SPILL));
    this.view = viewOf(out.take());
  }
}

function putWhole(view: DataView, at: number, n: number): number {
  if (n < 1e4) return putDigits(view, at, n, n < 100 ? (n < 10 ? 1 : 2) : n < 1000 ? 3 : 4);
  if (n < 1e8) return putDigits(view, at, n, n < 1e6 ? (n < 1e5 ? 5 : 6) : n < 1e7 ? 7 : 8);
  const high = n / 1e8 | 0;
  return putDigits(view, putDigits(view, at, high, high < 10 ? 1 : 2), n - high * 1e8 | 0, 8);
}

/** Writes `n` as one to eight digits, with leading zeros, and gives their end. */
function putDigits(view: DataView, at: number, n: number, count: number): number {
  if (count <= 4) view.setInt32(at, FOUR_DIGITS[n] >> 8 * (4 - count), true);
  else {
    const high = n / 10_000 | 0;
    view.setInt32(at, FOUR_DIGITS[high] >> 8 * (8 - count), true);
    view.setInt32(at + count - 4, FOUR_DIGITS[n - high * 10_000], true);
  }
  return at + count;
}
