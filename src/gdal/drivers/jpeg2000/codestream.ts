// A JPEG 2000 codestream, cut into one small codestream for each tile.
import { concatBytes, viewOf } from "../../../base/streams.ts";
import { type Bytes, damaged, readExactly, unsupported } from "../../archives/bytes.ts";

const MARKER = { size: 0xff51, tilePart: 0xff90, end: 0xffd9, packedHeaders: 0xff60 } as const;
/** These list the lengths of all tiles' parts and packets. */
const INDEX_MARKERS = [0xff55, 0xff57];
/** Where the fields of the size marker lie, from the start of the codestream. */
const SIZE = { end: 8, origin: 16, tile: 24, tileOrigin: 32, components: 40 } as const;
const TILE_HEADER_BYTES = 12;

export type Pair = readonly [x: number, y: number];

export interface Tile {
  /** Its first column and row in the image. */
  readonly corner: Pair;
  readonly size: Pair;
  stream(): Uint8Array;
}

export interface Codestream {
  readonly size: Pair;
  readonly tileSize: Pair;
  readonly components: readonly { bits: number; isSigned: boolean }[];
  readonly tiles: readonly Tile[];
}

export function readCodestream(file: Bytes): Codestream {
  const segments = [readExactly(file, 0, 2)];
  let at = 2;
  for (let view; (view = viewOf(readExactly(file, at, 4))).getUint16(0) !== MARKER.tilePart;) {
    const marker = view.getUint16(0), length = 2 + view.getUint16(2);
    if (marker < 0xff00 || (at === 2 && marker !== MARKER.size)) throw damaged("a garbled header");
    if (marker === MARKER.packedHeaders) throw unsupported("packet headers that are kept apart");
    if (!INDEX_MARKERS.includes(marker)) segments.push(readExactly(file, at, length));
    at += length;
  }
  const header = concatBytes(segments), view = viewOf(header);
  const pair = (of: (axis: number) => number): Pair => [of(0), of(1)];
  const [end, origin, tileSize, tileOrigin] = [SIZE.end, SIZE.origin, SIZE.tile, SIZE.tileOrigin]
    .map((field) => pair((axis) => view.getUint32(field + 4 * axis)));
  const components = Array.from({ length: view.getUint16(SIZE.components) }, (_, index) => {
    const [depth, dx, dy] = header.subarray(SIZE.components + 2 + 3 * index);
    if (dx !== 1 || dy !== 1) throw unsupported("bands of different resolutions");
    return { bits: (depth & 127) + 1, isSigned: depth > 127 };
  });
  const counts = pair((i) => Math.ceil((end[i] - tileOrigin[i]) / tileSize[i]));
  const parts = tileParts(file, at);
  if (parts.size !== counts[0] * counts[1] || !components.length) {
    throw damaged("tiles are missing");
  }
  const tiles = Array.from({ length: parts.size }, (_, index): Tile => {
    const place = [index % counts[0], Math.floor(index / counts[0])];
    const start = pair((i) => tileOrigin[i] + place[i] * tileSize[i]);
    const low = pair((i) => Math.max(origin[i], start[i]));
    const high = pair((i) => Math.min(end[i], start[i] + tileSize[i]));
    return {
      corner: pair((i) => low[i] - origin[i]),
      size: pair((i) => high[i] - low[i]),
      // The tile keeps its place on the reference grid, on which its wavelets depend.
      stream() {
        const own = header.slice();
        [...high, ...low, ...tileSize, ...start]
          .forEach((value, i) => viewOf(own).setUint32(SIZE.end + 4 * i, value));
        const bodies = parts.get(index)!.map(([first, length]) =>
          readExactly(file, first, length).fill(0, 4, 6)
        );
        return concatBytes([own, ...bodies, Uint8Array.of(0xff, 0xd9)]);
      },
    };
  });
  return { size: pair((i) => end[i] - origin[i]), tileSize, components, tiles };
}

/** Where the parts of each tile lie. The decoder would take a short stream for a coarser picture. */
function tileParts(file: Bytes, at: number): Map<number, [first: number, length: number][]> {
  const parts = new Map<number, [number, number][]>();
  while (viewOf(readExactly(file, at, 2)).getUint16(0) !== MARKER.end) {
    const view = viewOf(readExactly(file, at, TILE_HEADER_BYTES));
    // The last part may leave its length open.
    const length = view.getUint32(6) || file.size - 2 - at;
    if (view.getUint16(0) !== MARKER.tilePart || length < TILE_HEADER_BYTES) {
      throw damaged("a tile's header is garbled");
    }
    parts.getOrInsert(view.getUint16(4), []).push([at, length]);
    at += length;
  }
  return parts;
}
