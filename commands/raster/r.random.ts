import { countPresent, drawSample } from "../../src/analysis/raster/sampling.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, formatCount, parseInteger, parseNumber } from "../../src/base/numbers.ts";
import { MAX_CELL } from "../../src/grid/cells.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import type { RasterDetails } from "../../src/store/raster/raster_details.ts";
import { openRaster, type RasterMap } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const GREY = 0x7f7f7f;

export default defineCommand({
  name: "r.random",
  summary: "Picks cells of a raster at random, and writes them as a raster or as points.",
  keywords: ["raster", "random", "sampling", "points", "vector"],
  notes: [
    "No cell is picked twice, and each is as likely as any other. A seed gives the same cells on " +
    "every run, though not those that GRASS picks for it.",
    "The points have the input's value in the column value, and the cover's in covervalue. A cell " +
    "where the cover is null is dropped. With -n, null becomes a value below a map's lowest.",
  ],
  options: {
    input: standard.rasterInput,
    cover: { summary: "Raster to take the values from, in place of the input", reads: "raster" },
    npoints: { summary: "Number of cells, or a percentage of them such as 2.5%", required: true },
    raster: { ...standard.rasterOutput, required: false },
    vector: { ...standard.vectorOutput, required: false },
    seed: { summary: "Seed. Without it, one is chosen and recorded", type: "integer" },
    nprocs: standard.nprocs,
  },
  flags: {
    s: "Choose a seed",
    n: "Pick null and masked cells too",
    z: "Make 3D points, with the input's values as heights",
    b: { summary: "Build no topology", noEffect: "Sward always builds it" },
  },
  rules: [oneRequired("raster", "vector"), exclusive("seed", "-s")],
  examples: [{
    summary: "Fifty spot heights",
    line: "r.random input=elevation.dem npoints=50 vector=spots seed=1",
  }],

  async run({ options, flags }, context) {
    const { store, log, work, region } = context;
    const { input, cover, npoints, raster, vector } = options;
    const sizeFor = parseSize(npoints);
    if (flags.z && !vector) log.warn("-z is for vector=, so it has no effect.");
    const maps = (cover ? [input, cover] : [input]).map((name) => openRaster(store, name));
    const views = maps.map((map) => map.view(region));
    const population = flags.n ? region.rows * region.cols : await countPresent(views[0], work);
    const size = sizeFor(population), has = `"${input}" has ${counted(population, "cell")}`;
    if (size > population) {
      throw new SwardError(`npoints=${npoints} is too many: ${has} to pick from in the region.`);
    }
    if (size === 0) log.warn(`npoints=${npoints} is less than one: ${has} to pick from.`);

    const seed = options.seed ?? crypto.getRandomValues(new Uint32Array(1))[0] >>> 1;
    if (options.seed === undefined) {
      context.recordOption("seed", seed, "s");
      log.info(`Using seed=${seed}.`);
    }
    const standIns = flags.n ? maps.map(belowAll) : undefined;
    const details = { ...legendOf(maps.at(-1)!, standIns?.at(-1)), remarks: [`seed=${seed}`] };
    const writer = raster
      ? new RasterWriter(store, raster, gridOf(region), maps.at(-1)!.type)
      : undefined;
    const columns = cover ? ["value", "covervalue"] : ["value"];
    const points = vector
      ? new (await import("../../src/analysis/convert/vectorize/sample_points.ts"))
        .SamplePoints(store, vector, region, columns, flags.z)
      : undefined;
    const count = await drawSample(
      { views, standIns, population, size, seed, raster: writer, onCell: points?.add.bind(points) },
      work,
    );
    writer?.finish(details);
    points?.finish();
    if (count < size) {
      log.warn(
        `"${cover}" is null at ${formatCount(size - count)} of the cells, which are dropped.`,
      );
    }
    return { count, seed };
  },
});

/** Gives a function from the number of cells to that of the sample. */
function parseSize(text: string): (population: number) => number {
  const count = parseInteger(text) ?? 0;
  const percent = text.endsWith("%") && parseNumber(text.slice(0, -1)) || 0;
  if (count > 0) return () => count;
  if (percent > 0 && percent <= 100) return (population) => Math.round(population * percent / 100);
  throw new SwardError(
    `npoints= takes a whole number above 0, or a percentage up to 100%, not "${text}".`,
  );
}

function belowAll(map: RasterMap): number {
  const { min = 1 } = map.range() ?? {}, below = Math.floor(min) - 1;
  const stored = map.type === "FCELL" ? Math.fround(below) : below;
  if (stored < min && (map.type !== "CELL" || stored >= -MAX_CELL)) return stored;
  throw new SwardError(`-n needs a value below all those of "${map.item.name}", and has none.`);
}

function legendOf(map: RasterMap, standIn?: number): RasterDetails {
  const labels = { ...map.labels(), title: `Random points on <${map.item.name}>` };
  const colors = map.colors();
  if (standIn === undefined) return { labels, colors };
  const nulls = { low: standIn, high: standIn };
  const text = "Points with NULL values in original";
  return {
    labels: { ...labels, entries: [...labels.entries, { ...nulls, text }] },
    colors: { ...colors, rules: [...colors.rules, { ...nulls, lowColor: GREY, highColor: GREY }] },
  };
}
