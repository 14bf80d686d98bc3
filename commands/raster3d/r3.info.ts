import { doubleQuoted } from "../../src/base/assignments.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import {
  historyAssignments,
  historyParts,
  joinedComments,
  listedParts,
} from "../../src/reports/raster/info_box.ts";
import {
  tileFigures,
  volumeGridAssignments,
  volumeInfo,
  volumePage,
  volumeRangeAssignments,
} from "../../src/reports/raster/volume_info.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";

export default defineCommand({
  name: "r3.info",
  summary: "Describes a 3D raster: its grid, tiles, range and history.",
  keywords: ["raster3d", "metadata", "extent", "range", "history", "voxel"],
  notes: ["format=shell with no flag is the same as -grh."],
  options: { map: standard.volumeInput, format: standard.format },
  flags: {
    g: "Print the grid as name=value",
    r: "Print the range as name=value",
    h: "Print the history; with -g, as name=value",
  },
  examples: [{ summary: "The range, for a script", line: "r3.info -r map3d" }],

  run: ({ options }, { store }) => volumeInfo(store, openVolume(store, options.map)),

  print(info, { options, flags: { g, r, h } }) {
    const [isBare, isShell] = [!(g || r || h), g || options.format === "shell"];
    if (isBare && !isShell) return volumePage(info);
    const history = isShell
      ? [doubleQuoted("title", info.title), ...historyAssignments(info, info.comments.join(""))]
      : listedParts([["Title:", info.title], ...historyParts(info)]);
    return [
      ...g || isBare ? volumeGridAssignments(info) : [],
      ...r || isBare ? volumeRangeAssignments(info) : [],
      ...h || isBare ? history : [],
    ];
  },

  json: (info) => ({
    ...info,
    layer: info.map,
    maptype: "raster_3d",
    ...tileFigures(info),
    comments: joinedComments(info),
  }),
});
