import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { AsciiExport } from "../../src/formats/ascii_vector/map_export.ts";
import { PointFormatter } from "../../src/formats/ascii_vector/point_export.ts";
import { FormulaGuard } from "../../src/formats/delimited/formula_guard.ts";
import { quoteCharacter } from "../../src/formats/delimited/options.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "v.out.ascii",
  summary: "Writes a vector map as rows of points, in GRASS's ASCII format or as well-known text.",
  keywords: ["vector", "export", "output", "ASCII", "CSV", "text", "WKT"],
  notes: [
    "Only features with a category in the layer are written. Boundaries seldom have one, so use " +
    "layer=-1 with format=standard to get areas that v.in.ascii can read back.",
  ],
  options: {
    input: standard.vectorInput,
    layer: { ...standard.layer, summary: "Layer, by number or name; -1 for all features" },
    type: {
      summary: "Kinds of feature to write",
      values: ["point", "line", "boundary", "centroid", "area", "face", "kernel"],
      multiple: true,
      default: "point,line,boundary,centroid,area,face,kernel",
    },
    output: standard.fileOutput,
    columns: {
      summary: "Columns to add to each point, or * for all",
      multiple: true,
      columnOf: "input",
    },
    cats: standard.cats,
    where: standard.where,
    format: {
      summary: "Form of the output",
      values: {
        point: "a row for each point and centroid",
        standard: "GRASS's format for all kinds of feature",
        wkt: "well-known text of points, lines and areas",
      },
      default: "point",
    },
    separator: { ...standard.separator, default: "pipe" },
    precision: {
      summary: "Decimal places",
      type: "integer",
      range: [0, 32],
      default: 8,
      aliases: ["dp"],
      areAliasesOld: true,
    },
    text: {
      summary: "Quotes for values that hold the separator: doublequote, singlequote or none",
      default: "none",
      isNew: true,
    },
  },
  flags: {
    c: "Start the points with a row of column names",
    r: "Write only the points in the 3D region",
  },
  unsupported: { flags: "o" },
  examples: [{
    summary: "Centres of fields and their names, for a spreadsheet",
    line:
      "v.out.ascii -c input=fields columns=label separator=comma text=doublequote output=fields.csv",
  }],

  async run({ options, flags }, context) {
    const { store, log, work, files } = context;
    const { format, columns, where, precision: decimals } = options;
    const map = openVector(store, options.input);
    const layer = map.layerNumber(options.layer);
    const choice = {
      layer,
      types: options.type,
      accepts: categoryFilter(map, layer, options, log),
    };
    const sink = files.create(options.output);
    const output = new AsciiExport(map, choice, sink, { work, log });
    if (format === "point") {
      if (columns && layer === ALL_LAYERS) log.warn("columns= has no effect with layer=-1.");
      const quote = quoteCharacter(options.text);
      const isCsv = quote !== "" || /\.csv$/i.test(options.output ?? "");
      const formatter = new PointFormatter(
        map.features(),
        {
          separator: separatorText(options.separator),
          quote,
          decimals,
          guard: isCsv ? FormulaGuard.of(context) : undefined,
        },
        columns && layer !== ALL_LAYERS
          ? { table: map.table(layer), names: columns, where }
          : undefined,
      );
      if (flags.c) sink.write(formatter.header());
      await output.points(formatter, flags.r ? store.region : undefined);
    } else {
      if (columns || flags.c || flags.r) {
        log.warn(`columns=, -c and -r have no effect with format=${format}.`);
      }
      const { mapset, name } = map.item;
      if (format === "wkt") await output.wkt(decimals);
      else await output.standard(decimals, store.readText(mapset, `vector/${name}/head`) ?? "");
    }
    if (output.count === 0) {
      log.warn(
        format === "point"
          ? "There are no points to write. For lines and areas, use format=standard or format=wkt."
          : "There are no features to write.",
      );
    }
    return { features: output.count };
  },
});
