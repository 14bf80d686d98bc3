import { type Range, rangesOf, writeCombination } from "../../src/analysis/imagery/combination.ts";
import {
  analyse,
  type Component,
  componentsHolding,
  rebuilt,
  scores,
} from "../../src/analysis/imagery/components.ts";
import { checkCellCount, momentsOf } from "../../src/analysis/imagery/covariance.ts";
import { openStack } from "../../src/analysis/imagery/stack.ts";
import { SwardError } from "../../src/base/errors.ts";
import type { Log } from "../../src/base/log.ts";
import { counted, formatFixed } from "../../src/base/numbers.ts";
import { type ColorTable, rampThrough, WHITE } from "../../src/color/colors.ts";
import { shellLines } from "../../src/formats/text/matrix_text.ts";
import { MAX_CELL } from "../../src/grid/cells.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readGroup } from "../../src/store/project/groups.ts";
import { newHistory } from "../../src/store/raster/history.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import type { Store } from "../../src/store/store.ts";

const TABLE_TITLE = "Eigen values, (vectors), and [percent importance]:";
/** A component with less of the variance than this holds only rounding errors. */
const NOISE_PERCENT = 1e-12;

export default defineCommand({
  name: "i.pca",
  summary: "Turns image bands into their principal components, or filters noise from them.",
  keywords: ["imagery", "transformation", "PCA", "principal components analysis"],
  notes: [
    "The outputs are OUTPUT.1, OUTPUT.2 and so on, from the greatest variance to the least. A " +
    "cell that is null in any input is null in all of them. The table of eigenvalues and vectors " +
    "is printed, and kept in each output's history.",
    "With -f, output N is input N rebuilt from the fewest components that hold more than percent= " +
    "of the variance. The last component is always dropped. These outputs are DCELL, not rescaled.",
  ],
  options: {
    input: { ...standard.rasterInputs, summary: "Two or more raster maps, or one imagery group" },
    output: {
      ...standard.rasterOutput,
      summary: "Start of the outputs' names",
      isPrefix: true,
      aliases: ["output_prefix"],
      areAliasesOld: true,
    },
    rescale: {
      summary: "Range of whole numbers to stretch each component to; 0,0 keeps the real values",
      type: "integer",
      tuple: ["min", "max"],
      default: "0,255",
      range: [-MAX_CELL, MAX_CELL],
    },
    percent: {
      summary: "With -f, the share of the variance to keep",
      type: "integer",
      default: 99,
      range: [50, 99],
    },
    format: standard.format,
    nprocs: standard.nprocs,
  },
  flags: {
    n: "Divide each input by its standard deviation, for inputs in different units",
    f: "Write the inputs with their noise filtered out, not the components",
  },
  examples: [{
    summary: "Components of maps in different units",
    line: "i.pca -n input=elevation.dem,aspect output=terrain rescale=0,0",
  }],

  async run({ options, flags }, { store, region, work, log }) {
    const inputs = bandsNamed(store, options.input);
    const { name: stem } = store.checkOutput("raster", options.output, true);
    const maps = inputs.map((_, index) => store.checkOutput("raster", `${stem}.${index + 1}`).name);
    const target = flags.f ? undefined : targetRange(options.rescale, log);
    const inputColors = flags.f ? inputs.map((name) => openRaster(store, name).colors()) : [];

    const stack = openStack(store, inputs, region);
    const moments = await momentsOf(stack, work);
    checkCellCount(stack, moments.count, 2);
    const analysis = analyse(stack, moments, flags.n), { components } = analysis;
    const kept = flags.f ? componentsHolding(analysis, options.percent) : maps.length;
    const empty = components.findIndex(({ percent }) => percent < NOISE_PERCENT);
    if (flags.f) log.info(`Keeping ${kept} of ${maps.length} components.`);
    else if (empty >= 0) {
      log.warn(
        `From ${maps[empty]} on, the components have next to no variance. An input is constant, ` +
          "follows from the others, or is in much smaller units and needs -n.",
      );
    }

    const combination = flags.f ? rebuilt(analysis, kept) : scores(analysis);
    const rescaling = target && { from: await rangesOf(combination, work), to: target };
    const writers = maps.map((name) =>
      new RasterWriter(store, name, stack.grid, target ? "CELL" : "DCELL")
    );
    await writeCombination(combination, rescaling, writers, work);
    const comments = [
      TABLE_TITLE,
      ...tableOf(components),
      "",
      ...newHistory(store, stem, "raster").comments,
    ];
    for (const [index, writer] of writers.entries()) {
      writer.finish({
        colors: inputColors[index] ?? greyOver(writer.summary),
        history: { comments },
      });
    }
    if (options.format !== "json" && options.format !== "shell") log.info(TABLE_TITLE);
    return { inputs, maps, n: moments.count, means: [...moments.means], components, kept };
  },

  print({ n, components }, { options }) {
    return options.format !== "shell" ? tableOf(components) : [
      `n=${n}`,
      ...shellLines("eigenvalues", components.map(({ eigenvalue }) => eigenvalue)),
      ...shellLines("percents", components.map(({ percent }) => percent)),
      ...shellLines("vector", components.map(({ vector }) => vector)),
    ];
  },
});

function bandsNamed(store: Store, names: readonly string[]): readonly string[] {
  if (names.length > 1) return names;
  const needed = "i.pca needs two or more raster maps, or a group of them";
  if (!store.find("group", names[0]) && store.find("raster", names[0])) {
    throw new SwardError(`"${names[0]}" is one raster map, and ${needed}.`);
  }
  const members = readGroup(store, store.require("group", names[0]));
  if (members.length > 1) return members;
  throw new SwardError(
    `The group "${names[0]}" has ${counted(members.length, "map")}, and ${needed}.`,
  );
}

function targetRange([first, second]: readonly number[], log: Log): Range | undefined {
  if (first !== second) return { min: Math.min(first, second), max: Math.max(first, second) };
  if (first === 0) return undefined;
  log.warn(`rescale=${first},${second} is no range, so 0,255 is used. 0,0 turns rescaling off.`);
  return { min: 0, max: 255 };
}

function tableOf(components: readonly Component[]): string[] {
  const padded = (value: number, width: number, decimals: number) =>
    formatFixed(value, decimals).padStart(width);
  return components.map(({ eigenvalue, vector, percent }, index) => {
    const weights = vector.map((weight) => padded(weight, 7, 4)).join(",");
    return `PC${index + 1} ${padded(eigenvalue, 9, 2)} (${weights}) [${padded(percent, 5, 2)}%]`;
  });
}

function greyOver({ min, max }: Range): ColorTable {
  return { rules: rampThrough([[min, 0], [max, WHITE]]) };
}
