// Numbers as they stand in text files: plain decimals, and the forms that spreadsheets write.
import { parseNumber } from "../../base/numbers.ts";

export type DecimalMark = "point" | "comma";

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
