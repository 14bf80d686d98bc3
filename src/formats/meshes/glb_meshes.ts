// Meshes as binary glTF 2.0. Its numbers are floats and its y is up, so places count from an origin.
import { SwardError } from "../../base/errors.ts";
import { bytesOf, toBytes } from "../../base/streams.ts";
import type { Mesh, MeshFile } from "./mesh.ts";

const [FLOAT, UNSIGNED_INT, VERTICES, INDICES] = [5126, 5125, 34962, 34963];
const [MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];

export function* glbMeshFile(meshes: readonly Mesh[], origin: readonly number[]): MeshFile {
  const placed = (mesh: Mesh) =>
    mesh.points().map((points) =>
      new Float32Array(points.length).map((_, i) =>
        i % 3 === 0
          ? points[i] - origin[0]
          : i % 3 === 1
          ? points[i + 1] - origin[2]
          : origin[1] - points[i - 1]
      )
    );
  const sizes = meshes.flatMap((mesh) => [12 * mesh.pointCount, 12 * mesh.triangleCount]);
  let byteLength = 0;
  const bufferViews = sizes.map((size, i) => (
    {
      buffer: 0,
      byteOffset: (byteLength += size) - size,
      byteLength: size,
      target: i % 2 ? INDICES : VERTICES,
    }
  ));
  const accessors = meshes.flatMap((mesh, i) => [
    {
      bufferView: 2 * i,
      componentType: FLOAT,
      type: "VEC3",
      count: mesh.pointCount,
      ...rangeOf(placed(mesh)),
    },
    {
      bufferView: 2 * i + 1,
      componentType: UNSIGNED_INT,
      type: "SCALAR",
      count: 3 * mesh.triangleCount,
    },
  ]);
  const description = JSON.stringify({
    asset: { version: "2.0", generator: "Sward", extras: { origin } },
    ...{
      scene: 0,
      scenes: [{ nodes: [...meshes.keys()] }],
      buffers: [{ byteLength }],
      bufferViews,
      accessors,
    },
    nodes: meshes.map(({ level }, mesh) => ({ mesh, name: `level ${level}` })),
    meshes: meshes.map((_, i) => ({
      primitives: [{ attributes: { POSITION: 2 * i }, indices: 2 * i + 1, material: 0 }],
    })),
    materials: [{ pbrMetallicRoughness: { metallicFactor: 0 } }],
  });
  const text = toBytes(description.padEnd(4 * Math.ceil(description.length / 4)));
  const total = 28 + text.length + byteLength;
  if (total >= 2 ** 32) throw new SwardError("A .glb file holds at most 4 GiB. Write .vtp.");
  yield bytesOf(Uint32Array.of(MAGIC, 2, total, text.length, JSON_CHUNK));
  yield text;
  yield bytesOf(Uint32Array.of(byteLength, BINARY_CHUNK));
  for (const mesh of meshes) {
    yield* placed(mesh).map(bytesOf);
    yield* mesh.triangles().map(bytesOf);
  }
}

function rangeOf(chunks: Iterable<Float32Array>): { min: number[]; max: number[] } {
  const [min, max] = [Infinity, -Infinity].map((it) => [it, it, it]);
  for (const chunk of chunks) {
    chunk.forEach((value, i) => {
      min[i % 3] = Math.min(min[i % 3], value);
      max[i % 3] = Math.max(max[i % 3], value);
    });
  }
  return { min, max };
}
