import { accumulate, turnToMainFlow } from "../../src/analysis/terrain/water/accumulation.ts";
import { route } from "../../src/analysis/terrain/water/flow_grid.ts";
import { directionColors } from "../../src/analysis/terrain/water/legends.ts";
import {
  findStreams,
  loadAccumulation,
  pruneStreams,
  thinStreams,
  weighBySlope,
} from "../../src/analysis/terrain/water/stream_network.ts";
import { writeStreamVector } from "../../src/analysis/terrain/water/stream_vector.ts";
import { openTerrain } from "../../src/analysis/terrain/water/terrain.ts";
import { SwardError } from "../../src/base/errors.ts";
import { NULL_CELL } from "../../src/grid/cells.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";
import {
  checkDistinct,
  heights,
  optionalInput,
  optionalOutput,
} from "../_shared/terrain_options.ts";

const CONVERGENCE = 5;

export default defineCommand({
  name: "r.stream.extract",
  summary: "Finds the network of streams in a raster of heights.",
  keywords: ["raster", "hydrology", "stream network"],
  notes: [
    "Water is routed as in r.watershed. Each cell then turns to the lower neighbour that has the " +
    "most water, and streams are thinned, so the directions can differ from r.watershed's, even " +
    "with its accumulation.",
    "Each segment between confluences has its own number, which is its category in layer 1 of " +
    "the vector. In layer 2, a segment and the point at its start have 0 if that is a spring, " +
    "or 1 if it is a confluence, and the point at an outlet has 2.",
  ],
  options: {
    elevation: heights,
    accumulation: { ...optionalInput, summary: "Map of accumulation, to use in place of its own" },
    depression: { ...optionalInput, summary: "Map that is neither null nor 0 where water stays" },
    threshold: {
      summary: "Least accumulation at which a stream starts",
      type: "number",
      required: true,
    },
    d8cut: { summary: "Accumulation above which all water goes one way", type: "number" },
    mexp: {
      summary: "Power of the slope that multiplies the accumulation where a stream may start",
      type: "number",
      default: 0,
    },
    stream_length: {
      summary: "Fewest cells in a segment that starts at a spring",
      type: "integer",
      default: 0,
    },
    memory: standard.memory,
    stream_raster: { ...optionalOutput, summary: "Raster map to write of the streams" },
    stream_vector: {
      ...standard.vectorOutput,
      required: false,
      summary: "Vector map to write of the streams",
    },
    direction: { ...optionalOutput, summary: "Map to write of the direction of flow" },
  },
  rules: [oneRequired("stream_raster", "stream_vector", "direction")],
  examples: [{
    summary: "Lines for the streams that drain at least 1000 cells",
    line: "r.stream.extract elevation=elevation.dem threshold=1000 stream_vector=creeks",
  }],

  async run({ options }, context) {
    const { store, log, region } = context;
    const { threshold, accumulation, depression, stream_raster, stream_vector, direction } =
      options;
    if (threshold <= 0) throw new SwardError("threshold= must be above 0.");
    for (const option of ["d8cut", "mexp", "stream_length"] as const) {
      if ((options[option] ?? 0) < 0) throw new SwardError(`${option}= cannot be negative.`);
    }
    if (accumulation !== undefined && options.d8cut !== undefined) {
      log.warn("d8cut= has no effect when accumulation= is given.");
    }
    checkDistinct(store, { stream_raster, direction });
    const terrain = openTerrain(store, options.elevation, region);
    const depressions = depression ? openRaster(store, depression).reader(region) : undefined;

    using flow = await route(context, { terrain, depressions, sides: 8 }, {
      streams: true,
      labels: true,
    });
    if (accumulation !== undefined) await loadAccumulation(flow, accumulation);
    else await accumulate(flow, { convergence: CONVERGENCE, singleAbove: options.d8cut });
    await turnToMainFlow(flow, { isDownhill: true });
    if (options.mexp) await weighBySlope(flow, options.mexp);
    const network = await findStreams(flow, threshold);
    await thinStreams(flow, network);
    if (options.stream_length) await pruneStreams(flow, network, options.stream_length);
    if (network.segments.length === 0) {
      log.warn("No stream starts anywhere. Try a lower threshold=.");
    }

    const { grid, grid: { fields } } = flow;
    if (stream_raster !== undefined) {
      const writer = new RasterWriter(store, stream_raster, region, "CELL");
      await grid.save(writer, (place) => fields.label[place] || NaN);
      writer.finish();
    }
    if (direction !== undefined) {
      const writer = new RasterWriter(store, direction, region, "CELL");
      await grid.save(writer, (at) => fields.height[at] === NULL_CELL ? NaN : fields.direction[at]);
      writer.finish({ colors: await directionColors() });
    }
    if (stream_vector !== undefined) {
      await writeStreamVector(flow, network, new VectorWriter(store, stream_vector));
    }
  },
});
