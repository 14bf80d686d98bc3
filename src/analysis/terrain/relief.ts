// Shaded relief: how squarely the sun strikes each cell.
import { apart } from "../../base/hot_loops.ts";
import { defineBandKernel } from "../../engine/band_driver.ts";
import { type Cells, NULL_CELL } from "../../grid/cells.ts";
import { type Ellipsoid, RADIANS_PER_DEGREE } from "../../grid/ellipsoid.ts";
import { circlesGlobe, Derivatives, windowSize } from "./derivatives.ts";

interface ReliefSetup {
  /** In degrees above the horizon. */
  readonly altitude: number;
  /** In degrees clockwise from north. */
  readonly azimuth: number;
  /** What lengths on the ground are multiplied by, to compare with heights. */
  readonly lengthScale: number;
  /** Only in lat/long. */
  readonly ellipsoid?: Ellipsoid;
}

const FULL_LIGHT = 255;

export const reliefBands = defineBandKernel(
  import.meta.url,
  "reliefBands",
  ({ altitude, azimuth, lengthScale, ellipsoid }: ReliefSetup, { grid, grid: { cols } }) => {
    const [tilt, turn] = [altitude * RADIANS_PER_DEGREE, azimuth * RADIANS_PER_DEGREE];
    const [east, north] = [Math.cos(tilt) * Math.sin(turn), Math.cos(tilt) * Math.cos(turn)];
    const up = Math.sin(tilt);
    const derivatives = new Derivatives(cols, false, false);
    const shadeRow = apart((shades: Cells, start: number) => {
      const { dx, dy } = derivatives;
      for (let col = 0; col < cols; col++) {
        const x = dx[col], y = dy[col];
        const light = FULL_LIGHT * (east * x + north * y + up) / Math.sqrt(1 + x * x + y * y);
        shades[start + col] = light === light ? Math.trunc(light) : NULL_CELL;
      }
    });
    return (band) => {
      const heights = band.readDoubles(0);
      if (circlesGlobe(grid)) {
        for (let at = 0; at < heights.length; at += band.rowStride) {
          heights[at] = heights[at + cols];
          heights[at + cols + 1] = heights[at + 1];
        }
      }
      for (let row = 0; row < band.rowCount; row++) {
        const { width, height } = windowSize(grid, band.firstRow + row, ellipsoid);
        derivatives.load(heights, band.indexOf(row, 0), {
          width: width * lengthScale,
          height: height * lengthScale,
        });
        shadeRow(band.output(0), row * cols);
      }
    };
  },
);
