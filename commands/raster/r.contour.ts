import { finiteRange } from "../../src/analysis/raster/color_fitting.ts";
import { Crossings } from "../../src/analysis/terrain/contours/crossings.ts";
import { Ladder, levelsWithin, steppedLevels } from "../../src/analysis/terrain/contours/levels.ts";
import { contourLines } from "../../src/analysis/terrain/contours/lines.ts";
import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RowBatcher } from "../../src/store/table/row_batcher.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

export default defineCommand({
  name: "r.contour",
  summary: "Draws the contour lines of a raster.",
  keywords: ["raster", "surface", "contours", "vector", "isolines"],
  notes: [
    "It reads the region, through the mask. The lines are 3D, and end at nulls and at the " +
    "centres of the outermost cells. Each level within the range of the whole map gets a " +
    "category, and a row in the table.",
    "Steps run from minlevel=, and maxlevel= is the last level even if it is off the steps. By " +
    "default these are the lowest and the highest multiple of the step in the map's range.",
    "A line runs through the centre of a cell that equals its level, and is cut where it " +
    "touches another or itself. At a saddle, the mean of the four cells decides which way the lines turn.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.vectorOutput,
    step: { summary: "Difference between one level and the next", type: "number" },
    levels: { summary: "Levels to draw, in place of steps", type: "number", multiple: true },
    minlevel: { summary: "Level that the steps start from", type: "number" },
    maxlevel: { summary: "Level that the steps end at", type: "number" },
    cut: { summary: "Fewest points that a line must have", type: "integer", default: 2 },
  },
  flags: { t: "Make no table" },
  rules: [oneRequired("step", "levels")],
  examples: [{
    summary: "A line every 100 m, without the smallest rings",
    line: "r.contour input=elevation.dem output=contours step=100 cut=20",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    const { input, output, step, minlevel, maxlevel } = options;
    if (!options.levels && !(step! > 0)) throw new SwardError("step= must be above 0.");
    if (options.levels && (step ?? minlevel ?? maxlevel) !== undefined) {
      log.warn("With levels=, step=, minlevel= and maxlevel= have no effect.");
    }
    const map = openRaster(store, input), reader = map.reader(region);
    const range = await finiteRange([map], work);
    if (!range) throw new SwardError(`Every cell of "${input}" is null, so it has no contours.`);
    const levels = options.levels
      ? levelsWithin(range, options.levels)
      : steppedLevels(range, step!, minlevel, maxlevel);

    const writer = new VectorWriter(store, output), ladder = new Ladder(levels, range);
    const crossings = await Crossings.of(reader, ladder, work);
    const features = await contourLines(crossings, ladder, region, options.cut, work);
    if (!flags.t) {
      const rows = new RowBatcher(writer.addTable([
        { name: "cat", declared: "integer" },
        { name: "level", declared: "double precision" },
      ]));
      levels.forEach((level, i) => [i + 1, level].forEach((value) => rows.push(value)));
      rows.flush();
    }
    writer.finish(features);
    if (features.types.length === 0) {
      const advice = levels.length
        ? `No level makes a line in the region. To cover the map: g.region raster=${input}`
        : `No level is within the map's range, from ${range.min} to ${range.max}.`;
      log.warn(`"${output}" is empty. ${advice}`);
    }
    return { levels: levels.length, lines: features.types.length };
  },
});
