// Blosc 1: blocks that are shuffled, split and then compressed. The packages that decode it must
// be awaited.
import { viewOf } from "../../../base/streams.ts";
import { zlib } from "../../../base/zlib.ts";
import { decodeLz4 } from "../../../store/raster/lz4.ts";
import { damaged, unsupported } from "../../archives/bytes.ts";

const HEADER_BYTES = 16;
const FLAG = { shuffled: 1, copied: 2, bitShuffled: 4, notSplit: 16 } as const;
const [MAX_SPLITS, MIN_SPLIT_BYTES] = [16, 128];
const FAR_DISTANCE = 8191;

type Decoder = (packed: Uint8Array, into: Uint8Array) => boolean;

const whole = (plain: Uint8Array, into: Uint8Array) =>
  plain.length === into.length && (into.set(plain), true);
/** By the number in the header. 2 is Snappy. */
const DECODERS: readonly (Decoder | undefined)[] = [
  decodeBloscLz,
  decodeLz4,
  undefined,
  (packed, into) => whole(zlib().inflateSync(packed), into),
  (packed, into) => whole(zlib().zstdDecompressSync(packed), into),
];

export function decodeBlosc(packed: Uint8Array): Uint8Array {
  const view = viewOf(packed), [, , flags, width] = packed;
  const [size, blockSize, packedSize] = [4, 8, 12].map((at) => view.getUint32(at, true));
  if (packedSize > packed.length || !blockSize || !width) throw damaged("a chunk ends too soon");
  if (flags & FLAG.copied) return packed.subarray(HEADER_BYTES, HEADER_BYTES + size);
  const decode = DECODERS[flags >> 5];
  if (!decode) throw unsupported("Blosc with Snappy");
  const plain = new Uint8Array(size);
  for (let first = 0; first < size; first += blockSize) {
    const block = new Uint8Array(Math.min(blockSize, size - first));
    const isSplit = !(flags & FLAG.notSplit) && block.length === blockSize &&
      width <= MAX_SPLITS && blockSize / width >= MIN_SPLIT_BYTES;
    const length = isSplit ? Math.floor(blockSize / width) : block.length;
    let at = view.getUint32(HEADER_BYTES + 4 * first / blockSize, true);
    for (let done = 0; done < block.length; done += length) {
      const part = packed.subarray(at + 4, at += 4 + view.getUint32(at, true));
      if (!(part.length === length ? whole : decode)(part, block.subarray(done, done + length))) {
        throw damaged("a chunk does not decode");
      }
    }
    const undo = flags & FLAG.shuffled ? unshuffle : flags & FLAG.bitShuffled && unshuffleBits;
    plain.set(undo ? undo(block, width) : block, first);
  }
  return plain;
}

/** From the first bytes of all numbers, then their second bytes, and so on. */
export function unshuffle(planes: Uint8Array, width: number): Uint8Array {
  const plain = new Uint8Array(planes), count = Math.floor(planes.length / width);
  for (let byte = 0; byte < width; byte++) {
    for (let i = 0, at = byte * count; i < count; i++) plain[i * width + byte] = planes[at + i];
  }
  return plain;
}

function unshuffleBits(planes: Uint8Array, width: number): Uint8Array {
  const count = Math.floor(planes.length / width), planeBytes = count / 8;
  if (count % 8) return planes;
  const plain = new Uint8Array(planes).fill(0, 0, count * width);
  for (let bit = 0; bit < 8 * width; bit++) {
    const byte = bit >> 3, shift = bit & 7;
    for (let group = 0; group < planeBytes; group++) {
      let bits = planes[bit * planeBytes + group];
      for (let at = 8 * group * width + byte; bits; bits >>= 1, at += width) {
        plain[at] |= (bits & 1) << shift;
      }
    }
  }
  return plain;
}

function decodeBloscLz(packed: Uint8Array, into: Uint8Array): boolean {
  let at = 1, out = 0;
  for (let control = packed[0] & 31; at < packed.length; control = packed[at++]) {
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) into[out++] = packed[at++];
      continue;
    }
    let length = (control >> 5) + 2;
    for (let more = control >> 5 === 7; more; more = packed[at++] === 255) length += packed[at];
    let distance = (control & 31) << 8 | packed[at++];
    if (distance === FAR_DISTANCE) distance += packed[at++] << 8 | packed[at++];
    if (++distance > out || !(out + length <= into.length)) return false;
    for (const end = out + length; out < end; out++) into[out] = into[out - distance];
  }
  return out === into.length;
}
