// What r.path and r.drain share: all but where the directions come from.
import type { DirectionFormat } from "../../src/analysis/terrain/cost/directions.ts";
import type { LabelledCell } from "../../src/analysis/terrain/cost/starts.ts";
import { centreOf } from "../../src/analysis/terrain/cost/surface.ts";
import { traceLayout, Tracer } from "../../src/analysis/terrain/cost/tracer.ts";
import { counted } from "../../src/base/numbers.ts";
import { ScratchGrid, USUAL_SHARE } from "../../src/engine/scratch_grid.ts";
import { FEATURE, FeaturesBuilder } from "../../src/geometry/features.ts";
import type { Band } from "../../src/grid/bands.ts";
import type { Cells } from "../../src/grid/cells.ts";
import type { Context } from "../../src/interface/context.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import type { RasterMap } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { coordinateList, pointMap } from "./route_points.ts";

export const startOptions = {
  start_coordinates: { ...coordinateList, summary: "Points to start from" },
  start_points: { ...pointMap, multiple: true, summary: "Vector maps of points to start from" },
} as const;

export const pathLines = {
  ...standard.vectorOutput,
  required: false,
  summary: "Vector map to write of the paths",
} as const;

export const pathFlags = {
  c: "Copy the values along each path",
  a: "Add up the values along each path",
  n: "Number the cells along each path",
} as const;

export const pathRules = [
  oneRequired("start_coordinates", "start_points"),
  exclusive("-c", "-a", "-n"),
];

export const pathNotes = [
  "A path has its point's category, or the number of its coordinates among those in the region. " +
  "Where paths share a cell, it has the greatest of their values. A sum is null from the first " +
  "null value on.",
  "A knight's move leaves a gap in the raster, since only the cells at its ends are marked. The " +
  "vector's lines have no gaps.",
];

/** Of the memory budget. r.drain needs as much again to find the directions. */
export const SHARE_OF_PATHS = USUAL_SHARE / 2;

export interface Paths {
  readonly starts: readonly LabelledCell[];
  /** A direction that is null, 0 or negative ends a path. */
  readonly directions: (band: Band) => Cells;
  readonly format: DirectionFormat;
  readonly values?: RasterMap;
  readonly flags: Readonly<Record<keyof typeof pathFlags, boolean>>;
  readonly raster?: string;
  readonly vector?: string;
}

export async function writePaths(context: Context, paths: Paths): Promise<void> {
  const { store, work, log, region } = context, { starts, flags, raster, vector } = paths;
  const marking = flags.c ? "copy" : flags.a ? "sum" : flags.n ? "count" : "label";
  using grid = new ScratchGrid(context, region, traceLayout(marking), SHARE_OF_PATHS);
  await grid.load(grid.fields.direction, paths.directions);
  const values = flags.c || flags.a ? paths.values?.reader(region) : undefined;
  if (values) await grid.load(grid.fields.value, (band) => values.readDoubles(band));

  const tracer = new Tracer(work, grid, region, paths.format, marking);
  const lines = new FeaturesBuilder();
  // GRASS writes the lines in this order.
  for (const [done, start] of starts.toReversed().entries()) {
    await tracer.trace(start);
    for (const run of vector === undefined ? [] : tracer.runs(start.cell)) {
      const centres = run.map((cell) => centreOf(region, cell));
      lines.add({
        type: FEATURE.line,
        x: centres.map(([east]) => east),
        y: centres.map(([, north]) => north),
        categories: start.label < 0 ? [] : [[1, start.label]],
      });
    }
    await work.checkpoint(done + 1, starts.length);
  }
  if (tracer.stuck > 0) {
    log.warn(
      `No path leaves ${counted(tracer.stuck, "start point")}: the direction there is null, ` +
        "masked, an end, or out of the region.",
    );
  }
  if (tracer.circles > 0) {
    log.warn(
      `${counted(tracer.circles, "path ends", "paths end")} where the directions run in a circle.`,
    );
  }

  if (raster !== undefined) {
    const writer = new RasterWriter(store, raster, region, values ? "DCELL" : "CELL");
    await grid.save(writer, (place) => grid.fields.mark[place]);
    writer.finish({ labels: { title: "Path trace", entries: [] } });
  }
  if (vector !== undefined) {
    const { VectorWriter } = await import("../../src/store/vector/vector_writer.ts");
    new VectorWriter(store, vector).finish(lines.finish());
  }
}
