// Meshes as one set of VTK's polygons, with each point's level as its value.
import { bytesOf, swapBytes } from "../../base/streams.ts";
import { legacyHead } from "../vtk/legacy_file.ts";
import type { Mesh, MeshFile } from "./mesh.ts";

function totalsOf(meshes: readonly Mesh[]): [points: number, triangles: number] {
  const sum = (counts: number[]) => counts.reduce((a, b) => a + b, 0);
  return [sum(meshes.map((it) => it.pointCount)), sum(meshes.map((it) => it.triangleCount))];
}

function* points(meshes: readonly Mesh[]): Generator<Float64Array> {
  for (const mesh of meshes) yield* mesh.points();
}

function* levels(meshes: readonly Mesh[]): Generator<Float64Array> {
  for (const mesh of meshes) {
    for (const { length } of mesh.points()) yield new Float64Array(length / 3).fill(mesh.level);
  }
}

/** With the points of all meshes counted together. */
function* triangles(meshes: readonly Mesh[]): Generator<Uint32Array> {
  let before = 0;
  for (const mesh of meshes) {
    for (const chunk of mesh.triangles()) yield chunk.map((point) => before + point);
    before += mesh.pointCount;
  }
}

export function* legacyMeshFile(meshes: readonly Mesh[]): MeshFile {
  const [pointCount, triangleCount] = totalsOf(meshes);
  const bigEndian = (values: Float64Array | Uint32Array): Uint8Array => {
    swapBytes(bytesOf(values), values.BYTES_PER_ELEMENT);
    return bytesOf(values);
  };
  const withCounts = (corners: Uint32Array): Uint32Array =>
    new Uint32Array(corners.length / 3 * 4).map((_, i) => i % 4 ? corners[i - (i >> 2) - 1] : 3);
  yield `${legacyHead("Sward isosurface", true)}DATASET POLYDATA\nPOINTS ${pointCount} double\n`;
  yield* points(meshes).map(bigEndian);
  yield `\nPOLYGONS ${triangleCount} ${4 * triangleCount}\n`;
  yield* triangles(meshes).map(withCounts).map(bigEndian);
  yield `\nPOINT_DATA ${pointCount}\nSCALARS level double 1\nLOOKUP_TABLE default\n`;
  yield* levels(meshes).map(bigEndian);
  yield "\n";
}

export function* xmlMeshFile(meshes: readonly Mesh[]): MeshFile {
  const [pointCount, triangleCount] = totalsOf(meshes);
  let end = 0;
  const ends = triangles(meshes).map(({ length }) =>
    new Uint32Array(length / 3).map(() => end += 3)
  );
  const arrays = [
    ['type="Float64" Name="level"', 8 * pointCount, levels(meshes)],
    ['type="Float64" NumberOfComponents="3"', 24 * pointCount, points(meshes)],
    ['type="UInt32" Name="connectivity"', 12 * triangleCount, triangles(meshes)],
    ['type="UInt32" Name="offsets"', 4 * triangleCount, ends],
  ] as const;
  let offset = 0;
  const [level, places, corners, offsets] = arrays.map(([attributes, bytes]) =>
    `<DataArray ${attributes} format="appended" offset="${(offset += 8 + bytes) - 8 - bytes}"/>`
  );
  yield `<?xml version="1.0"?>
<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<PolyData><Piece NumberOfPoints="${pointCount}" NumberOfPolys="${triangleCount}">
<PointData Scalars="level">${level}</PointData>
<Points>${places}</Points>
<Polys>${corners}${offsets}</Polys>
</Piece></PolyData>
<AppendedData encoding="raw">_`;
  for (const [, bytes, chunks] of arrays) {
    yield bytesOf(BigUint64Array.of(BigInt(bytes)));
    for (const chunk of chunks) yield bytesOf(chunk);
  }
  yield "\n</AppendedData>\n</VTKFile>\n";
}
