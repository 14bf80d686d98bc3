// This build of GDAL reads no TIFF that is compressed with Zstandard, JPEG, WebP or LERC. It is
// shown a stand-in for such a file: the same tags, with each block recoded as it is read.
import { deflateSync, inflateSync, zstdDecompressSync } from "node:zlib";
import { concatBytes } from "../base/streams.ts";
import { lercDecoder } from "./drivers/lerc.ts";
import type { StandIn } from "./host_files.ts";
import { type ReadAt, TAG, TiffDirectory } from "./tiff_directory.ts";

/** Gives the rows of a JPEG or WebP picture, with `samples` bytes for each pixel. */
export type PictureDecoder = (picture: Uint8Array, cols: number, samples: number) => Uint8Array;

type BlockDecoder = (block: Uint8Array) => Uint8Array;

const COMPRESSION = { jpeg: 7, deflate: 8, lerc: 34887, zstd: 50000, webp: 50001 } as const;
const PHOTOMETRIC = { rgb: 2, yCbCr: 6 } as const;
const SEPARATE_PLANES = 2;
const [MASK_IMAGE, MAX_IMAGES] = [4, 64];
/** Those that point to other directories, and those that only the codecs need. */
const DROPPED_TAGS = [330, 34665, 34853, TAG.jpegTables, TAG.lercParameters, 529, 530, 531, 532];

/** Nothing if GDAL needs no help with the file, or if it is damaged, which GDAL will say. */
export function tiffStandIn(readAt: ReadAt, decodePicture: PictureDecoder): StandIn | undefined {
  try {
    const tags = TiffDirectory.read(readAt);
    const decode = tags && blockDecoder(tags, decodePicture);
    if (!decode) return undefined;
    const mask = maskOf(tags);
    const rest = mask &&
      ((at: number) => recoded(mask, blockDecoder(mask, decodePicture), readAt, at));
    return recoded(tags, decode, readAt, 0, rest);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}

export function needsStandIn(readAt: ReadAt): boolean {
  const [compression] = TiffDirectory.read(readAt)?.integers(TAG.compression) ?? [];
  const { jpeg, lerc, zstd, webp } = COMPRESSION;
  return [jpeg, lerc, zstd, webp].some((it) => it === compression);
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
): BlockDecoder | undefined {
  const [compression] = tags.integers(TAG.compression);
  const { cols, samples, bits, bytes } = blockShape(tags);
  if (compression === COMPRESSION.zstd) {
    return (block) => zstdDecompressSync(block, { maxOutputLength: bytes });
  }
  if (compression === COMPRESSION.lerc) {
    const decode = lercDecoder(cols, samples), [, packing] = tags.integers(TAG.lercParameters);
    const unpack = [undefined, inflateSync, zstdDecompressSync][packing];
    tags.delete(TAG.predictor);
    return (block) => decode(unpack ? unpack(block) : block);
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

/** The image's own mask, which is not that of an overview. */
function maskOf(image: TiffDirectory): TiffDirectory | undefined {
  for (let tags = image.next(), left = MAX_IMAGES; tags && left > 0; tags = tags.next(), left--) {
    const [kind = 0] = tags.integers(TAG.subfileType);
    if (kind === MASK_IMAGE) return tags;
    if (kind === 0) return undefined;
  }
}

/**
 * From `base` on: the tags, a slot of one size for each block, and then `rest`. A slot holds the
 * block as Deflate with no compression, so that GDAL still undoes the predictor. With no `decode`,
 * it holds the block as it is.
 */
function recoded(
  tags: TiffDirectory,
  decode: BlockDecoder | undefined,
  readAt: ReadAt,
  base: number,
  rest?: (base: number) => StandIn,
): StandIn {
  const [offsetsTag, sizesTag] = tags.bytes(TAG.tileOffsets)
    ? [TAG.tileOffsets, TAG.tileSizes]
    : [TAG.stripOffsets, TAG.stripSizes];
  const [offsets, sizes] = [tags.integers(offsetsTag), tags.integers(sizesTag)];
  const slot = decode
    ? 2 * Math.ceil(blockShape(tags).bytes * 0.505) + 64
    : sizes.reduce((max, size) => Math.max(max, size), 1);
  for (const tag of DROPPED_TAGS) tags.delete(tag);
  if (decode) tags.setShort(TAG.compression, COMPRESSION.deflate);
  tags.setLongs(sizesTag, decode ? sizes.map((size) => size && slot) : sizes);
  tags.setLongs(offsetsTag, sizes);
  const first = base + tags.encode(base).length, end = first + sizes.length * slot;
  tags.setLongs(offsetsTag, sizes.map((size, index) => size && first + index * slot));
  const head = tags.encode(base, rest && end), after = rest?.(end);

  let latest = { index: -1, bytes: head };
  const slotBytes = (index: number): Uint8Array => {
    if (index === latest.index) return latest.bytes;
    const block = readAt(offsets[index], sizes[index]);
    if (!decode) return block;
    const bytes = new Uint8Array(slot);
    bytes.set(deflateSync(decode(block), { level: 0 }));
    return (latest = { index, bytes }).bytes;
  };
  return {
    size: after?.size ?? end,
    bytesFrom(position) {
      if (position < first) return head.subarray(position - base);
      if (after && position >= end) return after.bytesFrom(position);
      const index = Math.floor((position - first) / slot);
      return sizes[index] ? slotBytes(index).subarray((position - first) % slot) : new Uint8Array();
    },
  };
}
