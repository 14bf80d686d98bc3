// Marching tetrahedra. Each cube between eight voxels' centres is cut into six along one diagonal, so
// that neighbours agree on their faces, and the surface has no hole or ambiguous case.
import { apart } from "../../base/hot_loops.ts";
import { NumberList } from "../../base/lists.ts";
import { ewResolution, nsResolution, tbResolution, type VolumeGrid } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";

/** Gets the mesh depth by depth. Triangles run counter-clockwise as seen from outside. */
export interface MeshSink {
  /** x, y and z of each new point. A triangle is three numbers of points, counted from the first of all. */
  add(points: Float64Array, triangles: Uint32Array): void;
}

/** A corner of a cube has the bits 1, 2 and 4 for east, north and up. */
const TETRAHEDRA = [[1, 3], [1, 5], [2, 3], [2, 6], [4, 5], [4, 6]].map((path) => [0, ...path, 7]);
/** Keeps a point off the voxel's centre, where several would make triangles of no size. */
const MIN_SHARE = 1e-4;

type Edge = readonly [inner: number, outer: number];

/** For each set of inner corners, the edges that its triangles' points are on, as `inner << 3 | outer`. */
function caseTable(): Uint8Array[] {
  const middle = ([a, b]: Edge): number[] => [1, 2, 4].map((bit) => +!!(a & bit) + +!!(b & bit));
  const facingOut = (edges: Edge[]): Edge[] => {
    const [p, q, r] = edges.map(middle), [inner, outer] = edges[0];
    const out = [1, 2, 4].map((bit) => +!!(outer & bit) - +!!(inner & bit));
    const turn = out.reduce((sum, step, i) => {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      return sum + step * ((q[j] - p[j]) * (r[k] - p[k]) - (q[k] - p[k]) * (r[j] - p[j]));
    }, 0);
    return turn > 0 ? edges : edges.toReversed();
  };
  return Array.from({ length: 256 }, (_, inside) => {
    const triangles = TETRAHEDRA.flatMap((corners) => {
      const [inner, outer] = [1, 0].map((is) => corners.filter((it) => (inside >> it & 1) === is));
      const cut = inner.flatMap((a) => outer.map((b): Edge => [a, b]));
      return cut.length === 4
        ? [[cut[0], cut[1], cut[3]], [cut[0], cut[3], cut[2]]]
        : cut.length
        ? [cut]
        : [];
    });
    return Uint8Array.from(triangles.flatMap(facingOut), ([inner, outer]) => inner << 3 | outer);
  });
}

/**
 * Encloses the voxels whose `excess` is 0 or more, and gives the volume inside. Against a null or the
 * grid's edge, the surface lies on the voxel's face. `excessAt` gives a depth from north to south.
 */
export async function traceIsosurface(
  work: Work,
  grid: VolumeGrid,
  excessAt: (depth: number) => Float64Array,
  sink: MeshSink,
): Promise<number> {
  const { rows, cols, depths } = grid, stride = cols + 2, cases = caseTable();
  const [width, height, thickness] = [ewResolution(grid), nsResolution(grid), tbResolution(grid)];
  // Two depths, each with a margin of nulls, from south to north; and the points on their edges.
  let planes = [0, 1].map(() => new Float64Array((rows + 2) * stride).fill(NaN));
  let known = [0, 1].map(() => new Map<number, number>());
  const [points, triangles] = [
    new NumberList<Float64Array>(Float64Array),
    new NumberList<Uint32Array>(Uint32Array),
  ];
  const corners = new Float64Array(8), triangle = new Float64Array(9);
  let pointCount = 0, volume = 0, depth = -1;

  const addCube = (row: number, col: number, edges: Uint8Array): void => {
    for (let i = 0; i < edges.length; i++) {
      const inner = edges[i] >> 3, outer = edges[i] & 7, low = inner & outer, at = 3 * (i % 3);
      const exact = corners[inner] / (corners[inner] - corners[outer]);
      const share = exact === exact ? Math.min(1 - MIN_SHARE, Math.max(MIN_SHARE, exact)) : 0.5;
      const along = (bit: number): number =>
        (inner & bit ? 1 - share : 0) + (outer & bit ? share : 0);
      triangle[at] = (col - 0.5 + along(1)) * width;
      triangle[at + 1] = (row - 0.5 + along(2)) * height;
      triangle[at + 2] = (depth + 0.5 + along(4)) * thickness;
      const key = 8 * ((row + (low >> 1 & 1)) * stride + col + (low & 1)) + (inner ^ outer);
      const point = known[low >> 2].getOrInsert(key, pointCount);
      triangles.push(point);
      if (point === pointCount) {
        pointCount++;
        points.append([
          grid.west + triangle[at],
          grid.south + triangle[at + 1],
          grid.bottom + triangle[at + 2],
        ]);
      }
      if (at === 6) volume += volumeBelow(triangle);
    }
  };
  const addRow = apart((row: number): void => {
    const [lower, upper] = planes;
    for (let col = 0, at = row * stride, inside = 0; col <= cols; col++, at++) {
      inside = inside >> 1 & 0b01010101 | +(lower[at + 1] >= 0) << 1 |
        +(lower[at + stride + 1] >= 0) << 3 |
        +(upper[at + 1] >= 0) << 5 | +(upper[at + stride + 1] >= 0) << 7;
      if (inside === 0 || inside === 255) continue;
      for (let corner = 0; corner < 8; corner++) {
        corners[corner] = planes[corner >> 2][at + (corner >> 1 & 1) * stride + (corner & 1)];
      }
      addCube(row, col, cases[inside]);
    }
  });

  for (; depth < depths; depth++) {
    [planes, known] = [[planes[1], planes[0].fill(NaN)], [known[1], new Map()]];
    const cells = depth + 1 < depths ? excessAt(depth + 1) : undefined;
    for (let row = 0; cells && row < rows; row++) {
      planes[1].set(cells.subarray(row * cols, (row + 1) * cols), (rows - row) * stride + 1);
    }
    for (let row = 0; row <= rows; row++) addRow(row);
    sink.add(points.view(), triangles.view());
    points.length = triangles.length = 0;
    await work.checkpoint(depth + 2, depths + 1);
  }
  return volume;
}

/** Of the prism down to height 0; negative if the triangle faces down. */
function volumeBelow(t: Float64Array): number {
  return ((t[3] - t[0]) * (t[7] - t[1]) - (t[6] - t[0]) * (t[4] - t[1])) * (t[2] + t[5] + t[8]) / 6;
}
