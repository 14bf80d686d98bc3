import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { formatColorFile } from "../../src/store/raster/color_file.ts";
import { VolumeMap } from "../../src/store/volume/volume_map.ts";
import {
  COLOR_RULES_NOTE,
  colorFlags,
  colorOptions,
  colorRules,
  printTables,
  runColors,
} from "../_shared/colors_command.ts";

export default defineCommand({
  name: "r3.colors",
  summary: "Sets or removes the colours of 3D rasters.",
  keywords: ["raster3d", "color", "colour", "palette", "table", "voxel"],
  notes: [
    COLOR_RULES_NOTE,
    "Several maps get one table, over the range of them all. They must be in the current mapset.",
  ],
  options: {
    map: {
      ...standard.volumeInput,
      multiple: true,
      required: false,
      summary: "3D raster maps to colour",
    },
    ...colorOptions,
  },
  flags: colorFlags,
  rules: colorRules,
  examples: [{ summary: "A named table", line: "r3.colors map3d color=plasma" }],

  run(args, context) {
    const { store } = context;
    return runColors(args, context, {
      grid: context.volumeGrid,
      open: (name) => new VolumeMap(store, store.requireOwn("raster_3d", name)),
      write({ name }, colors) {
        if (colors) store.transaction.write(`grid3/${name}/color`, formatColorFile(colors));
        else store.transaction.remove(`grid3/${name}/color`);
      },
    });
  },
  print: printTables,
});
