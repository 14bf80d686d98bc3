// Fresh memory costs a page fault for each 4 KB, which can outweigh the work done in it. So the bytes
// of kernels' results are lent, and used again once they have been written.

const HEADER_BYTES = 64;
const [FREE, LENT] = [0, 0x4c454e54];
const MIN_POOLED_BYTES = 1 << 15;
/** Past this many, the oldest is taken to be lost. */
const MAX_BUFFERS = 512;

/** Whoever gets the bytes, on any thread, calls `giveBack` when done with them. */
export class BufferPool {
  readonly #buffers: { readonly state: Int32Array; readonly bytes: Uint8Array }[] = [];

  /** At least this many bytes, which hold anything. */
  lend(length: number): Uint8Array {
    if (length < MIN_POOLED_BYTES) return new Uint8Array(length);
    const buffers = this.#buffers;
    const free = buffers.filter(({ state }) => Atomics.load(state, 0) === FREE);
    let buffer = free.find(({ bytes }) => bytes.length >= length);
    if (!buffer) {
      if (free.length) buffers.splice(buffers.indexOf(free[0]), 1);
      else if (buffers.length === MAX_BUFFERS) buffers.shift();
      // The collector does not weigh shared memory, so only workers use it.
      const Memory = "WorkerGlobalScope" in globalThis ? SharedArrayBuffer : ArrayBuffer;
      const memory = new Memory(HEADER_BYTES + length);
      buffer = { state: new Int32Array(memory, 0, 1), bytes: new Uint8Array(memory, HEADER_BYTES) };
      buffers.push(buffer);
    }
    Atomics.store(buffer.state, 0, LENT);
    return buffer.bytes;
  }
}

/** Takes what `lend` gave, or a start of it. Other bytes are left alone. */
export function giveBack({ buffer, byteOffset }: Uint8Array): void {
  if (byteOffset === HEADER_BYTES) {
    Atomics.compareExchange(new Int32Array(buffer, 0, 1), 0, LENT, FREE);
  }
}

/** Frees what `node:zlib` gave, so that its next call gets the same memory. The collector is late. */
export function freeNow({ buffer, byteOffset }: Uint8Array, chunkSize: number): void {
  // A small result is a part of Node's own pool.
  const isAlone = byteOffset === 0 && buffer.byteLength === chunkSize && chunkSize > 1 << 12;
  if (isAlone) (buffer as ArrayBuffer).transfer(0);
}
