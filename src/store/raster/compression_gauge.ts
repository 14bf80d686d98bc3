import { freeNow } from "../../base/buffer_pool.ts";

/** Data that keeps more than this share of its size is stored plain, at most a third larger. */
const WORTHWHILE_RATIO = 0.75;
const [FIRST_GAP, MAX_GAP] = [32, 128];

/**
 * Saves the time of compressing noise. After a row or tile that does not shrink, the next ones are
 * stored plain without a trial, unless they visibly repeat themselves.
 */
export class CompressionGauge {
  #gap = 0;
  #piecesToSkip = 0;

  /** `chunkSize` is the option of `node:zlib`. */
  constructor(private readonly compress: (plain: Uint8Array, chunkSize: number) => Uint8Array) {}

  /** Compresses the bytes in place if that is worthwhile, and gives their number afterwards. */
  shrink(bytes: Uint8Array, shareOfRepeats: number): number {
    if (this.#piecesToSkip-- > 0 && shareOfRepeats < 1 / 16) return bytes.length;
    const chunkSize = bytes.length + 512;
    const packed = this.compress(bytes, chunkSize);
    const length = Math.min(packed.length, bytes.length);
    const shrank = length < bytes.length * WORTHWHILE_RATIO;
    this.#gap = shrank ? 0 : Math.min(MAX_GAP, 2 * this.#gap || FIRST_GAP);
    this.#piecesToSkip = this.#gap - 1;
    if (length < bytes.length) bytes.set(packed);
    freeNow(packed, chunkSize);
    return length;
  }
}
