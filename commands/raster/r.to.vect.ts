import { traceAreas } from "../../src/analysis/convert/vectorize/areas.ts";
import { traceLines } from "../../src/analysis/convert/vectorize/lines.ts";
import { TracedFeatures } from "../../src/analysis/convert/vectorize/output.ts";
import { tracePoints } from "../../src/analysis/convert/vectorize/points.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

export default defineCommand({
  name: "r.to.vect",
  summary: "Turns the cells of a raster into points, lines or areas.",
  keywords: ["raster", "vector", "conversion", "vectorization", "polygonize"],
  notes: [
    "It reads the region, through the mask. Features are numbered from 1, and the table gives " +
    "the value of each, and for an integer map the label too.",
    "Lines follow the cells that are not null, which must form chains one cell wide. A line " +
    "ends at each junction and takes the value of its last cell; with -v it is also cut where " +
    "the value changes.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.vectorOutput,
    type: {
      summary: "Features to make",
      required: true,
      values: {
        point: "one at the centre of each cell",
        line: "through the centres of thin chains of cells",
        area: "one for each patch of equal cells that share sides",
      },
      aliases: ["feature"],
      areAliasesOld: true,
    },
    column: { summary: "Column for the cells' values", default: "value" },
  },
  flags: {
    s: "Cut the corners of areas by half a cell",
    v: "Use the values of an integer map as the categories",
    z: "Make 3D points at the height of their values, and no table",
    b: { summary: "Build no topology", noEffect: "Sward always builds it" },
    t: "Make no table",
  },
  examples: [
    { summary: "An area for each outcrop", line: "r.to.vect input=geology output=rocks type=area" },
    {
      summary: "Spot heights, 500 m apart",
      line: "g.region res=500 && r.to.vect -z input=elevation.dem output=spots type=point",
    },
  ],

  async run({ options: { input, output, type, column }, flags }, { store, log, work, region }) {
    if (flags.z && type !== "point") throw new SwardError("-z needs type=point.");
    if (flags.s && type !== "area") log.warn(`-s is for areas, so the ${type}s stay as they are.`);
    const map = openRaster(store, input);
    const usesValues = flags.v && map.type === "CELL", hasTable = !flags.t && !flags.z;
    if (flags.v && !usesValues) {
      log.warn(`"${input}" holds reals, which cannot be categories. The features are numbered.`);
    }
    if (!usesValues && !hasTable && !flags.z) log.warn("With -t, the cells' values are not kept.");
    const taken = map.type === "CELL" ? /^(cat|label)$/i : /^cat$/i;
    if (hasTable && !usesValues && taken.test(column)) {
      throw new SwardError(`The table has a column "${column}" already. Give another column=.`);
    }

    const reader = map.reader(region);
    const writer = new VectorWriter(store, output);
    const traced = new TracedFeatures(region, usesValues, flags.z);
    if (type === "point") await tracePoints(reader, traced, work);
    else if (type === "area") await traceAreas(reader, traced, flags.s, work);
    else {
      const lone = await traceLines(reader, traced, work);
      if (lone) {
        log.warn(`Left out ${counted(lone, "cell")} with no neighbour to make a line with.`);
      }
    }
    if (hasTable) await traced.writeTable(writer, map, column, work);
    writer.finish(traced.features.finish());
    if (usesValues && traced.values.some((value) => value < 0)) {
      log.warn("Some categories are negative, which GRASS's tools cannot look up. Leave out -v.");
    }
    if (traced.values.length === 0) {
      log.warn(`"${output}" is empty. To cover the raster: g.region raster=${input}`);
    }
    return { features: traced.values.length };
  },
});
