import { mapSums } from "../../src/analysis/raster/statistics/map_sums.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { historyParts, joinedComments, listedParts } from "../../src/reports/raster/info_box.ts";
import {
  detailAssignments,
  gridAssignments,
  rangeAssignments,
  type RasterInfo,
  rasterInfo,
  rasterPage,
  sumAssignments,
} from "../../src/reports/raster/raster_info.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.info",
  summary: "Describes a raster: its grid, type, range and history.",
  keywords: ["raster", "metadata", "extent", "range", "history"],
  notes: [
    "All figures are of the whole map, whatever the region and the mask. format=shell with no " +
    "flag is the same as -gre, and format=json with none has the figures of -s too.",
  ],
  options: { map: standard.rasterInput, format: standard.format },
  flags: {
    g: "Print the grid as name=value",
    r: "Print the range as name=value",
    s: "Print the range, count, mean, standard deviation and sum as name=value",
    e: "Print the title, units and history as name=value",
    h: "Print only the history",
  },
  rules: [excludes("-h", "-g", "-r", "-s", "-e")],
  examples: [
    { summary: "All that is known", line: "r.info elevation.dem" },
    { summary: "Grid and range, for a script", line: "r.info -gr geology" },
  ],

  async run({ options, flags }, { store, work }): Promise<RasterInfo> {
    const map = openRaster(store, options.map);
    const isWhole = options.format === "json" && !Object.values(flags).includes(true);
    return {
      ...rasterInfo(store, map),
      ...(flags.s || isWhole) && await mapSums(store, map, work),
    };
  },

  print(info, { options, flags: { g, r, s, e, h } }) {
    if (h) return listedParts(historyParts(info));
    const isBare = !(g || r || s || e);
    if (isBare && options.format !== "shell") return rasterPage(info);
    return [
      ...g || isBare ? gridAssignments(info) : [],
      ...r || s || isBare ? rangeAssignments(info) : [],
      ...s && !g ? [`cells=${info.cells}`] : [],
      ...s ? sumAssignments(info) : [],
      ...e || isBare ? detailAssignments(info) : [],
    ];
  },

  json: (info) => ({ ...info, location: info.project, comments: joinedComments(info) }),
});
