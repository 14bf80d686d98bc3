// Options that many commands share. Spread one and override what differs:
//   elevation: { ...standard.rasterInput, required: false, summary: "Heights of the surface" }
import { CELL_TYPES } from "../grid/cells.ts";
import type { OptionSpecs } from "./declaration.ts";

export const standard = {
  rasterInput: { summary: "Raster map to read", required: true, reads: "raster" },
  rasterInputs: { summary: "Raster maps to read", required: true, multiple: true, reads: "raster" },
  rasterOutput: { summary: "Raster map to write", required: true, writes: "raster" },
  volumeInput: { summary: "3D raster map to read", required: true, reads: "raster_3d" },
  volumeOutput: { summary: "3D raster map to write", required: true, writes: "raster_3d" },
  vectorInput: { summary: "Vector map to read", required: true, reads: "vector" },
  vectorOutput: { summary: "Vector map to write", required: true, writes: "vector" },
  fileInput: { summary: "File to read, or - for standard input", required: true, reads: "file" },
  fileOutput: { summary: "File to write; standard output if it is - or not given", writes: "file" },
  layer: { summary: "Layer, by number or name", default: "1", layerOf: "input" },
  cats: { summary: "Only these categories, as in 1,3,7-9" },
  where: { summary: "Only rows that meet this SQL condition, as in: depth > 10 AND kind = 'well'" },
  cellType: { summary: "Type of the output's cells", values: CELL_TYPES },
  separator: {
    summary: "Between fields: pipe, comma, space, tab, newline, or any text",
    aliases: ["fs"],
    areAliasesOld: true,
  },
  format: { summary: "Form of the output", values: ["plain", "shell", "json"], isNew: true },
  nprocs: {
    summary: "Threads to use; 0 is all cores, and -1 all but one",
    type: "integer",
    default: 0,
    isNew: true,
    advanced: true,
  },
  memory: {
    summary: "Megabytes for threads and caches; at most, and by default, half of what is free",
    type: "integer",
    advanced: true,
  },
} as const satisfies OptionSpecs;

const SEPARATORS: Readonly<Record<string, string>> = {
  "pipe": "|",
  "comma": ",",
  "space": " ",
  "tab": "\t",
  "\\t": "\t",
  "newline": "\n",
  "\\n": "\n",
};

/** The text that a `separator=` value stands for. */
export function separatorText(value: string): string {
  return Object.hasOwn(SEPARATORS, value) ? SEPARATORS[value] : value;
}
