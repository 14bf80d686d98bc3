// Which points make each cell.
import type { OpenFiles } from "../../base/open_files.ts";
import type { Slab } from "../../grid/bands.ts";
import { levelOf, placesBefore, type Producer, type VtkPlan } from "./scene.ts";
import { doubles, surfaceHeights } from "./sources.ts";

const VTK_VOXEL = 11;
const VTK_HEXAHEDRON = 12;
const VOXEL_CORNERS = [0, 1, 3, 2, 4, 5, 7, 6];
const HEXAHEDRON_CORNERS = [0, 1, 2, 3, 4, 5, 6, 7];
const ABSENT = -1;

/** Each cell as its size and then its points, which is the legacy form. */
export function cellProducer(plan: VtkPlan, files: OpenFiles): Producer {
  return plan.layout === "boxes" ? boxCells(plan) : surfaceCells(plan, files);
}

/** One of the two arrays into which XML parts the cells. */
export function cellPartProducer(plan: VtkPlan, files: OpenFiles, wantsSizes: boolean): Producer {
  const cellsOf = cellProducer(plan, files);
  return (slab) => {
    const cells = cellsOf(slab);
    let length = 0;
    for (let at = 0; at < cells.length;) {
      const size = cells[at++], end = at + size;
      if (wantsSizes) cells[length++] = size;
      else while (at < end) cells[length++] = cells[at++];
      at = end;
    }
    return cells.subarray(0, length);
  };
}

export function cellTypeProducer(plan: VtkPlan): Producer {
  const buffer = doubles();
  const type = plan.encoding === "xml" ? VTK_HEXAHEDRON : VTK_VOXEL;
  return (slab) => buffer.take(placesIn(plan, slab).count).fill(type);
}

function placesIn(plan: VtkPlan, slab: Slab): { first: number; count: number } {
  const level = levelOf(plan, slab.depth);
  const first = placesBefore(plan, level, slab.firstRow);
  return { first, count: placesBefore(plan, level, slab.firstRow + slab.rowCount) - first };
}

function boxCells(plan: VtkPlan): Producer {
  const buffer = doubles();
  const corners = plan.encoding === "xml" ? HEXAHEDRON_CORNERS : VOXEL_CORNERS;
  return (slab) => {
    const { first, count } = placesIn(plan, slab);
    const cells = buffer.take(9 * count);
    for (let cell = first, at = 0; at < cells.length; cell++) {
      cells[at++] = 8;
      for (let corner = 0; corner < 8; corner++) cells[at++] = 8 * cell + corners[corner];
    }
    return cells;
  };
}

function surfaceCells(plan: VtkPlan, files: OpenFiles): Producer {
  const { grid: { rows, cols }, layout } = plan;
  const heightsOf = plan.gaps && surfaceHeights(plan, files);
  const [idBuffer, buffer] = [doubles(), doubles()];
  return (slab) => {
    const rowCount = Math.min(slab.rowCount + 1, rows - slab.firstRow);
    const heights = heightsOf?.({ ...slab, rowCount }).top;
    const ids = idBuffer.take(rowCount * cols);
    for (let i = 0, id = placesBefore(plan, 0, slab.firstRow); i < ids.length; i++) {
      ids[i] = heights && heights[i] !== heights[i] ? ABSENT : id++;
    }
    const cells = buffer.take(5 * ids.length);
    let at = 0;
    for (let row = 0; row < slab.rowCount; row++) {
      const south = ids.subarray(row * cols, (row + 1) * cols);
      const north = ids.subarray((row + 1) * cols, (row + 2) * cols);
      if (layout === "vertices") at = putVertices(cells, at, south);
      else if (north.length === 0) break;
      else if (layout === "quads") at = putQuads(cells, at, south, north);
      // A strip faces up when it starts on its northern row. GRASS's face down.
      else if (plan.encoding === "ascii") at = putStrips(cells, at, south, north, 1);
      else at = putStrips(cells, at, north, south, plan.encoding === "xml" ? 2 : 1);
    }
    return cells.subarray(0, at);
  };
}

function putVertices(cells: Float64Array, start: number, ids: Float64Array): number {
  let at = start + 1;
  for (let col = 0; col < ids.length; col++) if (ids[col] !== ABSENT) cells[at++] = ids[col];
  cells[start] = at - start - 1;
  return cells[start] > 0 ? at : start;
}

function putQuads(
  cells: Float64Array,
  at: number,
  south: Float64Array,
  north: Float64Array,
): number {
  for (let col = 0; col + 1 < south.length; col++) {
    cells[at] = 4;
    const a = cells[at + 1] = south[col], b = cells[at + 2] = south[col + 1];
    const c = cells[at + 3] = north[col + 1], d = cells[at + 4] = north[col];
    if (a !== ABSENT && b !== ABSENT && c !== ABSENT && d !== ABSENT) at += 5;
  }
  return at;
}

function putStrips(
  cells: Float64Array,
  at: number,
  first: Float64Array,
  second: Float64Array,
  minColumns: number,
): number {
  for (let from = 0, to = 0; from < first.length; from = ++to) {
    while (to < first.length && first[to] !== ABSENT && second[to] !== ABSENT) to++;
    if (to - from < minColumns) continue;
    cells[at++] = 2 * (to - from);
    for (let col = from; col < to; col++) {
      cells[at++] = first[col];
      cells[at++] = second[col];
    }
  }
  return at;
}
