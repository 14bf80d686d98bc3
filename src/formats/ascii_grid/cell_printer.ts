// Prints cells into bytes as C's `%.Nf` does, without making a string of each.
import { formatFixed, formatTrimmed } from "../../base/numbers.ts";
import { productError } from "../decimal_scanner.ts";

const MINUS = 45, POINT = 46, ZERO = 48;
/** The decimals are worked out as two integers of up to this many digits. */
const HALF_DIGITS = 8, HALF = 1e8;
const LONGEST_QUICK_NUMBER = 32;

export class CellPrinter {
  #bytes = new Uint8Array(1 << 16);
  #length = 0;
  readonly #scale: number;

  /** `trims` leaves out trailing zeros, and then a bare point. */
  constructor(private readonly decimals: number, private readonly trims: boolean) {
    this.#scale = Number(`1e${decimals}`);
  }

  number(value: number): void {
    const { decimals } = this, scale = this.#scale, size = Math.abs(value);
    if (!(size < 2e9) || decimals > 2 * HALF_DIGITS) return this.#slowly(value);
    let whole = size | 0, high = 0, low = 0;
    if (whole !== size) {
      const scaled = (size - whole) * scale;
      high = Math.floor(scaled / HALF);
      const exact = scaled - high * HALF + productError(size - whole, scale, scaled);
      low = Math.floor(exact + 0.5);
      if (Math.abs(exact - low) > 0.499999) return this.#slowly(value);
      const carry = Math.floor(low / HALF);
      high += carry;
      low -= carry * HALF;
      if (high * HALF === scale - low) [whole, high, low] = [whole + 1, 0, 0];
    }
    const bytes = this.#reserve(LONGEST_QUICK_NUMBER);
    let at = this.#length, width = 1;
    if (value < 0 || 1 / value < 0) bytes[at++] = MINUS;
    for (let limit = 10; whole >= limit; limit *= 10) width++;
    at = putDigits(bytes, at, whole, width);
    if (this.trims ? high + low > 0 : decimals > 0) {
      bytes[at++] = POINT;
      if (decimals > HALF_DIGITS) at = putDigits(bytes, at, high, decimals - HALF_DIGITS);
      at = putDigits(bytes, at, low, Math.min(decimals, HALF_DIGITS));
      if (this.trims) { while (bytes[at - 1] === ZERO) at--; }
    }
    this.#length = at;
  }

  character(code: number): void {
    this.#reserve(1)[this.#length++] = code;
  }

  bytes(part: Uint8Array): void {
    const bytes = this.#reserve(part.length);
    for (let i = 0; i < part.length; i++) bytes[this.#length++] = part[i];
  }

  ascii(text: string): void {
    const bytes = this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) bytes[this.#length++] = text.charCodeAt(i);
  }

  /** All that was printed since the last call. */
  take(): Uint8Array {
    const printed = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return printed;
  }

  /** For huge values, and those too near a tie to round here. */
  #slowly(value: number): void {
    this.ascii((this.trims ? formatTrimmed : formatFixed)(value, this.decimals));
  }

  #reserve(count: number): Uint8Array {
    if (this.#length + count > this.#bytes.length) {
      const larger = new Uint8Array(2 * (this.#length + count));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}

function putDigits(bytes: Uint8Array, at: number, value: number, width: number): number {
  for (let i = at + width - 1, rest = value | 0; i >= at; i--) {
    const tens = rest / 10 | 0;
    bytes[i] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return at + width;
}
