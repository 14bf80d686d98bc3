// netCDF's classic, 64-bit offset and 64-bit data formats: a header, then plain big-endian arrays.
import { decodeText } from "../../../base/text.ts";
import { type Bytes, damaged, readExactly } from "../../archives/bytes.ts";
import {
  type Arrays,
  type Attributes,
  type Encoding,
  indicesOf,
  NETCDF_FILLS,
  numbersOf,
  offsetOf,
  product,
  stridesOf,
  typeOf,
  type Variable,
} from "./variable.ts";

/** By the format's number of the type, from 1. */
const TYPES = ["i1", "u1", "i2", "i4", "f4", "f8", "u1", "u2", "u4", "i8", "u8"];
const CHARACTERS = 2;
/** The count of records in a file that was written as a stream. */
const UNKNOWN_COUNT = 0xffffffff;
const PAGE_BYTES = 1 << 16;

const padded = (bytes: number): number => 4 * Math.ceil(bytes / 4);

export function netcdf3Arrays(file: Bytes): Arrays {
  const { records: stated, dimensions, entries } = readHeader(file);
  const isRecord = ({ axes }: Entry) => axes[0]?.size === 0;
  const slabBytes = ({ axes, encoding }: Entry) =>
    encoding.bytes * product(axes.map(({ size }) => size || 1));
  const recorded = entries.filter(isRecord);
  // A lone record variable is not padded.
  const recordBytes = recorded.map(slabBytes)
    .reduce((sum, bytes) => sum + (recorded.length > 1 ? padded(bytes) : bytes), 0);
  const records = stated === UNKNOWN_COUNT && recorded.length
    ? Math.floor((file.size - recorded[0].first) / recordBytes)
    : stated;
  if (dimensions.filter(({ size }) => size === 0).length > 1) throw damaged("a size is 0");

  const variables = entries.map((entry): Variable => {
    const { name, axes, attributes, encoding, first } = entry;
    const shape = axes.map(({ size }) => size || records);
    const strides = stridesOf(shape).map((stride) => stride * encoding.bytes);
    if (isRecord(entry)) strides[0] = recordBytes;
    const end = first + offsetOf(shape.map((size) => size - 1), strides) + encoding.bytes;
    if (product(shape) && end > file.size) throw damaged(`it ends within "${name}"`);
    const type = entry.isText ? undefined : typeOf(encoding);
    return {
      ...{ name, shape, type, attributes, fill: type && NETCDF_FILLS[type] },
      dimensions: axes.map((axis) => axis.name),
      chunk: shape.map(() => 1),
      read(start, count) {
        // The dimensions from `inner` on lie in one piece.
        let [inner, run] = [shape.length, encoding.bytes];
        while (inner > 0 && strides[inner - 1] === run) run *= count[--inner];
        const bytes = new Uint8Array(product(count) * encoding.bytes);
        const corner = first + offsetOf(start, strides);
        let at = 0, page = { start: 0, bytes: bytes.subarray(0, 0) as Uint8Array };
        for (const index of indicesOf(count.slice(0, inner))) {
          const position = corner + offsetOf(index, strides);
          if (position + run > page.start + page.bytes.length) {
            const length = Math.max(run, Math.min(PAGE_BYTES, file.size - position));
            page = { start: position, bytes: readExactly(file, position, length) };
          }
          bytes.set(page.bytes.subarray(position - page.start, position - page.start + run), at);
          at += run;
        }
        return numbersOf(bytes, encoding);
      },
    };
  });
  return { format: "netCDF", variables };
}

type Entry = ReturnType<typeof readHeader>["entries"][number];

function readHeader(file: Bytes) {
  let at = 0, head: Uint8Array = new Uint8Array();
  const take = (length: number): Uint8Array => {
    if (at + length > head.length) {
      const ahead = Math.min(file.size, 2 * at + PAGE_BYTES);
      head = readExactly(file, 0, Math.max(at + length, ahead));
    }
    at += padded(length);
    return head.slice(at - padded(length), at - padded(length) + length);
  };
  const version = take(4)[3];
  const unsigned = (bytes: number) => take(bytes).reduce((sum, byte) => 256 * sum + byte, 0);
  const count = () => unsigned(version === 5 ? 8 : 4);
  const text = (length: number) => decodeText(take(length)).replace(/\0+$/, "");
  const several = <T>(item: () => T): T[] => {
    const items: T[] = [];
    for (let left = count(); left > 0; left--) items.push(item());
    return items;
  };
  const list = <T>(item: () => T): T[] => (unsigned(4), several(item));
  const typed = () => {
    const number = unsigned(4), [kind, bytes] = TYPES[number - 1] ?? [];
    if (!kind) throw damaged("its header is garbled");
    const encoding = { kind, bytes: Number(bytes), isBigEndian: true } as Encoding;
    return { encoding, isText: number === CHARACTERS };
  };
  const attributes = (): Attributes =>
    Object.fromEntries(list(() => {
      const name = text(count()), { encoding, isText } = typed(), length = count();
      return [name, isText ? text(length) : numbersOf(take(length * encoding.bytes), encoding)];
    }));

  const records = count();
  const dimensions = list(() => ({ name: text(count()), size: count() }));
  attributes();
  const entries = list(() => {
    const name = text(count()), axes = several(() => dimensions[count()]);
    if (axes.some((axis) => !axis)) throw damaged("its header is garbled");
    const entry = { name, axes, attributes: attributes(), ...typed() };
    // The size that follows is wrong for large variables.
    count();
    return { ...entry, first: unsigned(version === 1 ? 4 : 8) };
  });
  return { records, dimensions, entries };
}
