import { bytesOf, type Source, writeAll } from "../base/streams.ts";
import type { Store } from "../store/store.ts";

const MEMORY_BYTES = 16 << 20;

/** Bytes put aside to be read again: the first few megabytes in memory, the rest in a scratch file. */
export class Spool implements Disposable {
  size = 0;
  /** The system gives it pages only as they are written. */
  readonly #memory = new Uint8Array(MEMORY_BYTES);
  #file?: Deno.FsFile;

  constructor(private readonly store: Store) {}

  /** Gives the offset from which to read the data back. */
  append(data: ArrayBufferView): number {
    const [bytes, offset] = [bytesOf(data), this.size];
    const kept = bytes.subarray(0, Math.max(0, MEMORY_BYTES - offset));
    if (kept.length) this.#memory.set(kept, offset);
    if (kept.length < bytes.length) {
      const mode = { read: true, append: true, createNew: true };
      this.#file ??= Deno.openSync(this.store.transaction.scratchPath(), mode);
      writeAll(this.#file, bytes.subarray(kept.length));
    }
    this.size += bytes.length;
    return offset;
  }

  read<Data extends ArrayBufferView>(offset: number, into: Data): Data {
    const bytes = bytesOf(into);
    const kept = this.#memory.subarray(offset, offset + bytes.length);
    bytes.set(kept);
    for (let done = kept.length; done < bytes.length;) {
      this.#file?.seekSync(offset + done - MEMORY_BYTES, Deno.SeekMode.Start);
      const count = this.#file?.readSync(bytes.subarray(done));
      if (!count) throw new RangeError("Read past the end of a spool");
      done += count;
    }
    return into;
  }

  /** The same source, with all that is read from it appended here. */
  recording(source: Source): Source {
    return {
      readSync: (into) => {
        const count = source.readSync(into);
        if (count) this.append(into.subarray(0, count));
        return count;
      },
    };
  }

  /** All that was appended, from the start. */
  replay(): Source {
    let offset = 0;
    return {
      readSync: (into) => {
        if (offset === this.size) return null;
        const { length } = this.read(offset, into.subarray(0, this.size - offset));
        offset += length;
        return length;
      },
    };
  }

  [Symbol.dispose](): void {
    this.#file?.close();
  }
}
