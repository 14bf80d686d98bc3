import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import {
  categoriesOfTypes,
  extract,
  withoutSpareCentroids,
} from "../../src/analysis/vector/extraction.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { parseRanges, rangeTest } from "../../src/base/ranges.ts";
import { categoryFilter, rowsByCategory } from "../../src/engine/attribute_lookup.ts";
import { defineCommand } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import { exclusive, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fillDraws } from "../../src/mapcalc/random.ts";
import { quoteName } from "../../src/store/table/sql.ts";
import type { Table } from "../../src/store/table/table.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";

const CHOICES = ["cats", "where", "file", "random"];

export default defineCommand({
  name: "v.extract",
  summary: "Copies chosen features of a vector, with their rows, to a new map.",
  keywords: ["vector", "extract", "select", "dissolve", "random"],
  notes: [
    "Only the categories of the layer are kept; layer=-1 keeps all. With new=, no table is copied.",
  ],
  options: {
    input: standard.vectorInput,
    layer: { ...standard.layer, summary: "Layer, by number or name; -1 for all features" },
    type: {
      summary: "Kinds of feature to copy",
      values: ["point", "line", "boundary", "centroid", "area", "face"],
      multiple: true,
      default: "point,line,boundary,centroid,area,face",
    },
    cats: { ...standard.cats, aliases: ["list"], areAliasesOld: true },
    where: standard.where,
    output: standard.vectorOutput,
    file: { summary: "File of categories and ranges, or - for standard input", reads: "file" },
    random: { summary: "Number of categories to draw", type: "integer", range: [1, Infinity] },
    new: {
      summary: "Category for all that is copied; -1 keeps the old ones",
      type: "integer",
      range: [-1, 2147483647],
      default: -1,
    },
    dissolve_column: { summary: "With -d, join areas of equal value in this", columnOf: "input" },
    seed: {
      summary: "Seed for random=. Without it, one is chosen and recorded",
      type: "integer",
      isNew: true,
    },
  },
  flags: {
    d: "Join neighbouring areas that end up with the same category",
    t: "Do not copy the table",
    r: "Copy the categories that are not chosen",
  },
  rules: [exclusive(...CHOICES), requires("dissolve_column", "-d"), requires("seed", "random")],
  examples: [
    { summary: "By attribute", line: `v.extract roads output=paved where="label LIKE '%hard%'"` },
    { summary: "Fields joined into one", line: "v.extract -d fields output=farm cats=1-20 new=1" },
  ],

  async run({ options, flags }, context) {
    const { store, log, files } = context;
    const { type: types, dissolve_column: column, random, file } = options;
    const map = openVector(store, options.input);
    const layer = map.layerNumber(options.layer);
    const newCategory = options.new < 0 ? undefined : options.new;
    if (layer === ALL_LAYERS && (random || file || flags.d || newCategory !== undefined)) {
      throw new SwardError("file=, random=, new= and -d need one layer, not layer=-1.");
    }
    const chosen = random
      ? drawn(categoriesOfTypes(map.features(), layer, types), random, options.seed, context)
      : file
      ? listedIn(await files.readText(file))
      : categoryFilter(map, layer, options, log);
    if (flags.r && !chosen) log.warn("-r has no effect without cats=, where=, file= or random=.");
    const groupOf = column
      ? valuesOf(map.table(layer), column)
      : (category: number) => newCategory ?? category;
    let isAnyLeftOut = false;
    const isUnchosen = (category: number): boolean => {
      if (!chosen?.(category)) return true;
      isAnyLeftOut = true;
      return false;
    };
    const copied = extract(map, {
      layer,
      types,
      accepts: chosen && flags.r ? isUnchosen : chosen,
      newCategory,
      dissolveBy: flags.d ? groupOf : undefined,
    });
    const features = flags.d ? withoutSpareCentroids(copied) : copied;
    const withTables = !flags.t && newCategory === undefined;
    writeDerived(store, map, options.output, features, withTables ? "used" : "none", copied);
    if (features.types.length === 0) {
      log.warn(`Nothing was chosen, so "${options.output}" is empty.`);
    } else if (chosen && flags.r && !isAnyLeftOut) {
      log.warn(`No feature matches, so none was left out of "${options.output}".`);
    }
    return { features: features.types.length };
  },
});

function listedIn(text: string): (category: number) => boolean {
  const items = text.replace(/#.*/g, "").replace(/[ \t]*-[ \t]*/g, "-").match(/[^\s,;"]+/g);
  return rangeTest(items ? parseRanges(items, "file") : []);
}

function drawn(
  categories: readonly number[],
  count: number,
  given: number | undefined,
  context: Context,
): (category: number) => boolean {
  if (count > categories.length) {
    const found = counted(categories.length, "category", "categories");
    throw new SwardError(`random=${count} is too many: the features have ${found}.`);
  }
  const seed = given ?? crypto.getRandomValues(new Uint32Array(1))[0] >>> 1;
  if (given === undefined) context.recordOption("seed", seed);
  const draws = new Float64Array(categories.length);
  fillDraws([draws], seed, 0, draws.length);
  const order = [...categories.keys()].sort((a, b) => draws[a] - draws[b]);
  const chosen = new Set(order.slice(0, count).map((i) => categories[i]));
  return (category) => chosen.has(category);
}

/** A category with no row is a group of its own. */
function valuesOf(table: Table, column: string): (category: number) => unknown {
  const values = rowsByCategory(
    table,
    [`quote(${quoteName(table.column(column).name)})`],
    ([text]) => text,
  );
  return (category) => values.get(category) ?? category;
}
