// Blocks of a TIFF in LERC.
import { bytesOf } from "../../base/streams.ts";
import { NUMBER_ARRAYS, type Numbers } from "./driver.ts";
import { startLerc } from "./packages.ts";

interface Library {
  decode(blob: Uint8Array, options: { returnInterleaved: true }): {
    width: number;
    height: number;
    depthCount: number;
    pixels: Numbers[];
    mask: Uint8Array | null;
    bandMasks: Uint8Array[] | null;
    validPixelCount: number;
  };
}

const OPAQUE = 255;

/**
 * Gives the rows of a block, with `samples` numbers for each pixel. LERC keeps a mask in place of
 * NaN, and in place of an alpha that is only ever clear or opaque.
 */
export function lercDecoder(cols: number, samples: number): (blob: Uint8Array) => Uint8Array {
  let library: Library | undefined;
  return (blob) => {
    const block = (library ??= startLerc<Library>()).decode(blob, { returnInterleaved: true });
    const { width, height, depthCount: depth, pixels, mask, bandMasks } = block;
    const stored = depth * pixels.length, count = width * height;
    if (width !== cols || (stored !== samples && stored !== samples - 1)) {
      throw new RangeError("A block has the wrong shape");
    }
    const isFloat = pixels[0] instanceof Float32Array || pixels[0] instanceof Float64Array;
    const isEmpty = block.validPixelCount === 0 && !bandMasks;
    if (!mask && !isEmpty && depth === samples) return bytesOf(pixels[0]);
    const all = new (pixels[0].constructor as typeof NUMBER_ARRAYS.Float64)(count * samples);
    pixels.forEach((values, band) => {
      const valid = bandMasks?.[band] ?? mask;
      for (let i = 0; i < count; i++) {
        const isValid = !isEmpty && (!valid || valid[i]), at = i * samples + band * depth;
        for (let k = 0; k < depth; k++) {
          all[at + k] = isValid ? values[i * depth + k] : isFloat ? Number.NaN : 0;
        }
        if (stored < samples && isValid) all[i * samples + stored] = OPAQUE;
      }
    });
    return bytesOf(all);
  };
}
