// What r.cost and r.walk share: all but the price of a move.
import { costLayout } from "../../src/analysis/terrain/cost/cost_grid.ts";
import { orderedSearch } from "../../src/analysis/terrain/cost/ordered_search.ts";
import { writeResults } from "../../src/analysis/terrain/cost/results.ts";
import type { Travel } from "../../src/analysis/terrain/cost/search.ts";
import { Starts } from "../../src/analysis/terrain/cost/starts.ts";
import { loadSurface, type Surface } from "../../src/analysis/terrain/cost/surface.ts";
import { tileSearch } from "../../src/analysis/terrain/cost/tile_search.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { type Field, ScratchGrid, USUAL_SHARE } from "../../src/engine/scratch_grid.ts";
import type { Arguments } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { cellsOfPoints, coordinateList, pointMap } from "./route_points.ts";
import { checkDistinct, optionalInput, optionalOutput } from "./terrain_options.ts";

export const costOptions = {
  solver: {
    ...optionalInput,
    summary: "Map that decides between equally cheap ways back: the lower value wins",
  },
  nearest: {
    ...optionalOutput,
    summary: "Map to write of the cheapest start: its category, its value or its number",
  },
  outdir: { ...optionalOutput, summary: "Map to write of the way back to the start, for r.path" },
  start_points: { ...pointMap, summary: "Vector map of points to start from" },
  stop_points: { ...pointMap, summary: "Vector map of points to stop at, once all are reached" },
  start_raster: {
    ...optionalInput,
    summary: "Map that is not null at the cells to start from",
    aliases: ["start_rast"],
    areAliasesOld: true,
  },
  start_coordinates: {
    ...coordinateList,
    summary: "Points to start from",
    aliases: ["coordinate"],
    areAliasesOld: true,
  },
  stop_coordinates: { ...coordinateList, summary: "Points to stop at, once all are reached" },
  max_cost: {
    summary: "Go no further from cells that cost more; 0 is no limit",
    type: "number",
    default: 0,
  },
  null_cost: { summary: "Cost of null cells; without it, they cannot be crossed", type: "number" },
  memory: standard.memory,
} as const;

export const costFlags = {
  k: "Make knight's moves too: slower, but nearer to the true cost",
  n: "Leave null cells null in the result, though null_cost= lets them be crossed",
  r: "Start with the values of start_raster= as costs",
  i: "Only print the memory and disk space that the search needs",
  b: "Write in outdir= all equally cheap ways, as a bitmask",
} as const;

const STARTS = ["start_points", "start_raster", "start_coordinates"];
export const costRules = [oneRequired(...STARTS), exclusive(...STARTS)];

export const costNotes = [
  "Moves join the centres of cells. On even ground, a route so costs up to 8.2% more than a " +
  "straight line, or 2.7% with -k, if cells are square.",
  "A diagonal move passes between two nulls that touch at a corner, so a barrier must be joined " +
  "by sides. A knight's move takes the mean of the four cells that it crosses, and no null.",
  "After max_cost= or the last stop point, the fringe of cells just beyond keeps the costs " +
  "found so far, which may be too high. No route crosses the region's border, even round the globe.",
  "outdir= is in degrees counter-clockwise from east, which is 360; knight's moves are the odd " +
  "multiples of 22.5. Of equally cheap ways it has the first found, unless solver= decides.",
];

/** In megabytes. */
export interface Space {
  readonly memory: number;
  readonly disk: number;
}

export function* printSpace(space: Space | undefined): Iterable<string> {
  if (!space) return;
  yield `Disk space: ${space.disk.toFixed(2)} MB`;
  yield `Memory: ${space.memory.toFixed(2)} MB`;
}

type CostArguments = Arguments<
  typeof costOptions & { output: typeof standard.rasterOutput },
  typeof costFlags
>;

export async function runSearch(
  { options, flags }: CostArguments,
  context: Context,
  maps: Pick<Surface, "friction" | "heights">,
  prices: Pick<Travel, "lengths" | "walk">,
): Promise<Space | undefined> {
  const { store, work, log, region } = context;
  const { output, nearest, outdir, null_cost: nullCost } = options;
  checkOptions({ options, flags }, context);
  const open = (name?: string) => name === undefined ? undefined : openRaster(store, name);
  const [startMap, solver] = [open(options.start_raster), open(options.solver)];
  const isOrdered = Boolean(outdir ?? nearest ?? options.stop_coordinates ?? options.stop_points);
  const layout = costLayout({
    isOrdered,
    hasFloatFriction: maps.friction.type === "FCELL" &&
      Math.fround(nullCost ?? 0) === (nullCost ?? 0),
    height: maps.heights !== undefined,
    ways: outdir !== undefined || solver !== undefined,
    nearest: nearest !== undefined,
    solver: solver !== undefined,
  });
  if (flags.i) return spaceOf(context, layout);

  const points = (role: "start" | "stop") => {
    const [typed, vector] = [options[`${role}_coordinates`], options[`${role}_points`]];
    return typed || vector ? cellsOfPoints(context, role, typed, vector ? [vector] : []) : [];
  };
  const startPoints = await points("start");
  const travel = {
    ...prices,
    moves: flags.k ? 16 : 8,
    maxCost: options.max_cost || Infinity,
    stops: new Set((await points("stop")).map(({ cell }) => cell)),
    keepsTies: flags.b,
  };

  using grid = new ScratchGrid(context, region, layout);
  const nullHeights = await loadSurface(grid, region, { ...maps, nullCost });
  if (nullHeights > 0) {
    log.warn(`null_cost= is also taken as the height of ${counted(nullHeights, "null cell")}.`);
  }
  const solvers = solver?.reader(region);
  if (solvers) await grid.load(grid.fields.solver, (band) => solvers.readDoubles(band));
  const search = (isOrdered ? orderedSearch : tileSearch)(work, grid, travel);
  const starts = new Starts(grid, search);
  if (startMap) await starts.addMap(work, startMap.reader(region), flags.r, travel);
  else starts.addPoints(startPoints);
  checkStarts(starts, context);
  await search.spread();
  if (travel.stops.size > 0) {
    log.warn(`${counted(travel.stops.size, "stop point was", "stop points were")} not reached.`);
  }

  const nullsOf = (flags.n ? Object.values(maps) : []).map((map) => map.reader(region));
  const totals = new RasterWriter(store, output, region, "DCELL");
  const [labels, ways] = ([[nearest, startMap?.type ?? "CELL"], [outdir, "FCELL"]] as const)
    .map(([name, type]) => name ? new RasterWriter(store, name, region, type) : undefined);
  await writeResults(work, grid, { totals, nearest: labels, ways, isBitmask: flags.b, nullsOf });
  for (const writer of [totals, labels, ways]) writer?.finish();
}

function checkOptions({ options, flags }: CostArguments, { store, log }: Context): void {
  const { output, nearest, outdir } = options;
  for (const option of ["max_cost", "null_cost"] as const) {
    if ((options[option] ?? 0) < 0) throw new SwardError(`${option}= cannot be negative.`);
  }
  checkDistinct(store, { output, nearest, outdir });
  // GRASS takes these, so scripts have them.
  if (flags.r && !options.start_raster) log.warn("-r has no effect without start_raster=.");
  if (flags.b && !outdir) log.warn("-b has no effect without outdir=.");
  if (options.solver && !outdir && !nearest) {
    log.warn("solver= has no effect without outdir= or nearest=.");
  }
}

function checkStarts({ count, blocked }: Starts, { log }: Context): void {
  if (count === 0) throw new SwardError("start_raster= is null or masked in all of the region.");
  if (blocked === count) {
    throw new SwardError(
      `${count === 1 ? "The start is" : "Every start is"} on a null or masked cell, which no ` +
        "route can leave. To let routes cross such cells, give null_cost=.",
    );
  }
  if (blocked > 0) {
    log.warn(`No route leaves ${counted(blocked, "start")} on null or masked cells.`);
  }
}

function spaceOf({ region, work }: Context, layout: Record<string, Field>): Space {
  const bytes = region.rows * region.cols * Object.values(layout)
    .reduce((sum, { type, isUnused }) => sum + (isUnused ? 0 : type.BYTES_PER_ELEMENT), 0);
  const memory = Math.min(bytes, USUAL_SHARE * work.memoryBytes);
  return { memory: memory / 2 ** 20, disk: memory < bytes ? bytes / 2 ** 20 : 0 };
}
