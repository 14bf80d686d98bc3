import { NegativeAnswer } from "../../src/base/errors.ts";
import { normalTimestamp } from "../../src/base/timestamps.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { writeRasterNotes } from "../../src/store/raster/raster_details.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.timestamp",
  summary: "Prints, sets or removes the time that a raster is of.",
  keywords: ["raster", "metadata", "timestamp", "time", "date"],
  notes: [
    'A date is "15 jan 1994 10:30:00 +0100", or less of it, down to the year. A span is "2 years ' +
    '5 months" or "3 days 4 hours 5 minutes 6.5 seconds". Put / between a start and an end.',
    "Without date=, it prints the timestamp. If there is none, the exit status is 1.",
  ],
  options: {
    map: standard.rasterInput,
    date: { summary: "Date or span to set, or none to remove it" },
    format: { ...standard.format, values: ["plain", "json"] },
  },
  traits: { reach: 0, colors: "keeps" },
  examples: [{
    summary: "Date a new map",
    line: 'r.mapcalc "snow = elevation.dem > 1500" && r.timestamp snow date="15 jan 1994"',
  }],

  run({ options: { map, date, format } }, { store, isPrinting }) {
    if (date === undefined) {
      const timestamp = openRaster(store, map).note("timestamp") || null;
      if (timestamp || format === "json" || !isPrinting) return { timestamp };
      throw new NegativeAnswer(`"${map}" has no timestamp.`);
    }
    const item = store.requireOwn("raster", map);
    const timestamp = date === "none" ? null : normalTimestamp(date);
    if (timestamp) writeRasterNotes(store, item, { timestamp });
    else store.transaction.remove(`cell_misc/${item.name}/timestamp`);
    return { timestamp };
  },

  print: ({ timestamp }, { options }) => options.date === undefined ? [timestamp!] : [],
});
