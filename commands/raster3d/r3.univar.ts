import { scanOf } from "../../src/engine/cell_scan.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import {
  printUnivariate,
  runUnivariate,
  UNIVARIATE_NOTE,
  univariateFlags,
  univariateJson,
  univariateOptions,
} from "../_shared/univariate_command.ts";

export default defineCommand({
  name: "r3.univar",
  summary: "Gives the count, range, mean, spread and quantiles of a 3D raster's cells.",
  keywords: ["raster3d", "statistics", "mean", "median", "percentile", "zonal", "voxel"],
  notes: ["The 3D mask does not apply.", UNIVARIATE_NOTE],
  options: {
    map: standard.volumeInput,
    zones: {
      ...standard.volumeInput,
      required: false,
      summary: "3D raster; each of its values, rounded, gets figures of its own",
    },
    ...univariateOptions,
  },
  flags: univariateFlags,
  printsTo: "output",
  examples: [{ summary: "For a script", line: "r3.univar -g map3d" }],

  run(args, context) {
    const { store, work, volumeGrid: grid } = context;
    const { map, zones: zonesName } = args.options;
    const volume = openVolume(store, map);
    const zones = zonesName === undefined ? undefined : openVolume(store, zonesName);
    const scan = scanOf(work, [volume.view(grid)], zones?.view(grid));
    return runUnivariate(scan, zones, args, context, volume.type === "FCELL");
  },
  print: (result, args) => printUnivariate(result, args),
  json: univariateJson,
});
