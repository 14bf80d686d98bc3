// The part of omggif that is used. The package has no types of its own.
export class GifWriter {
  constructor(into: Uint8Array, width: number, height: number, options: { palette: number[] });
  addFrame(x: number, y: number, width: number, height: number, indexes: ArrayLike<number>): number;
  /** The number of bytes written. */
  end(): number;
}
