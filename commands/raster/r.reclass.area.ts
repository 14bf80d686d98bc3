import {
  areaTest,
  keepClasses,
  keepClumps,
  removeSmallPatches,
} from "../../src/analysis/raster/clumps/area_filter.ts";
import { SwardError } from "../../src/base/errors.ts";
import { NULL_CELL } from "../../src/grid/cells.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { labelLookup } from "../../src/store/raster/labels.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { reclassTitle } from "../../src/store/raster/reclass_writer.ts";

export default defineCommand({
  name: "r.reclass.area",
  summary:
    "Keeps the patches of a raster that are above or below an area, or merges small ones away.",
  keywords: ["raster", "area", "patches", "sieve", "aggregation"],
  notes: [
    "With method=reclass, mode= says which patches are kept: the rest become null, and a map of " +
    "reals becomes integers. With method=rmarea, mode=lesser says which are removed. A patch of " +
    "just the given area counts as both lesser and greater.",
    "A removed patch joins the neighbour with which it shares the longest border, and becomes " +
    "null if it has none. Small holes of nulls are filled in the same way.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    value: { summary: "Area in hectares", type: "number", required: true },
    mode: { summary: "Which side of that area", values: ["lesser", "greater"], required: true },
    method: {
      summary: "What to do with those patches",
      values: { reclass: "Keep only them", rmarea: "Merge them into their neighbours" },
      default: "reclass",
    },
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  flags: {
    c: "The input is clumped already: all cells of a value are one patch",
    d: "Cells that touch at a corner are in one patch",
  },
  rules: [exclusive("-c", "-d")],
  examples: [{
    summary: "Outcrops of at least 50 hectares",
    line: "r.reclass.area input=geology output=large value=50 mode=greater",
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context, merges = options.method === "rmarea";
    if (options.value < 0) throw new SwardError("value= cannot be negative.");
    if (merges && options.mode === "greater") {
      throw new SwardError("method=rmarea removes small patches, so it needs mode=lesser.");
    }
    if (merges && (flags.c || flags.d)) {
      log.warn(
        `-${flags.c ? "c" : "d"} is not used by method=rmarea, whose patches meet along edges.`,
      );
    }
    const map = openRaster(store, options.input), view = map.view(region);
    const passes = areaTest(options.mode, options.value);
    const writer = new RasterWriter(store, options.output, view.grid, merges ? map.type : "CELL");
    if (merges) {
      await removeSmallPatches(context, view, passes, writer);
      writer.finish();
    } else {
      const values = flags.c
        ? await keepClasses(context, view, passes, writer)
        : await keepClumps(context, view, passes, flags.d, writer);
      const labelOf = labelLookup(map.labels());
      const entries = [...values].filter((value) => value !== NULL_CELL)
        .map((value) => ({ low: value, high: value, text: labelOf(value) })).filter((it) =>
          it.text
        );
      writer.finish({ labels: { title: reclassTitle(map), entries } });
    }
    if (writer.summary.count === 0) {
      const side = merges ? "over" : options.mode === "lesser" ? "at most" : "at least";
      log.warn(
        `Every cell is null: "${options.input}" has no patch of ${side} ${options.value} ha.`,
      );
    }
  },
});
