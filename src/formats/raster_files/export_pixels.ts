// Settles an export's type and no-data value by writing its pixels, and refuses to lose values.
import { SwardError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import { widestType } from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { MapRange } from "../../store/raster/value_range.ts";
import { defaultNoData, holds, PIXEL_RANGES, suitableTypes } from "./pixel_types.ts";
import type { PixelType } from "./pixels.ts";
import { type LossCounts, writeRawBand } from "./raw_bands.ts";

export interface PixelRequest {
  readonly maps: readonly RasterMap[];
  readonly grid: Grid;
  readonly format: string;
  /** The types that the format has; empty if it does not say. */
  readonly formatTypes: readonly string[];
  readonly type?: PixelType;
  readonly noData?: number;
  readonly isForced: boolean;
}

export interface WrittenPixels {
  readonly type: PixelType;
  /** Undefined if none is needed or was asked for. */
  readonly noData?: number;
  readonly paths: readonly string[];
}

export async function writePixels(
  request: PixelRequest,
  { store, work, log }: Pick<IoContext, "store" | "work" | "log">,
): Promise<WrittenPixels> {
  const { maps, grid } = request;
  const range = rangeOf(maps);
  const paths = maps.map(() => store.transaction.scratchPath());
  for (const candidates = candidateTypes(request, range);;) {
    const type = candidates.shift()!;
    const noData = asPixel(type, request.noData ?? defaultNoData(type, range));
    const losses: LossCounts = { nulls: 0, clashes: 0, outOfRange: 0, rounded: 0 };
    for (const [index, map] of maps.entries()) {
      await writeRawBand(paths[index], { view: map.view(grid), type, noData }, losses, work);
    }
    const isClash = losses.nulls > 0 && losses.clashes > 0;
    // A wider type has a value to spare for null.
    if (isClash && request.noData === undefined && candidates.length > 0) continue;
    const loss = lossOf(request, type, noData, losses, range);
    if (loss && !request.isForced) {
      throw new SwardError(`${loss.what}\n${loss.fix}, or force it with -f.`);
    }
    if (loss) log.warn(loss.what);
    else if (losses.clashes && request.noData !== undefined) {
      log.warn(`${counted(losses.clashes, "cell")} of value ${noData} will be read as no data.`);
    }
    if (losses.nulls === grid.rows * grid.cols * maps.length) {
      log.warn(`Every cell is null. To export the whole map: g.region raster=${maps[0].item.name}`);
    }
    return {
      type,
      noData: losses.nulls || request.noData !== undefined ? noData : undefined,
      paths,
    };
  }
}

function rangeOf(maps: readonly RasterMap[]): MapRange | undefined {
  const ends = maps.flatMap((map) => map.range() ?? []).flatMap(({ min, max }) => [min, max]);
  return ends.length ? { min: Math.min(...ends), max: Math.max(...ends) } : undefined;
}

/** Best first, and never empty. */
function candidateTypes(request: PixelRequest, range: MapRange | undefined): PixelType[] {
  const { maps, format, formatTypes, type, noData } = request;
  const isOffered = (name: string) => formatTypes.length === 0 || formatTypes.includes(name);
  if (type && !isOffered(type)) {
    throw new SwardError(`${format} has no type ${type}. It has: ${formatTypes.join(", ")}.`);
  }
  const holdsNoData = (name: PixelType) => noData === undefined || holds(name, noData);
  const usable = (name: PixelType) => isOffered(name) && holdsNoData(name);
  const suitable = (type ? [type] : suitableTypes(cellTypeOf(maps), range)).filter(usable);
  if (suitable.length) return suitable;
  const widest = type ? undefined : (Object.keys(PIXEL_RANGES) as PixelType[]).findLast(usable);
  if (widest) return [widest];
  throw new SwardError(
    `nodata=${noData} cannot be stored as ${type ?? format}. Give another value.`,
  );
}

function cellTypeOf(maps: readonly RasterMap[]) {
  const types = maps.map(({ type }) => type);
  const hasLargeIntegers = maps.some((map) =>
    map.type === "CELL" && !suitableTypes("CELL", map.range()).includes("Float32")
  );
  return hasLargeIntegers && types.includes("FCELL") ? "DCELL" : widestType(types);
}

function asPixel(type: PixelType, value: number): number {
  if (type !== "Float32" || !Number.isFinite(value)) return value;
  const [min, max] = PIXEL_RANGES.Float32;
  return Math.fround(Math.min(max, Math.max(min, value)));
}

function lossOf(
  { maps, format, formatTypes }: PixelRequest,
  type: PixelType,
  noData: number,
  { nulls, clashes, outOfRange, rounded }: LossCounts,
  range: MapRange | undefined,
): { what: string; fix: string } | undefined {
  const [best] = suitableTypes(cellTypeOf(maps), range);
  const fix = formatTypes.length === 0 || formatTypes.includes(best)
    ? `Use type=${best}`
    : `${format} has no ${best}, so use another format`;
  if (outOfRange) {
    const what = `${type} cannot hold ${counted(outOfRange, "cell")}: the values run from ` +
      `${range?.min} to ${range?.max}.`;
    return { what, fix };
  }
  if (rounded) return { what: `${type} rounds the values of ${counted(rounded, "cell")}.`, fix };
  if (nulls === 0 || clashes === 0) return undefined;
  return {
    what: `The no-data value ${noData} is also the value of ${counted(clashes, "cell")}.`,
    fix: "Give a nodata= that the map does not use, with a wider type= if need be",
  };
}
