// Text as people save it: UTF-8, UTF-16 or Windows-1252, with any line end.
import { SwardError } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import type { Log } from "./log.ts";
import { type Source, sourceOf } from "./streams.ts";

const CHUNK_BYTES = 1 << 20;
const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

const UTF8_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x80-\xff])/g;

const MAX_CHANCE_BYTES = 12;
const MARK_OR_LATIN_WORD = /^\uFEFF|[a-z][À-ž]|[À-ž][a-z]/;
/** A sign inside a word, as when CP850's é is read as ‚ or Shift_JIS's カ as ƒJ. */
const DOUBTFUL = /[^\0-\x7f]{3,}|\p{L}[‚„†‡ˆ‰‹›˜¡-¬¯±¶¸¹¼-¿×÷]\p{L}|ƒ/u;

export interface Decoding {
  /** Decodes the code page that the user named. Without it, Windows-1252 is assumed. */
  readonly codePage?: (bytes: Uint8Array) => string;
  /** Gets each piece of text for which Windows-1252 was assumed. */
  readonly onGuess?: (text: string, bytes: Uint8Array) => void;
}

/** UTF-8 where the bytes are valid as that, and otherwise a code page. */
export function decodeBytes(bytes: Uint8Array, { codePage, onGuess }: Decoding = {}): string {
  const unicode = utf8IfValid(bytes);
  if (unicode !== undefined && (!codePage || isSurelyUtf8(unicode, bytes))) return unicode;
  if (codePage) return codePage(bytes);
  const text = isMostlyUtf8(bytes)
    ? decodeMixed(bytes)
    : new TextDecoder("windows-1252").decode(bytes);
  onGuess?.(text, bytes);
  return text;
}

/** An `onGuess` that says once that it was a guess, and warns once if the result looks wrong. */
export function tellingOfGuess(
  subject: string,
  cure: string,
  log: Pick<Log, "warn" | "info">,
): (text: string) => void {
  let said: "note" | "warning" | undefined;
  return (text) => {
    const odd = said === "warning" ? undefined : DOUBTFUL.exec(text)?.[0].slice(0, 40);
    const guess = `The text of ${subject} is not all UTF-8, and is read as Windows-1252`;
    if (odd) {
      log.warn(
        `${guess}, which gives "${odd.replace(/\p{Cc}/gu, " ")}". If that is wrong, ${cure}.`,
      );
    } else if (!said) log.info(`${guess}. If that is wrong, ${cure}.`);
    said = odd ? "warning" : said ?? "note";
  };
}

function utf8IfValid(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** A word or two in a code page can be valid UTF-8 by chance, but not many, nor a Latin one. */
function isSurelyUtf8(text: string, bytes: Uint8Array): boolean {
  const extraBytes = bytes.length - text.length;
  return extraBytes === 0 || extraBytes > MAX_CHANCE_BYTES || MARK_OR_LATIN_WORD.test(text);
}

function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) balance += code === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}

/** A stray byte, as from a line that was pasted in, must not garble the UTF-8 around it. */
function decodeMixed(bytes: Uint8Array): string {
  const [utf8, legacy] = [
    new TextDecoder("utf-8", { ignoreBOM: true }),
    new TextDecoder("windows-1252"),
  ];
  const oneForEachByte = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
  return oneForEachByte.replace(
    UTF8_CHARACTER,
    (found, stray, at) => (stray ? legacy : utf8).decode(bytes.subarray(at, at + found.length)),
  );
}

/** A whole text file, without its byte-order mark and with `\n` line ends. */
export function decodeText(bytes: Uint8Array): string {
  return readText(sourceOf(bytes), Math.min(CHUNK_BYTES, bytes.length + 4));
}

export function readText(source: Source, chunkBytes = CHUNK_BYTES, decoding?: Decoding): string {
  return [...textChunks(source, chunkBytes, decoding)].join("");
}

/** The lines of a text file, without their ends. */
export function* readLines(source: Source): Generator<string> {
  for (const chunk of textChunks(source)) {
    const lines = chunk.split("\n");
    if (lines.at(-1) === "") lines.pop();
    yield* lines;
  }
}

/** A text file in pieces of whole lines, without its byte-order mark and with `\n` line ends. */
export function* textChunks(
  source: Source,
  chunkBytes = CHUNK_BYTES,
  decoding?: Decoding,
): Generator<string> {
  let buffer = new Uint8Array(chunkBytes);
  let filled = 0;
  let encoding: Encoding | undefined;
  for (let isFirst = true, ended = false; !ended;) {
    while (!ended && filled < buffer.length) {
      const count = source.readSync(buffer.subarray(filled));
      if (count === null) ended = true;
      else filled += count;
    }
    encoding ??= detectEncoding(buffer.subarray(0, filled));
    const end = ended ? filled : afterLastLine(buffer, encoding);
    if (end === 0 && !ended) {
      buffer = enlarge(buffer);
      continue;
    }
    const bytes = buffer.subarray(0, end);
    let text = encoding === "bytes"
      ? decodeBytes(bytes, decoding)
      : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
    if (isFirst) text = text.replace(/^(\uFEFF|ï»¿)/, "");
    isFirst = false;
    if (text) yield text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
    buffer.copyWithin(0, end, filled);
    filled -= end;
  }
}

type Encoding = "bytes" | "utf-16le" | "utf-16be";

function detectEncoding(start: Uint8Array): Encoding {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows by the zero half of each Latin letter.
  const zeros = [0, 0];
  const sample = start.subarray(0, 256);
  sample.forEach((byte, i) => zeros[i % 2] += byte === 0 ? 1 : 0);
  if (zeros[0] === 0 && zeros[1] > sample.length / 4) return "utf-16le";
  if (zeros[1] === 0 && zeros[0] > sample.length / 4) return "utf-16be";
  return "bytes";
}

/** The offset after the last complete line end, never inside a CR LF pair. */
function afterLastLine(bytes: Uint8Array, encoding: Encoding): number {
  const width = encoding === "bytes" ? 1 : 2;
  const unitAt = (at: number): number =>
    width === 1
      ? bytes[at]
      : encoding === "utf-16le"
      ? bytes[at] | bytes[at + 1] << 8
      : bytes[at] << 8 | bytes[at + 1];
  const last = bytes.length - bytes.length % width - width;
  for (let at = last; at >= 0; at -= width) {
    const unit = unitAt(at);
    if (unit === 10 || (unit === 13 && at < last && unitAt(at + width) !== 13)) return at + width;
  }
  return 0;
}

function enlarge(buffer: Uint8Array): Uint8Array<ArrayBuffer> {
  if (buffer.length >= LIMITS.lineBytes) {
    throw new SwardError(`A line is longer than the limit of ${LIMITS.lineBytes >> 20} MB.`);
  }
  const larger = new Uint8Array(buffer.length * 2);
  larger.set(buffer);
  return larger;
}
