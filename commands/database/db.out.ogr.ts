import { UnsupportedError } from "../../src/base/errors.ts";
import { FormulaGuard } from "../../src/formats/delimited/formula_guard.ts";
import { driverNamed, exportFile, SHAPEFILE } from "../../src/formats/ogr/export_file.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { namedTable } from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.out.ogr",
  summary: "Writes a vector's table, or any other, to a CSV, dbf, GML or SQLite file.",
  keywords: ["database", "export", "attribute table", "CSV"],
  notes: ["Each row is written once, whether it has many features or none."],
  options: {
    input: { summary: "Vector map, or else a table of the mapset", required: true },
    output: { summary: "File to write", required: true, writes: "file", isPrefix: true },
    layer: { ...standard.layer, layerOf: "input" },
    format: {
      summary: "Kind of file",
      values: ["CSV", "DBF", "GML", "MySQL", "PostgreSQL", "SQLite"],
      default: "CSV",
    },
    table: { summary: "Name of the table in the file; else that of the input" },
  },
  examples: [{ summary: "The kinds of road", line: "db.out.ogr input=roads output=kinds.csv" }],

  async run({ options }, context) {
    const { store, log } = context, { input, output, format } = options;
    if (format === "MySQL" || format === "PostgreSQL") {
      throw new UnsupportedError(`format=${format} is not built in.`);
    }
    const map = store.find("vector", input) || input.includes("@")
      ? openVector(store, input)
      : undefined;
    const table = map?.table(map.layerNumber(options.layer)) ??
      namedTable({ table: input }, context);
    using gdal = startGdalFor(context);
    const guard = format === "CSV" ? FormulaGuard.of(context) : undefined;
    const files = await exportFile(gdal, {
      ...{ table, output, guard, omitsKey: false, isEmpty: false, mode: "create" },
      driver: driverNamed(gdal, format === "DBF" ? SHAPEFILE : format),
      layerName: options.table ?? map?.item.name ?? table.name,
      ...{ datasetOptions: [], layerOptions: [] },
    }, context);
    guard?.report(log);
    return { rows: table.rowCount(), files };
  },
});
