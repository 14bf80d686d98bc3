import { freeNow } from "../../base/buffer_pool.ts";

/** Data that keeps more than this share of its size is stored plain, at most a third larger. */
const WORTHWHILE_RATIO = 0.75;
/** The quicker way is taken if it makes the first piece no more than so much larger. */
const QUICK_RATIO = 1.15;
/** Below this, either way is quick. */
const MIN_BYTES_FOR_CHOICE = 2048;
const [FIRST_GAP, MAX_GAP] = [32, 128];

/** `chunkSize` is the option of `node:zlib`. */
type Compress = (plain: Uint8Array, chunkSize: number) => Uint8Array;

/**
 * Saves the time of compressing noise. After a row or tile that does not shrink, the next ones are
 * stored plain without a trial, unless they visibly repeat themselves.
 */
export class CompressionGauge {
  #gap = 0;
  #piecesToSkip = 0;

  constructor(private compress: Compress, private quick?: Compress) {}

  /** Compresses the bytes in place if that is worthwhile, and gives their number afterwards. */
  shrink(bytes: Uint8Array, shareOfRepeats: number): number {
    if (this.#piecesToSkip-- > 0 && shareOfRepeats < 1 / 16) return bytes.length;
    const chunkSize = bytes.length + 512;
    const packed = this.compress(bytes, chunkSize);
    const length = Math.min(packed.length, bytes.length);
    const shrank = length < bytes.length * WORTHWHILE_RATIO;
    this.#gap = shrank ? 0 : Math.min(MAX_GAP, 2 * this.#gap || FIRST_GAP);
    this.#piecesToSkip = this.#gap - 1;
    if (shrank && this.quick && length >= MIN_BYTES_FOR_CHOICE) {
      const rival = this.quick(bytes, chunkSize);
      if (rival.length <= QUICK_RATIO * length) this.compress = this.quick;
      this.quick = undefined;
    }
    if (length < bytes.length) bytes.set(packed);
    freeNow(packed, chunkSize);
    return length;
  }
}
