import { Buffer } from "node:buffer";
import { bytesOf, concatBytes } from "../../base/streams.ts";
import { zlib } from "../../base/zlib.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { BYTES_OF, type NumberType } from "./scene.ts";

/** XML compresses an array in blocks, which must all have this size but the last. */
export const BLOCK_BYTES = 1 << 15;

/** A piece of an array: plain bytes, then whole compressed blocks, then plain bytes. */
export interface Chunk {
  readonly head: Uint8Array;
  readonly blocks?: { readonly bytes: Uint8Array; readonly sizes: readonly number[] };
  readonly tail?: Uint8Array;
}

/** The values with the lowest byte first. The result may share their memory. */
export function littleEndian(values: Float64Array, type: NumberType): Uint8Array {
  if (type === "Float64") return bytesOf(values);
  if (type === "Float32") return bytesOf(new Float32Array(values));
  if (type === "UInt8") return new Uint8Array(values);
  const words = new Int32Array(values.length * BYTES_OF[type] / 4);
  if (type === "Int32") {
    for (let i = 0; i < values.length; i++) {
      words[i] = values[i] === values[i] ? values[i] : NULL_CELL;
    }
  } else {
    for (let i = 0; i < values.length; i++) {
      words[2 * i] = values[i];
      words[2 * i + 1] = values[i] / 2 ** 32;
    }
  }
  return bytesOf(words);
}

export function bigEndian(values: Float64Array, type: NumberType): Uint8Array {
  const bytes = littleEndian(values, type).slice();
  if (BYTES_OF[type] === 4) Buffer.from(bytes.buffer).swap32();
  if (BYTES_OF[type] === 8) Buffer.from(bytes.buffer).swap64();
  return bytes;
}

export function compressBlock(block: Uint8Array): Uint8Array {
  return zlib().deflateSync(block, { level: 1, chunkSize: BLOCK_BYTES + 8192 });
}

/** Compresses the whole blocks among bytes that start at `position` in their array. */
export function compressChunk(bytes: Uint8Array, position: number): Chunk {
  const start = (BLOCK_BYTES - position % BLOCK_BYTES) % BLOCK_BYTES;
  const packed: Uint8Array[] = [];
  let end = start;
  for (; end + BLOCK_BYTES <= bytes.length; end += BLOCK_BYTES) {
    packed.push(compressBlock(bytes.subarray(end, end + BLOCK_BYTES)));
  }
  if (packed.length === 0) return { head: bytes.slice() };
  const blocks = { bytes: concatBytes(packed), sizes: packed.map(({ length }) => length) };
  return { head: bytes.slice(0, start), blocks, tail: bytes.slice(end) };
}
