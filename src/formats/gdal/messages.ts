import type { Log } from "../../base/log.ts";

/** A damaged file can raise a warning for each of its features. */
const MOST_WARNINGS = 10;
const LONGEST_MESSAGE = 400;

/** Sorts what GDAL prints: warnings go to the log, and the first error is kept for the caller. */
export class Messages {
  readonly #warned = new Set<string>();
  #error?: string;
  #isMuted = false;

  constructor(private readonly log?: Pick<Log, "warn" | "detail">) {}

  add(line: string): void {
    const [, level, text] = /^(ERROR|Warning) \d+: (.*)/s.exec(line) ?? [];
    if (level === "ERROR") this.#error ??= sentence(text);
    else if (this.#isMuted || !line.trim()) return;
    else if (level === "Warning") this.warn(sentence(text));
    else this.log?.detail(`GDAL: ${line}`);
  }

  warn(text: string): void {
    if (this.#warned.size > MOST_WARNINGS || this.#warned.has(text)) return;
    this.#warned.add(text);
    this.log?.warn(
      this.#warned.size > MOST_WARNINGS ? "GDAL has more warnings, not shown." : `GDAL: ${text}`,
    );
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

function sentence(text: string): string {
  if (/not recognized as (a|being in a) supported file format/.test(text)) {
    return "it is not in a format that GDAL reads as this kind of data.";
  }
  const short = text.trim().slice(0, LONGEST_MESSAGE);
  return /[.!?]$/.test(short) ? short : `${short}.`;
}
