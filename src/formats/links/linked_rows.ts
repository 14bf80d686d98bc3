// The store's `LinkReader`: the cells of a linked raster, read from its file window by window.
import { SwardError } from "../../base/errors.ts";
import { exists } from "../../base/files.ts";
import type { OpenFiles } from "../../base/open_files.ts";
import { resolve } from "../../base/paths.ts";
import { Dataset } from "../../gdal/dataset.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import { startGdal } from "../../gdal/start.ts";
import { filesOf, isGdalName } from "../../gdal/user_data.ts";
import type { LinkedCells, RowSource } from "../../store/raster/link_file.ts";
import { requireIdle } from "../live_database.ts";
import { noDataSpan } from "../raster_files/no_data.ts";
import { type Channel, type Pixels, pixelsToCells, readWindow } from "../raster_files/pixels.ts";

/** By their numbers in GDAL's `GDALDataType`, less 1. GRASS reads no others. */
export const LINK_TYPES = [
  "Byte",
  "UInt16",
  "Int16",
  "UInt32",
  "Int32",
  "Float32",
  "Float64",
] as const;

const MAX_OPEN_DATASETS = 64;
const MAX_WINDOW_PIXELS = 1 << 23;

interface Source {
  readonly dataset: Dataset;
  readonly size: readonly [cols: number, rows: number];
  readonly blockRows: number;
}

/** A mosaic may have thousands of links, so those of one command or worker share a GDAL. */
const shared = new WeakMap<OpenFiles, { gdal: Gdal; sources: Map<string, Source> }>();

export function checkLink(cells: LinkedCells, files: OpenFiles): string[] {
  const { link: { file, band }, grid, subject } = cells;
  const { dataset, size: [cols, rows] } = sourceOf(cells, files);
  const paths = filesOf(dataset);
  dataset.gdal.rest();
  if (cols === grid.cols && rows === grid.rows && band <= dataset.bandCount) return paths;
  throw new SwardError(
    `Cannot read ${subject}: "${file}" no longer has the rows, columns and bands that it had ` +
      "when it was linked. Run r.external again.",
  );
}

export function linkedRows(cells: LinkedCells, files: OpenFiles): RowSource {
  const { grid: { rows, cols }, type, link: { band, isMirrored, isSouthUp, ...link } } = cells;
  const [noData, noDataUpTo] = noDataSpan(link.noData, type);
  const pixelType = LINK_TYPES[link.pixelType - 1] ?? "Float64";
  const channel: Channel = { band, type, pixelType, noData, noDataUpTo };
  const inFile = (row: number): number => isSouthUp ? rows - 1 - row : row;
  let held: { first: number; end: number; pixels: Pixels } | undefined;

  /** The rest of the file's blocks too, which would otherwise be decoded again for the next band. */
  const fetch = (row: number, lastWanted: number, firstCol: number, width: number) => {
    const { dataset, blockRows } = sourceOf(cells, files);
    const most = Math.max(1, Math.floor(MAX_WINDOW_PIXELS / width));
    const [near, far] = [inFile(row), inFile(lastWanted)], blockStart = far - far % blockRows;
    const [first, end] = isSouthUp
      ? [Math.max(blockStart, near + 1 - most), near + 1]
      : [near, Math.min(blockStart + blockRows, near + most, rows)];
    const window = { firstCol, firstRow: first, cols: width, rows: end - first };
    try {
      return { first, end, pixels: readWindow(dataset, [channel], window)[0] };
    } finally {
      dataset.gdal.rest();
    }
  };
  return {
    decode(row, lastWanted, into, from, to) {
      const at = inFile(row), width = to - from;
      if (!held || at < held.first || at >= held.end) {
        held = fetch(row, lastWanted, isMirrored ? cols - to : from, width);
      }
      const start = (at - held.first) * width;
      const part = pixelsToCells(
        held.pixels.subarray(start, start + width),
        channel,
        into.subarray(from, to),
      );
      if (isMirrored) part.reverse();
    },
  };
}

function sourceOf({ link: { file }, subject, folder }: LinkedCells, files: OpenFiles): Source {
  const { gdal, sources } = shared.getOrInsertComputed(
    files,
    () => ({ gdal: startGdal(), sources: new Map() }),
  );
  const known = sources.get(file);
  if (known) return known;
  const name = isGdalName(file) ? file : resolve(folder, file);
  if (!isGdalName(file) && !exists(name)) {
    throw new SwardError(`Cannot read ${subject}: it is a link to "${file}", which has gone.`);
  }
  requireIdle(name, folder);
  if (sources.size === MAX_OPEN_DATASETS) {
    const [[oldest, { dataset }]] = sources;
    dataset.close();
    sources.delete(oldest);
  }
  gdal.workIn(resolve(folder));
  const dataset = Dataset.open(gdal, name, { kind: "raster", label: file });
  const { size, bands } = dataset.rasterInfo(["-nomd", "-noct", "-norat", "-nofl"]);
  const blockRows = (dataset.own?.block ?? bands[0]?.block)?.[1] ?? 1;
  return sources.getOrInsert(file, { dataset, size, blockRows });
}
