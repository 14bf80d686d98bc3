// The `coor` file: every feature's type, categories and vertices.
import { BinaryReader, BinaryWriter } from "../../base/binary.ts";
import { SwardError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { sharedDoubles } from "../../base/lists.ts";
import { FEATURE, type Features, isPointLike } from "../../geometry/features.ts";

const HEADER_BYTES = 18;
const ALIVE = 1;
const HAS_CATEGORIES = 2;

/** Where the parts of one record are. One object is filled again for each record. */
interface RecordLayout {
  type: number;
  categoryCount: number;
  layersAt: number;
  vertexCount: number;
  verticesAt: number;
}

/** The live features. Their coordinates are in shared memory, so that workers need no copy. */
export function decodeCoor(bytes: Uint8Array, subject: string): Features {
  const reader = new BinaryReader(bytes, subject, "coor");
  const [, minor, oldestMajor, oldestMinor, order] = [0, 0, 0, 0, 0].map(() => reader.byte());
  if (oldestMajor !== 5 || oldestMinor > 1) throw reader.damaged("has an unknown format");
  const little = reader.littleEndian = order === 0;
  const headerBytes = reader.int32();
  const is3d = reader.byte() !== 0;
  const statedSize = reader.int32();
  if (headerBytes < reader.position) throw reader.damaged("has no valid header");
  if (bytes.length < Math.max(statedSize, headerBytes)) throw reader.damaged("is cut short");
  const layerBytes = minor === 0 ? 2 : 4;
  const eachRecord = (visit: (record: RecordLayout) => void): void => {
    const record = { type: 0, categoryCount: 0, layersAt: 0, vertexCount: 0, verticesAt: 0 };
    for (reader.position = headerBytes; reader.remaining > 0;) {
      const flags = reader.byte();
      record.type = flags >> 2;
      if (record.type < 1 || record.type > FEATURE.kernel) {
        throw reader.damaged(`has no valid feature at byte ${reader.position - 1}`);
      }
      record.categoryCount = !(flags & HAS_CATEGORIES)
        ? 0
        : minor
        ? reader.count(8)
        : reader.byte();
      record.layersAt = reader.skip(record.categoryCount * (layerBytes + 4));
      record.vertexCount = isPointLike(record.type) ? 1 : reader.count(16);
      record.verticesAt = reader.skip(record.vertexCount * (is3d ? 24 : 16));
      if (flags & ALIVE && record.vertexCount > 0) visit(record);
    }
  };

  let count = 0, vertices = 0, entries = 0;
  eachRecord((record) => {
    count++;
    vertices += record.vertexCount;
    entries += record.categoryCount;
  });
  const types = new Uint8Array(count);
  const [starts, categoryStarts] = [new Uint32Array(count + 1), new Uint32Array(count + 1)];
  const [layers, categories] = [new Int32Array(entries), new Int32Array(entries)];
  const [x, y] = [sharedDoubles(vertices), sharedDoubles(vertices)];
  const z = is3d ? sharedDoubles(vertices) : undefined;
  const { view } = reader;
  let index = 0;
  eachRecord(({ type, categoryCount, layersAt, vertexCount, verticesAt }) => {
    const entry = categoryStarts[index], vertex = starts[index];
    for (let i = 0; i < categoryCount; i++) {
      const at = layersAt + i * layerBytes;
      layers[entry + i] = minor ? view.getInt32(at, little) : view.getInt16(at, little);
      categories[entry + i] = view.getInt32(layersAt + categoryCount * layerBytes + 4 * i, little);
    }
    for (let i = 0, at = verticesAt; i < vertexCount; i++, at += 8) {
      const east = x[vertex + i] = view.getFloat64(at, little);
      const north = y[vertex + i] = view.getFloat64(at + 8 * vertexCount, little);
      if (z) z[vertex + i] = view.getFloat64(at + 16 * vertexCount, little);
      if (!Number.isFinite(east + north)) {
        throw reader.damaged(`gives feature ${index + 1} a coordinate that is not a number`);
      }
    }
    types[index++] = type;
    starts[index] = vertex + vertexCount;
    categoryStarts[index] = entry + categoryCount;
  });
  return { types, starts, x, y, z, categoryStarts, layers, categories };
}

/** The file, and the offset of each feature's record in it. */
export function encodeCoor(features: Features): { bytes: Uint8Array; offsets: Int32Array } {
  const { types, starts, x, y, z, categoryStarts, layers, categories } = features;
  const most = HEADER_BYTES + 9 * types.length + 8 * layers.length + (z ? 24 : 16) * x.length;
  if (most > LIMITS.wholeFileBytes) {
    throw new SwardError("The map's geometry would pass the limit of 2 GiB. Split the input.");
  }
  const writer = new BinaryWriter(most);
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
  return { bytes: writer.bytes(), offsets };
}
