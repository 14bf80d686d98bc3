// Which maps a raster file becomes, and how it is cut into windows.
import { SwardError } from "../../base/errors.ts";
import type { BandInfo } from "../../gdal/info.ts";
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
  /** Apply each band's scale and offset. */
  readonly unpacks?: boolean;
  /** Keep the cells that a mask or an alpha band hides. */
  readonly ignoresMasks?: boolean;
  /** The maps will show the stored numbers, whatever those mean. */
  readonly isLink?: boolean;
}

/** A window of this many pixels takes GDAL a fraction of a second. */
const WINDOW_PIXELS = 1 << 21;
/** The most that is fetched at once so as not to decode a row of blocks twice. */
const MAX_WINDOW_PIXELS = 1 << 25;

export async function planMaps(
  file: RasterFile,
  { output, bands: asked, keepsNumbers, offset = 0, digits = 0, unpacks, ignoresMasks, isLink }:
    OutputNames,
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
    const mask = ignoresMasks ? undefined : maskOf(file, band);
    const packing = unpacks ? packingOf(file.info.bands[band - 1]) : undefined;
    for (const stored of channelsOf(file.dataset, band, type)) {
      const channel: Channel = packing
        ? { ...stored, mask, packing, pixelType: "Float64", type: "DCELL" }
        : { ...stored, mask };
      const ending = channel.half === undefined ? "" : [".real", ".imaginary"][channel.half];
      const isTooWide = !packing && WIDE_INTEGERS.includes(type) &&
        await overflows(file, channel, context);
      if (isTooWide) context.log.info(`Band ${band} has integers too large for CELL: using DCELL.`);
      maps.push({ ...channel, name: name + ending, type: isTooWide ? "DCELL" : channel.type });
    }
  }
  const isShownRaw = (map: Channel) => map.mask || packingOf(file.info.bands[map.band - 1]);
  if (!isLink) remarkOn(file, maps, context);
  else if (maps.some(isShownRaw)) {
    context.log.warn(
      `"${file.label}" has a mask, a scale or an offset, which a link does not apply. r.in.gdal -u does.`,
    );
  }
  return maps;
}

/** Rows to fetch at once: whole blocks, unless those would be too large. */
export function windowRows(file: RasterFile, cols: number, channels: number): number {
  const { blockRows } = file;
  const rowPixels = cols * channels;
  if (blockRows * rowPixels > MAX_WINDOW_PIXELS) {
    return Math.max(1, Math.floor(MAX_WINDOW_PIXELS / rowPixels));
  }
  return blockRows * Math.max(1, Math.floor(WINDOW_PIXELS / rowPixels / blockRows));
}

/** How many maps to make at once, if a window is to hold whole blocks of each. */
export function mapsAtOnce(file: RasterFile, cols: number, most: number): number {
  // Other formats may keep all bands in one block.
  if (!file.dataset.own || file.dataset.driver === "JP2OpenJPEG") return most;
  return Math.max(1, Math.min(most, Math.floor(MAX_WINDOW_PIXELS / 4 / (file.blockRows * cols))));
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

/** The mask that GDAL gives a band, or else the file's alpha band. */
function maskOf({ info: { bands } }: RasterFile, band: number): Channel["mask"] {
  const flags = bands[band - 1].mask?.flags.join();
  if (flags === "PER_DATASET") return "mask,1";
  if (flags === "") return `mask,${band}`;
  const alphas = bands.filter(({ colorInterpretation }) => colorInterpretation === "Alpha");
  return alphas.length === 1 && alphas[0].band !== band ? alphas[0].band : undefined;
}

function packingOf({ scale = 1, offset = 0 }: BandInfo): Channel["packing"] {
  return scale !== 1 || offset !== 0 ? { scale, offset } : undefined;
}

/** Says where the maps differ from what the file stores, or from what it means. */
function remarkOn(
  file: RasterFile,
  maps: readonly PlannedMap[],
  { log }: Pick<IoContext, "log">,
): void {
  const packingFor = ({ band }: Channel) => packingOf(file.info.bands[band - 1]);
  const packed = maps.filter((map) => !map.packing && packingFor(map));
  if (packed.length) {
    const { scale, offset } = packingFor(packed[0])!;
    log.warn(
      `Band ${packed[0].band}${packed.length > 1 ? ", like others," : ""} is imported as it is ` +
        `stored. For its true values, multiply by ${scale} and add ${offset}, or import it with -u.`,
    );
  }
  const mask = maps.find((map) => map.mask)?.mask;
  if (mask) {
    const cause = typeof mask === "string"
      ? "its mask hides"
      : `are clear in its alpha band ${mask}`;
    log.info(`The cells of "${file.label}" that ${cause} are null. To keep them, use -m.`);
  }
}
