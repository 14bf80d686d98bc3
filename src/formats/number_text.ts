// Numbers as they stand in text files: plain decimals, and the forms that spreadsheets write.
import { parseNumber } from "../base/numbers.ts";

export type DecimalMark = "point" | "comma";

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const [PLUS, MINUS, POINT, ZERO] = [43, 45, 46, 48];

/** The plain decimal in `text[from..to)`, correctly rounded, or NaN. `mark` is a character code. */
export function scanDecimal(text: string, from: number, to: number, mark = POINT): number {
  let at = from;
  const sign = text.charCodeAt(at);
  if (sign === MINUS || sign === PLUS) at++;
  const firstDigit = at;
  let [digits, markAt] = [0, -1];
  for (; at < to; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === mark - ZERO && markAt < 0) markAt = at;
    else break;
  }
  if (at - firstDigit < (markAt < 0 ? 1 : 2) || from >= to) return NaN;
  const decimals = markAt < 0 ? 0 : at - markAt - 1;
  // Both operands are exact here, so the one division rounds correctly.
  if (at === to && digits < 9e15 && decimals < POWERS_OF_TEN.length) {
    return (sign === MINUS ? -digits : digits) / POWERS_OF_TEN[decimals];
  }
  if (at < to && (text.charCodeAt(at) | 32) !== 101) return NaN;
  const whole = text.slice(from, to);
  if (mark !== POINT && whole.includes(".")) return NaN;
  const value = Number(mark === POINT ? whole : whole.replace(",", "."));
  return Number.isFinite(value) ? value : NaN;
}

const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f])(?:\d{2,3}\1)*\d{3}(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u202f])(?:\d{3}\1)*\d{3}(,\d*)?$/,
} as const;

/** The number that `text` is where `mark` is the decimal mark and thousands may be grouped, or NaN. */
export function readNumber(text: string, mark: DecimalMark): number {
  let plain = text.replace(/[\u2212\u2013]/g, "-").replace(/(?<=[\d.,])[dD](?=[+-]\d+$)/, "e");
  const group = GROUPED[mark].exec(plain)?.[1];
  if (group) plain = plain.replaceAll(group, "");
  if (mark === "comma") plain = /\.|,$/.test(plain) ? "" : plain.replace(",", ".");
  return parseNumber(plain) ?? NaN;
}

/** Whether the text is a number under either decimal mark. */
export function isNumberText(text: string): boolean {
  return !Number.isNaN(readNumber(text, "point")) || !Number.isNaN(readNumber(text, "comma"));
}

/** What is known of the way in which a file writes its numbers. */
export interface NumberStyle {
  readonly mark?: DecimalMark;
  /** The other mark is known to group thousands. */
  readonly isGrouped?: boolean;
}

/** The style that these texts prove. `1,5` proves a decimal comma; `1,500` proves nothing. */
export function styleOf(texts: Iterable<string>): NumberStyle {
  const seen = { point: false, comma: false, grouped: false };
  for (const text of texts) {
    const isPoint = !Number.isNaN(readNumber(text, "point"));
    if (isPoint === !Number.isNaN(readNumber(text, "comma"))) continue;
    seen[isPoint ? "point" : "comma"] = true;
    seen.grouped ||= text.includes(isPoint ? "," : ".");
  }
  if (seen.point === seen.comma) return {};
  return { mark: seen.point ? "point" : "comma", isGrouped: seen.grouped };
}

/** The number in `text`; NaN if there is none, and undefined if the style leaves two readings. */
export function numberInStyle(text: string, { mark, isGrouped }: NumberStyle): number | undefined {
  const [point, comma] = [readNumber(text, "point"), readNumber(text, "comma")];
  if (Number.isNaN(comma) || point === comma) return point;
  if (Number.isNaN(point)) return comma;
  if (mark === "comma") return isGrouped || text.includes(",") ? comma : undefined;
  return isGrouped || text.includes(".") ? point : undefined;
}

/** Why `numberInStyle` gave no answer. */
export function twoReadings(text: string): string {
  const [point, comma] = [readNumber(text, "point"), readNumber(text, "comma")];
  return `"${text}" may be ${point} or ${comma}`;
}

const MISSING = /^([+-]?nan|na|n\/a|#n\/a|null|none|nodata|\*|-|\?)$/i;

/** Whether the text is one of the usual words for "no value". */
export function isMissingText(text: string): boolean {
  return MISSING.test(text);
}
