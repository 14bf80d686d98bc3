// Which maps a raster file becomes, and how it is cut into windows.
import { SwardError } from "../../base/errors.ts";
import { type Band, bandsOf } from "../../grid/bands.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import type { IoContext } from "../../store/io_context.ts";
import { splitName } from "../../store/project/names.ts";
import { type Channel, channelsOf, readWindow, WIDE_INTEGERS } from "./pixels.ts";
import type { RasterFile } from "./raster_file.ts";

export interface PlannedMap extends Channel {
  readonly name: string;
}

export interface OutputNames {
  readonly output: string;
  /** All, if not given. */
  readonly bands?: readonly number[];
  /** Number the maps even if their bands have colour names. */
  readonly keepsNumbers?: boolean;
  readonly offset?: number;
  readonly digits?: number;
}

/** A window of this many pixels takes GDAL a fraction of a second. */
const WINDOW_PIXELS = 1 << 21;
/** The most that is fetched at once so as not to decode a row of blocks twice. */
const MAX_WINDOW_PIXELS = 1 << 25;

export async function planMaps(
  file: RasterFile,
  { output, bands: asked, keepsNumbers, offset = 0, digits = 0 }: OutputNames,
  context: Pick<IoContext, "log" | "work">,
): Promise<PlannedMap[]> {
  const bands = file.chooseBands(asked);
  const stem = splitName(output).name;
  const taken = new Set<string>();
  const maps: PlannedMap[] = [];
  for (const band of bands) {
    const { type, colorInterpretation = "Undefined" } = file.info.bands[band - 1];
    const color = colorInterpretation.toLowerCase();
    const isNumbered = keepsNumbers || taken.has(color) || ["undefined", "gray"].includes(color);
    taken.add(color);
    const suffix = isNumbered ? `${band + offset}`.padStart(digits, "0") : color;
    const name = bands.length === 1 ? stem : `${stem}.${suffix}`;
    for (const channel of channelsOf(file.dataset, band, type)) {
      const ending = channel.half === undefined ? "" : [".real", ".imaginary"][channel.half];
      const isTooWide = WIDE_INTEGERS.includes(type) && await overflows(file, channel, context);
      if (isTooWide) context.log.info(`Band ${band} has integers too large for CELL: using DCELL.`);
      maps.push({ ...channel, name: name + ending, type: isTooWide ? "DCELL" : channel.type });
    }
  }
  remarkOn(file, bands, context);
  return maps;
}

/** Rows to fetch at once: whole blocks, unless those would be too large. */
export function windowRows(file: RasterFile, cols: number, channels: number): number {
  const blockRows = file.info.bands[0].block[1];
  const rowPixels = cols * channels;
  if (blockRows * rowPixels > MAX_WINDOW_PIXELS) {
    return Math.max(1, Math.floor(MAX_WINDOW_PIXELS / rowPixels));
  }
  return blockRows * Math.max(1, Math.floor(WINDOW_PIXELS / rowPixels / blockRows));
}

/** Refuses a file whose place on the map is known only from control points. */
export function requireGrid(file: RasterFile): void {
  if (file.isGeoreferenced || !file.info.gcps) return;
  throw new SwardError(
    `"${file.label}" has control points in place of a grid. Rectify it first, as with gdalwarp.`,
  );
}

async function overflows(
  file: RasterFile,
  channel: Channel,
  { work }: Pick<IoContext, "work">,
): Promise<boolean> {
  const { cols } = file;
  let isTooLarge = false;
  await work.each(bandsOf(file, windowRows(file, cols, 1)), ({ firstRow, rowCount }: Band) => {
    if (isTooLarge) return;
    const window = { firstCol: 0, firstRow, cols, rows: rowCount };
    const [pixels] = readWindow(file.dataset, [channel], window);
    isTooLarge = pixels.some((value) => Math.abs(value) > MAX_CELL && value !== channel.noData);
  });
  return isTooLarge;
}

/** Says what the file holds that the maps will not. */
function remarkOn(file: RasterFile, numbers: number[], { log }: Pick<IoContext, "log">): void {
  const bands = numbers.map((number) => file.info.bands[number - 1]);
  const scaled = bands.find(({ scale = 1, offset = 0 }) => scale !== 1 || offset !== 0);
  if (scaled) {
    log.warn(
      `Band ${scaled.band} is imported as it is stored. For its true values, multiply by ` +
        `${scaled.scale ?? 1} and add ${scaled.offset ?? 0}.`,
    );
  }
  if (bands.some(({ mask }) => mask?.flags.join() === "PER_DATASET")) {
    log.warn(`"${file.label}" has a mask band, which is not applied.`);
  }
}
