import type { OutputRule } from "../../src/analysis/raster/distance/outputs.ts";
import { writePlanarDistances } from "../../src/analysis/raster/distance/planar.ts";
import { ewResolution, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.grow",
  summary: "Grows the areas of a raster into the nulls around them, or shrinks them.",
  keywords: ["raster", "distance", "proximity", "dilate", "erode", "shrink"],
  notes: [
    "A null cell that is nearer than the radius to a value takes the nearest value. With a " +
    "negative radius, a cell that is nearer than that to a null becomes null. Where cells are " +
    "not square, the radius counts in sides of a square of a cell's area.",
    "As in GRASS, a grown map is DCELL unless new= is given.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    radius: {
      summary: "How far to grow, in cells; negative to shrink",
      type: "number",
      default: 1.01,
    },
    metric: {
      summary: "Shape that a cell grows into",
      values: { euclidean: "A circle", maximum: "A square", manhattan: "A diamond" },
      default: "euclidean",
    },
    old: { summary: "Value for the input's own cells; -1 for null", type: "integer" },
    new: { summary: "Value for the cells that are added", type: "integer" },
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  flags: { m: "The radius is in map units" },
  traits: {
    reach: ({ options, flags }) => flags.m ? 0 : Math.floor(Math.abs(Number(options.radius))),
    tileHazard: ({ flags }) =>
      flags.m ? "is wrong at the seams, unless the overlap is as wide as the radius" : undefined,
  },
  examples: [{
    summary: "Widen one kind of rock by three cells",
    line:
      'r.mapcalc "rock = if(geology == 2, 1, null())"\nr.grow input=rock output=wider radius=3.01',
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context, shrinks = options.radius < 0;
    if (shrinks && options.new !== undefined) {
      log.warn("Shrinking adds no cells, so new= is not used.");
    }
    const unit = flags.m ? 1 : Math.sqrt(ewResolution(region) * nsResolution(region));
    const reach = Math.abs(options.radius) * unit /
      Math.min(ewResolution(region), nsResolution(region));
    if (
      region.whole && !flags.m && Math.floor(reach - 1e-9) > Math.floor(Math.abs(options.radius))
    ) {
      log.warn(`On these oblong cells, tiles need an overlap of ${Math.floor(reach)} cells.`);
    }
    const [radius, old] = [Math.abs(options.radius) * unit, options.old === -1 ? NaN : options.old];
    const rule: OutputRule = { kind: shrinks ? "shrunk" : "grown", radius, old, new: options.new };
    const map = openRaster(store, options.input), view = map.view(region);
    const ownType = old === undefined ? map.type : "CELL";
    const type = shrinks || options.new !== undefined ? ownType : "DCELL";
    const writer = new RasterWriter(store, options.output, view.grid, type);
    await writePlanarDistances(context, view, {
      ...{ metric: options.metric, scale: 1, rules: [rule], isMasked: true },
      targets: shrinks ? "nulls" : "values",
    }, [writer]);
    if (writer.finish(map.range() && { colors: map.colors() }).count === 0) {
      log.warn(`Every cell of "${options.output}" is null.`);
    }
  },
});
