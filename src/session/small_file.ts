import { MemorySink, type Source } from "../base/streams.ts";

const MAX_BYTES = 1 << 14;

/** Passes on what a command reads from a file, and keeps it for the journal if it is a short text. */
export class SmallFileCopy implements Source {
  readonly #start = new MemorySink();
  #bytes = 0;
  #isWhole = false;

  constructor(readonly name: string, private readonly source: Source) {}

  readSync(into: Uint8Array): number | null {
    const count = this.source.readSync(into);
    if (count === null) this.#isWhole = true;
    else if ((this.#bytes += count) <= MAX_BYTES) this.#start.write(into.subarray(0, count));
    return count;
  }

  /** Undefined unless a here-document could give the same bytes. */
  text(): string | undefined {
    if (!this.#isWhole || this.#bytes > MAX_BYTES) return undefined;
    const text = new TextDecoder().decode(this.#start.bytes());
    return /[\0\ufffd]/.test(text) ? undefined : text;
  }
}
