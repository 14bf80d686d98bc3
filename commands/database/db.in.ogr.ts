import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { basename } from "../../src/base/paths.ts";
import { importTable } from "../../src/formats/ogr/import_layers.ts";
import { mapNameFrom } from "../../src/formats/ogr/import_map.ts";
import { VectorFile } from "../../src/formats/ogr/vector_file.ts";
import { keyValues } from "../../src/gdal/key_values.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { createTable } from "../../src/store/table/edit_table.ts";
import { importOptions } from "../_shared/import_options.ts";
import { clearTable, databaseFrom } from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.in.ogr",
  summary: "Imports a table from a CSV, dbf, spreadsheet or other file that v.in.ogr reads.",
  keywords: ["database", "import", "attribute table", "CSV"],
  notes: [
    "As in GRASS, a column named cat becomes cat_. The columns of a CSV file are " +
    "text, unless a .csvt file gives their types, or gdal_doo=AUTODETECT_TYPE=YES.",
  ],
  options: {
    input: { ...standard.fileInput, summary: "File to read" },
    gdal_config: importOptions.gdal_config,
    gdal_doo: importOptions.gdal_doo,
    db_table: { summary: "The table to take, if the file has several" },
    output: { summary: "Table to make; else named as db_table=, or as the file" },
    key: { summary: "Name of a new column that numbers the rows" },
    encoding: importOptions.encoding,
  },
  examples: [{
    summary: "A table from a CSV file",
    line: "db.out.ogr input=roads output=kinds.csv\ndb.in.ogr input=kinds.csv output=kinds",
  }],

  async run({ options }, context) {
    const { input, db_table: wanted, key } = options;
    using file = new VectorFile(context, input, {
      encoding: options.encoding,
      isTextKept: true,
      settings: keyValues(options.gdal_config),
      openOptions: keyValues(options.gdal_doo),
    });
    const layers = await file.layerNames(wanted === undefined ? undefined : [wanted]);
    if (layers.length > 1) {
      throw new SwardError(
        `"${input}" has ${layers.length} tables. Choose with db_table=: ${layers.join(", ")}`,
      );
    }
    const table = options.output ?? mapNameFrom(wanted ?? basename(input));
    const address = clearTable({ ...databaseFrom({}, context), table }, context);
    const source = await file.read(layers[0], {});
    const rows = await importTable(
      source,
      key,
      (columns) => createTable(context.store, address, columns),
      context,
    );
    context.log.info(`The table "${table}" has ${counted(rows, "row")}.`);
    return { table, rows };
  },
});
