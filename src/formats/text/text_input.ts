// What the readers of users' text files have in common.
import { SwardError } from "../../base/errors.ts";
import type { Source } from "../../base/streams.ts";
import { type Decoding, textChunks } from "../../base/text.ts";

const CHUNK_BYTES = 1 << 18;
const MAX_EXCERPT_LENGTH = 60;

/** A fault in one line of a user's file. */
export class LineError extends SwardError {
  override name = "LineError";

  /** An ambiguity is no broken row: leaving it out would lose good data. */
  constructor(
    fileName: string,
    readonly line: number,
    cause: string,
    readonly isAmbiguity = false,
  ) {
    super(`Line ${line} of ${describeInput(fileName)}: ${cause}`);
  }
}

export function describeInput(fileName: string): string {
  return fileName === "-" ? "the input" : `"${fileName}"`;
}

/** Text from a file, in quotes, short and safe enough for a message. */
export function excerpt(text: string): string {
  const shown = text.slice(0, MAX_EXCERPT_LENGTH).replace(/\p{Cc}/gu, " ");
  return `"${shown}${text.length > MAX_EXCERPT_LENGTH ? "..." : ""}"`;
}

/** The file in pieces that each end with `\n`. A file that is not text is refused. */
export function* wholeLines(
  source: Source,
  fileName: string,
  decoding?: Decoding,
): Generator<string, undefined> {
  let isFirst = true;
  for (let text of textChunks(source, CHUNK_BYTES, decoding)) {
    if (isFirst) checkIsText(text, fileName);
    isFirst = false;
    // DOS programs end a file with Ctrl-Z.
    if (text.endsWith("\x1a")) text = text.slice(0, -1);
    // Joined, since a string made with + stays in two parts and is slower to scan.
    yield text.endsWith("\n") ? text : [text, ""].join("\n");
  }
}

function checkIsText(start: string, fileName: string): void {
  const zero = start.slice(0, 4096).indexOf("\0");
  if (zero < 0) return;
  const advice = start.startsWith("PK") || start.startsWith("ÐÏ")
    ? "is a spreadsheet or an archive. Save it as CSV, or unpack it"
    : start.startsWith("\x1f")
    ? "is compressed. Unpack it, or pipe it through zcat with input=-"
    : `is not text, or is damaged: line ${start.slice(0, zero).split("\n").length} has a zero byte`;
  throw new SwardError(`Cannot read ${describeInput(fileName)}: it ${advice}.`);
}
