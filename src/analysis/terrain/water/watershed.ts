// The maps of r.watershed, each worked out only if it is asked for.
import { SwardError } from "../../../base/errors.ts";
import { scatteredColors } from "../../../color/color_scaling.ts";
import type { ColorTable } from "../../../color/colors.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import type { CellSummary } from "../../../stats/summary.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { accumulate, turnToMainFlow } from "./accumulation.ts";
import { basinOfHalf, labelBasins } from "./basins.ts";
import { type Flow, STREAM, UNDERESTIMATED } from "./flow_grid.ts";
import { indexer, streamPower, wetness } from "./indices.ts";
import { accumulationColors, directionColors, indexColors } from "./legends.ts";
import { lengthFactor, measureSlopes, slopeLengthAt, steepnessFactor } from "./slope_length.ts";
import { markMultipleStreams, markSingleStreams } from "./streams.ts";

/** The type and title of each map. Scripts read the titles, so they are GRASS's. */
export const PRODUCTS = {
  accumulation: ["DCELL", "Watershed accumulation: overland flow that traverses each cell"],
  tci: ["DCELL", "Watershed accumulation: topographic index ln(a / tan b)"],
  spi: ["DCELL", "Watershed accumulation: stream power index a * tan b"],
  drainage: ["CELL", "Watershed drainage direction (CCW from East divided by 45deg)"],
  basin: ["CELL", "Watershed basins"],
  stream: ["CELL", "Watershed stream segments"],
  half_basin: ["CELL", "Watershed half-basins"],
  length_slope: ["DCELL", "Watershed slope length and steepness (LS) factor"],
  slope_steepness: ["DCELL", "Watershed slope steepness (S) factor"],
} as const;

export type Product = keyof typeof PRODUCTS;

export interface WatershedSettings {
  /** Not given for single flow. */
  readonly convergence?: number;
  readonly threshold?: number;
  readonly isAlwaysPositive: boolean;
  readonly maxSlopeLength: number;
  readonly metresPerUnit: number;
  /** In per cent. */
  readonly disturbed: number | RasterReader;
}

/** Gives the number of basins, if it has labelled them. */
export async function writeWatershed(
  flow: Flow,
  writers: Partial<Record<Product, RasterWriter>>,
  settings: WatershedSettings,
): Promise<number | undefined> {
  const { grid } = flow, { convergence, threshold } = settings;
  const { height, water, direction, flags, label, slopeLength } = grid.fields;
  const save = async (
    product: Product,
    valueAt: (place: number, row: number, col: number) => number,
    colorsFor?: (summary: CellSummary) => ColorTable | undefined,
  ): Promise<void> => {
    const writer = writers[product];
    if (!writer) return;
    await grid.save(writer, valueAt);
    const labels = { title: PRODUCTS[product][1], entries: [] };
    writer.finish({ labels, colors: colorsFor?.(writer.summary) });
  };

  await accumulate(flow, { convergence });
  const negativeIf = settings.isAlwaysPositive ? 0 : UNDERESTIMATED;
  const nullMark = NULL_CELL;
  await save("accumulation", (place) => {
    if (height[place] === nullMark) return Number.NaN;
    return flags[place] & negativeIf ? 0 - water[place] : water[place];
  }, accumulationColors);
  if (writers.tci) await save("tci", indexer(flow, wetness, convergence), indexColors);
  if (writers.spi) await save("spi", indexer(flow, streamPower, convergence), indexColors);
  if (!writers.drainage && !label.length && !slopeLength.length) return;

  if (convergence) await turnToMainFlow(flow);
  if (threshold) await (convergence ? markMultipleStreams : markSingleStreams)(flow, threshold);
  const colors = await directionColors();
  await save(
    "drainage",
    (at) => height[at] === nullMark ? Number.NaN : direction[at],
    () => colors,
  );

  if (slopeLength.length) {
    await measureSlopes(flow);
    await save("slope_steepness", (place) => steepnessFactor(flow, place));
    const disturbedAt = disturbanceOf(settings.disturbed);
    await save("length_slope", (place, row, col) => {
      const length = Math.min(slopeLengthAt(flow, place, row), settings.maxSlopeLength);
      return lengthFactor(flow, place, length * settings.metresPerUnit, disturbedAt(row, col)) *
        steepnessFactor(flow, place);
    });
  }

  if (!label.length) return;
  const last = await labelBasins(flow), scattered = () => scatteredColors(1, Math.max(1, last));
  await save("basin", (place) => basinOfHalf(label[place]) || NaN, scattered);
  await save("stream", (at) => flags[at] & STREAM && basinOfHalf(label[at]) || NaN, scattered);
  await save("half_basin", (place) => label[place] || NaN, scattered);
  return last / 2;
}

/** Cells must be asked for row by row. */
function disturbanceOf(source: number | RasterReader): (row: number, col: number) => number {
  let percents: Float64Array | undefined;
  return (row, col) => {
    if (typeof source !== "number" && col === 0) {
      percents = source.readDoubles({ firstRow: row, rowCount: 1 });
    }
    const percent = typeof source === "number" ? source : percents![col] || 0;
    if (percent >= 0 && percent <= 100) return percent;
    throw new SwardError(`disturbed_land= takes values from 0 to 100, not ${percent}.`);
  };
}
