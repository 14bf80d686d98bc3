import { BufferPool, giveBack } from "../../base/buffer_pool.ts";
import { formatFixed } from "../../base/numbers.ts";
import { toBytes, viewOf } from "../../base/streams.ts";
import { productError } from "./decimal_scanner.ts";

/** The four digits of each number below 10,000, as they lie in memory. */
const FOUR_DIGITS = new Int32Array(10_000).map((_, n) =>
  0x30303030 | n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24
);
/** Up to here, a scaled fraction and the halves beside it are all doubles. */
const MAX_FAST_DECIMALS = 15;
const FAST_LIMIT = 2 ** 31 - 1;
/** Adding this and taking it away rounds to a whole number, and a half to the even one. */
const ROUNDER = 2 ** 52;
/** Text is stored and copied in whole words, which may reach this far past its end. */
const SPILL = 24;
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
  /** Replaced when the buffer grows. */
  view: DataView = viewOf(new Uint8Array(0));
  readonly #pool = new BufferPool();
  readonly #one = new Float64Array(1);
  readonly #scale: number;
  #bytes: Uint8Array = new Uint8Array(0);
  #reservedEnd = 0;

  constructor(readonly decimals: number) {
    this.#scale = Number(`1e${decimals}`);
  }

  /** Makes room for this many numbers, each with up to two single bytes beside it. */
  reserve(count: number): void {
    this.reserveBytes(count * (this.decimals + 20));
  }

  reserveBytes(count: number): void {
    this.#growTo(this.length + count);
  }

  /** What has been written, which is then forgotten. Call `giveBack` when done with it. */
  take(): Uint8Array {
    const written = this.#bytes.subarray(0, this.length);
    this.#bytes = new Uint8Array(0);
    this.length = 0;
    return written;
  }

  byte(code: number): void {
    this.#bytes[this.length++] = code;
  }

  /** Text of any length, in place of a number. */
  text(bytes: Uint8Array): void {
    if (bytes.length > this.decimals + 18) this.#growTo(this.#reservedEnd + bytes.length);
    for (let i = 0; i < bytes.length; i++) this.byte(bytes[i]);
  }

  fixed(value: number): void {
    this.#one[0] = value;
    this.fixedRun(this.#one, 0, 1);
    this.length--;
  }

  /** As `fixed`, without the zeros at the end of the decimals, or a bare point. */
  trimmed(value: number): void {
    if (value > 0 && (value | 0) === value) {
      this.length = putWhole(this.view, this.length, value | 0);
      return;
    }
    this.fixed(value);
    if (this.decimals === 0) return;
    while (this.#bytes[this.length - 1] === ZERO) this.length--;
    if (this.#bytes[this.length - 1] === POINT) this.length--;
  }

  /** Numbers, each followed by a space. `ends` gets, from its place 1 on, where each one ends. */
  fixedRun(values: Float64Array, from: number, to: number, ends?: Int32Array): void {
    for (let i = from; (i = this.#quickRun(values, i, to, ends)) < to;) {
      const value = values[i++];
      if (this.decimals !== 16 || !this.#tryLong(value)) {
        this.text(toBytes(formatFixed(value, this.decimals)));
      }
      this.byte(SPACE);
      if (ends) ends[i] = this.length;
    }
  }

  /** Stops at a number that is not ordinary, and gives its index. One loop on locals, for speed. */
  #quickRun(values: Float64Array, i: number, to: number, ends: Int32Array | undefined): number {
    const { view, decimals } = this, scale = this.#scale;
    if (decimals > MAX_FAST_DECIMALS) return i;
    const groups = decimals + 3 >> 2, firstGroup = decimals - 4 * (groups - 1);
    let at = this.length;
    for (; i < to; i++) {
      const value = values[i], size = Math.abs(value);
      if (!(size < FAST_LIMIT)) break;
      if (value < 0 || (value === 0 && 1 / value < 0)) view.setUint8(at++, MINUS);
      let whole = decimals ? size | 0 : size + ROUNDER - ROUNDER | 0;
      const fraction = decimals ? size - whole : 0, scaled = fraction * scale;
      let digits = scaled + ROUNDER - ROUNDER;
      // Rounding is monotonic, so only a product that lands on a half can be on the wrong side of it.
      if (Math.abs(digits - scaled) === 0.5) {
        const lost = productError(fraction, scale, scaled);
        if (lost !== 0) digits = scaled + (lost > 0 ? 0.5 : -0.5);
      }
      if (digits === scale) {
        whole++;
        digits = 0;
      }
      at = putWhole(view, at, whole);
      if (groups > 0) {
        const high = digits / 1e8 | 0, low = digits - high * 1e8 | 0;
        const a = high / 10_000 | 0, b = high - a * 10_000 | 0;
        const c = low / 10_000 | 0, d = low - c * 10_000 | 0;
        const first = groups === 3 ? b : groups === 2 ? c : groups === 1 ? d : a;
        view.setUint8(at, POINT);
        view.setInt32(at + 1, FOUR_DIGITS[first] >> 8 * (4 - firstGroup), true);
        at = at + 1 + decimals | 0;
        if (groups > 3) view.setInt32(at - 12, FOUR_DIGITS[b], true);
        if (groups > 2) view.setInt32(at - 8, FOUR_DIGITS[c], true);
        if (groups > 1) view.setInt32(at - 4, FOUR_DIGITS[d], true);
      }
      view.setUint8(at++, SPACE);
      if (ends) ends[i + 1] = at;
    }
    this.length = at;
    return i;
  }

  /** Sixteen decimals are more than one double holds, so they are worked out as two integers. */
  #tryLong(value: number): boolean {
    const size = Math.abs(value), whole = size | 0, scaled = (size - whole) * 1e16;
    let high = Math.floor(scaled / 1e8);
    const exact = scaled - high * 1e8 + productError(size - whole, 1e16, scaled);
    let low = Math.floor(exact + 0.5);
    const carry = Math.floor(low / 1e8);
    high += carry;
    low -= carry * 1e8;
    const isNearHalf = Math.abs(exact - Math.floor(exact) - 0.5) < 1e-6;
    if (!(size < FAST_LIMIT) || isNearHalf || high >= 1e8) return false;
    if (value < 0 || 1 / value < 0) this.byte(MINUS);
    const { view } = this, point = putWhole(view, this.length, whole);
    view.setUint8(point, POINT);
    this.length = putEight(view, putEight(view, point + 1, high), low);
    return true;
  }

  #growTo(end: number): void {
    this.#reservedEnd = end;
    if (end + SPILL <= this.#bytes.length) return;
    const bytes = this.#pool.lend(Math.max(end + SPILL, 2 * this.#bytes.length));
    bytes.set(this.#bytes.subarray(0, this.length));
    giveBack(this.#bytes);
    this.#bytes = bytes;
    this.view = viewOf(bytes);
  }
}

/** Writes a whole number from 0 to 2^31 - 1, and gives its end. */
export function putWhole(view: DataView, at: number, n: number): number {
  if (n >= 1e8) return putEight(view, putWhole(view, at, n / 1e8 | 0), n % 1e8);
  const high = n / 10_000 | 0, first = high || n;
  const count = first < 100 ? (first < 10 ? 1 : 2) : first < 1000 ? 3 : 4;
  view.setInt32(at, FOUR_DIGITS[first] >> 8 * (4 - count), true);
  if (high === 0) return at + count | 0;
  view.setInt32(at + count, FOUR_DIGITS[n - high * 10_000 | 0], true);
  return at + count + 4 | 0;
}

function putEight(view: DataView, at: number, n: number): number {
  const high = n / 10_000 | 0;
  view.setInt32(at, FOUR_DIGITS[high], true);
  view.setInt32(at + 4, FOUR_DIGITS[n - high * 10_000], true);
  return at + 8;
}

/** Copies from one writer's text to another's, and gives the new end. */
export function putCopy(
  view: DataView,
  at: number,
  text: DataView,
  from: number,
  to: number,
): number {
  // As a double, plain ASCII is never a NaN, whose bits could change.
  view.setFloat64(at, text.getFloat64(from, true), true);
  view.setFloat64(at + 8, text.getFloat64(from + 8, true), true);
  for (let i = 16; from + i < to; i += 8) {
    view.setFloat64(at + i, text.getFloat64(from + i, true), true);
  }
  return at + to - from | 0;
}
