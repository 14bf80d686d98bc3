// The work of one thread: fitting a segment's spline, and working it out for a piece of its cells.
import type { Ellipsoid } from "../../../grid/ellipsoid.ts";
import { type Bounds, ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import { defineKernel } from "../../../parallel/kernel.ts";
import { windowSize } from "../derivatives.ts";
import { type Partials, PlanarSpline } from "./planar_spline.ts";
import { eachCellOf, type Rectangle } from "./rectangles.ts";
import { fitSegment, type SegmentedSpline } from "./segmented_spline.ts";
import { derivativeOf, measureOf, type SurfaceMap } from "./spline_measures.ts";

export interface SurfaceSetup {
  readonly plan: SegmentedSpline;
  readonly grid: Grid;
  readonly maps: readonly SurfaceMap[];
  readonly areDerivatives: boolean;
  /** Whether each sample's deviation is from the spline that is made without it. */
  readonly crossValidates: boolean;
  /** Only in lat/long, where derivatives are per metre. */
  readonly ellipsoid?: Ellipsoid;
}

export interface Piece {
  readonly segment: number;
  /** With none, the task is the segment's deviations alone. */
  readonly cells: Rectangle;
  readonly hasDeviations: boolean;
}

interface PieceResult {
  readonly window: Bounds;
  /** For each map. */
  readonly values: Float32Array[];
  /** How far the spline passes above each of the segment's own samples. */
  readonly deviations: Float64Array;
}

export const splinePieces = defineKernel(
  import.meta.url,
  "splinePieces",
  (setup: SurfaceSetup) => {
    const { plan, crossValidates } = setup, spline = new PlanarSpline();
    let fitted = -1, window: Bounds;
    return ({ segment, cells, hasDeviations }: Piece): PieceResult => {
      const quad = plan.segments[segment];
      if (fitted !== segment) [fitted, window] = [segment, fitSegment(plan, quad, spline)];
      const deviations = new Float64Array(hasDeviations ? quad.end - quad.first : 0)
        .map((_, i) => spline.deviationAt(i, crossValidates));
      return { window, deviations, values: evaluate(spline, cells, setup) };
    };
  },
);

function evaluate(spline: PlanarSpline, cells: Rectangle, setup: SurfaceSetup): Float32Array[] {
  const { grid, maps, ellipsoid } = setup,
    measure = setup.areDerivatives ? derivativeOf : measureOf;
  const [width, height] = [ewResolution(grid), nsResolution(grid)];
  const values = maps.map(() => new Float32Array(cells.rowCount * cells.colCount));
  let [across, up] = [1, 1];
  eachCellOf(cells, (row, col, index) => {
    const x = grid.west + (col + 0.5) * width, y = grid.north - (row + 0.5) * height;
    if (ellipsoid && col === cells.firstCol) {
      const metres = windowSize(grid, row, ellipsoid);
      [across, up] = [2 * width / metres.width, 2 * height / metres.height];
    }
    let partials: Partials | undefined;
    for (let i = 0; i < maps.length; i++) {
      const map = maps[i];
      values[i][index] = map === "elevation"
        ? spline.valueAt(x, y)
        : measure(map, partials ??= scaled(spline.partialsAt(x, y), across, up));
    }
  });
  return values;
}

function scaled({ x, y, xx, yy, xy }: Partials, across: number, up: number): Partials {
  return {
    x: x * across,
    y: y * up,
    xx: xx * across * across,
    yy: yy * up * up,
    xy: xy * across * up,
  };
}
