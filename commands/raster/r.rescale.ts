import { reclassify } from "../../src/analysis/raster/reclassify.ts";
import { recodeBands, rescalingRules } from "../../src/analysis/raster/recoding.ts";
import { SwardError } from "../../src/base/errors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { MAX_CELL } from "../../src/grid/cells.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { writeReclass } from "../../src/store/raster/reclass_writer.ts";

/** A reclass has an entry for each old value, and may have a label for each. */
const MAX_TABLE_SPAN = 1 << 18;

export default defineCommand({
  name: "r.rescale",
  summary: "Stretches a range of a raster's values over a new range of integers.",
  keywords: ["raster", "rescale", "stretch", "normalize"],
  notes: [
    "Values are rounded to the nearest integer, and those outside from= become null. The output " +
    "covers the whole input, whatever the region and the mask.",
    "For an integer map, the output is a reclass, which needs its input to stay. Its labels give " +
    "the old values. For reals, or a range of more than 262,144, it has cells of its own.",
  ],
  options: {
    input: standard.rasterInput,
    from: {
      summary: "Range to stretch; by default, that of the map",
      type: "number",
      tuple: ["min", "max"],
    },
    output: standard.rasterOutput,
    to: {
      summary: "New range",
      type: "integer",
      tuple: ["min", "max"],
      range: [-MAX_CELL, MAX_CELL],
      required: true,
    },
    title: { summary: "Title of the output" },
    nprocs: standard.nprocs,
  },
  examples: [{
    summary: "Heights as bytes",
    line: "r.rescale input=elevation.dem output=bytes to=0,255",
  }],

  async run({ options: { input, from, output, to, title } }, { store, log, work }) {
    const map = openRaster(store, input), range = map.range();
    const ends = from ?? (range && [range.min, range.max]);
    if (!ends) throw new SwardError(`"${input}" has only nulls, so it has no range to rescale.`);
    if (!ends.every(Number.isFinite)) {
      throw new SwardError(`"${input}" holds infinite values. Give a range with from=.`);
    }
    if (to[0] > to[1] || ends[0] > ends[1]) {
      log.warn("A range is taken from its lower end. To turn values round, use r.recode.");
    }
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    if (!range || range.max < low || range.min > high) {
      log.warn(`No value of "${input}" is within from=, so every cell of "${output}" is null.`);
    }
    const rule = { low, high, newLow: Math.min(...to), newHigh: Math.max(...to) };
    title ??= `rescale of ${input}`;
    if (map.type === "CELL" && ends.every(Number.isInteger) && high - low <= MAX_TABLE_SPAN) {
      const { table, labels: entries } = reclassify(map, { rules: rescalingRules(rule) });
      writeReclass(store, output, map, table, { labels: { title, entries } });
      return;
    }
    // A float that prints as an end of the range is inside it.
    const [first, last] = [low, high].map(map.type === "FCELL" ? Math.fround : Number);
    const { grid } = map, inputs = [map.view(grid, { masked: false })];
    const writer = new RasterWriter(store, output, grid, "CELL");
    const settings = { rules: [{ ...rule, low: first, high: last }], rounds: true };
    await runBands(work, { kernel: recodeBands, settings, grid, inputs, outputs: [writer] });
    writer.finish({ labels: { title, entries: [] } });
  },
});
