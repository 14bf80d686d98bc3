import type { WindowShape } from "../../src/analysis/raster/windows/footprint.ts";
import { runNeighborhoods } from "../../src/analysis/raster/windows/neighborhoods.ts";
import { SwardError } from "../../src/base/errors.ts";
import { parseWeightMatrix } from "../../src/formats/rules/weight_files.ts";
import type { CellType } from "../../src/grid/cells.ts";
import { alignedGrid } from "../../src/grid/grid_parts.ts";
import { checkGridSize, gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { takesWeights } from "../../src/stats/aggregates.ts";
import type { UserFiles } from "../../src/store/io_context.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  aggregatesOf,
  quantileOption,
  warnIfAllNull,
  WINDOW_METHODS,
  writersFor,
} from "../_shared/aggregate_options.ts";

const COUNTS = ["count", "diversity", "interspersion"];
const WITHOUT_COLORS = [...COUNTS, "stddev", "variance"];

export default defineCommand({
  name: "r.neighbors",
  summary: "Gives each cell a statistic of the cells in a window around it.",
  keywords: ["raster", "neighborhood", "focal statistics", "moving window", "filter", "smoothing"],
  notes: [
    "The outputs cover the region on the grid of the input. Nulls, masked cells and cells outside " +
    "the region are left out of a window, and a null cell gets a value if its window has one.",
    "A file of weights has size × size numbers, north row first. A weight of 0 leaves its cell " +
    "out, which is all that the minimum, maximum, range, diversity and interspersion take from " +
    "weights. Quantiles lie between values, as in R and NumPy; with uneven weights, a quantile is " +
    "the first value at which the weights add up to its share.",
    "The minimum, maximum, range, mode and sum have the input's type, counts are CELL, and the " +
    "rest are DCELL, as are weighted sums and counts.",
  ],
  options: {
    input: standard.rasterInput,
    selection: {
      ...standard.rasterInput,
      required: false,
      summary: "Raster map that is null where the input's cells are to stay as they are",
    },
    output: { ...standard.rasterOutput, multiple: true, summary: "A map to write for each method" },
    size: {
      summary: "Cells across the window, an odd number",
      type: "integer",
      default: 3,
      range: [1, Infinity],
    },
    method: {
      summary: "Statistics of the window",
      multiple: true,
      default: "average",
      values: WINDOW_METHODS,
    },
    weighting_function: {
      summary: "What a cell weighs, at d cells from the centre",
      default: "none",
      values: {
        none: "1",
        gaussian: "exp(-d² / 2f²) / 2πf², where f is weighting_factor=",
        exponential: "exp(f d), where f is weighting_factor=",
        file: "Its number in the file weight=",
      },
    },
    weighting_factor: { summary: "The f of the weighting function", type: "number" },
    weight: { ...standard.fileInput, required: false, summary: "File of weights" },
    quantile: { ...quantileOption, multiple: true },
    title: { summary: "Title of the outputs" },
    nprocs: { ...standard.nprocs, isNew: false },
    memory: standard.memory,
  },
  flags: { a: "Use the region's own grid, not that of the input", c: "Use a round window" },
  oldOptions: { gauss: (sigma) => ({ weighting_function: "gaussian", weighting_factor: sigma }) },
  traits: { reach: ({ options }) => Math.floor(Number(options.size ?? 3) / 2) },
  examples: [{
    summary: "The mean and the relief within 3 cells",
    line: "r.neighbors -c input=elevation.dem output=smooth,relief method=average,range size=7",
  }],

  async run({ options, flags }, { store, files, log, work, region }) {
    const { size } = options;
    if (size % 2 === 0) throw new SwardError(`size= must be odd, not ${size}.`);
    const aggregates = aggregatesOf(options, log);
    const shape = await shapeOf(options, flags.c, files);
    const isWeighted = shape.kind !== "square" && shape.kind !== "circle";
    const map = openRaster(store, options.input);
    const grid = flags.a ? gridOf(region) : alignedGrid(region, map.grid);
    checkGridSize(grid, `The region, on the grid of "${map.item.name}",`);
    const [input, colors] = [map.view(grid), map.storedColors()];
    const selection = options.selection
      ? openRaster(store, options.selection).view(grid)
      : undefined;
    const types = options.method.map((method): CellType => {
      if (isWeighted && (method === "sum" || method === "count")) return "DCELL";
      // Cells that are not selected keep their fractions.
      if (COUNTS.includes(method)) return selection ? map.type : "CELL";
      return ["minimum", "maximum", "range", "mode", "sum"].includes(method) ? map.type : "DCELL";
    });
    const outputs = writersFor(store, options.output, grid, types);
    await runNeighborhoods(work, { input, selection, size, shape, aggregates, outputs });
    options.method.forEach((method, i) => {
      const { title = `${size}x${size} neighborhood: ${method} of ${options.input}` } = options;
      const hasColors = !WITHOUT_COLORS.includes(method);
      outputs[i].finish({ labels: { title, entries: [] }, colors: hasColors ? colors : undefined });
    });
    warnIfAllNull(log, outputs, options.input);
  },
});

interface WindowOptions {
  readonly size: number;
  readonly method: readonly string[];
  readonly weighting_function: "none" | "gaussian" | "exponential" | "file";
  readonly weighting_factor?: number;
  readonly weight?: string;
}

async function shapeOf(
  options: WindowOptions,
  isRound: boolean,
  files: UserFiles,
): Promise<WindowShape> {
  const { size, weighting_function: kind, weighting_factor: factor, weight: file } = options;
  const refuse = (text: string): never => {
    throw new SwardError(text);
  };
  if (file !== undefined && kind !== "file") refuse("weight= needs weighting_function=file.");
  if (factor !== undefined && (kind === "none" || kind === "file")) {
    refuse("weighting_factor= needs weighting_function=gaussian or exponential.");
  }
  if (kind === "none") return { kind: isRound ? "circle" : "square" };
  if (isRound) refuse(`-c cannot be used with weighting_function=${kind}.`);
  if (kind !== "file") {
    if (kind === "gaussian" && factor === 0) refuse("A Gaussian weighting_factor= cannot be 0.");
    return {
      kind,
      factor: factor ?? refuse(`weighting_function=${kind} needs weighting_factor=.`),
    };
  }
  if (file === undefined) return refuse("weighting_function=file needs weight=.");
  const weights = parseWeightMatrix(await files.readText(file), file, size);
  const unsigned = options.method.find((it) =>
    takesWeights(it) && !/^(sum|count|average)/.test(it)
  );
  if (unsigned && weights.some((weight) => weight < 0)) {
    refuse(`"${file}" has negative weights, which method=${unsigned} cannot take.`);
  }
  return { kind: "matrix", weights };
}
