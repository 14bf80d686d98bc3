/**
 * Sward's TypeScript API: GRASS projects and commands, with names and results that the compiler checks.
 *
 * ```ts
 * import { temporary } from "./mod.ts";
 *
 * await using gis = await temporary();
 * await gis.run("g.region", { n: 2, s: 0, w: 0, e: 3, res: 1 });
 * await gis.exec('r.mapcalc "ramp = row() * 10 + col()"');
 * const { cells } = await gis.readRaster("ramp");
 * console.log(cells); // 11, 12, 13, 21, 22, 23
 * ```
 *
 * @module
 */
export { create, open, temporary } from "./src/api/opening.ts";
export type { Control, Gis, SessionSettings, WriteSettings } from "./src/api/gis.ts";
export type {
  CommandName,
  CommandOf,
  ParametersOf,
  ResultOf,
  Switches,
} from "./src/api/parameters.ts";
export type { CellSource, RasterData, ReadSettings, VolumeData } from "./src/engine/cell_data.ts";
export type {
  Attributes,
  FeatureSource,
  VectorArea,
  VectorFeature,
} from "./src/engine/feature_data.ts";
export type { KernelJob, MapAccess } from "./src/engine/map_access.ts";
export type { KernelBand, KernelFunction } from "./src/engine/script_kernel.ts";

export { defineCommand } from "./src/interface/command.ts";
export type { Command } from "./src/interface/command.ts";
export type { OptionSpec, Traits } from "./src/interface/declaration.ts";
export type { Context } from "./src/interface/context.ts";
export * as rules from "./src/interface/rules.ts";
export { standard } from "./src/interface/standard_options.ts";

export * as linalg from "./src/linalg/mod.ts";
export * as stats from "./src/stats/mod.ts";

export { DamagedError, InterruptedError, SwardError } from "./src/base/errors.ts";
export type { Sink } from "./src/base/streams.ts";
export { VERSION } from "./src/base/version.ts";
export { type Cells, type CellType, NULL_CELL } from "./src/grid/cells.ts";
export type { Grid, Region, VolumeGrid } from "./src/grid/region.ts";
