// Between a vector's points and the cells of a volume.
import { featureName, type Features, firstCategory } from "../../geometry/features.ts";
import { slabsOf } from "../../grid/bands.ts";
import { CellBuffer, type FloatCells } from "../../grid/cells.ts";
import { contains, tbResolution, type VolumeGrid } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { VolumeReader } from "../../store/volume/volume_reader.ts";
import type { VolumeWriter } from "../../store/volume/volume_writer.ts";
import { placeIn } from "../vector/raster_samples.ts";

export interface Voxel {
  readonly row: number;
  readonly col: number;
  readonly depth: number;
}

/** Undefined outside the grid. A point on its south, east or top face is just past the last cell. */
export function voxelAt(grid: VolumeGrid, x: number, y: number, z: number): Voxel | undefined {
  const { easting, row, col } = placeIn(grid, x, y);
  if (!(contains(grid, easting, y) && z >= grid.bottom && z <= grid.top)) return undefined;
  return { row, col, depth: Math.floor((z - grid.bottom) / tbResolution(grid)) };
}

export function isCellOf({ rows, cols, depths }: VolumeGrid, { row, col, depth }: Voxel): boolean {
  return row < rows && col < cols && depth < depths;
}

/** NaN for null. Each row that has a point is read once. */
export async function volumeValuesAt(
  reader: VolumeReader,
  voxels: readonly Voxel[],
  work: Work,
): Promise<Float64Array> {
  const { grid } = reader.view, values = new Float64Array(voxels.length).fill(NaN);
  const inside = voxels.keys().filter((i) => isCellOf(grid, voxels[i]));
  const rows = Map.groupBy(inside, (i) => voxels[i].depth * grid.rows + voxels[i].row);
  await work.each([...rows].sort(([a], [b]) => a - b), ([, points]) => {
    const { row, depth } = voxels[points[0]];
    const cells = reader.read({ firstRow: row, rowCount: 1, depth });
    for (const i of points) values[i] = cells[voxels[i].col];
  });
  return values;
}

/** Writes every cell. Of several points in one, the last counts. Gives how many points met each fate. */
export async function burnPoints(
  batches: Iterable<Features>,
  layer: number,
  byCategory: ReadonlyMap<number, number>,
  writer: VolumeWriter,
  work: Work,
) {
  const { grid } = writer, { rows, cols } = grid;
  const [places, values] = [[] as number[], [] as number[]];
  const counts = { outside: 0, valueless: 0, covered: 0, isFlat: false };
  for (const features of batches) {
    counts.isFlat ||= features.types.length > 0 && !features.z;
    features.types.forEach((type, i) => {
      if (featureName(type) !== "point") return;
      const at = features.starts[i];
      const voxel = voxelAt(grid, features.x[at], features.y[at], features.z?.[at] ?? 0);
      if (!voxel || !isCellOf(grid, voxel)) return counts.outside++;
      const value = byCategory.get(firstCategory(features, i, layer) ?? NaN);
      if (value === undefined) return counts.valueless++;
      places.push((voxel.depth * rows + voxel.row) * cols + voxel.col);
      values.push(value);
    });
    await work.checkpoint();
  }
  const order = Uint32Array.from(places.keys()).sort((a, b) => places[a] - places[b] || a - b);
  const buffer = new CellBuffer<FloatCells>(writer.type);
  let next = 0;
  await work.each(slabsOf(grid), ({ depth, firstRow, rowCount }) => {
    const cells = buffer.take(rowCount * cols).fill(NaN), first = (depth * rows + firstRow) * cols;
    for (; next < order.length && places[order[next]] < first + cells.length; next++) {
      const at = places[order[next]] - first;
      if (!Number.isNaN(cells[at])) counts.covered++;
      cells[at] = values[order[next]];
    }
    writer.write(cells);
  });
  return { ...counts, used: values };
}
