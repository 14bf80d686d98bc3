import { SwardError } from "../../src/base/errors.ts";
import { scanOf } from "../../src/engine/cell_scan.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import type { Scan } from "../../src/stats/scan.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  printUnivariate,
  runUnivariate,
  UNIVARIATE_NOTE,
  univariateFlags,
  univariateJson,
  univariateOptions,
} from "../_shared/univariate_command.ts";

export default defineCommand({
  name: "r.univar",
  summary: "Gives the count, range, mean, spread and quantiles of a raster's cells.",
  keywords: ["raster", "statistics", "mean", "median", "percentile", "zonal"],
  notes: ["The cells of several maps are taken together. The mask applies.", UNIVARIATE_NOTE],
  options: {
    map: standard.rasterInputs,
    zones: {
      ...standard.rasterInput,
      required: false,
      summary: "Integer raster; each of its values gets figures of its own",
    },
    ...univariateOptions,
  },
  flags: {
    ...univariateFlags,
    r: "Use each map's own grid, not the region; zones= is read on it too",
  },
  printsTo: "output",
  examples: [
    { summary: "With quantiles", line: "r.univar -e elevation.dem percentile=5,95" },
    { summary: "Heights on each kind of rock", line: "r.univar -t elevation.dem zones=geology" },
  ],

  run(args, context) {
    const { options, flags } = args;
    const views = options.map.map((name) => {
      const map = openRaster(context.store, name);
      return map.view(flags.r ? map.grid : context.region);
    });
    const zones = options.zones === undefined
      ? undefined
      : openRaster(context.store, options.zones);
    if (zones && zones.type !== "CELL") {
      throw new SwardError(
        `zones= needs an integer map, and "${options.zones}" is ${zones.type}. ` +
          "Make one with int() or round() in r.mapcalc.",
      );
    }
    const scan: Scan = async (visit) => {
      for (const view of views) await scanOf(context.work, [view], zones?.view(view.grid))(visit);
    };
    return runUnivariate(scan, zones, args, context);
  },
  print: (result, args) => printUnivariate(result, args),
  json: univariateJson,
});
