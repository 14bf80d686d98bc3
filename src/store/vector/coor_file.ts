// The `coor` file: every feature's type, categories and vertices.
import { BinaryReader, type BinaryWriter, type ByteSource } from "../../base/binary.ts";
import { sharedDoubles } from "../../base/lists.ts";
import { FEATURE, type Features, isPointLike } from "../../geometry/features.ts";

const HEADER_BYTES = 18;
const ALIVE = 1;
const HAS_CATEGORIES = 2;

/** Where the parts of one record are in the reader's view. One object is filled again for each record. */
interface RecordLayout {
  type: number;
  categoryCount: number;
  layersAt: number;
  vertexCount: number;
  verticesAt: number;
}

/** Reads the live features, from the first to the last. */
export class CoorReader {
  readonly is3d: boolean;
  readonly #reader: BinaryReader;
  readonly #layerBytes: number;
  #featuresRead = 0;

  constructor(source: ByteSource, subject: string) {
    const reader = this.#reader = new BinaryReader(source, subject, "coor");
    const [, minor, oldestMajor, oldestMinor, order] = [0, 0, 0, 0, 0].map(() => reader.byte());
    if (oldestMajor !== 5 || oldestMinor > 1) throw reader.damaged("has an unknown format");
    reader.littleEndian = order === 0;
    const headerBytes = reader.int32();
    this.is3d = reader.byte() !== 0;
    const statedSize = reader.int32();
    if (headerBytes < reader.position) throw reader.damaged("has no valid header");
    if (reader.size < Math.max(statedSize, headerBytes)) throw reader.damaged("is cut short");
    reader.position = headerBytes;
    this.#layerBytes = minor === 0 ? 2 : 4;
  }

  get isAtEnd(): boolean {
    return this.#reader.remaining === 0;
  }

  /**
   * The features that start in the next so many bytes. The coordinates of a whole map are in shared
   * memory, so that workers need no copy.
   */
  read(bytes = Infinity): Features {
    const reader = this.#reader, layerBytes = this.#layerBytes, little = reader.littleEndian;
    const [from, to] = [reader.position, Math.min(reader.size, reader.position + bytes)];
    let count = 0, vertices = 0, entries = 0;
    this.#eachRecord(from, to, (record) => {
      count++;
      vertices += record.vertexCount;
      entries += record.categoryCount;
    });
    const types = new Uint8Array(count);
    const [starts, categoryStarts] = [new Uint32Array(count + 1), new Uint32Array(count + 1)];
    const [layers, categories] = [new Int32Array(entries), new Int32Array(entries)];
    const doubles = () => bytes === Infinity ? sharedDoubles(vertices) : new Float64Array(vertices);
    const [x, y, z] = [doubles(), doubles(), this.is3d ? doubles() : undefined];
    let index = 0;
    this.#eachRecord(from, to, ({ type, categoryCount, layersAt, vertexCount, verticesAt }) => {
      const { view } = reader, entry = categoryStarts[index], vertex = starts[index];
      for (let i = 0; i < categoryCount; i++) {
        const at = layersAt + i * layerBytes;
        layers[entry + i] = layerBytes === 4
          ? view.getInt32(at, little)
          : view.getInt16(at, little);
        categories[entry + i] = view.getInt32(
          layersAt + categoryCount * layerBytes + 4 * i,
          little,
        );
      }
      for (let i = 0, at = verticesAt; i < vertexCount; i++, at += 8) {
        const east = x[vertex + i] = view.getFloat64(at, little);
        const north = y[vertex + i] = view.getFloat64(at + 8 * vertexCount, little);
        if (z) z[vertex + i] = view.getFloat64(at + 16 * vertexCount, little);
        if (Number.isFinite(east + north)) continue;
        const id = this.#featuresRead + index + 1;
        throw reader.damaged(`gives feature ${id} a coordinate that is not a number`);
      }
      types[index++] = type;
      starts[index] = vertex + vertexCount;
      categoryStarts[index] = entry + categoryCount;
    });
    this.#featuresRead += count;
    return { types, starts, x, y, z, categoryStarts, layers, categories };
  }

  #eachRecord(from: number, to: number, visit: (record: RecordLayout) => void): void {
    const reader = this.#reader, layerBytes = this.#layerBytes, vertexBytes = this.is3d ? 24 : 16;
    const record = { type: 0, categoryCount: 0, layersAt: 0, vertexCount: 0, verticesAt: 0 };
    for (reader.position = from; reader.position < to;) {
      const flags = reader.byte(), type = record.type = flags >> 2;
      if (type < 1 || type > FEATURE.kernel) {
        throw reader.damaged(`has no valid feature at byte ${reader.position - 1}`);
      }
      const hasCategories = (flags & HAS_CATEGORIES) !== 0;
      record.categoryCount = !hasCategories
        ? 0
        : layerBytes === 4
        ? reader.count(8)
        : reader.byte();
      const start = reader.position;
      reader.skip(record.categoryCount * (layerBytes + 4));
      record.vertexCount = isPointLike(type) ? 1 : reader.count(16);
      const lead = reader.position - start;
      // Again in one piece, so that all of it is in view.
      reader.position = start;
      record.layersAt = reader.skip(lead + record.vertexCount * vertexBytes);
      record.verticesAt = record.layersAt + lead;
      if (flags & ALIVE && record.vertexCount > 0) visit(record);
    }
  }
}

/** Gives the file's size, and the offset of each feature's record in it. */
export function encodeCoor(
  writer: BinaryWriter,
  features: Features,
): { size: number; offsets: Int32Array } {
  const { types, starts, x, y, z, categoryStarts, layers, categories } = features;
  writer.append([5, 1, 5, 1, 0]);
  writer.int32(HEADER_BYTES);
  writer.byte(z ? 1 : 0);
  const sizesAt = writer.reserve(8);
  const offsets = new Int32Array(types.length);
  for (let i = 0; i < types.length; i++) {
    const first = categoryStarts[i], end = categoryStarts[i + 1];
    offsets[i] = writer.length;
    writer.byte(types[i] << 2 | (end > first ? HAS_CATEGORIES : 0) | ALIVE);
    if (end > first) writer.int32(end - first);
    for (let at = first; at < end; at++) writer.int32(layers[at]);
    for (let at = first; at < end; at++) writer.int32(categories[at]);
    if (!isPointLike(types[i])) writer.int32(starts[i + 1] - starts[i]);
    for (let at = starts[i]; at < starts[i + 1]; at++) writer.float64(x[at]);
    for (let at = starts[i]; at < starts[i + 1]; at++) writer.float64(y[at]);
    for (let at = starts[i]; z && at < starts[i + 1]; at++) writer.float64(z[at]);
  }
  writer.setInt32(sizesAt, writer.length);
  writer.setInt32(sizesAt + 4, writer.length);
  return { size: writer.length, offsets };
}
