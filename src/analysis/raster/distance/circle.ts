// Rings around a point.
import { SwardError } from "../../../base/errors.ts";
import { defineBandKernel } from "../../../engine/band_driver.ts";
import { MAX_CELL } from "../../../grid/cells.ts";
import { type Ellipsoid, geodesicDistance } from "../../../grid/ellipsoid.ts";
import { ewResolution, nsResolution, windowOf } from "../../../grid/region.ts";

interface CircleSettings {
  readonly centre: readonly [east: number, north: number];
  /** In metres. */
  readonly min: number;
  readonly max: number;
  readonly multiplier: number;
  /** Whether each cell of the ring holds the multiplier alone. */
  readonly isBinary: boolean;
  readonly metresPerUnit: number;
  /** In lat/long. */
  readonly ellipsoid?: Ellipsoid;
}

export const circleBands = defineBandKernel(
  import.meta.url,
  "circleBands",
  (settings: CircleSettings, { grid }) => (band) => {
    const { centre, min, max, multiplier, isBinary, metresPerUnit, ellipsoid } = settings;
    const { whole, firstRow, firstCol } = windowOf(grid), [east, north] = centre;
    const [cells, width] = [band.output(0), ewResolution(grid)];
    for (let row = 0, i = 0; row < band.rowCount; row++) {
      const y = whole.north - (firstRow + band.firstRow + row + 0.5) * nsResolution(grid);
      for (let col = 0; col < band.cols; col++, i++) {
        const x = whole.west + (firstCol + col + 0.5) * width;
        const distance = ellipsoid
          ? geodesicDistance(ellipsoid, centre, [x, y])
          : Math.sqrt((x - east) ** 2 + (y - north) ** 2) * metresPerUnit;
        if (distance < min || distance > max) continue;
        const value = isBinary ? multiplier : distance * multiplier;
        if (Math.abs(value) >= MAX_CELL + 1) {
          throw new SwardError(
            `A cell would be ${Math.trunc(value)}, which is too large. Lower multiplier= or max=.`,
          );
        }
        cells[i] = value;
      }
    }
  },
);
