import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { standard } from "../../src/interface/standard_options.ts";

export const channelOptions = {
  red: { ...standard.rasterInput, summary: "Raster for red" },
  green: { ...standard.rasterInput, summary: "Raster for green" },
  blue: { ...standard.rasterInput, summary: "Raster for blue" },
} as const satisfies OptionSpecs;
