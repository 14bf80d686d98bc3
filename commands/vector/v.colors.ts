import {
  columnColors,
  featureValues,
  tableByCategory,
} from "../../src/analysis/vector/category_colors.ts";
import { numbersByCategory } from "../../src/analysis/vector/column_values.ts";
import { SwardError, UnsupportedError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { colorLookup } from "../../src/color/color_lookup.ts";
import { absoluteLogScaled, logScaled, scatteredColors } from "../../src/color/color_scaling.ts";
import { type ColorTable, formatColor, rulesThrough, spanOf } from "../../src/color/colors.ts";
import { namedStops, TABLE_SUMMARIES } from "../../src/color/named_colors.ts";
import { parseColorRules } from "../../src/formats/rules/color_rules.ts";
import { defineCommand } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import { excludes, exclusive, oneRequired, requires } from "../../src/interface/rules.ts";
import { summarize } from "../../src/stats/summary.ts";
import { formatColorFile } from "../../src/store/raster/color_file.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { addColumn, setByCategory } from "../../src/store/table/columns.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { colorFlags, colorSources, tableLines, TABLES } from "../_shared/color_options.ts";
import { ownLayer } from "../_shared/table_options.ts";

const SOURCES = ["color", "raster", "raster_3d", "rules", "-r", "-l", "-d", "-c"];

export default defineCommand({
  name: "v.colors",
  summary: "Sets or removes the colours of a vector's categories.",
  keywords: ["vector", "color", "colour", "palette", "table"],
  notes: [
    "Tables and rules are those of r.colors. A category whose value is NULL, or outside the " +
    "rules, gets no colour of its own.",
    "Colours from a column are fixed for each category, so run it again after the column changes.",
  ],
  options: {
    map: { ...ownLayer.map, required: false },
    layer: ownLayer.layer,
    use: {
      summary: "What to colour by",
      values: {
        attr: "The numbers in column=",
        cat: "Categories, unless column= is given",
        z: "Heights of points and centroids",
      },
      default: "cat",
    },
    column: { summary: "Column of numbers", columnOf: "map" },
    range: { summary: "Values to spread the colours over", type: "number", tuple: ["min", "max"] },
    ...colorSources,
    rgb_column: {
      summary: "Column to store R:G:B in, in place of a colour table; it is added if it is missing",
      columnOf: "map",
    },
  },
  flags: { ...colorFlags, c: "Make the colour table from the colours in rgb_column=" },
  rules: [
    oneRequired("map", "-l", "-d"),
    oneRequired(...SOURCES),
    exclusive(...SOURCES),
    exclusive("-g", "-a"),
    requires("-c", "rgb_column"),
    excludes("-c", "column", "range", "-n", "-g", "-a"),
    excludes("-r", "rgb_column"),
    excludes("range", "raster", "raster_3d"),
  ],
  examples: [{ summary: "By category", line: "v.colors fields color=viridis" }],

  async run({ options, flags }, context) {
    if (flags.l || flags.d) return { tables: TABLES };
    const { store, log } = context, { column, rgb_column: rgbColumn, use } = options;
    const fillsColumn = rgbColumn !== undefined && !flags.c;
    const map = (fillsColumn ? openOwnVector : openVector)(store, options.map!);
    const { name, mapset } = map.item, path = `vector/${name}/colr`;
    if (mapset !== store.mapset.name) {
      throw new UnsupportedError(
        `"${name}" is in mapset ${mapset}. Copy it with g.copy to colour it.`,
      );
    }
    if (flags.r) {
      if (!map.storedColors()) log.warn(`"${name}" has no colours to remove.`);
      return void store.transaction.remove(path);
    }
    if (flags.w && map.storedColors()) {
      throw new SwardError(`"${name}" has colours. Leave out -w to replace them.`);
    }
    if (use === "attr" && !column) throw new SwardError("use=attr needs column=.");
    if (use === "z" && column) throw new SwardError("use=z cannot be used with column=.");
    const layer = map.layerNumber(options.layer);
    const records = flags.c
      ? columnColors(map.table(layer), rgbColumn!)
      : column
      ? numbersByCategory(map.table(layer), column)
      : featureValues(map, layer, use === "z" ? use : "cat");
    const values = records.values.subarray(0, records.size), known = values.filter(Number.isFinite);
    if (known.length === 0) {
      throw new SwardError(`"${name}" has no value to colour by in layer ${layer}.`);
    }
    const { min, max } = summarize(known), [low, high] = options.range ?? [min, max];
    if (low > high) {
      throw new SwardError(`range= takes the least value first, not "${options.range}".`);
    }

    if (options.color === "random" && !known.every(Number.isInteger)) {
      throw new SwardError("color=random needs whole numbers.");
    }

    let table = flags.c ? undefined : await sourceTable(options, low, high, context);
    if (table && flags.n) table = { ...table, inverted: !table.inverted };
    if (table && (flags.g || flags.a)) table = (flags.g ? logScaled : absoluteLogScaled)(table);
    const span = table && !table.cyclicRules?.length ? spanOf(table.rules) : { min, max };
    const isInSpan = (value: number): boolean => value >= span.min && value <= span.max;
    const missed = values.length - values.filter(isInSpan).length;
    if (missed) {
      const fault = flags.c ? `no colour in "${rgbColumn}"` : "no value, or one outside the rules";
      log.warn(`${counted(missed, "category has", "categories have")} ${fault}.`);
    }
    const colorOf = table ? colorLookup(table) : Number;
    if (!fillsColumn) {
      const isColored = (value: number): boolean =>
        isInSpan(value) ||
        (Number.isNaN(value) ? table?.nullColor : table?.defaultColor) !== undefined;
      const stored = table && use === "cat" && !column
        ? table
        : tableByCategory(records, colorOf, isColored);
      return void store.transaction.write(path, formatColorFile(stored));
    }
    const attributes = editAttributes(store, map, options.layer);
    if (!attributes.findColumn(rgbColumn)) {
      addColumn(attributes, { name: rgbColumn, declared: "VARCHAR(11)" });
    }
    const target = attributes.column(rgbColumn);
    if (target.type !== "text") {
      throw new SwardError(
        `Column "${target.name}" is ${target.declared}, and colours need one of text.`,
      );
    }
    const textOf = (value: number) =>
      Number.isNaN(value) && table?.nullColor === undefined ? null : formatColor(colorOf(value));
    setByCategory(
      attributes,
      [target.name],
      records.categories.values().map((it, at) => [textOf(values[at]), it]),
    );
  },

  print: (result, { flags }) => tableLines(result?.tables, flags.d),
});

async function sourceTable(
  { color, raster, raster_3d: volume, rules }: Partial<Record<keyof typeof colorSources, string>>,
  min: number,
  max: number,
  { store, files }: Context,
): Promise<ColorTable> {
  if (raster !== undefined) return openRaster(store, raster).colors();
  if (volume !== undefined) return openVolume(store, volume).colors();
  if (color === "random") return scatteredColors(min, max);
  const name = color ?? rules!;
  const isNamed = Object.hasOwn(TABLE_SUMMARIES, name) &&
    (color !== undefined || !files.exists(name));
  if (color && !isNamed) {
    throw new SwardError(`color=${color} is only for rasters. Use color=grey.`);
  }
  const { stops, ...rest } = isNamed
    ? { stops: await namedStops(name) }
    : parseColorRules(await files.readText(name), name);
  return { ...rest, rules: rulesThrough(stops, min, max) };
}
