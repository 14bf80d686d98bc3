// PNG in bands. Each is compressed alone, so any thread can make it and none needs the whole image.
import { constants, crc32, deflateRawSync } from "node:zlib";
import { concatBytes, type Sink, toBytes, viewOf } from "../../base/streams.ts";
import { bandsOf } from "../../grid/bands.ts";
import type { Picture, Size } from "../canvas/picture.ts";

export interface PngShape extends Size {
  readonly hasAlpha: boolean;
}

export interface PngBand {
  readonly deflated: Uint8Array;
  /** The Adler-32 sums of the plain bytes, both begun at 0, and the number of those bytes. */
  readonly sum: number;
  readonly sumOfSums: number;
  readonly length: number;
}

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
const EMPTY_LAST_BLOCK = Uint8Array.of(0x03, 0x00);
const ADLER_MODULUS = 65521;
/** So many bytes cannot take Adler's sums past 31 bits. */
const BYTES_PER_REDUCTION = 3800;

/** Compresses whole rows of RGBA pixels. They are not filtered, which suits a map's few colours. */
export function packPngBand(rgba: Uint8Array, { width, hasAlpha }: PngShape, level = 6): PngBand {
  const rows = rgba.length / 4 / width;
  const plain = new Uint8Array(rows * (1 + width * (hasAlpha ? 4 : 3)));
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    to++;
    for (const end = from + 4 * width; from < end; from += 4) {
      plain[to++] = rgba[from];
      plain[to++] = rgba[from + 1];
      plain[to++] = rgba[from + 2];
      if (hasAlpha) plain[to++] = rgba[from + 3];
    }
  }
  let sum = 0, sumOfSums = 0;
  for (let at = 0; at < plain.length; sum %= ADLER_MODULUS, sumOfSums %= ADLER_MODULUS) {
    for (const end = Math.min(plain.length, at + BYTES_PER_REDUCTION); at < end; at++) {
      sumOfSums += sum += plain[at];
    }
  }
  const deflated = deflateRawSync(plain, { level, finishFlush: constants.Z_SYNC_FLUSH });
  return { deflated: new Uint8Array(deflated), sum, sumOfSums, length: plain.length };
}

export class PngWriter {
  #sum = 1;
  #sumOfSums = 0;

  constructor(private readonly sink: Sink, { width, height, hasAlpha }: PngShape) {
    const BITS = 8, colorType = hasAlpha ? 6 : 2;
    sink.write(SIGNATURE);
    this.#chunk(
      "IHDR",
      bigEndian(width),
      bigEndian(height),
      Uint8Array.of(BITS, colorType, 0, 0, 0),
    );
    this.#chunk("IDAT", ZLIB_HEADER);
  }

  append({ deflated, sum, sumOfSums, length }: PngBand): void {
    this.#chunk("IDAT", deflated);
    this.#sumOfSums = (this.#sumOfSums + sumOfSums + length * this.#sum) % ADLER_MODULUS;
    this.#sum = (this.#sum + sum) % ADLER_MODULUS;
  }

  finish(): void {
    this.#chunk("IDAT", EMPTY_LAST_BLOCK, bigEndian(this.#sumOfSums * 0x10000 + this.#sum));
    this.#chunk("IEND");
  }

  #chunk(type: string, ...parts: Uint8Array[]): void {
    const body = concatBytes([toBytes(type), ...parts]);
    for (const bytes of [bigEndian(body.length - 4), body, bigEndian(crc32(body))]) {
      this.sink.write(bytes);
    }
  }
}

export async function writePng(
  picture: Picture,
  sink: Sink,
  checkpoint: () => Promise<void>,
): Promise<void> {
  const { width, height, bytes } = picture;
  const shape = { width, height, hasAlpha: !picture.isOpaque() };
  const writer = new PngWriter(sink, shape);
  for (const { firstRow, rowCount } of bandsOf({ rows: height, cols: width })) {
    const band = bytes.subarray(4 * width * firstRow, 4 * width * (firstRow + rowCount));
    writer.append(packPngBand(band, shape));
    await checkpoint();
  }
  writer.finish();
}

function bigEndian(value: number): Uint8Array {
  const bytes = new Uint8Array(4);
  viewOf(bytes).setUint32(0, value);
  return bytes;
}
