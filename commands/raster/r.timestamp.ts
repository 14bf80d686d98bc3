import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import {
  printTimestamp,
  runTimestamp,
  TIMESTAMP_NOTES,
  timestampOptions,
} from "../_shared/timestamp_command.ts";

export default defineCommand({
  name: "r.timestamp",
  summary: "Prints, sets or removes the time that a raster is of.",
  keywords: ["raster", "metadata", "timestamp", "time", "date"],
  notes: TIMESTAMP_NOTES,
  options: {
    map: standard.rasterInput,
    ...timestampOptions,
  },
  traits: { reach: 0, colors: "keeps" },
  examples: [{
    summary: "Date a new map",
    line: 'r.mapcalc "snow = elevation.dem > 1500" && r.timestamp snow date="15 jan 1994"',
  }],

  run: (args, context) => runTimestamp("raster", args, context),
  print: printTimestamp,
});
