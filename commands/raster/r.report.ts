import { classTotals } from "../../src/analysis/raster/statistics/class_totals.ts";
import {
  type Amount,
  type ClassBranch,
  classTree,
} from "../../src/analysis/raster/statistics/class_tree.ts";
import { classificationOf } from "../../src/analysis/raster/statistics/classes.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { reportHeading } from "../../src/reports/raster/report_heading.ts";
import { reportLines } from "../../src/reports/raster/report_tables.ts";
import { amountIn, UNIT_NAMES } from "../../src/reports/raster/report_units.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { classOptions } from "../_shared/class_options.ts";

export default defineCommand({
  name: "r.report",
  summary: "Prints a table of the area of each value, or of each combination of values.",
  keywords: ["raster", "statistics", "area", "report", "table", "crosstab"],
  notes: [
    "Each map's classes are split among those of the next, and a percentage is of the area of " +
    "the class above. A table holds up to three units. For lines that a program reads, use " +
    "format=json or r.stats.",
  ],
  options: {
    map: standard.rasterInputs,
    units: {
      summary: "Units to give; miles, meters and kilometers are square",
      multiple: true,
      values: UNIT_NAMES,
      default: "cells,percent",
    },
    output: standard.fileOutput,
    null_value: classOptions.null_value,
    page_length: {
      summary: "Lines on a page; 0 is no pages",
      type: "integer",
      default: 0,
      range: [0, 100_000],
    },
    page_width: {
      summary: "Characters in a line",
      type: "integer",
      default: 79,
      range: [1, 10_000],
    },
    nsteps: classOptions.nsteps,
    sort: classOptions.sort,
    format: { ...standard.format, values: ["plain", "json"] },
    nprocs: standard.nprocs,
  },
  flags: {
    h: "Leave out the heading",
    f: "End each page with a form feed",
    e: "Give large areas with an exponent",
    n: "Leave out cells where any map is null",
    a: "Leave out cells where all maps are null",
    c: "Use a real map's labelled intervals as its steps",
    i: "Read reals as integers",
  },
  printsTo: "output",
  examples: [{ summary: "Hectares of each rock", line: "r.report -hn geology units=h,p" }],

  async run({ options, flags }, { store, log, work, region }) {
    const maps = options.map.map((name) => openRaster(store, name));
    const settings = { steps: options.nsteps, asIntegers: flags.i, byLabels: flags.c };
    const totals = await classTotals(
      maps.map((map) => classificationOf(map, region, settings, log)),
      {
        skipNulls: flags.n ? "any" : flags.a ? "all" : undefined,
        sort: options.sort,
        crs: readCrs(store),
      },
      work,
    );
    return { ...reportHeading(store, maps), ...classTree(totals) };
  },

  print: (report, { options, flags }) =>
    reportLines(report, {
      units: options.units,
      nullText: options.null_value,
      pageWidth: options.page_width,
      pageLength: options.page_length,
      hasHeading: !flags.h,
      hasFormFeeds: flags.f,
      isScientific: flags.e,
    }),

  json(report, { options }) {
    type Part = Amount & Pick<ClassBranch, "categories">;
    const withUnits = ({ categories, ...part }: Part, whole: Amount): object => ({
      ...part,
      units: options.units.map((unit) => ({ unit, value: amountIn(unit, part, whole) })),
      categories: categories?.map((branch) => withUnits(branch, part)),
    });
    return withUnits(report, report);
  },
});
