// What r.timestamp and r3.timestamp share.
import { NegativeAnswer } from "../../src/base/errors.ts";
import { normalTimestamp } from "../../src/base/timestamps.ts";
import type { Context } from "../../src/interface/context.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";

export const TIMESTAMP_NOTES = [
  'A date is "15 jan 1994 10:30:00 +0100", or less of it, down to the year. A span is "2 years ' +
  '5 months" or "3 days 4 hours 5 minutes 6.5 seconds". Put / between a start and an end.',
  "Without date=, it prints the timestamp. If there is none, the exit status is 1.",
];

export const timestampOptions = {
  date: { summary: "Date or span to set, or none to remove it" },
  format: { ...standard.format, values: ["plain", "json"] },
} as const;

interface TimestampArguments {
  readonly options: { readonly map: string; readonly date?: string; readonly format?: string };
}

interface Stamped {
  readonly timestamp: string | null;
}

export function runTimestamp(
  kind: "raster" | "raster_3d",
  { options: { map, date, format } }: TimestampArguments,
  { store, isPrinting }: Context,
): Stamped {
  const isRaster = kind === "raster";
  if (date === undefined) {
    const timestamp =
      (isRaster ? openRaster(store, map).note("timestamp") : openVolume(store, map).timestamp()) ||
      null;
    if (timestamp || format === "json" || !isPrinting) return { timestamp };
    throw new NegativeAnswer(`"${map}" has no timestamp.`);
  }
  const path = `${isRaster ? "cell_misc" : "grid3"}/${store.requireOwn(kind, map).name}/timestamp`;
  const timestamp = date === "none" ? null : normalTimestamp(date);
  if (timestamp) store.transaction.write(path, `${timestamp}\n`);
  else store.transaction.remove(path);
  return { timestamp };
}

export function printTimestamp({ timestamp }: Stamped, { options }: TimestampArguments): string[] {
  return options.date === undefined ? [timestamp!] : [];
}
