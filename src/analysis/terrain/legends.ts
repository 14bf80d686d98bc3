// The titles, labels and colours of terrain maps. Scripts read these, so they are GRASS's.
import { counted } from "../../base/numbers.ts";
import { type ColorTable, rampThrough, rulesThrough, withoutHidden } from "../../color/colors.ts";
import { namedStops } from "../../color/named_colors.ts";
import type { CellSummary } from "../../stats/summary.ts";
import type { Label } from "../../store/raster/labels.ts";
import type { RasterDetails } from "../../store/raster/raster_details.ts";
import { type Extremes, FLAT_AZIMUTH, type Measure, type TerrainSettings } from "./measures.ts";

/** A cliff, or a no-data value taken for a height, is millions of per cent steep. */
const MAX_LABELS = 10_000;

/** For each 45 degrees, from 45 to 360. */
const FROM_EAST = "north ccw of east,north,north ccw of west,west,south ccw of west,south," +
  "south ccw of east,east";
const FROM_NORTH = "north-east,east,south-east,south,south-west,west,north-west,north";

const CURVATURE_STOPS = [
  [-0.01, 0x0000ff],
  [-0.001, 0x007fff],
  [-0.00001, 0x00ffff],
  [0, 0xc8ffc8],
  [0.00001, 0xffff00],
  [0.001, 0xff7f00],
  [0.01, 0xff0000],
] as const;

export async function terrainLegend(
  measure: Measure,
  settings: TerrainSettings,
  extremes: Extremes,
  summary: CellSummary,
): Promise<RasterDetails> {
  if (measure === "slope") return await slopeLegend(settings, extremes);
  if (measure === "aspect") return await aspectLegend(settings, extremes, summary);
  if (measure !== "pcurvature" && measure !== "tcurvature") return {};
  return { colors: curvatureColors(extremes.lowestCurvature, extremes.highestCurvature) };
}

export function curvatureColors(lowest: number, highest: number): ColorTable {
  const stops = [[lowest, 0x7f00ff] as const, ...CURVATURE_STOPS, [highest, 0xff00c8] as const];
  const rules = rampThrough(stops.map(([value, color]) => [Math.fround(value), color]));
  return { rules: withoutHidden(rules) };
}

async function slopeLegend(
  { type, inPercent }: TerrainSettings,
  { lowestSlope, highestSlope }: Extremes,
): Promise<RasterDetails> {
  const isInteger = type === "CELL";
  const textOf = (slope: number): string =>
    inPercent ? `${slope} percent` : counted(slope, "degree");
  const labels = {
    title: inPercent ? "percent slope" : "slope in degrees",
    entries: [
      ...wholeLabels(highestSlope, isInteger, textOf),
      { low: 0, high: isInteger ? 0 : 0.5, text: "zero slope" },
    ],
  };
  if (isInteger) return { labels };
  const [low, high] = inPercent ? [lowestSlope, highestSlope] : [0, 90];
  const rule = { low, high, lowCell: Math.trunc(low), highCell: Math.ceil(high) };
  return {
    labels,
    colors: { rules: rulesThrough(await namedStops("slope"), 0, 90) },
    quantization: low <= high && high < 2 ** 31 ? [rule] : "round",
  };
}

async function aspectLegend(
  { type, isAzimuth }: TerrainSettings,
  { highestAspect }: Extremes,
  { count, min, max }: CellSummary,
): Promise<RasterDetails> {
  const points = (isAzimuth ? FROM_NORTH : FROM_EAST).split(",");
  const textOf = (aspect: number): string =>
    points[aspect / 45 - 1] ??
      `${counted(aspect, "degree")} ${isAzimuth ? "cw from north" : "ccw from east"}`;
  const flat = isAzimuth ? FLAT_AZIMUTH : 0;
  const stops = await namedStops("aspect");
  return {
    labels: {
      title: isAzimuth
        ? "Aspect clockwise in degrees from north"
        : "Aspect counterclockwise in degrees from east",
      entries: [
        ...wholeLabels(highestAspect, type === "CELL", textOf),
        { low: flat, high: flat, text: "no aspect" },
      ],
    },
    colors: count ? { rules: rulesThrough(stops, isAzimuth ? 0 : min, max) } : undefined,
    quantization: [{ low: 0, high: 360, lowCell: 0, highCell: 360 }],
  };
}

/** From the highest down to 1, so that a value between two takes the lower one's label. */
function wholeLabels(
  highest: number,
  isInteger: boolean,
  textOf: (value: number) => string,
): Label[] {
  const count = Math.min(Math.ceil(highest), MAX_LABELS), reach = isInteger ? 0 : 0.5;
  return Array.from({ length: count }, (_, i) => count - i)
    .map((value) => ({ low: value - reach, high: value + reach, text: textOf(value) }));
}
