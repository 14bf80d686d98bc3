// The files in a zip or tar archive. Only its index is read.
import { viewOf } from "../../base/streams.ts";
import { type Bytes, damaged, partOf, readExactly, textOf, Unreadable } from "./bytes.ts";
import { inflated } from "./inflated.ts";

/** By their names, which may point anywhere: never use one as a path. */
export type Members = Map<string, () => Bytes>;

const ZIP = { end: 0x06054b50, locator64: 0x07064b50, entry: 0x02014b50 } as const;
const [STORED, DEFLATED] = [0, 8];
const IN_ZIP64_FIELD = 0xffffffff;
const TAR_BLOCK = 512;

export function zipMembers(zip: Bytes): Members {
  const view = (at: number, length: number) => viewOf(readExactly(zip, at, length));
  const long = (from: DataView, at: number) => Number(from.getBigUint64(at, true));
  const tailBytes = Math.min(zip.size, 0x10000 + 42), tail = view(zip.size - tailBytes, tailBytes);
  let end = tailBytes - 22;
  while (end >= 0 && tail.getUint32(end, true) !== ZIP.end) end--;
  if (end < 0) throw damaged("it has no index");
  let [size, start] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)];
  if (end >= 20 && tail.getUint32(end - 20, true) === ZIP.locator64) {
    const end64 = view(long(tail, end - 12), 56);
    [size, start] = [long(end64, 40), long(end64, 48)];
  }
  const bytes = readExactly(zip, start, size), index = viewOf(bytes), members: Members = new Map();
  for (let at = 0; at < size;) {
    if (index.getUint32(at, true) !== ZIP.entry) throw damaged("its index is garbled");
    const [flags, method, nameBytes, extraBytes, noteBytes] = [8, 10, 28, 30, 32]
      .map((field) => index.getUint16(at + field, true));
    const name = textOf(bytes.subarray(at + 46, at + 46 + nameBytes));
    let extra = at + 46 + nameBytes;
    const extraEnd = extra + extraBytes;
    while (extra + 4 <= extraEnd && index.getUint16(extra, true) !== 1) {
      extra += 4 + index.getUint16(extra + 2, true);
    }
    const [plainSize, packedSize, header] = [24, 20, 42].map((field) => {
      const value = index.getUint32(at + field, true);
      return value === IN_ZIP64_FIELD ? long(index, (extra += 8) - 4) : value;
    });
    const checksum = index.getUint32(at + 16, true);
    members.set(cleanName(name), () => {
      if (flags & 1) throw new Unreadable(`"${name}" has a password. Unpack it first.`);
      if (method !== STORED && method !== DEFLATED) {
        throw new Unreadable(`"${name}" is not packed with Deflate. Unpack it first.`, true);
      }
      const lengths = view(header + 26, 4);
      const first = header + 30 + lengths.getUint16(0, true) + lengths.getUint16(2, true);
      const packed = partOf(zip, first, packedSize);
      return method === STORED ? packed : inflated(packed, { size: plainSize, checksum });
    });
    at = extraEnd + noteBytes;
  }
  return members;
}

export function tarMembers(tar: Bytes): Members {
  const members: Members = new Map();
  let longName: string | undefined;
  for (let at = 0;;) {
    const header = tar.readAt(at, TAR_BLOCK);
    if (header.length < TAR_BLOCK && (header.length || at === 0)) throw damaged("it ends too soon");
    if (!header[0]) return members;
    const field = (from: number, to: number) => textOf(header.subarray(from, to)).split("\0")[0];
    // Sizes from 8 GB on are binary.
    const size = header[124] & 0x80
      ? Number(viewOf(header).getBigUint64(128))
      : parseInt(field(124, 136), 8);
    if (!(size >= 0)) throw damaged("a member has no size");
    const content = partOf(tar, at + TAR_BLOCK, size), kind = field(156, 157);
    const text = () => textOf(content.readAt(0, 1 << 16));
    const folder = field(257, 263) === "ustar" ? field(345, 500) : "";
    const name = longName ?? `${folder && `${folder}/`}${field(0, 100)}`;
    if (kind === "" || kind === "0") members.set(cleanName(name), () => content);
    longName = kind === "L"
      ? text()
      : kind === "x"
      ? /^\d+ path=(.*)/m.exec(text())?.[1]
      : undefined;
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
    if (size && tar.readAt(at - 1, 1).length === 0) throw damaged("it ends too soon");
  }
}

function cleanName(name: string): string {
  return name.replaceAll("\\", "/").replace(/^\.\//, "");
}
