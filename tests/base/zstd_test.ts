import assert from "node:assert/strict";
import { zstdCompressSync, zstdDecompressSync } from "node:zlib";
import { COMPRESSOR, compressRow, decompressRow } from "../../src/store/raster/compressors.ts";

const ROW = Uint8Array.from({ length: 200_000 }, (_, i) => i * i >> 9);
const unpack = (packed, length = ROW.length) =>
  decompressRow(COMPRESSOR.zstd, packed, new Uint8Array(length));

Deno.test("a row is packed alike whatever came before, also one of noise", () => {
  const first = compressRow(ROW).slice(), noise = crypto.getRandomValues(new Uint8Array(65_000));
  assert.deepEqual(new Uint8Array(zstdDecompressSync(compressRow(noise))), noise);
  assert.deepEqual(compressRow(ROW), first);
  assert.deepEqual(new Uint8Array(zstdDecompressSync(first)), ROW);
});

Deno.test("a damaged row is refused, and does no harm to the next", () => {
  const packed = new Uint8Array(zstdCompressSync(ROW));
  const cuts = [3, 9, packed.length >> 1, packed.length - 1].map((
    end,
  ) => [packed.subarray(0, end)]);
  for (const damaged of [...cuts, [packed, ROW.length - 1], [packed, ROW.length + 1], [ROW]]) {
    assert.equal(unpack(...damaged), undefined);
    assert.deepEqual(unpack(packed), ROW);
  }
});
