// What the VTK exports share.
import { DEFAULT_NULL } from "../../src/formats/vtk/export.ts";
import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { standard } from "../../src/interface/standard_options.ts";

export const vtk = {
  output: {
    ...standard.fileOutput,
    summary: "File to write, or else standard output; .vti, .vts, .vtp and .vtu select XML",
  },
  null: {
    summary: "Value for null cells; in XML, the default gives NaN",
    type: "number",
    default: DEFAULT_NULL,
  },
  zscale: {
    summary: "Factor for heights",
    type: "number",
    default: "1.0",
    aliases: ["elevscale"],
    areAliasesOld: true,
  },
  precision: {
    summary: "Decimal places in an ASCII file",
    type: "integer",
    range: [0, 20],
    default: 12,
    aliases: ["dp"],
    areAliasesOld: true,
  },
  format: {
    summary: "Form of a legacy .vtk file",
    values: { ascii: "text, as GRASS writes it", binary: "smaller, and faster to load" },
    default: "ascii",
    isNew: true,
  },
} as const satisfies OptionSpecs;

export const CENTRE_FLAG = "Subtract the centre of the default region from x and y";
