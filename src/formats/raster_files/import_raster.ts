// Copies the bands of an upright raster file to maps, window by window.
import { Dataset } from "../../gdal/dataset.ts";
import { startGdal } from "../../gdal/start.ts";
import { type Band, bandsOf, rowsPerBand } from "../../grid/bands.ts";
import { CellBuffer, nullOf } from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import { columnLookup, rowLookup } from "../../grid/resample.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import type { IoContext } from "../../store/io_context.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";
import { type EncodedRows, RowEncoder } from "../../store/raster/row_encoder.ts";
import { bandDetails } from "./band_details.ts";
import { mapsAtOnce, type PlannedMap, windowRows } from "./import_plan.ts";
import { type Channel, pixelsToCells, readWindow } from "./pixels.ts";
import type { RasterFile } from "./raster_file.ts";

export interface RasterImport {
  readonly file: RasterFile;
  readonly maps: readonly PlannedMap[];
  /** Where the file lies, north up. */
  readonly fileGrid: Grid;
  /** The maps' grid, which has the file's cell size and lines. */
  readonly grid: Grid;
  readonly title?: string;
  /** What each thread needs to open the file as it was opened. */
  readonly settings?: readonly string[];
  readonly openOptions?: readonly string[];
}

interface Setup extends Pick<RasterImport, "fileGrid" | "grid" | "settings" | "openOptions"> {
  readonly source: string;
  readonly label: string;
  readonly folder: string;
  readonly channels: readonly Channel[];
  readonly isSouthUp: boolean;
  readonly isMirrored: boolean;
}

/** Each map holds two files open while it is written. */
const MAPS_AT_ONCE = 48;
/** In other formats, such as PNG, a row is reached only by decoding all before it. */
const RANDOM_ACCESS_DRIVERS = ["GTiff", "COG", "GPKG", "HFA", "VRT", "ENVI", "EHdr"];
/** A thread that must start GDAL pays off only on this many times the usual number of cells. */
const STARTING_COST = 6;

export async function importRaster(
  { file, maps, fileGrid, grid, title, settings, openOptions }: RasterImport,
  { store, work, log, files }: Pick<IoContext, "store" | "work" | "log" | "files">,
): Promise<void> {
  const { dataset, label, affine } = file;
  const warned = new Set<string>();
  const atOnce = mapsAtOnce(file, grid.cols, MAPS_AT_ONCE);
  const hasRandomAccess = dataset.own || RANDOM_ACCESS_DRIVERS.includes(dataset.driver);
  for (let first = 0; first < maps.length; first += atOnce) {
    const channels = maps.slice(first, first + atOnce);
    const writers = channels.map(({ name, type }) => new RasterWriter(store, name, grid, type));
    const cells = grid.rows * grid.cols * channels.length;
    await work.run({
      kernel: importWindows,
      setup: {
        ...{ source: dataset.source, label, folder: files.resolve("."), settings, openOptions },
        ...{ fileGrid, grid, channels, isSouthUp: affine[5] > 0, isMirrored: affine[1] < 0 },
      },
      tasks: bandsOf(grid, windowRows(file, grid.cols, channels.length)),
      cells: hasRandomAccess ? cells / STARTING_COST : 0,
      consume({ rows, warnings }) {
        rows.forEach((parts, index) => parts.forEach((part) => writers[index].append(part)));
        for (const warning of warnings) {
          if (!warned.has(warning)) log.warn(warning);
          warned.add(warning);
        }
      },
    });
    writers.forEach((writer, index) =>
      writer.finish(bandDetails(file, channels[index].band, title))
    );
  }
}

/** Gives a window's rows for each channel, and what GDAL had to say while reading it. */
export const importWindows = defineKernel(import.meta.url, "importWindows", (setup: Setup) => {
  const { fileGrid, grid, channels, label, isSouthUp, isMirrored } = setup;
  const warnings: string[] = [];
  const gdal = startGdal({ warn: (text) => warnings.push(text), detail: () => {} });
  gdal.configure(setup.settings ?? []);
  gdal.workIn(setup.folder);
  const options = setup.openOptions;
  const dataset = gdal.quietly(() =>
    Dataset.open(gdal, setup.source, { kind: "raster", options, label })
  );
  gdal.rest();

  const upright = rowLookup(grid, fileGrid);
  const fileRowOf = (row: number) => flipped(upright(row), fileGrid.rows, isSouthUp);
  const columns = columnLookup(grid, fileGrid).map((col) =>
    flipped(col, fileGrid.cols, isMirrored)
  );
  const [firstCol, cols] = spanOf(columns);
  const isWhole = cols === grid.cols && columns.every((col, index) => col === firstCol + index);
  const encoder = new RowEncoder(grid.cols);
  const buffers = channels.map(({ type }) => [new CellBuffer(type), new CellBuffer(type)]);

  return (window: Band): { rows: EncodedRows[][]; warnings: string[] } => {
    const fileRows = new Int32Array(window.rowCount).map((_, i) => fileRowOf(window.firstRow + i));
    const [firstRow, rows] = spanOf(fileRows);
    try {
      const all = rows && cols
        ? readWindow(dataset, channels, { firstCol, firstRow, cols, rows })
        : undefined;
      const parts = bandsOf({ rows: window.rowCount, cols: grid.cols }, rowsPerBand(grid.cols));
      const encoded = channels.map((channel, index) =>
        parts.map((part) => {
          const blank = nullOf(channel.type);
          const cells = buffers[index][0].take(part.rowCount * grid.cols);
          for (let i = 0; i < part.rowCount; i++) {
            const into = cells.subarray(i * grid.cols, (i + 1) * grid.cols);
            const at = (fileRows[part.firstRow + i] - firstRow) * cols;
            const pixels = at < 0 ? undefined : all?.[index].subarray(at, at + cols);
            if (!pixels) into.fill(blank);
            else if (isWhole) pixelsToCells(pixels, channel, into);
            else {
              const row = pixelsToCells(pixels, channel, buffers[index][1].take(cols));
              for (let col = 0; col < into.length; col++) {
                into[col] = columns[col] < 0 ? blank : row[columns[col] - firstCol];
              }
            }
          }
          return encoder.encode(cells);
        })
      );
      return { rows: encoded, warnings: warnings.splice(0) };
    } finally {
      // A kernel is not told when its job ends, so it must hold no file between tasks.
      gdal.rest();
    }
  };
});

function flipped(index: number, count: number, isFlipped: boolean): number {
  return isFlipped && index >= 0 ? count - 1 - index : index;
}

/** The run that holds all the indices but -1. */
function spanOf(indices: Int32Array): [first: number, count: number] {
  const first = indices.reduce((min, index) => index < 0 ? min : Math.min(min, index), Infinity);
  const last = indices.reduce((max, index) => Math.max(max, index), -1);
  return last < 0 ? [0, 0] : [first, last - first + 1];
}
