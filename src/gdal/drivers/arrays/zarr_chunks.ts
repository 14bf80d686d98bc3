// From a Zarr array's stored chunks to boxes of numbers.
import { viewOf } from "../../../base/streams.ts";
import { zlib } from "../../../base/zlib.ts";
import { decodeLz4 } from "../../../store/raster/lz4.ts";
import {
  type Bytes,
  damaged,
  partOf,
  readAll,
  readExactly,
  unsupported,
} from "../../archives/bytes.ts";
import { decodeBlosc, unshuffle } from "./blosc.ts";
import {
  type Box,
  copyBox,
  type Encoding,
  indicesOf,
  numbersOf,
  offsetOf,
  product,
  stridesOf,
} from "./variable.ts";

/** As version 3 describes one. */
export interface Codec {
  readonly name: string;
  readonly configuration?: {
    readonly endian?: string;
    readonly order?: readonly number[] | "C" | "F";
    readonly elementsize?: number;
    readonly dtype?: string;
    readonly astype?: string;
    readonly chunk_shape?: readonly number[];
    readonly codecs?: readonly Codec[];
    readonly index_codecs?: readonly Codec[];
    readonly index_location?: string;
  };
}

export interface Chunking {
  readonly chunk: readonly number[];
  readonly codecs: readonly Codec[];
  readonly encoding: Encoding;
  /** Nothing if the chunk holds only the fill value. */
  stored(index: readonly number[]): Bytes | undefined;
}

const CHECKSUM_BYTES = 4;
const ABSENT = 2n ** 64n - 1n;
const CRC32C = new Int32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte >>> 1 ^ (byte & 1 ? 0x82f63b78 : 0);
  return byte;
});

const BYTE_CODECS: Record<string, (bytes: Uint8Array, codec: Codec) => Uint8Array> = {
  blosc: decodeBlosc,
  gzip: (bytes) => zlib().gunzipSync(bytes),
  zlib: (bytes) => zlib().inflateSync(bytes),
  zstd: (bytes) => zlib().zstdDecompressSync(bytes),
  shuffle: (bytes, { configuration }) => unshuffle(bytes, configuration?.elementsize ?? 4),
  lz4(bytes) {
    const plain = new Uint8Array(viewOf(bytes).getUint32(0, true));
    if (!decodeLz4(bytes.subarray(4), plain)) throw damaged("a chunk does not decode");
    return plain;
  },
  crc32c(bytes) {
    const plain = bytes.subarray(0, -CHECKSUM_BYTES);
    let sum = -1;
    for (let i = 0; i < plain.length; i++) sum = CRC32C[(sum ^ plain[i]) & 255] ^ sum >>> 8;
    if (~sum !== viewOf(bytes).getInt32(plain.length, true)) throw damaged("a checksum is wrong");
    return plain;
  },
  // This only rounded the values when they were written.
  bitround: (bytes) => bytes,
};

/** The chunks within shards, if there are any, as chunks of the whole array. */
export function withoutShards(outer: Chunking): Chunking {
  const [{ name, configuration: sharding } = { name: "" }] = outer.codecs;
  if (name !== "sharding_indexed" || outer.codecs.length > 1) return outer;
  const chunk = sharding!.chunk_shape!, counts = outer.chunk.map((size, i) => size / chunk[i]);
  const hasChecksum = sharding!.index_codecs?.some((codec) => codec.name === "crc32c");
  const tableBytes = 16 * product(counts) + (hasChecksum ? CHECKSUM_BYTES : 0);
  let latest: { key: string; shard?: Bytes; table?: DataView } | undefined;
  const shardAt = (index: readonly number[]) => {
    const key = index.join();
    if (latest?.key === key) return latest;
    const shard = outer.stored(index);
    if (!shard) return latest = { key };
    const first = sharding!.index_location === "start" ? 0 : shard.size - tableBytes;
    const table = readExactly(shard, first, tableBytes);
    if (hasChecksum) BYTE_CODECS.crc32c(table, { name: "crc32c" });
    return latest = { key, shard, table: viewOf(table) };
  };
  return withoutShards({
    ...{ chunk, codecs: sharding!.codecs!, encoding: outer.encoding },
    stored(index) {
      const { shard, table } = shardAt(index.map((at, i) => Math.floor(at / counts[i])));
      if (!shard || !table) return undefined;
      const entry = 16 * offsetOf(index.map((at, i) => at % counts[i]), stridesOf(counts));
      const [start, size] = [entry, entry + 8].map((at) => table.getBigUint64(at, true));
      return start === ABSENT ? undefined : partOf(shard, Number(start), Number(size));
    },
  });
}

/** Copies what is stored of a box into `values`, and leaves the rest. */
export function readChunks(
  chunking: Chunking,
  start: readonly number[],
  count: readonly number[],
  values: Box["values"],
): void {
  const { chunk } = chunking, strides = stridesOf(count);
  const firsts = start.map((at, i) => Math.floor(at / chunk[i]));
  const spans = firsts.map((first, i) => Math.ceil((start[i] + count[i]) / chunk[i]) - first);
  for (const step of indicesOf(spans)) {
    const index = step.map((at, i) => firsts[i] + at), stored = chunking.stored(index);
    if (!stored) continue;
    const decoded = decodeChunk(readAll(stored), chunking);
    const low = index.map((at, i) => Math.max(start[i], at * chunk[i]));
    const high = index.map((at, i) => Math.min(start[i] + count[i], (at + 1) * chunk[i]));
    copyBox(
      { ...decoded, first: offsetOf(low.map((at, i) => at % chunk[i]), decoded.strides) },
      { values, strides, first: offsetOf(low.map((at, i) => at - start[i]), strides) },
      high.map((at, i) => at - low[i]),
    );
  }
}

function decodeChunk(bytes: Uint8Array, { chunk, codecs, encoding }: Chunking): Omit<Box, "first"> {
  let order = chunk.map((_, axis) => axis), isDifferences = false;
  for (const codec of codecs.toReversed()) {
    const name = codec.name.replace(/^numcodecs\./, ""), settings = codec.configuration ?? {};
    if (name === "bytes" || name === "endian") {
      encoding = { ...encoding, isBigEndian: settings.endian === "big" };
    } else if (name === "transpose") {
      const { order: given = "C" } = settings;
      if (given === "F") order = order.map((axis) => chunk.length - 1 - axis);
      else if (given !== "C") order = order.map((axis) => given[axis]);
    } else if (name === "delta" && (settings.astype ?? settings.dtype) === settings.dtype) {
      isDifferences = true;
    } else if (Object.hasOwn(BYTE_CODECS, name) && !isDifferences) {
      bytes = BYTE_CODECS[name](bytes, codec);
    } else throw unsupported(`its codec "${name}"`, "xarray's to_zarr and the codec zstd");
  }
  if (bytes.length !== product(chunk) * encoding.bytes) throw damaged("a chunk has the wrong size");
  const values = numbersOf(bytes, encoding);
  if (isDifferences) { for (let i = 1; i < values.length; i++) values[i] += values[i - 1]; }
  const stored = stridesOf(order.map((axis) => chunk[axis]));
  return { values, strides: chunk.map((_, axis) => stored[order.indexOf(axis)]) };
}
