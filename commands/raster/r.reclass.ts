import { reclassify } from "../../src/analysis/raster/reclassify.ts";
import { holdsAny } from "../../src/analysis/raster/value_search.ts";
import { parseReclassRules } from "../../src/formats/rules/reclass_rules.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { reclassTitle, writeReclass } from "../../src/store/raster/reclass_writer.ts";

export default defineCommand({
  name: "r.reclass",
  summary: "Makes a map that shows another raster's values through a table of new ones.",
  keywords: ["raster", "reclassification", "classes", "table"],
  notes: [
    "A rule is old values, =, the new value or NULL, and any label: 1 3 thru 5 = 2 forest. A " +
    "later rule wins. Values under no rule become null, unless a rule such as * = 0 gives them a " +
    "value or * = * keeps them. A map of reals is read as integers.",
    "The output stores only the table, so it needs its input to stay. For a map with cells of " +
    'its own, follow with r.mapcalc "copy = output".',
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    rules: { ...standard.fileInput, summary: "File of rules, or - for standard input" },
    title: { summary: "Title of the output" },
  },
  traits: { reach: 0 },
  examples: [{
    summary: "Two classes of rock",
    line: "r.reclass input=geology output=rock rules=- <<EOF\n1 thru 3 = 1 hard\n* = 2 soft\nEOF",
  }],

  async run({ options }, { store, files, log, work }) {
    const map = openRaster(store, options.input);
    const rules = parseReclassRules(await files.readText(options.rules), options.rules);
    if (rules.isRounded) log.warn("The rules hold fractions, which are rounded to whole numbers.");
    const { table, labels: entries, highest } = reclassify(map, rules);
    const ranges = rules.rules.flatMap((rule) => rule.ranges);
    if (ranges.length && !await holdsAny(map, ranges, work, { asIntegers: true })) {
      log.warn(
        rules.others
          ? `No rule but * matches a value of "${options.input}".`
          : `No rule matches a value of "${options.input}", so every cell of "${options.output}" is null.`,
      );
    }
    const { title = reclassTitle(map) } = options;
    writeReclass(store, options.output, map, table, { labels: { title, entries, highest } });
  },
});
