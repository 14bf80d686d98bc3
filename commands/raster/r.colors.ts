import { ColorFitting, type COMPUTED_TABLES } from "../../src/analysis/raster/color_fitting.ts";
import { SwardError } from "../../src/base/errors.ts";
import { exists } from "../../src/base/files.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import { type ColorTable, rulesThrough, spanOf } from "../../src/color/colors.ts";
import { namedStops, TABLE_SUMMARIES } from "../../src/color/named_colors.ts";
import { type ColorRules, parseColorRules } from "../../src/formats/rules/color_rules.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { writeRasterColors } from "../../src/store/raster/raster_details.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { colorFlags, colorSources, tableLines, TABLES } from "../_shared/color_options.ts";

const NOT_MOVED = "offset= and scale= have no effect";
const SOURCES = ["color", "raster", "raster_3d", "rules", "-r", "-l", "-d"];

export default defineCommand({
  name: "r.colors",
  summary: "Sets or removes the colours of rasters.",
  keywords: ["raster", "color", "colour", "palette", "table"],
  notes: [
    "A rule is a value, a percentage of the range, nv (null) or default, and then a colour: " +
    "R:G:B, #RRGGBB or a name. A comment may follow, after #. Colours are blended between " +
    "neighbouring rules.",
    "Several maps get one table, over the range of them all. Colours for a map of another " +
    "mapset are kept in the current one.",
    "The tables celsius, fahrenheit, kelvin, grass and srtm_percent are Sward's own designs, with " +
    "the ranges and purposes of GRASS's. For GRASS's exact colours, save one with its " +
    "r.colors.out, and give that file to rules=.",
  ],
  options: {
    map: { ...standard.rasterInputs, required: false, summary: "Raster maps to colour" },
    file: {
      ...standard.fileInput,
      required: false,
      summary: "File with a map's name on each line",
    },
    ...colorSources,
    offset: {
      summary: "Number to add to the values of rules that have no percentages",
      type: "number",
      default: 0,
    },
    scale: { summary: "Factor for those values, after the offset", type: "number", default: 1 },
    nprocs: standard.nprocs,
  },
  flags: {
    ...colorFlags,
    e: "Give each colour about as many cells of the region",
  },
  rules: [
    oneRequired("map", "file", "-l", "-d"),
    exclusive("map", "file"),
    oneRequired(...SOURCES),
    exclusive(...SOURCES),
    exclusive("-g", "-a"),
  ],
  traits: { reach: 0, colors: "fits" },
  examples: [
    { summary: "A named table", line: "r.colors elevation.dem color=elevation" },
    { summary: "Greys with the most contrast", line: "r.colors -e elevation.dem color=grey" },
  ],

  async run({ options, flags }, { store, files, log, work }) {
    if (flags.l || flags.d) return { tables: TABLES };
    const names = options.map ??
      (await files.readText(options.file!)).split("\n").map((line) => line.trim()).filter(Boolean);
    if (names.length === 0) throw new SwardError(`"${options.file}" names no map.`);
    const maps = names.map((name) => openRaster(store, name));
    const colored = flags.w && maps.find((map) => map.storedColors());
    if (colored && !flags.r) {
      throw new SwardError(`"${colored.item.name}" has colours. Leave out -w to replace them.`);
    }
    if (flags.r) {
      for (const map of maps) {
        if (!map.storedColors()) log.warn(`"${map.item.name}" has no colours to remove.`);
        writeRasterColors(store, map.item, undefined);
        if (map.item.mapset !== store.mapset.name && map.storedColors()) {
          log.warn(`"${map.item.name}" keeps the colours that it has in ${map.item.mapset}.`);
        }
      }
      return;
    }

    const fitting = await ColorFitting.of(maps, store.region, work);
    const { raster, raster_3d: volume, rules = "-", offset, scale } = options;
    const namesTable = Object.hasOwn(TABLE_SUMMARIES, rules) && !exists(files.resolve(rules));
    const [color, file] = namesTable ? [rules, undefined] : [options.color, options.rules];
    const isMoved = offset !== 0 || scale !== 1;
    if (isMoved && file === undefined && !Object.hasOwn(TABLE_SUMMARIES, color ?? "")) {
      log.warn(`${NOT_MOVED} on colours that come from a map.`);
    }
    const fitted = ({ stops, ...rest }: ColorRules): ColorTable => {
      const isRelative = stops.some(({ isPercent }) => isPercent);
      if (isRelative && isMoved) log.warn(`${NOT_MOVED} on rules with percentages.`);
      const placed = isRelative
        ? stops.filter(({ isPercent }) => fitting.range || !isPercent)
        : stops.map((stop) => ({ ...stop, value: (stop.value + offset) * scale }));
      const { min = 0, max = 0 } = fitting.range ?? {};
      const rules = rulesThrough(placed, min, max);
      const span = spanOf(rules);
      if (fitting.range && (span.min > min || span.max < max)) {
        const [from, to, least, most] = [span.min, span.max, min, max].map((it) =>
          formatGeneral(it)
        );
        log.warn(`The colours run from ${from} to ${to}, but the cells from ${least} to ${most}.`);
      }
      return { ...rest, rules };
    };
    let table: ColorTable;
    if (raster !== undefined) table = openRaster(store, raster).colors();
    else if (volume !== undefined) table = openVolume(store, volume).colors();
    else if (file !== undefined) table = fitted(parseColorRules(await files.readText(file), file));
    else if (Object.hasOwn(TABLE_SUMMARIES, color!)) {
      table = fitted({ stops: await namedStops(color!) });
    } else table = await fitting.computedTable(color as keyof typeof COMPUTED_TABLES);

    table = await fitting.stretched(flags.n ? { ...table, inverted: !table.inverted } : table, {
      equalize: flags.e,
      logarithm: flags.g ? "plain" : flags.a ? "absolute" : undefined,
    });
    for (const map of maps) writeRasterColors(store, map.item, table);
  },

  print: (result, { flags }) => tableLines(result?.tables, flags.d),
});
