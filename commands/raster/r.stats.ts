import { classTotals } from "../../src/analysis/raster/statistics/class_totals.ts";
import { classificationOf } from "../../src/analysis/raster/statistics/classes.ts";
import { FormulaGuard, printCsv } from "../../src/formats/delimited/formula_guard.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { listCells } from "../../src/reports/raster/cell_listing.ts";
import {
  type ClassLayout,
  type TotalColumn,
  totalLines,
} from "../../src/reports/raster/class_report.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { classOptions } from "../_shared/class_options.ts";

export default defineCommand({
  name: "r.stats",
  summary:
    "Counts the cells and areas of each value, or combination of values, or lists all cells.",
  keywords: ["raster", "statistics", "area", "histogram", "count", "crosstab"],
  notes: [
    "A map of reals is cut into nsteps= equal steps over its whole range.",
    "Percentages are of all cells in the region, or with -n of those that are reported. The " +
    "printed ones are GRASS's, which run a little high, unless those are off by more than a " +
    "hundredth of their size. Those of format=json are exact.",
  ],
  options: {
    input: standard.rasterInputs,
    output: standard.fileOutput,
    separator: { ...standard.separator, default: "space" },
    ...classOptions,
    format: { ...standard.format, values: ["plain", "csv", "json"] },
    nprocs: standard.nprocs,
  },
  flags: {
    a: "Give areas, in square metres",
    c: "Give numbers of cells",
    p: "Give percentages",
    l: "Give labels",
    1: "List each cell on a line",
    g: "List each cell, with its coordinates",
    x: "List each cell, with its column and row",
    A: "Give the middle of each step, not its ends",
    r: "Give the number of each step, not its ends",
    n: "Leave out cells where any map is null",
    N: "Leave out cells where all maps are null",
    C: "Use a real map's labelled intervals as its steps",
    i: "Read reals as integers",
  },
  printsTo: "output",
  examples: [
    { summary: "The area of each kind of rock", line: "r.stats -anl geology" },
    { summary: "A table of x, y and z", line: "r.stats -gn elevation.dem output=dem.xyz" },
  ],

  async run(args, context) {
    const { store, files, log, work, region } = context;
    const { options, flags } = args;
    const settings = { steps: options.nsteps, asIntegers: flags.i, byLabels: flags.C };
    const classifications = options.input
      .map((name) => classificationOf(openRaster(store, name), region, settings, log));
    const skipNulls = flags.n ? "any" : flags.N ? "all" : undefined;
    if (!(flags[1] || flags.g || flags.x)) {
      const crs = flags.a ? readCrs(store) : undefined;
      const totals = await classTotals(
        classifications,
        { skipNulls, sort: options.sort, crs },
        work,
      );
      if (options.format === "csv") {
        printCsv(
          context,
          options.output,
          (guard) => totalLines(totals, layoutOf(args), columnsOf(flags), guard),
        );
      }
      return totals;
    }
    if (flags.a || flags.c || flags.p || options.sort) {
      log.warn("A list of cells has no totals, so -a, -c, -p and sort= have no effect.");
    }
    const listing = {
      classifications,
      layout: layoutOf(args),
      skipNulls,
      withCoordinates: flags.g,
      withPlaces: flags.x,
      isJson: options.format === "json",
    } as const;
    const guard = options.format === "csv" ? FormulaGuard.of(context) : undefined;
    await listCells(listing, files.create(options.output), work, guard);
    guard?.report(log);
  },

  print: (totals, args) =>
    totals && args.options.format !== "csv"
      ? totalLines(totals, layoutOf(args), columnsOf(args.flags))
      : [],
});

function columnsOf(
  { a: area, c: count, p: percent }: Record<"a" | "c" | "p", boolean>,
): TotalColumn[] {
  return (["area", "count", "percent"] as const).filter((column) =>
    ({ area, count, percent })[column]
  );
}

function layoutOf({ options, flags }: {
  options: { input: readonly string[]; separator: string; null_value: string; format?: string };
  flags: Record<"l" | "r" | "A", boolean>;
}): ClassLayout {
  const isCsv = options.format === "csv";
  return {
    names: options.input,
    separator: isCsv && options.separator === "space" ? "," : separatorText(options.separator),
    nullText: options.null_value,
    isCsv,
    labels: flags.l,
    reals: flags.r ? "number" : flags.A ? "middle" : "range",
  };
}
