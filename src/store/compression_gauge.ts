/** Data that keeps more than this share of its size is stored plain, at most a third larger. */
const WORTHWHILE_RATIO = 0.75;
const PIECES_BETWEEN_TRIALS = 16;

/**
 * Saves the time of compressing noise. After a row or tile that does not shrink, the next ones are
 * stored plain without a trial, unless they visibly repeat themselves.
 */
export class CompressionGauge {
  #piecesToSkip = 0;

  constructor(private readonly compress: (plain: Uint8Array) => Uint8Array) {}

  /** The compressed bytes, or undefined to store them plain. */
  tryCompress(plain: Uint8Array, shareOfRepeats: number): Uint8Array | undefined {
    if (this.#piecesToSkip-- > 0 && shareOfRepeats < 1 / 16) return undefined;
    const packed = this.compress(plain);
    const shrank = packed.length < plain.length * WORTHWHILE_RATIO;
    this.#piecesToSkip = shrank ? 0 : PIECES_BETWEEN_TRIALS - 1;
    return packed.length < plain.length ? packed : undefined;
  }
}
