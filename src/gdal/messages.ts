import type { Log } from "../base/log.ts";
import { counted } from "../base/numbers.ts";

/** A damaged file can raise a warning for each of its features. */
const MAX_WARNINGS = 10;
const MAX_LISTED = 24;
const MAX_MESSAGE_LENGTH = 400;
/** The paths and names of functions with which GDAL starts a message. */
const PREAMBLE = /^((\/[^:]*|[^:]*, band \d+|TIFF\w+|\w+\.tiff?): ?)+/i;
const SIGNS_OF_DAMAGE = [
  /can(not| not|'t) read|read error|failed to read|read\w*\(.*failed|I\/O failure/i,
  /premature end|decoding error|not enough data|image is malformed/i,
  /JSON parsing error|XML parsing of .* failed/,
];
/** An error follows the first two. The next are about text that Sward decodes itself, and the last is untrue. */
const NEEDLESS_WARNING =
  /support is not configured|value for COMPRESS|^Recode from CP437|not a valid UTF-8|^Feature id 0 not/;

export const DAMAGED = "it is damaged or cut short.";
export const UNKNOWN_FORMAT = "it is not in a format that Sward reads.";

/** Asks the user to choose among the parts of a file. */
export function severalRasters(label: string, names: readonly string[]): string {
  return `"${label}" holds ${counted(names.length, "raster")}. Give one of them as the input:\n` +
    `${names.slice(0, MAX_LISTED).join("  ")}${names.length > MAX_LISTED ? "  ..." : ""}`;
}

/** Sorts what GDAL prints: warnings go to the log, and the first error is kept for the caller. */
export class Messages {
  onProjNote?: (note: string) => void;
  readonly #warned = new Set<string>();
  #error?: string;
  #isMuted = false;

  constructor(private readonly log?: Pick<Log, "warn" | "detail">) {}

  add(line: string): void {
    if (this.onProjNote && line.startsWith("PROJ: ")) return this.onProjNote(line.slice(6));
    const [, level, text] = /^(ERROR|Warning) \d+: (.*)/s.exec(line) ?? [];
    if (level === "ERROR") this.#error ??= causeFrom(text);
    else if (this.#isMuted || !line.trim() || NEEDLESS_WARNING.test(text ?? "")) return;
    else if (level === "Warning") this.warn(sentence(text));
    else this.log?.detail(`GDAL: ${line}`);
  }

  warn(text: string): void {
    if (this.#warned.size > MAX_WARNINGS || this.#warned.has(text)) return;
    this.#warned.add(text);
    this.log?.warn(
      this.#warned.size > MAX_WARNINGS ? "GDAL has more warnings, not shown." : `GDAL: ${text}`,
    );
  }

  /** A warning in Sward's own words. */
  remark(text: string): void {
    if (!this.#isMuted) this.log?.warn(text);
  }

  takeError(): string | undefined {
    const error = this.#error;
    this.#error = undefined;
    return error;
  }

  muted<T>(action: () => T): T {
    const wasMuted = this.#isMuted;
    this.#isMuted = true;
    try {
      return action();
    } finally {
      this.#isMuted = wasMuted;
    }
  }
}

function causeFrom(text: string): string {
  if (/not recognized as (a|being in a) supported file format/.test(text)) return UNKNOWN_FORMAT;
  const [, action, codec] =
    /(open|create) TIFF file due to missing codec (?:for )?(\w+)/.exec(text) ?? [];
  if (action === "create") return `Sward cannot compress with ${codec}. Use DEFLATE or LZW.`;
  // These are decoded for GDAL unless the file's tags are damaged.
  if (/^(LERC|ZSTD)$/.test(codec)) return `${DAMAGED} Its TIFF tags cannot be read.`;
  if (action) {
    return `Sward cannot decode its ${codec} compression. ` +
      "Convert it first, as with: gdal_translate -co COMPRESS=DEFLATE";
  }
  const isDamage = SIGNS_OF_DAMAGE.some((sign) => sign.test(text));
  return isDamage ? `${DAMAGED} GDAL says: ${sentence(text)}` : sentence(text);
}

function sentence(text: string): string {
  const short = text.trim().replace(PREAMBLE, "").slice(0, MAX_MESSAGE_LENGTH);
  return /[.!?]$/.test(short) ? short : `${short}.`;
}
