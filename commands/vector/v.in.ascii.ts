import { SwardError } from "../../src/base/errors.ts";
import { parseColumns } from "../../src/formats/ascii_vector/point_columns.ts";
import { importPoints } from "../../src/formats/ascii_vector/point_import.ts";
import { StandardReader } from "../../src/formats/ascii_vector/standard_import.ts";
import { delimited, quoteCharacter } from "../../src/formats/delimited/options.ts";
import { decodingFor } from "../../src/formats/text/code_pages.ts";
import { describeInput } from "../../src/formats/text/text_input.ts";
import { FeaturesBuilder } from "../../src/geometry/features.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

const optionalColumn = { type: "integer", range: [0, 1_000_000], default: 0 } as const;

export default defineCommand({
  name: "v.in.ascii",
  summary: "Makes a vector map from a table of points, or from GRASS's ASCII vector format.",
  keywords: ["vector", "import", "ASCII", "CSV", "text", "points"],
  notes: [
    "With format=point, the separator, a title and a header row are found from the file. The header " +
    "names the columns, and their types are inferred. The map gets a table if the file has more " +
    "than coordinates and categories.",
  ],
  options: {
    input: { ...standard.fileInput, required: false },
    output: standard.vectorOutput,
    format: {
      summary: "Form of the file",
      values: { point: "a point on each row", standard: "GRASS's format for all kinds of feature" },
      default: "point",
    },
    separator: delimited.separator,
    text: {
      summary:
        "Quotes around text: doublequote, singlequote, none or a character; doublequote if not given",
    },
    skip: delimited.skip,
    columns: {
      summary:
        "Name and SQL type of every column, as in: x double precision, y double precision, name text",
    },
    x: delimited.x,
    y: delimited.y,
    z: { ...optionalColumn, summary: "Column of z, which makes the map 3D; 0 for none" },
    cat: { ...optionalColumn, summary: "Column of categories; 0 numbers the points from 1" },
    decimal: delimited.decimal,
    encoding: {
      summary:
        "Code page of a file that is not Unicode, such as CP1250, CP850 or GBK; Windows-1252 if not given",
      isNew: true,
      advanced: true,
    },
  },
  flags: {
    z: "Make a 3D map",
    e: "Make an empty map, and read nothing",
    n: {
      summary: "The file in standard format has no header",
      noEffect: "Sward sees that by itself",
    },
    t: "Make no table",
    b: { summary: "Build no topology", noEffect: "Sward always builds it" },
    r: "Take only the points in the region",
    i: "Leave out broken rows, with a warning",
  },
  rules: [oneRequired("input", "-e")],
  examples: [{
    summary: "A point with a name",
    line: "echo '599490|4920855|well' | v.in.ascii input=- output=well",
  }],

  async run({ options, flags }, { store, log, work, files }) {
    const { input: name, separator, skip, decimal, columns } = options;
    const writer = new VectorWriter(store, options.output);
    if (flags.e || name === undefined) {
      writer.finish(new FeaturesBuilder(flags.z).finish());
      return { features: 0 };
    }
    const source = await files.open(name);
    const decoding = await decodingFor(describeInput(name), options.encoding, log, {
      isTextKept: !flags.t,
    });
    if (options.format === "standard") {
      if (columns || skip || flags.r || flags.i) {
        log.warn("columns=, skip=, -r and -i have no effect with format=standard.");
      }
      const reader = new StandardReader(source, {
        name,
        decoding,
        is3d: flags.z || options.z > 0,
        isLatLong: isLatLong(store.region),
      });
      const features = await reader.read(work, log);
      writer.finish(features, { head: reader.head });
      return { features: features.types.length };
    }

    if (flags.z && options.z === 0) throw new SwardError("-z needs z=, the column of the heights.");
    const { features, skipped } = await importPoints(
      source,
      {
        ...{ name, skip, decimal, decoding, separator: separator && separatorText(separator) },
        quote: options.text && quoteCharacter(options.text),
        x: options.x && options.x - 1,
        y: options.y && options.y - 1,
        z: options.z ? options.z - 1 : undefined,
        cat: options.cat ? options.cat - 1 : undefined,
        columns: columns === undefined ? undefined : parseColumns(columns),
        within: flags.r ? store.region : undefined,
        isLatLong: isLatLong(store.region),
        wantsTable: !flags.t,
        ignoresBroken: flags.i,
      },
      writer,
      { store, work, log },
    );
    writer.finish(features, {
      history: skip ? [`HEADER: (${skip} lines)`, ...skipped].join("\n") : "",
    });
    return { features: features.types.length };
  },
});
