import { absorbIntoSimilar } from "../../src/analysis/raster/clumps/absorption.ts";
import { Clumps } from "../../src/analysis/raster/clumps/clumps.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { scatteredColors } from "../../src/color/color_scaling.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.clump",
  summary: "Gives each connected patch of equal, or similar, cells a number of its own.",
  keywords: ["raster", "clumps", "patches", "connected components", "segmentation"],
  notes: [
    "A cell that is null in any input is in no clump. With threshold=, neighbours are joined if " +
    "they differ by no more than that. The difference in each map is taken as a share of the " +
    "map's range, and those of several maps are combined as a root mean square.",
    "With minsize=, a smaller clump joins the one that has the most similar cell along its " +
    "border. One that has only nulls around it stays.",
  ],
  options: {
    input: standard.rasterInputs,
    output: { ...standard.rasterOutput, required: false },
    title: { summary: "Title of the output" },
    threshold: {
      summary: "How much neighbours may differ, from 0 to below 1",
      type: "number",
      default: 0,
    },
    minsize: { summary: "The fewest cells of a clump", type: "integer", default: 1 },
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  flags: { d: "Join cells that touch at a corner too", g: "Only print the number of clumps" },
  rules: [exclusive("-g", "output"), oneRequired("-g", "output")],
  examples: [{ summary: "Number each outcrop", line: "r.clump -d input=geology output=outcrops" }],

  async run({ options, flags }, context) {
    const { store, log, region } = context, { threshold, minsize } = options;
    if (threshold < 0 || threshold >= 1) {
      throw new SwardError(`threshold= must be at least 0 and below 1, not ${threshold}.`);
    }
    const maps = options.input.map((name) => openRaster(store, name));
    const spans = maps.map((map) => map.range()).map((range) => range ? range.max - range.min : 0);
    const likeness = { hasDiagonals: flags.d, threshold, spans };
    using clumps = new Clumps(context, maps.map((map) => map.view(region)));
    await clumps.find(likeness);
    if (minsize > 1) await absorbIntoSimilar(context, clumps, likeness, minsize);
    const count = clumps.number();
    if (options.output === undefined) return { clumps: count };
    const writer = new RasterWriter(store, options.output, clumps.grid, "CELL");
    await clumps.writeNumbers(writer);
    const { title = `clump of <${fullName(maps[0].item)}>` } = options;
    writer.finish({
      labels: { title, entries: [] },
      colors: scatteredColors(1, Math.max(1, count)),
    });
    if (count === 0) {
      log.warn(`Every cell is null. To cover the map: g.region raster=${options.input[0]}`);
    } else log.info(`Found ${counted(count, "clump")}.`);
    return { clumps: count };
  },

  print: ({ clumps }, { flags }) => flags.g ? [`clumps=${clumps}`] : [],
});
