// The coordinates of points. Sums are grouped as in GRASS, since the last digit is printed.
import type { OpenFiles } from "../../base/open_files.ts";
import { ewResolution, nsResolution } from "../../grid/region.ts";
import { isStructured, type Producer, type VtkPlan } from "./scene.ts";
import { doubles, surfaceHeights } from "./sources.ts";

/** The x of each column and the y of each row in the file's order; for boxes, of their sides. */
export function axesOf(plan: VtkPlan): { xs: Float64Array; ys: Float64Array } {
  const { grid, layout, offset } = plan;
  const { west, south, north, rows, cols } = grid;
  const [dx, dy] = [ewResolution(grid), nsResolution(grid)];
  const fromNorth = (row: number): number => plan.isNorthFirst ? row : rows - 1 - row;
  const sides = layout === "boxes" ? 2 : 1;
  const xs = new Float64Array(sides * cols).map((_, i) => {
    if (layout === "boxes") return west + (i % 2 * dx + dx * (i >> 1));
    return layout === "layers" ? west + (dx / 2 + dx * i) : dx / 2 + west + i * dx;
  });
  const ys = new Float64Array(sides * rows).map((_, i) => {
    if (layout === "boxes") return north - ((1 - i % 2) * dy + dy * fromNorth(i >> 1));
    return layout === "layers" ? north - (dy / 2 + dy * fromNorth(i)) : dy / 2 + south + i * dy;
  });
  return { xs: xs.map((x) => x - offset[0]), ys: ys.map((y) => y - offset[1]) };
}

export function pointProducer(plan: VtkPlan, files: OpenFiles): Producer {
  return plan.layout === "boxes" ? boxCorners(plan, files) : cellCentres(plan, files);
}

function cellCentres(plan: VtkPlan, files: OpenFiles): Producer {
  const { grid: { cols }, depths, scale, isVolume } = plan;
  const { xs, ys } = axesOf(plan);
  const [heightsOf, buffer] = [surfaceHeights(plan, files), doubles()];
  const keepsAll = isStructured(plan);
  const someHeight = plan.gaps?.someHeight ?? 0;
  return (slab) => {
    const { top, bottom } = heightsOf(slab);
    const points = buffer.take(3 * top.length);
    let at = 0;
    for (let row = 0, i = 0; row < slab.rowCount; row++) {
      for (let col = 0; col < cols; col++, i++) {
        let z = top[i];
        if (z !== z && !keepsAll) continue;
        if (isVolume) {
          z = depths > 1
            ? bottom[i] + slab.depth * (z - bottom[i]) / (depths - 1)
            : (z + bottom[i]) / 2;
        }
        points[at++] = xs[col];
        points[at++] = ys[slab.firstRow + row];
        points[at++] = z === z ? z * scale : someHeight;
      }
    }
    return points.subarray(0, at);
  };
}

/** For each cell: south-west, south-east, north-east and north-west, below and then above. */
function boxCorners(plan: VtkPlan, files: OpenFiles): Producer {
  const { grid: { cols }, depths, scale } = plan;
  const { xs, ys } = axesOf(plan);
  const [heightsOf, buffer] = [surfaceHeights(plan, files), doubles()];
  const isUpright = plan.encoding !== "ascii";
  return (slab) => {
    const { top, bottom } = heightsOf(slab);
    const points = buffer.take(24 * top.length);
    let at = 0;
    for (let row = slab.firstRow, i = 0; i < top.length; row++) {
      for (let col = 0; col < cols; col++, i++) {
        if (top[i] !== top[i]) continue;
        const span = top[i] - bottom[i];
        const floor = bottom[i] + slab.depth * span / depths;
        const first = floor * scale, second = (floor + span / depths) * scale;
        const isTurned = isUpright && second < first;
        for (let corner = 0; corner < 8; corner++) {
          points[at++] = xs[2 * col + (corner + 1 >> 1 & 1)];
          points[at++] = ys[2 * row + (corner >> 1 & 1)];
          points[at++] = corner < 4 === isTurned ? second : first;
        }
      }
    }
    return points.subarray(0, at);
  };
}
