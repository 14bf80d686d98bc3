// Forms of tile that Sward reads and never writes: run lengths and reduced precision.
import { bytesOf } from "../../base/streams.ts";
import type { FloatCells } from "../../grid/cells.ts";

/** Expands a run-length stream and appends the literals after it; undefined past `limit` bytes. */
export function expandRunLengths(stream: Uint8Array, limit: number): Uint8Array | undefined {
  const plain = new Uint8Array(limit);
  let [at, out] = [0, 0];
  while (!(stream[at] === 255 && stream[at + 1] === 255)) {
    let count = stream[at++];
    if (count === 255) count = 254 + stream[at++];
    else if (count === 254) {
      let power = 1;
      for (; stream[at] === 254; at++) power++;
      count = (power > 1 ? 254 ** power : 0) + 254 * stream[at++] + stream[at++];
    }
    if (at >= stream.length || !(out + count <= limit)) return undefined;
    plain.fill(stream[at++], out, out += count);
  }
  const literals = stream.subarray(at + 2);
  if (out + literals.length > limit) return undefined;
  plain.set(literals, out);
  return plain.subarray(0, out + literals.length);
}

const SOME_NULLS = 0;
const ALL_NULL = 2;

/** Restores values of which only the first `keptBits` were stored. Whether the body was whole. */
export function expandReducedPrecision(
  body: Uint8Array,
  keptBits: number,
  into: FloatCells,
): boolean {
  const bytes = bytesOf(into);
  if (body[0] === ALL_NULL) {
    bytes.fill(255);
    return true;
  }
  const width = into.BYTES_PER_ELEMENT;
  const hasNulls = body[0] === SOME_NULLS;
  const isNull = (i: number): boolean => hasNulls && (body[1 + (i >> 3)] >> (i & 7) & 1) === 1;
  const present = Array.from({ length: into.length }, (_, i) => i).filter((i) => !isNull(i));
  const [wholeBytes, spareBits] = [keptBits >> 3, keptBits & 7];
  const planes = 1 + (hasNulls ? Math.ceil(into.length / 8) : 0);
  const spares = planes + wholeBytes * present.length;
  if (body.length < spares + Math.ceil(spareBits * present.length / 8)) return false;
  bytes.fill(255);
  present.forEach((cell, i) => {
    const value = bytes.subarray(cell * width, (cell + 1) * width).fill(0);
    for (let byte = 0; byte < wholeBytes; byte++) {
      value[byte] = body[planes + byte * present.length + i];
    }
    const at = spares + (i * spareBits >> 3);
    const pair = body[at] << 8 | (body[at + 1] ?? 0);
    if (spareBits) value[wholeBytes] = pair << (i * spareBits & 7) >> 8 & 0xff00 >> spareBits;
  });
  return true;
}
