// Raw LZ4 blocks, which every row of null bits uses.

const MIN_MATCH = 4;
/** A block must end with this many literals, and its last match must start `LAST_MATCH` before. */
const LAST_LITERALS = 5;
const LAST_MATCH = 12;

/** Whether the block is valid and fills `into` exactly. */
export function decodeLz4(block: Uint8Array, into: Uint8Array): boolean {
  let at = 0;
  let out = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more && at < block.length; more = block[at++] === 255) {
      length += block[at];
    }
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (at + literals > block.length || out + literals > into.length) return false;
    for (const end = at + literals; at < end;) into[out++] = block[at++];
    if (at + 2 > block.length) break;
    const distance = block[at++] | block[at++] << 8;
    const end = out + lengthFrom(token & 15) + MIN_MATCH;
    if (distance === 0 || distance > out || end > into.length) return false;
    if (distance === 1) into.fill(into[out - 1], out, end);
    else for (let i = out; i < end; i++) into[i] = into[i - distance];
    out = end;
  }
  return out === into.length;
}

export function lz4Bound(length: number): number {
  return length + Math.ceil(length / 255) + 16;
}

/** Writes a block of `lz4Bound` bytes at most, and gives its length. */
export function encodeLz4(plain: Uint8Array, into: Uint8Array, seen: Int32Array): number {
  let out = 0;
  let literalStart = 0;
  const writeLength = (length: number): void => {
    if (length < 15) return;
    for (length -= 15; length >= 255; length -= 255) into[out++] = 255;
    into[out++] = length;
  };
  const writeLiterals = (end: number, matchLength: number): void => {
    into[out++] = Math.min(15, end - literalStart) << 4 | Math.min(15, matchLength);
    writeLength(end - literalStart);
    while (literalStart < end) into[out++] = plain[literalStart++];
  };
  // `seen` holds the last place of each hashed group of four bytes; its length is a power of 2.
  seen.fill(-1);
  for (let at = 0; at < plain.length - LAST_MATCH;) {
    const word = plain[at] | plain[at + 1] << 8 | plain[at + 2] << 16 | plain[at + 3] << 24;
    const slot = (Math.imul(word, 2654435761) >>> 16) & (seen.length - 1);
    const isRun = at > 0 && word === Math.imul(plain[at - 1], 0x01010101);
    const from = isRun ? at - 1 : seen[slot];
    seen[slot] = at;
    let end = at;
    if (from >= 0 && at - from < 65536) {
      while (end < plain.length - LAST_LITERALS && plain[end] === plain[end - at + from]) end++;
    }
    if (end - at < MIN_MATCH) {
      at++;
      continue;
    }
    writeLiterals(at, end - at - MIN_MATCH);
    into[out++] = at - from;
    into[out++] = at - from >> 8;
    writeLength(end - at - MIN_MATCH);
    at = literalStart = end;
  }
  writeLiterals(plain.length, 0);
  return out;
}
