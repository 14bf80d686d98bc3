/** Somewhere to write bytes, or text as UTF-8. The bytes may be reused once `write` returns. */
export interface Sink {
  write(data: Uint8Array | string): void;
}

/** Somewhere to read bytes from. `readSync` gives their number, or null at the end. */
export interface Source {
  readSync(into: Uint8Array): number | null;
}

interface Writable {
  writeSync(bytes: Uint8Array): number;
}

const BUFFER_BYTES = 1 << 16;
const encoder = new TextEncoder();

export function toBytes(data: Uint8Array | string): Uint8Array {
  return typeof data === "string" ? encoder.encode(data) : data;
}

/** The bytes under a typed array, not a copy. */
export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function viewOf(bytes: ArrayBufferView): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** FNV-1a, to notice an accidental change. It is no defence against a deliberate one. */
export function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

export function writeAll(target: Writable, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    done += target.writeSync(done ? bytes.subarray(done) : bytes);
  }
}

/** A sink that passes each write straight on, as to a terminal. */
export function sinkTo(target: Writable): Sink {
  return { write: (data) => writeAll(target, toBytes(data)) };
}

/** Gathers small writes into large ones. Call `flush` at the end. */
export class BufferedSink implements Sink {
  #text = "";
  #parts: Uint8Array[] = [];
  #size = 0;

  constructor(private readonly target: Sink) {}

  write(data: Uint8Array | string): void {
    if (data.length >= BUFFER_BYTES) {
      this.flush();
      return this.target.write(data);
    }
    if (typeof data === "string") this.#text += data;
    else {
      this.#encodeText();
      this.#parts.push(new Uint8Array(data));
    }
    this.#size += data.length;
    if (this.#size >= BUFFER_BYTES) this.flush();
  }

  flush(): void {
    this.#encodeText();
    const parts = this.#parts;
    this.#parts = [];
    this.#size = 0;
    if (parts.length) this.target.write(parts.length === 1 ? parts[0] : concatBytes(parts));
  }

  #encodeText(): void {
    if (this.#text) this.#parts.push(toBytes(this.#text));
    this.#text = "";
  }
}

/** Keeps what is written to it. */
export class MemorySink implements Sink {
  #parts: Uint8Array[] = [];

  write(data: Uint8Array | string): void {
    this.#parts.push(typeof data === "string" ? toBytes(data) : new Uint8Array(data));
  }

  bytes(): Uint8Array {
    return concatBytes(this.#parts);
  }

  text(): string {
    return new TextDecoder().decode(this.bytes());
  }
}

export function sourceOf(data: Uint8Array | string): Source {
  let rest = toBytes(data);
  return {
    readSync(into: Uint8Array): number | null {
      if (rest.length === 0) return null;
      const count = Math.min(into.length, rest.length);
      into.set(rest.subarray(0, count));
      rest = rest.subarray(count);
      return count;
    },
  };
}

/** The source in pieces. Each piece is valid until the next one is asked for. */
export function* chunksOf(source: Source, size = 1 << 18): Generator<Uint8Array> {
  const buffer = new Uint8Array(size);
  for (let count; (count = source.readSync(buffer)) !== null;) yield buffer.subarray(0, count);
}

/** Reads until `into` is full or the source ends, and gives the count. */
export function fillFrom(source: Source, into: Uint8Array): number {
  let filled = 0;
  for (let count; filled < into.length; filled += count) {
    if ((count = source.readSync(filled ? into.subarray(filled) : into)) === null) break;
  }
  return filled;
}

/** Reverses the bytes of each number, in place. */
export function swapBytes(bytes: Uint8Array, width: number): void {
  for (let at = 0; at < bytes.length; at += width) {
    for (let low = at, high = at + width - 1; low < high; low++, high--) {
      const kept = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = kept;
    }
  }
}
