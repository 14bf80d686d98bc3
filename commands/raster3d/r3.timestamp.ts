import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import {
  printTimestamp,
  runTimestamp,
  TIMESTAMP_NOTES,
  timestampOptions,
} from "../_shared/timestamp_command.ts";

export default defineCommand({
  name: "r3.timestamp",
  summary: "Prints, sets or removes the time that a 3D raster is of.",
  keywords: ["raster3d", "metadata", "timestamp", "time", "date"],
  notes: TIMESTAMP_NOTES,
  options: {
    map: standard.volumeInput,
    ...timestampOptions,
  },
  examples: [{ summary: "Date a map", line: 'r3.timestamp map3d date="15 jan 1994"' }],

  run: (args, context) => runTimestamp("raster_3d", args, context),
  print: printTimestamp,
});
