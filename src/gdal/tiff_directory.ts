// The tags of a TIFF file's images: read from either kind of TIFF, and written as BigTIFF.

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripSizes: 279,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileSizes: 325,
  jpegTables: 347,
  lercParameters: 50674,
} as const;

/** Gives fewer bytes at the end of the file. */
export type ReadAt = (position: number, length: number) => Uint8Array;

interface Entry {
  readonly type: number;
  /** In the file's byte order. */
  readonly bytes: () => Uint8Array;
}

const [SHORT, LONG8] = [3, 16];
/** Bytes in a value of each field type. */
const WIDTHS = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const [CLASSIC, BIG] = [42, 43];
const [HEADER_BYTES, BIG_ENTRY_BYTES] = [16, 20];
const MAX_ENTRIES = 4096;

export class TiffDirectory {
  private constructor(
    private readonly entries: Map<number, Entry>,
    private readonly isLittle: boolean,
    /** The file's next image, such as a mask or an overview. */
    readonly next: () => TiffDirectory | undefined,
  ) {}

  /** Nothing if it is no TIFF file. Reading a part that is cut off throws a `RangeError`. */
  static read(readAt: ReadAt, position?: number): TiffDirectory | undefined {
    const header = readAt(0, HEADER_BYTES);
    const order = String.fromCharCode(header[0], header[1]), isLittle = order === "II";
    if (header.length < HEADER_BYTES || (!isLittle && order !== "MM")) return undefined;
    const version = unsigned(header, 2, 2, isLittle);
    if (version !== CLASSIC && version !== BIG) return undefined;
    const whole = (position: number, length: number): Uint8Array => {
      const bytes = readAt(position, length);
      if (bytes.length < length) throw new RangeError("The TIFF file is cut short");
      return bytes;
    };
    const [word, countBytes] = version === BIG ? [8, 8] : [4, 2];
    const start = position ?? unsigned(header, word, word, isLittle), size = 4 + 2 * word;
    const count = Math.min(
      MAX_ENTRIES,
      unsigned(whole(start, countBytes), 0, countBytes, isLittle),
    );
    const table = whole(start + countBytes, count * size);
    const entries = new Map<number, Entry>();
    for (let at = 0; at < table.length; at += size) {
      const type = unsigned(table, at + 2, 2, isLittle), place = at + 4 + word;
      const length = unsigned(table, at + 4, word, isLittle) * WIDTHS[type];
      const bytes = () =>
        length <= word
          ? table.subarray(place, place + length)
          : whole(unsigned(table, place, word, isLittle), length);
      if (length) entries.set(unsigned(table, at, 2, isLittle), { type, bytes });
    }
    return new TiffDirectory(entries, isLittle, () => {
      const next = unsigned(whole(start + countBytes + table.length, word), 0, word, isLittle);
      return next ? TiffDirectory.read(readAt, next) : undefined;
    });
  }

  bytes(tag: number): Uint8Array | undefined {
    return this.entries.get(tag)?.bytes();
  }

  /** The values of a tag of unsigned integers; none if it is absent. */
  integers(tag: number): Float64Array {
    const entry = this.entries.get(tag);
    if (!entry) return new Float64Array();
    const bytes = entry.bytes(), width = WIDTHS[entry.type];
    return new Float64Array(bytes.length / width)
      .map((_, i) => unsigned(bytes, i * width, width, this.isLittle));
  }

  setShort(tag: number, value: number): void {
    const bytes = new Uint8Array(2);
    new DataView(bytes.buffer).setUint16(0, value, this.isLittle);
    this.entries.set(tag, { type: SHORT, bytes: () => bytes });
  }

  setLongs(tag: number, values: Float64Array): void {
    const bytes = new Uint8Array(8 * values.length), view = new DataView(bytes.buffer);
    values.forEach((value, i) => view.setBigUint64(8 * i, BigInt(value), this.isLittle));
    this.entries.set(tag, { type: LONG8, bytes: () => bytes });
  }

  delete(tag: number): void {
    this.entries.delete(tag);
  }

  /**
   * A BigTIFF header and this image's tags, for the place `base` in a file. `next` is the place of
   * the next such part, if there is one.
   */
  encode(base: number, next?: number): Uint8Array {
    const { isLittle } = this;
    const entries = [...this.entries].sort(([a], [b]) => a - b)
      .map(([tag, { type, bytes }]) => ({ tag, type, data: bytes() }));
    const room = ({ length }: Uint8Array) => length > 8 ? length + length % 2 : 0;
    let free = HEADER_BYTES + 8 + entries.length * BIG_ENTRY_BYTES + 8;
    const head = new Uint8Array(entries.reduce((sum, { data }) => sum + room(data), free));
    const view = new DataView(head.buffer);
    const putLong = (at: number, value: number) => view.setBigUint64(at, BigInt(value), isLittle);
    head.fill((isLittle ? "I" : "M").charCodeAt(0), 0, 2);
    view.setUint16(2, BIG, isLittle);
    view.setUint16(4, 8, isLittle);
    putLong(8, HEADER_BYTES);
    putLong(HEADER_BYTES, entries.length);
    if (next) putLong(free - 8, next + HEADER_BYTES);
    entries.forEach(({ tag, type, data }, index) => {
      const at = HEADER_BYTES + 8 + index * BIG_ENTRY_BYTES;
      view.setUint16(at, tag, isLittle);
      view.setUint16(at + 2, type, isLittle);
      putLong(at + 4, data.length / WIDTHS[type]);
      if (room(data)) putLong(at + 12, base + free);
      head.set(data, room(data) ? free : at + 12);
      free += room(data);
    });
    return head;
  }
}

function unsigned(bytes: Uint8Array, at: number, width: number, isLittle: boolean): number {
  let value = 0;
  for (let i = 0; i < width; i++) value = 256 * value + bytes[at + (isLittle ? width - 1 - i : i)];
  return value;
}
