import { RasterCalculator } from "../../src/mapcalc/calculator.ts";
import { mapcalcCommand } from "../_shared/mapcalc_command.ts";

export default mapcalcCommand({
  name: "r.mapcalc",
  summary: "Computes raster maps from an expression, cell by cell.",
  keywords: ["raster", "algebra", "calculator"],
  examples: [
    { summary: "Heights in feet", line: 'r.mapcalc "feet = elevation.dem / 0.3048"' },
    {
      summary: "Keep only the high ground",
      line: 'r.mapcalc "high = if(elevation.dem > 1500, elevation.dem, null())"',
    },
  ],
}, RasterCalculator);
