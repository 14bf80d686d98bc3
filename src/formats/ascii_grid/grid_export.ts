// The rows of a raster or a volume as text.
import { formatExponent } from "../../base/numbers.ts";
import { toBytes } from "../../base/streams.ts";
import { defineBandKernel } from "../../engine/band_driver.ts";
import { CellBuffer, convertCells } from "../../grid/cells.ts";
import type { RasterView } from "../../store/raster/raster_reader.ts";
import { DecimalWriter } from "../text/decimal_writer.ts";
import { SURFER_NULL } from "./grid_header.ts";

/** Printing a cell takes as long as reading this many, which counts when threads are weighed. */
export const PRINTING_COST = 2;
const LINE_END = 10, SPACE = 32;

export interface RasterText {
  readonly view: RasterView;
  readonly style: "grass" | "surfer" | "modflow";
  readonly asIntegers: boolean;
  readonly decimals: number;
  /** Values on a line, for Surfer and MODFLOW. */
  readonly width: number;
  readonly nullText: string;
}

export function modflowHeader({ view, asIntegers }: RasterText): string {
  const form = asIntegers
    ? "1  (FREE)"
    : view.type === "FCELL"
    ? "1.  (10e12.5)"
    : "1.  (10e22.15)";
  return `INTERNAL  ${form}  -1\n`;
}

/** Surfer's rows run from the south, so its bands must be given in that order. */
export const printRasterBands = defineBandKernel(
  import.meta.url,
  "printRasterBands",
  (setup: RasterText) => {
    const { view, style, asIntegers, width } = setup;
    const doubles = new CellBuffer<Float64Array>("DCELL");
    const printer = new DecimalWriter(asIntegers ? 0 : setup.decimals);
    const nullText = toBytes(style === "surfer" ? SURFER_NULL : setup.nullText);
    const { cols } = view.grid;
    return (band) => {
      const cells = asIntegers
        ? convertCells(band.readIntegers(0), doubles.take(band.length))
        : band.readDoubles(0);
      for (const row of rowsOf(cells, cols, style === "surfer")) {
        if (style === "grass") printValues(printer, row, nullText);
        for (let at = 0; style !== "grass" && at < cols; at += width) {
          const line = row.subarray(at, at + width);
          if (style === "modflow") printModflowLine(printer, line, setup);
          else printValues(printer, line, nullText, { endsWithSpace: line.length < width });
        }
        if (style === "surfer") printer.byte(LINE_END);
      }
      return printer.take();
    };
  },
);

function rowsOf(cells: Float64Array, cols: number, fromSouth: boolean): Float64Array[] {
  const rows = Array.from(
    { length: cells.length / cols },
    (_, i) => cells.subarray(i * cols, (i + 1) * cols),
  );
  return fromSouth ? rows.reverse() : rows;
}

function printValues(
  printer: DecimalWriter,
  values: Float64Array,
  nullText: Uint8Array,
  { isTrimmed = true, endsWithSpace = true } = {},
): void {
  printer.reserve(values.length + 1);
  if (!isTrimmed && !values.includes(NaN)) {
    printer.fixedRun(values, 0, values.length);
    return printer.byte(LINE_END);
  }
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== values[i]) printer.text(nullText);
    else if (isTrimmed) printer.trimmed(values[i]);
    else printer.fixed(values[i]);
    if (endsWithSpace || i + 1 < values.length) printer.byte(SPACE);
  }
  printer.byte(LINE_END);
}

function printModflowLine(
  printer: DecimalWriter,
  values: Float64Array,
  { view, asIntegers }: RasterText,
): void {
  const [decimals, width] = view.type === "FCELL" ? [5, 12] : [15, 22];
  const fields = Array.from(values, (cell) => {
    const value = Number.isNaN(cell) ? 0 : cell;
    return asIntegers ? ` ${value}` : formatExponent(value, decimals).padStart(width);
  });
  printer.reserve(1);
  printer.text(toBytes(`${fields.join("")}\n`));
}

interface VolumeText {
  readonly fromSouth: boolean;
  readonly decimals: number;
  readonly nullText: string;
}

export const printVolumeSlabs = defineBandKernel(
  import.meta.url,
  "printVolumeSlabs",
  ({ fromSouth, decimals, nullText }: VolumeText) => {
    const [printer, nullBytes] = [new DecimalWriter(decimals), toBytes(nullText)];
    return (band) => {
      for (const row of rowsOf(band.readDoubles(0), band.cols, fromSouth)) {
        printValues(printer, row, nullBytes, { isTrimmed: false });
      }
      return printer.take();
    };
  },
);
