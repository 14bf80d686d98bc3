// Reads decimals out of a longer text, correctly rounded, without making a string of each.

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const PLUS = 43, MINUS = 45, ZERO = 48, LETTER_E = 101;
/** One more digit still fits a double exactly. */
const FULL = 9e14;
const MAX_EXTRA_DIGITS = 14;
const SPLITTER = 2 ** 27 + 1;

export class DecimalScanner {
  /** Where the last scan stopped. */
  end = 0;
  /** Whether any number so far had a decimal mark. */
  hasSeenMark = false;
  readonly #markDigit: number;

  constructor(readonly mark: "." | "," = ".") {
    this.#markDigit = mark.charCodeAt(0) - ZERO;
  }

  /** The finite decimal that starts at `from`, or NaN. Whatever follows it is left. */
  scan(text: string, from: number): number {
    const sign = text.charCodeAt(from), length = text.length;
    const first = sign === MINUS || sign === PLUS ? from + 1 : from;
    let at = first, markAt = -1, digit = 0;
    let digits = 0, extra = 0, extraCount = 0;
    for (; at < length; at++) {
      digit = text.charCodeAt(at) - ZERO;
      if (digit >>> 0 > 9) {
        if (digit !== this.#markDigit || markAt >= 0) break;
        markAt = at;
      } else if (digits < FULL) digits = digits * 10 + digit;
      else {
        extra = extra * 10 + digit;
        extraCount++;
      }
    }
    this.end = at;
    if (at - first < (markAt < 0 ? 1 : 2)) return NaN;
    if (markAt >= 0) this.hasSeenMark = true;
    let decimals = markAt < 0 ? 0 : at - markAt - 1;
    if (((digit + ZERO) | 32) === LETTER_E) decimals -= this.#scanExponent(text);
    let size = NaN;
    // With both operands exact, the one operation rounds correctly.
    if (decimals >= 0 && decimals < POWERS_OF_TEN.length) {
      if (extraCount === 0) size = digits / POWERS_OF_TEN[decimals];
      else if (extraCount <= MAX_EXTRA_DIGITS) {
        size = longQuotient(digits, POWERS_OF_TEN[extraCount], extra, POWERS_OF_TEN[decimals]);
      }
    } else if (extraCount === 0 && decimals < 0 && -decimals < POWERS_OF_TEN.length) {
      size = digits * POWERS_OF_TEN[-decimals];
    }
    if (size !== size) size = Number(text.slice(first, this.end).replace(this.mark, "."));
    return size === Infinity ? Number.NaN : sign === MINUS ? -size : size;
  }

  /** The number that the whole text is, or NaN. */
  whole(text: string): number {
    const value = text === "" ? Number.NaN : this.scan(text, 0);
    return this.end === text.length ? value : Number.NaN;
  }

  /** 0, with `end` left at the letter, if no digits follow it. */
  #scanExponent(text: string): number {
    const sign = text.charCodeAt(this.end + 1);
    let exponent = 0;
    for (
      let at = this.end + (sign === MINUS || sign === PLUS ? 2 : 1);
      at < text.length;
      this.end = ++at
    ) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit >>> 0 > 9) break;
      exponent = exponent * 10 + digit;
    }
    return sign === MINUS ? -exponent : exponent;
  }
}

/** `(high * shift + low) / divisor` in twice the precision; NaN if that is too near a tie to round. */
function longQuotient(high: number, shift: number, low: number, divisor: number): number {
  const product = high * shift;
  const quotient = product / divisor;
  const back = quotient * divisor;
  const remainder = product - back - productError(quotient, divisor, back) +
    productError(high, shift, product) + low;
  const [correction, doubt] = [remainder / divisor, quotient * 1e-27];
  const result = quotient + (correction + doubt);
  return result === quotient + (correction - doubt) ? result : Number.NaN;
}

/** What rounding took from `a * b`, by Dekker's splitting. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a), bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh, bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
