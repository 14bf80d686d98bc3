import { countValues } from "../../src/analysis/raster/statistics/value_counts.ts";
import { holdsAny } from "../../src/analysis/raster/value_search.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatCount, formatTrimmed } from "../../src/base/numbers.ts";
import { parseRanges } from "../../src/base/ranges.ts";
import { scanOf } from "../../src/engine/cell_scan.ts";
import { parseLabelRules } from "../../src/formats/rules/label_rules.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { labelLookup } from "../../src/store/raster/labels.ts";
import { writeRasterLabels } from "../../src/store/raster/raster_details.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

const EDITS = ["raster", "rules", "format", "coefficients"] as const;
const MAX_LISTED = 5_000_000;

export default defineCommand({
  name: "r.category",
  summary: "Lists or sets the labels of a raster's values.",
  keywords: ["raster", "category", "label", "legend"],
  notes: [
    "With only map=, it lists the values that an integer map holds. A rule is a value, the " +
    "separator and a label, or two values for an interval. Rules replace all " +
    "earlier labels. If the rules hold no tab, |, ;, : or a comma is taken for the separator.",
    "In format=, $1 is mult1 × value + offset1, $2 is the same with the second pair, $1.2 has " +
    "two decimals, and $?s$$ is an s unless the number before it is 1.",
  ],
  options: {
    map: standard.rasterInput,
    cats: { summary: "Whole values to list, as in 1,3,7-9", multiple: true },
    values: {
      summary: "Values to list",
      type: "number",
      multiple: true,
      aliases: ["vals"],
      areAliasesOld: true,
    },
    separator: { ...standard.separator, default: "tab" },
    raster: { ...standard.rasterInput, required: false, summary: "Raster to take labels from" },
    rules: {
      ...standard.fileInput,
      required: false,
      summary: "File of rules, or - for standard input",
    },
    format: { summary: "Label for the values that have none of their own, as in: $1 metres" },
    coefficients: {
      summary: "Numbers for the $1 and $2 of format=",
      type: "number",
      tuple: ["mult1", "offset1", "mult2", "offset2"],
    },
    output_format: { ...standard.format, values: ["plain", "json"] },
  },
  rules: [
    exclusive("raster", "rules"),
    excludes("cats", "values", ...EDITS),
    excludes("values", ...EDITS),
  ],
  traits: { reach: 0, colors: "keeps" },
  examples: [{ summary: "The kinds of rock", line: "r.category geology" }],

  async run({ options }, { store, files, log, work }) {
    const map = openRaster(store, options.map);
    const isJson = options.format === "json";
    if (EDITS.every((name) => options[name] === undefined || (name === "format" && isJson))) {
      const values = options.values ?? (options.cats && wholeValues(options.cats));
      if (!values && map.type !== "CELL") {
        throw new SwardError(`"${options.map}" holds reals. Name the ones to list with values=.`);
      }
      const listed = values ??
        (await countValues(scanOf(work, [map.view(map.grid, { masked: false })]))).map((
          [value],
        ) => value);
      const labelOf = labelLookup(map.labels());
      return listed.map((category) => ({ category, label: labelOf(category) }));
    }

    const item = store.requireOwn("raster", options.map);
    let labels = map.labels();
    if (options.raster !== undefined) labels = openRaster(store, options.raster).labels();
    if (options.rules !== undefined) {
      const text = await files.readText(options.rules);
      const separator = separatorText(options.separator);
      labels = { title: labels.title, entries: parseLabelRules(text, options.rules, separator) };
      if (labels.entries.length === 0) {
        log.warn("There are no rules, so the map now has no labels.");
      } else if (!await holdsAny(map, labels.entries.map(({ low, high }) => [low, high]), work)) {
        log.warn(`No rule matches a value of "${item.name}", so they label no cell.`);
      }
    }
    const {
      format: text = labels.template?.text,
      coefficients = labels.template?.coefficients,
    } = options;
    const template = { text: text ?? "", coefficients: coefficients ?? [] };
    writeRasterLabels(store, item, map.type, { ...labels, template });
  },

  print(listed, { options }) {
    if (!listed) return [];
    if (options.output_format === "json") return [JSON.stringify(listed, null, 4)];
    const separator = separatorText(options.separator);
    return listed.map(({ category, label }) => formatTrimmed(category, 10) + separator + label);
  },
});

function wholeValues(list: readonly string[]): number[] {
  const ranges = parseRanges(list, "cats");
  if (!ranges.flat().every(Number.isInteger)) {
    throw new SwardError("cats= takes whole numbers. For others, use values=.");
  }
  if (ranges.reduce((count, [low, high]) => count + high - low + 1, 0) > MAX_LISTED) {
    throw new SwardError(`cats= cannot list more than ${formatCount(MAX_LISTED)} values.`);
  }
  return ranges.flatMap(([low, high]) => Array.from({ length: high - low + 1 }, (_, i) => low + i));
}
