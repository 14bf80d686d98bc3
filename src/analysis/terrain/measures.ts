// Slope, aspect and curvature of a surface, band by band.
import { defineBandKernel } from "../../engine/band_driver.ts";
import { type CellType, convertCells } from "../../grid/cells.ts";
import { type Ellipsoid, RADIANS_PER_DEGREE } from "../../grid/ellipsoid.ts";
import { Derivatives, windowSize } from "./derivatives.ts";

const FIRST_ORDER = ["slope", "aspect", "dx", "dy"] as const;
const SECOND_ORDER = ["pcurvature", "tcurvature", "dxx", "dyy", "dxy"] as const;
export const MEASURES = [...FIRST_ORDER, ...SECOND_ORDER] as const;
export type Measure = typeof MEASURES[number];

export interface TerrainSettings {
  readonly type: CellType;
  readonly inPercent: boolean;
  /** Whether aspect runs clockwise from north, and not counter-clockwise from east. */
  readonly isAzimuth: boolean;
  /** In per cent. Ground that is less steep has no aspect. */
  readonly minSlope: number;
}

interface TerrainSetup extends TerrainSettings {
  readonly measures: readonly Measure[];
  readonly zScale: number;
  readonly fillsGaps: boolean;
  /** Only in lat/long. */
  readonly ellipsoid?: Ellipsoid;
}

/** Of the values before they are rounded. Labels and colours are fitted to these. */
export interface Extremes {
  lowestSlope: number;
  highestSlope: number;
  highestAspect: number;
  /** Of both kinds together. */
  lowestCurvature: number;
  highestCurvature: number;
}

export const FLAT_AZIMUTH = -9999;
/** Integer maps hold derivatives and curvatures times this. */
const INTEGER_FACTOR = 100_000;
/** At or below this gradient the direction of the slope is noise, and curvatures are 0. */
const MIN_GRADIENT = 0.001;
const DEGREES_PER_RADIAN = 180 / Math.PI;

export function noExtremes(): Extremes {
  const curvatures = { lowestCurvature: 0, highestCurvature: 0 };
  return { lowestSlope: Infinity, highestSlope: 0, highestAspect: 0, ...curvatures };
}

export function addExtremes(total: Extremes, part: Extremes): void {
  for (const key of Object.keys(total) as (keyof Extremes)[]) {
    total[key] = (key.startsWith("lowest") ? Math.min : Math.max)(total[key], part[key]);
  }
}

export const terrainBands = defineBandKernel(
  import.meta.url,
  "terrainBands",
  (setup: TerrainSetup, { grid, grid: { cols } }) => {
    const { measures, zScale } = setup;
    const hasSecondOrder = SECOND_ORDER.some((measure) => measures.includes(measure));
    const derivatives = new Derivatives(cols, setup.fillsGaps, hasSecondOrder);
    const values = new Float64Array(cols);
    return (band) => {
      const heights = band.readDoubles(0), extremes = noExtremes();
      for (let row = 0; row < band.rowCount; row++) {
        const { width, height } = windowSize(grid, band.firstRow + row, setup.ellipsoid);
        derivatives.load(heights, band.indexOf(row, 0), {
          width: width / zScale,
          height: height / zScale,
        });
        measures.forEach((measure, i) => {
          measureRow(measure, derivatives, setup, values, extremes);
          convertCells(values, band.output(i).subarray(row * cols, (row + 1) * cols));
        });
      }
      return extremes;
    };
  },
);

/** For an integer map, the values that it gives are yet to be truncated. */
function measureRow(
  measure: Measure,
  derivatives: Derivatives,
  settings: TerrainSettings,
  values: Float64Array,
  extremes: Extremes,
): void {
  if (measure === "slope") return slopes(derivatives, settings, values, extremes);
  if (measure === "aspect") return aspects(derivatives, settings, values, extremes);
  if (measure === "pcurvature" || measure === "tcurvature") {
    curvatures(derivatives, measure === "pcurvature", values, extremes);
  } else values.set(derivatives[measure]);
  if (settings.type !== "CELL") return;
  for (let i = 0; i < values.length; i++) values[i] *= INTEGER_FACTOR;
}

function slopes(
  { dx, dy }: Derivatives,
  { type, inPercent, minSlope }: TerrainSettings,
  values: Float64Array,
  extremes: Extremes,
): void {
  const rounding = type === "CELL" ? 0.5 : 0;
  let { lowestSlope: lowest, highestSlope: highest } = extremes;
  for (let i = 0; i < values.length; i++) {
    const gradient = Math.sqrt(dx[i] * dx[i] + dy[i] * dy[i]);
    const slope = inPercent ? 100 * gradient : Math.atan(gradient) * DEGREES_PER_RADIAN;
    if (slope < lowest) lowest = slope;
    if (slope > highest) highest = slope;
    values[i] = (inPercent && slope < minSlope ? 0 : slope) + rounding;
  }
  extremes.lowestSlope = lowest;
  extremes.highestSlope = highest;
}

function aspects(
  { dx, dy }: Derivatives,
  { type, isAzimuth, minSlope }: TerrainSettings,
  values: Float64Array,
  extremes: Extremes,
): void {
  const isInteger = type === "CELL";
  let highest = extremes.highestAspect;
  for (let i = 0; i < values.length; i++) {
    const percent = 100 * Math.sqrt(dx[i] * dx[i] + dy[i] * dy[i]);
    if (percent === 0 || percent < minSlope) {
      values[i] = isAzimuth ? FLAT_AZIMUTH : 0;
      continue;
    }
    let aspect = Math.atan2(dy[i], dx[i]) / RADIANS_PER_DEGREE;
    if (aspect <= 0) aspect += 360;
    if (isAzimuth && (aspect = 450 - aspect) >= 360) aspect -= 360;
    // Rounded to 0, it would read as flat.
    if (isInteger && aspect > 0 && aspect < 0.5) aspect = 360;
    if (aspect > highest) highest = aspect;
    values[i] = isInteger ? aspect + 0.5 : aspect;
  }
  extremes.highestAspect = highest;
}

/** Down the slope or along the contour, after Mitasova and Hofierka (1993). */
function curvatures(
  { dx, dy, dxx, dyy, dxy }: Derivatives,
  isProfile: boolean,
  values: Float64Array,
  extremes: Extremes,
): void {
  let { lowestCurvature: lowest, highestCurvature: highest } = extremes;
  for (let i = 0; i < values.length; i++) {
    const xx = dx[i] * dx[i], yy = dy[i] * dy[i], squared = xx + yy;
    if (Math.sqrt(squared) <= MIN_GRADIENT) {
      values[i] = 0;
      continue;
    }
    const twist = 2 * dxy[i] * dx[i] * dy[i], normal = Math.sqrt(squared + 1);
    const profile = (dxx[i] * xx + twist + dyy[i] * yy) / (squared * normal * normal * normal);
    const tangential = (dxx[i] * yy - twist + dyy[i] * xx) / (squared * normal);
    if (profile < lowest) lowest = profile;
    if (tangential < lowest) lowest = tangential;
    if (profile > highest) highest = profile;
    if (tangential > highest) highest = tangential;
    values[i] = isProfile ? profile : tangential;
  }
  extremes.lowestCurvature = lowest;
  extremes.highestCurvature = highest;
}
