// Fits a colour table to the cells of maps.
import { SwardError } from "../../base/errors.ts";
import {
  absoluteLogScaled,
  equalized,
  equalizedByBins,
  equalizedGreys,
  logGreys,
  logScaled,
  scatteredColors,
} from "../../color/color_scaling.ts";
import type { ColorTable } from "../../color/colors.ts";
import type { View } from "../../engine/band_cells.ts";
import { scanOf } from "../../engine/cell_scan.ts";
import { type CellType, nullMarkOf } from "../../grid/cells.ts";
import { checkGridSize, type Grid, gridOf } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { Scan } from "../../stats/scan.ts";
import type { MapRange } from "../../store/raster/value_range.ts";
import { countValues } from "./statistics/value_counts.ts";

/** The tables that are worked out from an integer map. */
export const COMPUTED_TABLES = {
  "grey.eq": "Greys that each cover about as many cells",
  "grey.log": "Greys by the logarithm of the value",
  "random": "Unrelated colours, for categories",
} as const;

export interface Stretch {
  readonly equalize: boolean;
  readonly logarithm?: "plain" | "absolute";
}

/** A raster or a volume. */
export interface FittedMap<Shape extends Grid> {
  readonly type: CellType;
  readonly grid: Shape;
  range(): MapRange | undefined;
  view(grid: Shape, options?: { masked?: boolean }): View;
}

const REAL_BINS = 1000;

/** The maps that get one table. Their histogram is that of the region, under the mask. */
export class ColorFitting {
  private constructor(
    private readonly isInteger: boolean,
    private readonly scan: Scan,
    /** Of the finite values; undefined if there is none. */
    readonly range?: MapRange,
  ) {}

  static async of<Shape extends Grid>(
    maps: readonly FittedMap<Shape>[],
    region: Shape,
    work: Work,
  ): Promise<ColorFitting> {
    const scan: Scan = (visit) => {
      checkGridSize(gridOf(region), "The region");
      return scanOf(work, maps.map((map) => map.view(region)))(visit);
    };
    const isInteger = maps.every((map) => map.type === "CELL");
    return new ColorFitting(isInteger, scan, await finiteRange(maps, work));
  }

  async computedTable(name: keyof typeof COMPUTED_TABLES): Promise<ColorTable> {
    if (!this.isInteger) {
      throw new SwardError(
        `color=${name} needs integer maps. For reals, use color=grey with -e or -g.`,
      );
    }
    if (!this.range) return { rules: [] };
    const { min, max } = this.range;
    if (name === "random") return scatteredColors(min, max);
    const counts = await countValues(this.scan);
    return name === "grey.eq" ? equalizedGreys(counts) : logGreys(counts, min, max);
  }

  async stretched(table: ColorTable, { equalize, logarithm }: Stretch): Promise<ColorTable> {
    if (table.rules.length + (table.cyclicRules?.length ?? 0) === 0) return table;
    if (equalize && this.range && !this.isInteger) {
      table = await this.#equalizedReals(table, this.range, logarithm);
    } else if (equalize && this.range) {
      const counts = await countValues(this.scan);
      if (counts.length) table = equalized(table, counts);
    }
    if (!logarithm) return table;
    return logarithm === "plain" ? logScaled(table) : absoluteLogScaled(table);
  }

  async #equalizedReals(
    table: ColorTable,
    range: MapRange,
    logarithm: Stretch["logarithm"],
  ): Promise<ColorTable> {
    const { low, high, forward, back } = binScale(range, logarithm);
    // The highest value has a bin of its own.
    const counts = new Float64Array(REAL_BINS + 1);
    await eachValue(this.scan, (value) => {
      const bin = Math.floor(REAL_BINS * (forward(value) - low) / (high - low));
      counts[Math.max(0, Math.min(REAL_BINS, bin)) || 0]++;
    });
    if (counts.every((count) => count === 0)) return table;
    return equalizedByBins(table, counts, (bin) => {
      // Roundings must not leave the lowest or the highest cell outside the rules.
      const isEnd = (bin === 0 || bin === REAL_BINS) && logarithm !== "absolute";
      if (isEnd) return bin === 0 ? range.min : range.max;
      return back(low + (high - low) * bin / REAL_BINS);
    });
  }
}

/** Of the whole maps; undefined if they have no finite value. */
export async function finiteRange<Shape extends Grid>(
  maps: readonly FittedMap<Shape>[],
  work: Work,
): Promise<MapRange | undefined> {
  const ranges = maps.flatMap((map) => map.range() ?? []);
  let min = ranges.reduce((least, range) => Math.min(least, range.min), Infinity);
  let max = ranges.reduce((most, range) => Math.max(most, range.max), -Infinity);
  if (min === -Infinity || max === Infinity) {
    [min, max] = [Infinity, -Infinity];
    const wholeMaps = maps.map((map) => map.view(map.grid, { masked: false }));
    await eachValue(scanOf(work, wholeMaps), (value) => {
      if (Number.isFinite(value)) [min, max] = [Math.min(min, value), Math.max(max, value)];
    });
  }
  return min <= max ? { min, max } : undefined;
}

function eachValue(scan: Scan, visit: (value: number) => void): Promise<void> {
  return scan((cells) => {
    const nullMark = nullMarkOf(cells);
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] === cells[i] && cells[i] !== nullMark) visit(cells[i]);
    }
  });
}

/** The scale on which the bins are of equal width, and their ends on it. */
function binScale({ min, max }: MapRange, logarithm: Stretch["logarithm"]) {
  if (logarithm === "absolute") {
    const forward = (value: number): number => Math.log(Math.abs(value) + 1);
    const ends = [forward(min), forward(max)];
    const low = min * max < 0 ? 0 : Math.min(...ends);
    return { low, high: Math.max(...ends), forward, back: (at: number) => Math.exp(at) - 1 };
  }
  if (!logarithm) return { low: min, high: max, forward: Number, back: Number };
  if (min * max <= 0) {
    throw new SwardError("-e with -g needs values that are all on one side of 0. Use -e with -a.");
  }
  const sign = Math.sign(min);
  const forward = (value: number): number => Math.log(sign * value);
  return {
    low: forward(min),
    high: forward(max),
    forward,
    back: (at: number) => sign * Math.exp(at),
  };
}
