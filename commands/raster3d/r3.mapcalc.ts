import { VolumeCalculator } from "../../src/mapcalc/calculator.ts";
import { mapcalcCommand } from "../_shared/mapcalc_command.ts";

export default mapcalcCommand({
  name: "r3.mapcalc",
  summary: "Computes 3D raster maps from an expression, voxel by voxel.",
  keywords: ["raster3d", "algebra", "calculator", "voxel"],
  examples: [{
    summary: "A synthetic volume",
    line: 'r3.mapcalc "map3d = row() + col() + depth()"',
  }],
}, VolumeCalculator);
