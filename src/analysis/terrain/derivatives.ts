// Derivatives of a surface from each cell's 3 × 3 window, by Horn's weights (1981).
import { type Ellipsoid, geodesicDistance } from "../../grid/ellipsoid.ts";
import { ewResolution, type Grid, isLatLong, nsResolution, windowOf } from "../../grid/region.ts";

/** The distance across a window, from centre to centre. */
export interface WindowSize {
  readonly width: number;
  readonly height: number;
}

/** Whether the last column is next to the first. */
export function circlesGlobe(grid: Grid): boolean {
  return isLatLong(grid) && Math.abs(grid.east - grid.west - 360) < ewResolution(grid) / 100;
}

/** In metres if there is an ellipsoid, and otherwise in the grid's units. */
export function windowSize(grid: Grid, row: number, ellipsoid?: Ellipsoid): WindowSize {
  // GRASS subtracts coordinates here. Cell sizes alone give every tile of a region the same digits.
  const [west, east] = [0, 2 * ewResolution(grid)];
  if (!ellipsoid) return { width: east, height: 2 * nsResolution(grid) };
  const { whole, firstRow } = windowOf(grid);
  const [north, middle, south] = [-0.5, 0.5, 1.5]
    .map((offset) => whole.north - (firstRow + row + offset) * nsResolution(grid));
  return {
    width: geodesicDistance(ellipsoid, [east, middle], [west, middle]),
    height: geodesicDistance(ellipsoid, [east, north], [east, south]),
  };
}

/** The derivatives along one row, with GRASS's signs: they are of the fall, not of the rise. */
export class Derivatives {
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly dxx: Float64Array;
  readonly dyy: Float64Array;
  readonly dxy: Float64Array;

  /** With `fillsGaps`, a neighbour that is null or off the grid counts as level with the centre. */
  constructor(
    private readonly cols: number,
    private readonly fillsGaps: boolean,
    private readonly hasSecondOrder: boolean,
  ) {
    [this.dx, this.dy, this.dxx, this.dyy, this.dxy] = Array.from(
      { length: 5 },
      () => new Float64Array(cols),
    );
  }

  /** Takes the row that begins at `start`, in heights that have a halo of one cell. */
  load(heights: Float64Array, start: number, { width, height }: WindowSize): void {
    const { cols, fillsGaps, hasSecondOrder, dx, dy, dxx, dyy, dxy } = this;
    const [across, down] = [4 * width, 4 * height];
    for (let col = 0, at = start; col < cols; col++, at++) {
      const centre = heights[at], above = at - (cols + 2), below = at + (cols + 2);
      let nw = heights[above - 1], n = heights[above], ne = heights[above + 1];
      let w = heights[at - 1], e = heights[at + 1];
      let sw = heights[below - 1], s = heights[below], se = heights[below + 1];
      if (Number.isNaN(centre + n + s + w + e + nw + ne + sw + se)) {
        if (!fillsGaps || centre !== centre) {
          dx[col] = dy[col] = NaN;
          dxx[col] = dyy[col] = dxy[col] = NaN;
          continue;
        }
        n = known(n, centre), s = known(s, centre), w = known(w, centre), e = known(e, centre);
        nw = known(nw, centre), ne = known(ne, centre);
        sw = known(sw, centre), se = known(se, centre);
      }
      dx[col] = (nw + w + w + sw - (ne + e + e + se)) / across;
      dy[col] = (sw + s + s + se - (nw + n + n + ne)) / down;
      if (!hasSecondOrder) continue;
      const corners = nw + ne + sw + se - 8 * centre;
      dxx[col] = -(corners + (4 * w + 4 * e - 2 * s - 2 * n)) / (3 / 32 * across * across);
      dyy[col] = -(corners + (4 * s + 4 * n - 2 * w - 2 * e)) / (3 / 32 * down * down);
      dxy[col] = -(sw - se + ne - nw) / (1 / 16 * across * down);
    }
  }
}

function known(height: number, otherwise: number): number {
  return height === height ? height : otherwise;
}
