// Slope, aspect and curvatures from a surface's derivatives (Mitasova and Hofierka, 1993).
import { evenStops, rampThrough, rulesThrough } from "../../../color/colors.ts";
import { RADIANS_PER_DEGREE } from "../../../grid/ellipsoid.ts";
import type { CellSummary } from "../../../stats/summary.ts";
import type { RasterDetails } from "../../../store/raster/raster_details.ts";
import { curvatureColors } from "../legends.ts";
import type { Partials } from "./planar_spline.ts";

export const SURFACE_MAPS = [
  "elevation",
  "slope",
  "aspect",
  "pcurvature",
  "tcurvature",
  "mcurvature",
] as const;
export type SurfaceMap = typeof SURFACE_MAPS[number];
type Measure = Exclude<SurfaceMap, "elevation">;

/** At or below this gradient the ground faces no way, so it has no contour either. */
const MIN_GRADIENT = 0.001;
const DERIVATIVE_OF = {
  slope: "x",
  aspect: "y",
  pcurvature: "xx",
  tcurvature: "yy",
  mcurvature: "xy",
} as const;

/** With GRASS's sign: it is of the fall, not of the rise. */
export function derivativeOf(measure: Measure, partials: Partials): number {
  return -partials[DERIVATIVE_OF[measure]];
}

export function measureOf(measure: Measure, { x, y, xx, yy, xy }: Partials): number {
  const squared = x * x + y * y, gradient = Math.sqrt(squared), normal = Math.sqrt(1 + squared);
  if (measure === "slope") return Math.atan(gradient) / RADIANS_PER_DEGREE;
  const twist = 2 * xy * x * y, cube = normal * normal * normal;
  if (measure === "mcurvature") return (twist - (1 + y * y) * xx - (1 + x * x) * yy) / (2 * cube);
  if (gradient <= MIN_GRADIENT) return 0;
  if (measure === "pcurvature") return -(xx * x * x + twist + yy * y * y) / (squared * cube);
  if (measure === "tcurvature") return -(xx * y * y - twist + yy * x * x) / (squared * normal);
  const aspect = Math.atan2(-y, -x) / RADIANS_PER_DEGREE;
  return aspect > 0 ? aspect : aspect + 360;
}

const HEIGHT_COLORS = [0x00bfbf, 0x00ff00, 0xffff00, 0xff7f00, 0xbf7f3f, 0xc8c8c8];
const ANGLE_STOPS = {
  slope: [
    [0, 0xffffff],
    [2, 0xffff00],
    [5, 0x00ff00],
    [10, 0x00ffff],
    [15, 0x0000ff],
    [30, 0xff00ff],
    [50, 0xff0000],
    [90, 0x000000],
  ],
  aspect: [
    [0, 0xffffff],
    [1, 0xffff00],
    [90, 0x00ff00],
    [180, 0x00ffff],
    [270, 0xff0000],
    [360, 0xffff00],
  ],
} as const;

export function surfaceLegend(
  map: SurfaceMap,
  areDerivatives: boolean,
  { count, min, max }: CellSummary,
): RasterDetails {
  if (count === 0) return {};
  if (map === "elevation") {
    return { colors: { rules: rulesThrough(evenStops(HEIGHT_COLORS), min, max) } };
  }
  if (areDerivatives || (map !== "slope" && map !== "aspect")) {
    return { colors: curvatureColors(Math.min(min, -0.01), Math.max(max, 0.01)) };
  }
  const [high] = ANGLE_STOPS[map].at(-1)!;
  return {
    colors: { rules: rampThrough(ANGLE_STOPS[map]) },
    quantization: [{ low: 0, high, lowCell: 0, highCell: high }],
  };
}
