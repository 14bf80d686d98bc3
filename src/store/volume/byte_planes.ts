// A tile holds byte 0 of all its values, then byte 1 of all, and so on. Both directions move four
// bytes of four values at once, as a 4 x 4 transpose in integer registers.
import { bytesOf, viewOf } from "../../base/streams.ts";
import type { FloatCells } from "../../grid/cells.ts";

const EVEN_BYTES = 0x00ff00ff;
const ODD_BYTES = ~EVEN_BYTES;

function wordsOf(values: FloatCells): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
}

export function splitIntoPlanes(values: FloatCells, planes: Uint8Array): void {
  const n = values.length;
  const stride = values.BYTES_PER_ELEMENT / 4;
  const [words, view] = [wordsOf(values), viewOf(planes)];
  for (let half = 0; half < stride; half++) {
    for (let i = 0, at = half, out = half * 4 * n; i + 4 <= n; i += 4, at += 4 * stride, out += 4) {
      const a = words[at], b = words[at + stride];
      const c = words[at + 2 * stride], d = words[at + 3 * stride];
      const ab02 = a & EVEN_BYTES | b << 8 & ODD_BYTES, ab13 = a >>> 8 & EVEN_BYTES | b & ODD_BYTES;
      const cd02 = c & EVEN_BYTES | d << 8 & ODD_BYTES, cd13 = c >>> 8 & EVEN_BYTES | d & ODD_BYTES;
      view.setInt32(out, ab02 & 0xffff | cd02 << 16, true);
      view.setInt32(out + n, ab13 & 0xffff | cd13 << 16, true);
      view.setInt32(out + 2 * n, ab02 >>> 16 | cd02 & ~0xffff, true);
      view.setInt32(out + 3 * n, ab13 >>> 16 | cd13 & ~0xffff, true);
    }
  }
  const [bytes, width] = [bytesOf(values), stride * 4];
  for (let i = n - n % 4; i < n; i++) {
    for (let byte = 0; byte < width; byte++) planes[byte * n + i] = bytes[i * width + byte];
  }
}

export function joinPlanes(planes: Uint8Array, values: FloatCells): void {
  const n = values.length;
  const stride = values.BYTES_PER_ELEMENT / 4;
  const [words, view] = [wordsOf(values), viewOf(planes)];
  for (let half = 0; half < stride; half++) {
    for (let i = 0, out = half, at = half * 4 * n; i + 4 <= n; i += 4, out += 4 * stride, at += 4) {
      const a = view.getInt32(at, true), b = view.getInt32(at + n, true);
      const c = view.getInt32(at + 2 * n, true), d = view.getInt32(at + 3 * n, true);
      const ab02 = a & EVEN_BYTES | b << 8 & ODD_BYTES, ab13 = a >>> 8 & EVEN_BYTES | b & ODD_BYTES;
      const cd02 = c & EVEN_BYTES | d << 8 & ODD_BYTES, cd13 = c >>> 8 & EVEN_BYTES | d & ODD_BYTES;
      words[out] = ab02 & 0xffff | cd02 << 16;
      words[out + stride] = ab13 & 0xffff | cd13 << 16;
      words[out + 2 * stride] = ab02 >>> 16 | cd02 & ~0xffff;
      words[out + 3 * stride] = ab13 >>> 16 | cd13 & ~0xffff;
    }
  }
  const [bytes, width] = [bytesOf(values), stride * 4];
  for (let i = n - n % 4; i < n; i++) {
    for (let byte = 0; byte < width; byte++) bytes[i * width + byte] = planes[byte * n + i];
  }
}
