import { recodeBands } from "../../src/analysis/raster/recoding.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { parseRecodeRules } from "../../src/formats/rules/recode_rules.ts";
import { gridOf } from "../../src/grid/region.ts";
import { alignTo, draftOf, settle } from "../../src/grid/region_draft.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const MAX_RULES_IN_HISTORY = 50;

export default defineCommand({
  name: "r.recode",
  summary: "Gives each range of a raster's values a new value, or stretches it over a new range.",
  keywords: ["raster", "recode", "reclassification", "classes", "ranges"],
  notes: [
    "A rule is low:high:new, or low:high:new_low:new_high. Both ends count, and a later rule " +
    "wins. *:high:new and low:*:new are for the values that no other rule covers. Values under " +
    "no rule become null.",
    "The output is of reals if a new value has a fraction, or if a new range is written with a " +
    "decimal point, as in 0:10:0.0:1.0. Otherwise it is of integers, and fractions are cut off.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    rules: { ...standard.fileInput, summary: "File of rules, or - for standard input" },
    title: { summary: "Title of the output" },
    nprocs: standard.nprocs,
  },
  flags: {
    a: "Use the input's cells, as far as they cover the region",
    d: "Write doubles (DCELL)",
  },
  traits: {
    reach: 0,
    tileHazard: ({ flags }) =>
      flags.a ? "leaves the tile's grid with -a. Align the region before the batch" : undefined,
  },
  examples: [{
    summary: "Three bands of height",
    line: "r.recode input=elevation.dem output=bands rules=- <<EOF\n" +
      "*:1300:1\n1300:1500:2\n1500:*:3\nEOF",
  }],

  async run({ options, flags }, { store, files, log, work, region }) {
    const map = openRaster(store, options.input);
    const text = await files.readText(options.rules);
    const { rules, givesReals, lines } = parseRecodeRules(text, options.rules);
    const draft = draftOf(region);
    if (flags.a) alignTo(draft, map.grid);
    const grid = gridOf(flags.a ? settle(draft) : region);
    const inputs = [map.view(grid)];
    const type = flags.d ? "DCELL" : givesReals ? "FCELL" : "CELL";
    const writer = new RasterWriter(store, options.output, grid, type);
    await runBands(work, {
      kernel: recodeBands,
      settings: { rules },
      grid,
      inputs,
      outputs: [writer],
    });
    const { count } = writer.finish({
      labels: { title: options.title ?? "", entries: [] },
      history: { source1: `raster map ${options.input}` },
      remarks: lines.length > MAX_RULES_IN_HISTORY ? [] : lines,
    });
    if (count === 0) {
      log.warn(
        `Every cell is null: no rule matches a value of "${options.input}" in the region. ` +
          `To cover the map: g.region raster=${options.input}`,
      );
    }
  },
});
