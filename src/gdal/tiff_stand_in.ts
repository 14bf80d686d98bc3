// This build of GDAL reads no TIFF that is compressed with Zstandard, JPEG or WebP. It is shown a
// stand-in for such a file: the same tags, with each block recoded at the moment that it is read.
import { deflateSync, zstdDecompressSync } from "node:zlib";
import { concatBytes } from "../base/streams.ts";
import type { StandIn } from "./host_files.ts";
import { type ReadAt, TAG, TiffDirectory } from "./tiff_directory.ts";

/** Gives the rows of a JPEG or WebP picture, with `samples` bytes for each pixel. */
export type PictureDecoder = (picture: Uint8Array, cols: number, samples: number) => Uint8Array;

const COMPRESSION = { jpeg: 7, deflate: 8, zstd: 50000, webp: 50001 } as const;
const PHOTOMETRIC = { rgb: 2, yCbCr: 6 } as const;
const SEPARATE_PLANES = 2;
/** Those that point to other directories, and those that only JPEG's YCbCr needs. */
const DROPPED_TAGS = [330, 34665, 34853, TAG.jpegTables, 529, 530, 531, 532];

/** Nothing if GDAL needs no help with the file, or if it is damaged, which GDAL will say. */
export function tiffStandIn(readAt: ReadAt, decodePicture: PictureDecoder): StandIn | undefined {
  try {
    const tags = TiffDirectory.read(readAt);
    const decode = tags && blockDecoder(tags, decodePicture);
    return decode && recoded(tags, decode, readAt);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}

function blockShape(tags: TiffDirectory) {
  const first = (tag: number): number | undefined => tags.integers(tag)[0];
  const cols = first(TAG.tileWidth) ?? first(TAG.width) ?? 0;
  const rows = first(TAG.tileHeight) ??
    Math.min(first(TAG.rowsPerStrip) ?? Infinity, first(TAG.height) ?? 0);
  const isPlane = first(TAG.planarConfiguration) === SEPARATE_PLANES;
  const samples = isPlane ? 1 : first(TAG.samplesPerPixel) ?? 1;
  const bits = first(TAG.bitsPerSample) ?? 1;
  return { cols, samples, bits, bytes: rows * Math.ceil(cols * samples * bits / 8) };
}

function blockDecoder(
  tags: TiffDirectory,
  decodePicture: PictureDecoder,
): ((block: Uint8Array) => Uint8Array) | undefined {
  const [compression] = tags.integers(TAG.compression);
  const { cols, samples, bits, bytes } = blockShape(tags);
  if (compression === COMPRESSION.zstd) {
    return (block) => zstdDecompressSync(block, { maxOutputLength: bytes });
  }
  if (bits !== 8 || samples === 2 || samples > 4) return undefined;
  if (compression === COMPRESSION.webp) return (block) => decodePicture(block, cols, samples);
  if (compression !== COMPRESSION.jpeg) return undefined;
  // A block alone does not say whether its colours are YCbCr, so an Adobe marker does.
  const isYCbCr = tags.integers(TAG.photometric)[0] === PHOTOMETRIC.yCbCr;
  const name = new TextEncoder().encode("Adobe");
  const start = Uint8Array.of(0xff, 0xd8, 0xff, 0xee, 0, 14, ...name, 0, 100, 0, 0, 0, 0, +isYCbCr);
  const tables = tags.bytes(TAG.jpegTables)?.subarray(2, -2) ?? new Uint8Array();
  if (isYCbCr) tags.setShort(TAG.photometric, PHOTOMETRIC.rgb);
  return (block) => decodePicture(concatBytes([start, tables, block.subarray(2)]), cols, samples);
}

/**
 * The tags, then a slot of one size for each block. A slot holds the block as Deflate with no
 * compression, so that GDAL still undoes the predictor.
 */
function recoded(
  tags: TiffDirectory,
  decode: (block: Uint8Array) => Uint8Array,
  readAt: ReadAt,
): StandIn {
  const [offsetsTag, sizesTag] = tags.bytes(TAG.tileOffsets)
    ? [TAG.tileOffsets, TAG.tileSizes]
    : [TAG.stripOffsets, TAG.stripSizes];
  const [offsets, sizes] = [tags.integers(offsetsTag), tags.integers(sizesTag)];
  const slot = Math.ceil(blockShape(tags).bytes * 1.01) + 64;
  for (const tag of DROPPED_TAGS) tags.delete(tag);
  tags.setShort(TAG.compression, COMPRESSION.deflate);
  tags.setLongs(sizesTag, sizes.map((size) => size && slot));
  tags.setLongs(offsetsTag, sizes);
  const first = tags.encode().length;
  tags.setLongs(offsetsTag, sizes.map((size, index) => size && first + index * slot));
  const head = tags.encode();

  let latest = { index: -1, bytes: head };
  const slotBytes = (index: number): Uint8Array => {
    if (index === latest.index) return latest.bytes;
    const bytes = new Uint8Array(slot);
    bytes.set(deflateSync(decode(readAt(offsets[index], sizes[index])), { level: 0 }));
    return (latest = { index, bytes }).bytes;
  };
  return {
    size: first + sizes.length * slot,
    bytesFrom(position) {
      if (position < first) return head.subarray(position);
      const index = Math.floor((position - first) / slot);
      return sizes[index] ? slotBytes(index).subarray((position - first) % slot) : new Uint8Array();
    },
  };
}
