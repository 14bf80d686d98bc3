// The rows of a raster or a volume as text.
import { formatExponent, formatFixed, formatTrimmed } from "../../base/numbers.ts";
import { toBytes } from "../../base/streams.ts";
import type { Band, Slab } from "../../grid/bands.ts";
import { CellBuffer, convertCells } from "../../grid/cells.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import { RasterReader, type RasterView } from "../../store/raster/raster_reader.ts";
import { VolumeReader, type VolumeView } from "../../store/volume/volume_reader.ts";
import { SURFER_NULL } from "./grid_header.ts";

/** Printing a cell takes as long as reading this many, which counts when threads are weighed. */
export const PRINTING_COST = 4;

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
export const printRasterBands = defineKernel(
  import.meta.url,
  "printRasterBands",
  (setup: RasterText, files) => {
    const { view, style, asIntegers, width } = setup;
    const [reader, doubles] = [
      new RasterReader(view, files),
      new CellBuffer<Float64Array>("DCELL"),
    ];
    const decimals = asIntegers ? 0 : setup.decimals;
    const nullText = style === "surfer" ? SURFER_NULL : setup.nullText;
    const { cols } = view.grid;
    return (band: Band) => {
      const cells = asIntegers
        ? convertCells(reader.readIntegers(band), doubles.take(band.rowCount * cols))
        : reader.readDoubles(band);
      let text = "";
      for (let i = 0; i < band.rowCount; i++) {
        const first = (style === "surfer" ? band.rowCount - 1 - i : i) * cols;
        for (let col = 0; col < cols; col++) {
          const value = cells[first + col];
          const wraps = style !== "grass" && (col + 1) % width === 0;
          if (style === "modflow") {
            text += modflowValue(value === value ? value : 0, setup) + (wraps ? "\n" : "");
          } else {text += (value === value ? formatTrimmed(value, decimals) : nullText) +
              (wraps ? "\n" : " ");}
        }
        if (style === "grass" || cols % width) text += "\n";
        if (style === "surfer") text += "\n";
      }
      return toBytes(text);
    };
  },
);

function modflowValue(value: number, { view, asIntegers }: RasterText): string {
  if (asIntegers) return ` ${value}`;
  return view.type === "FCELL"
    ? formatExponent(value, 5).padStart(12)
    : formatExponent(value, 15).padStart(22);
}

interface VolumeText {
  readonly view: VolumeView;
  readonly fromSouth: boolean;
  readonly decimals: number;
  readonly nullText: string;
}

export const printVolumeSlabs = defineKernel(
  import.meta.url,
  "printVolumeSlabs",
  ({ view, fromSouth, decimals, nullText }: VolumeText, files) => {
    const reader = new VolumeReader(view, files);
    const { cols } = view.grid;
    return (slab: Slab) => {
      const cells = reader.readDoubles(slab);
      let text = "";
      for (let i = 0; i < slab.rowCount; i++) {
        const first = (fromSouth ? slab.rowCount - 1 - i : i) * cols;
        for (let at = first; at < first + cols; at++) {
          text += `${cells[at] === cells[at] ? formatFixed(cells[at], decimals) : nullText} `;
        }
        text += "\n";
      }
      return toBytes(text);
    };
  },
);
