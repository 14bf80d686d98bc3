import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import {
  adding,
  type CategoryEdit,
  copying,
  deleting,
  moving,
  Recategorized,
  shifting,
} from "../../src/analysis/vector/recategorize.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { inRanges, parseRanges } from "../../src/base/ranges.ts";
import { categoriesAt, featureName } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import {
  type CategoryRange,
  categoryRanges,
  rangeTables,
  shellMinimum,
} from "../../src/reports/vector/category_report.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";

/** The part that `option=` asks for. */
interface Result {
  readonly report?: CategoryRange[];
  readonly tables?: Record<number, string>;
  readonly layers?: number[];
  readonly categories?: { id: number; layer: number; category: number }[];
  readonly changed?: number;
}

export default defineCommand({
  name: "v.category",
  summary: "Reports the categories of a vector's features, or writes a copy with them changed.",
  keywords: ["vector", "category", "layer"],
  notes: [
    "Tables are copied as they are. type=area matters to add, which puts a centroid in each area " +
    "that has none, and to report; the category of an area is that of its centroid.",
    "With -g the minimum of the centroids is wrong, exactly as in GRASS 8.2. format=shell prints " +
    "the same lines with the right one.",
  ],
  options: {
    input: standard.vectorInput,
    layer: { ...standard.layer, summary: "Layers, by number or name", multiple: true },
    type: {
      summary: "Kinds of feature",
      values: ["point", "line", "boundary", "centroid", "area", "face", "kernel"],
      multiple: true,
      default: "point,line,centroid,face",
    },
    ids: { summary: "Only the features with these ids, as in 1,3,7-9" },
    output: { ...standard.vectorOutput, required: false },
    option: {
      summary: "What to do",
      required: true,
      values: {
        add: "number the features that have no category in the layer",
        del: "remove category cat=, or all with cat=-1",
        chlayer: "move categories from the first layer to the second",
        sum: "add cat= to each category",
        report: "print the count and range of each layer's categories",
        print: "print each feature's categories",
        layers: "print the layers that have categories",
        transfer: "copy categories from the first layer to the others",
      },
    },
    cat: { summary: "Category to start at, to remove or to add", type: "integer", default: 1 },
    step: { summary: "From one new category to the next", type: "integer", default: 1 },
    format: standard.format,
  },
  flags: { g: "Print the report for a script", t: "Do not copy the tables" },
  examples: [
    { summary: "Which features have categories", line: "v.category roads option=report" },
    {
      summary: "Number each road in layer 2",
      line: "v.category roads output=numbered option=add layer=2",
    },
  ],

  run({ options, flags }, { store, log }): Result {
    const { option, type: types } = options;
    const map = openVector(store, options.input);
    const features = map.features();
    const ids = options.ids === undefined ? undefined : parseRanges(options.ids, "ids");
    const isListed = (feature: number): boolean => !ids || inRanges(ids, feature + 1);
    const isChosen = (feature: number): boolean =>
      types.includes(featureName(features.types[feature])) && isListed(feature);
    const withAreas = types.includes("area");
    if (options.output && ["report", "layers", "print"].includes(option)) {
      log.warn(`option=${option} only prints, so output= has no effect.`);
    }
    if (option === "layers") return { layers: [...new Set(features.layers)].sort((a, b) => a - b) };
    if (option === "report") {
      const report = categoryRanges(
        features,
        isListed,
        withAreas ? map.areas().centroidOf : undefined,
      );
      if (flags.g && !options.format && report.some((it) => shellMinimum(it, report) !== it.min)) {
        log.warn("As in GRASS 8.2, -g gives centroids a wrong minimum. format=shell is right.");
      }
      return { report, tables: Object.fromEntries(map.links().map((it) => [it.layer, it.table])) };
    }

    const layers = options.layer.map((layer) => map.layerNumber(layer));
    if (layers.includes(ALL_LAYERS)) throw new SwardError(`option=${option} cannot take layer=-1.`);
    if (withAreas && option !== "add" && !types.includes("centroid")) {
      log.warn(`type=area has no effect on option=${option}. Use type=centroid.`);
    }
    if (option === "print") {
      const categories = features.types.keys().filter(isChosen).flatMap((i) =>
        categoriesAt(features, i).filter(([layer]) => layers.includes(layer))
          .map(([layer, category]) => ({ id: i + 1, layer, category }))
      );
      return { layers, categories: [...categories] };
    }

    if (!options.output) throw new SwardError(`option=${option} writes a new map. Give output=.`);
    const edited = new Recategorized(features, editFor(options, layers), isChosen);
    const missed = withAreas && option === "add" ? edited.fillAreas(map.areas()) : 0;
    if (missed) log.warn(`No centroid fits into ${counted(missed, "very thin area")}.`);
    writeDerived(store, map, options.output, edited.builder.finish(), flags.t ? "none" : "whole");
    if (edited.changed) log.info(`Changed ${counted(edited.changed, "feature")}.`);
    else {log.warn(
        `option=${option} applies to no feature, so "${options.output}" is a plain copy.`,
      );}
    return { changed: edited.changed };
  },

  print({ report, tables = {}, layers = [], categories }, { options: { format }, flags }) {
    if (report && !flags.g && format !== "shell") return rangeTables(report, tables);
    if (report) {
      return report.map((it) =>
        [it.layer, it.type, it.count, format ? it.min : shellMinimum(it, report), it.max].join(" ")
      );
    }
    if (!categories) return layers.map(String);
    return Map.groupBy(categories, ({ id }) => id).values().map((own) =>
      layers.map((layer) =>
        own.filter((it) => it.layer === layer).map((it) => it.category).join("/")
      )
        .join("|")
    );
  },

  json: (result) => result.report ?? result.categories ?? result,
});

function editFor(
  { option, cat, step }: { option: string; cat: number; step: number },
  [layer, ...others]: readonly number[],
): CategoryEdit {
  if (option === "transfer" || option === "chlayer") {
    if (others.length === 0 || others.includes(layer) || (option === "chlayer" && others[1])) {
      throw new SwardError(
        `option=${option} needs a layer to read and another to write, as in layer=1,2.`,
      );
    }
    return option === "chlayer" ? moving(layer, others[0]) : copying(layer, others);
  }
  if (others.length) throw new SwardError(`option=${option} takes one layer.`);
  if (option === "add") return adding(layer, cat, step);
  return option === "del" ? deleting(layer, cat) : shifting(layer, cat);
}
