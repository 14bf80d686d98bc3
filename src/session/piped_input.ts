import { FileSink } from "../base/files.ts";
import { MemorySink, type Source, sourceOf } from "../base/streams.ts";
import { decodeText } from "../base/text.ts";
import type { JournalEntry } from "../store/commit/journal.ts";

/** Piped-in data up to this size goes into the journal itself. */
const JOURNALLED_BYTES = 1 << 16;

/** Keeps what a command reads from standard input, for a replay and for a second attempt. */
export class PipedInput {
  #bytes = 0;
  readonly #start = new MemorySink();
  #whole?: FileSink;
  /** Open from the start, so that it outlasts the staging folder. */
  #reader?: Deno.FsFile;

  /** `newPath` gives the place for long input, if there is one. */
  constructor(private readonly newPath?: () => string) {}

  get entry(): JournalEntry["input"] {
    return this.#bytes > JOURNALLED_BYTES ? {} : { text: decodeText(this.#start.bytes()) };
  }

  get isKept(): boolean {
    return this.#bytes <= JOURNALLED_BYTES || this.newPath !== undefined;
  }

  recording(source: Source): Source {
    return {
      readSync: (into: Uint8Array): number | null => {
        const count = source.readSync(into);
        const bytes = into.subarray(0, count ?? 0);
        if ((this.#bytes += bytes.length) <= JOURNALLED_BYTES) this.#start.write(bytes);
        else if (this.newPath) (this.#whole ??= this.#spill(this.newPath())).write(bytes);
        return count;
      },
    };
  }

  /** What has been read, and then the rest. The caller disposes of it. */
  again(rest: Source | undefined): Source & Disposable {
    this.seal();
    const file = this.#reader;
    this.#reader = undefined;
    const read = file ?? sourceOf(this.#start.bytes());
    return {
      readSync: (into) => read.readSync(into) ?? rest?.readSync(into) ?? null,
      [Symbol.dispose]: () => file?.close(),
    };
  }

  seal(): void {
    this.#whole?.close();
  }

  close(): void {
    this.#whole?.abandon();
    this.#reader?.close();
    this.#reader = undefined;
  }

  #spill(path: string): FileSink {
    const sink = new FileSink(path);
    this.#reader = Deno.openSync(path);
    sink.write(this.#start.bytes());
    return sink;
  }
}
