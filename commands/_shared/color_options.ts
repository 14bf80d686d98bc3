// What the commands that set colours share, whatever the kind of map.
import { COMPUTED_TABLES } from "../../src/analysis/raster/color_fitting.ts";
import { LATER_TABLES, TABLE_SUMMARIES } from "../../src/color/named_colors.ts";
import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { standard } from "../../src/interface/standard_options.ts";

export const TABLES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries({ ...TABLE_SUMMARIES, ...COMPUTED_TABLES }).sort(([a], [b]) => a < b ? -1 : 1),
);

export const colorSources = {
  color: {
    summary: "Named table",
    values: TABLES,
    newValues: LATER_TABLES,
    valueAliases: { gray: "grey" },
  },
  raster: { ...standard.rasterInput, required: false, summary: "Raster to take colours from" },
  raster_3d: {
    ...standard.volumeInput,
    required: false,
    summary: "3D raster to take colours from",
    aliases: ["volume"],
    areAliasesOld: true,
  },
  rules: {
    ...standard.fileInput,
    required: false,
    summary: "File of rules, - for standard input, or a named table",
  },
} as const satisfies OptionSpecs;

export const colorFlags = {
  r: "Remove the colours",
  w: "Refuse if a map has colours already",
  l: "List the named tables",
  d: "List the named tables with a summary of each",
  n: "Reverse the colours",
  g: "Spread the colours by the logarithm of the value",
  a: "Spread the colours by the logarithm of the absolute value",
} as const;

export function tableLines(tables: typeof TABLES | undefined, withSummaries: boolean): string[] {
  return Object.entries(tables ?? {}).map(([name, summary]) =>
    withSummaries ? `${name}: ${summary}` : name
  );
}
