// Makes Deno fetch the package, for `loadBzip2`.
import "npm:seek-bzip@2.0.0/package.json" with { type: "json" };
import { freeNow } from "../../base/buffer_pool.ts";
import { zlib } from "../../base/zlib.ts";
import { ZstdCoder } from "../../base/zstd.ts";
import { decodeLz4 } from "./lz4.ts";

/** GRASS's numbers for them, as the `compressed` key of a header gives it. */
export const COMPRESSOR = { none: 0, rle: 1, zlib: 2, lz4: 3, bzip2: 4, zstd: 5 } as const;

interface Bzip2 {
  decode(packed: Uint8Array, into: Uint8Array): unknown;
}

function zstdAt(level: number): (plain: Uint8Array) => Uint8Array {
  const coder = new ZstdCoder(level);
  // zstd's own bound on what data can grow to.
  return (plain) => coder.code(plain, plain.length + (plain.length >> 8) + 128);
}

const unpacker = new ZstdCoder();

function unpackZstd(packed: Uint8Array, into: Uint8Array): Uint8Array | undefined {
  // A second try has a fresh stream, in case a damaged row has left something in the first.
  for (let tries = 2; tries > 0; tries--) {
    try {
      const plain = unpacker.code(packed, into.length + 1);
      into.set(plain);
      if (plain.length === into.length) return into;
    } catch {
      // The row is damaged, or the stream was.
    }
    unpacker.reset();
  }
}

export const compressRow = zstdAt(1);
/** It only finds repeats, which is all that there is to find in many maps of doubles. */
export const compressRowQuickly = zstdAt(-3);

/**
 * The plain bytes of a row, in `scratch`; undefined unless they are exactly as many as
 * it holds. `cellWidth` is set for integer rows only.
 */
export function decompressRow(
  compressor: number,
  packed: Uint8Array,
  scratch: Uint8Array,
  cellWidth?: number,
): Uint8Array | undefined {
  if (compressor === COMPRESSOR.rle && cellWidth) return expandRuns(packed, scratch, cellWidth);
  if (compressor === COMPRESSOR.lz4) return decodeLz4(packed, scratch) ? scratch : undefined;
  if (compressor === COMPRESSOR.zstd) return unpackZstd(packed, scratch);
  const bzip2 = compressor === COMPRESSOR.bzip2 ? loadBzip2() : undefined;
  const options = { chunkSize: scratch.length + 64, maxOutputLength: scratch.length };
  try {
    if (bzip2) {
      bzip2.decode(packed, scratch);
      return scratch;
    }
    const plain = zlib().inflateSync(packed, options);
    if (plain.length !== scratch.length) return undefined;
    scratch.set(plain);
    freeNow(plain, options.chunkSize);
    return scratch;
  } catch {
    return undefined;
  }
}

function expandRuns(packed: Uint8Array, into: Uint8Array, width: number): Uint8Array | undefined {
  let out = 0;
  for (let at = 0; at + width < packed.length; at += width + 1) {
    const end = out + packed[at] * width;
    if (end > into.length) return undefined;
    while (out < end) for (let byte = 1; byte <= width; byte++) into[out++] = packed[at + byte];
  }
  return out === into.length ? into : undefined;
}

/** Few maps use bzip2, and rows are read without awaiting, so it is required at first use. */
function loadBzip2(): Bzip2 {
  const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  return require(fileURLToPath(import.meta.resolve("npm:seek-bzip@2.0.0")));
}
