// The `topo` file: nodes, what each feature touches, areas and isles.
import { BinaryReader, type BinaryWriter } from "../../base/binary.ts";
import { DamagedError } from "../../base/errors.ts";
import { listCount, type Lists, ListsBuilder } from "../../base/lists.ts";
import type { OpenFiles, PinnedFile } from "../../base/open_files.ts";
import { type Box, boxOf } from "../../geometry/boxes.ts";
import { FEATURE, type Features } from "../../geometry/features.ts";
import type { Areas, Topology } from "../../geometry/topology.ts";

const HEADER_BYTES = 142;

export interface TopoHeader {
  readonly box: Box;
  readonly is3d: boolean;
  readonly littleEndian: boolean;
  readonly featureCount: number;
  readonly areaCount: number;
  readonly isleCount: number;
  readonly areasAt: number;
  readonly nodeCount: number;
  /** The live features of each type, in the order of their codes. */
  readonly typeCounts: readonly number[];
}

/** Undefined if the file is from GRASS 6, or was built for another `coor`. */
export function readTopoHeader(
  files: OpenFiles,
  topo: PinnedFile,
  coorBytes: number,
): TopoHeader | undefined {
  if (topo.size < HEADER_BYTES) return undefined;
  const bytes = files.read(topo, 0, HEADER_BYTES);
  const { view } = new BinaryReader(bytes, topo.subject, "topo");
  const littleEndian = bytes[4] === 0;
  const int32 = (at: number): number => view.getInt32(at, littleEndian);
  if (bytes[0] !== 5 || bytes[1] !== 1 || int32(5) !== HEADER_BYTES) return undefined;
  if (int32(138) !== coorBytes) return undefined;
  const [north, south, east, west, top, bottom] = [0, 1, 2, 3, 4, 5]
    .map((side) => view.getFloat64(10 + 8 * side, littleEndian));
  if (!(south <= north && west <= east && Number.isFinite(north - south + east - west))) {
    return undefined;
  }
  return {
    box: { north, south, east, west, top, bottom },
    is3d: bytes[9] !== 0,
    littleEndian,
    featureCount: int32(66),
    areaCount: int32(70),
    isleCount: int32(74),
    areasAt: int32(122),
    nodeCount: int32(58),
    typeCounts: [0, 1, 2, 3, 4, 5].map((type) => int32(86 + 4 * type)),
  };
}

/** The stored areas; undefined if they do not fit the features, and must be built afresh. */
export function readAreas(
  files: OpenFiles,
  topo: PinnedFile,
  { littleEndian, featureCount, areaCount, isleCount, areasAt }: TopoHeader,
  { types }: Features,
): Areas | undefined {
  const fits = (count: number): boolean => count >= 0 && count <= topo.size;
  if (featureCount !== types.length || ![areaCount, isleCount, areasAt].every(fits)) {
    return undefined;
  }
  const reader = new BinaryReader(files.sourceOf(topo), topo.subject, "topo");
  reader.position = areasAt;
  reader.littleEndian = littleEndian;
  const readId = (isValid: (id: number) => boolean): number => {
    const id = reader.int32();
    if (!isValid(id)) throw reader.damaged("does not fit the features");
    return id;
  };
  const readList = (lists: ListsBuilder, min: number, isValid: (id: number) => boolean): void => {
    const count = reader.count(4);
    if (count < min) throw reader.damaged("has dead entries");
    for (let i = 0; i < count; i++) lists.items.push(readId(isValid));
    lists.endList();
  };
  const isBoundary = (id: number): boolean => types[Math.abs(id) - 1] === FEATURE.boundary;
  const isCentroid = (id: number): boolean => id === 0 || types[id - 1] === FEATURE.centroid;
  const isIsle = (id: number): boolean => id > 0 && id <= isleCount;
  const isArea = (id: number): boolean => id >= 0 && id <= areaCount;
  const [outlines, islesOf, isles] = [2 * featureCount, isleCount, 0].map((it) =>
    new ListsBuilder(it)
  );
  const [centroidOf, areaOfIsle] = [new Int32Array(areaCount), new Int32Array(isleCount)];
  try {
    for (let area = 0; area < areaCount; area++) {
      readList(outlines, 1, isBoundary);
      readList(islesOf, 0, isIsle);
      centroidOf[area] = readId(isCentroid);
    }
    for (let isle = 0; isle < isleCount; isle++) {
      readList(isles, 1, isBoundary);
      areaOfIsle[isle] = readId(isArea);
    }
  } catch (error) {
    if (error instanceof DamagedError) return undefined;
    throw error;
  }
  return {
    outlines: outlines.finish(),
    islesOf: islesOf.finish(),
    isles: isles.finish(),
    centroidOf,
    areaOfIsle,
  };
}

export function encodeTopo(
  writer: BinaryWriter,
  features: Features,
  topology: Topology,
  coor: { size: number; offsets: Int32Array },
): void {
  const { types, z } = features;
  const { nodes, outlines, islesOf, isles } = topology;
  const writeList = ({ starts, items }: Lists, index: number): void => {
    writer.int32(starts[index + 1] - starts[index]);
    for (let at = starts[index]; at < starts[index + 1]; at++) writer.int32(items[at]);
  };
  writer.append([5, 1, 5, 1, 0]);
  writer.int32(HEADER_BYTES);
  writer.byte(z ? 1 : 0);
  const { north, south, east, west, top, bottom } = boxOf(features);
  for (const side of [north, south, east, west, top, bottom]) writer.float64(side);
  const countsByType = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < types.length; i++) countsByType[types[i] - 1]++;
  const counts = [nodes.x.length, 0, types.length, listCount(outlines), listCount(isles), 0, 0];
  for (const count of [...counts, ...countsByType]) writer.int32(count);
  const sectionsAt = writer.reserve(7 * 4);
  const beginSection = (index: number): void =>
    writer.setInt32(sectionsAt + 4 * index, writer.length);
  writer.int32(coor.size);

  beginSection(0);
  for (let node = 0; node < nodes.x.length; node++) {
    writeList(nodes.ends, node);
    for (let at = nodes.ends.starts[node]; at < nodes.ends.starts[node + 1]; at++) {
      writer.float32(nodes.angles[at]);
    }
    if (z) writer.int32(0);
    writer.float64(nodes.x[node]);
    writer.float64(nodes.y[node]);
    if (z) writer.float64(nodes.z[node]);
  }
  beginSection(2);
  for (let i = 0; i < types.length; i++) {
    const type = types[i];
    writer.byte(type);
    writer.int32(coor.offsets[i]);
    if (type === FEATURE.line || type === FEATURE.boundary) {
      writer.int32(nodes.startOf[i]);
      writer.int32(nodes.endOf[i]);
    }
    if (type === FEATURE.boundary) {
      writer.int32(topology.left[i]);
      writer.int32(topology.right[i]);
    } else if (type === FEATURE.centroid) writer.int32(topology.areaOfCentroid[i]);
    else if (z && type >= FEATURE.face) writer.reserve(type === FEATURE.face ? 12 : 4);
  }
  beginSection(3);
  for (let area = 0; area < listCount(outlines); area++) {
    writeList(outlines, area);
    writeList(islesOf, area);
    writer.int32(topology.centroidOf[area]);
  }
  beginSection(4);
  for (let isle = 0; isle < listCount(isles); isle++) {
    writeList(isles, isle);
    writer.int32(topology.areaOfIsle[isle]);
  }
}
