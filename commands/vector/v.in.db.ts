import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { FEATURE, FeaturesBuilder } from "../../src/geometry/features.ts";
import { MAX_CELL } from "../../src/grid/cells.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { foldName } from "../../src/store/project/names.ts";
import { addColumn, indexKey } from "../../src/store/table/columns.ts";
import { locateTable } from "../../src/store/table/open_table.ts";
import { quoteName } from "../../src/store/table/sql.ts";
import type { Table } from "../../src/store/table/table.ts";
import { copyTable } from "../../src/store/table/table_copy.ts";
import { defaultLink, VectorWriter } from "../../src/store/vector/vector_writer.ts";
import { connectionFrom, databaseOptions, namedTable } from "../_shared/table_options.ts";

const ROWS_BETWEEN_CHECKPOINTS = 4096;

export default defineCommand({
  name: "v.in.db",
  summary: "Makes a point for each row of a table that has coordinates.",
  keywords: ["vector", "import", "database", "points"],
  notes: ["A row with a NULL coordinate gets no point, and a warning counts those."],
  options: {
    table: { summary: "Table to read", required: true },
    ...databaseOptions,
    x: { summary: "Column of eastings", required: true },
    y: { summary: "Column of northings", required: true },
    z: { summary: "Column of heights" },
    key: {
      summary: "Integer column of categories; else the rows are numbered in a new column, cat",
    },
    where: standard.where,
    output: standard.vectorOutput,
  },
  flags: { t: "Link the map to the table itself, and not to a copy" },
  rules: [requires("-t", "key")],
  examples: [{
    summary: "Points from a table of coordinates",
    line: 'db.copy select="SELECT 598000 AS x, 4920000 AS y" to_table=places\n' +
      "v.in.db table=places x=x y=y output=sites",
  }],

  async run({ options, flags }, context) {
    const { store, log, work } = context, source = namedTable(options, context);
    const axes = [options.x, options.y, options.z].filter((it) => it !== undefined)
      .map((name) => numericColumn(source, name, "coordinates"));
    if (options.key === undefined && source.findColumn("cat")) {
      throw new SwardError(
        `Table "${source.name}" has a column "cat". Add key=cat, or name another key.`,
      );
    }
    const key = options.key === undefined
      ? "cat"
      : numericColumn(source, options.key, "categories");
    const writer = new VectorWriter(store, options.output),
      own = defaultLink(writer.item.name, 1, key);
    let table = source;
    if (flags.t) {
      writer.addLink({
        ...own,
        name: source.name,
        table: source.name,
        ...connectionFrom(options, context),
      });
    } else {
      const address = locateTable(store, own, writer.item);
      if (foldName(address.table) === foldName(source.name) && options.database === undefined) {
        throw new SwardError(
          `The map's table would be "${source.name}" too. Add -t, or give the map another name.`,
        );
      }
      const copy = table = copyTable(store, source, address, options.where);
      if (options.key === undefined) {
        addColumn(copy, { name: key, declared: "integer" });
        copy.run(`UPDATE ${copy.sqlName} SET ${key} = _rowid_`);
        indexKey(copy, key);
      }
      writer.addLink(own);
    }

    const points = new FeaturesBuilder(axes.length === 3);
    let rows = 0;
    for (
      const [category, ...place] of table.select(
        [key, ...axes].map(quoteName),
        flags.t ? options.where : undefined,
      )
    ) {
      if (++rows % ROWS_BETWEEN_CHECKPOINTS === 0) await work.checkpoint();
      if (!Number.isInteger(category) || Number(category) < 0 || Number(category) > MAX_CELL) {
        throw new SwardError(`key=${key} holds ${category ?? "NULL"}, which cannot be a category.`);
      }
      if (place.includes(null)) continue;
      const bad = place.findIndex((it) => !Number.isFinite(it));
      if (bad >= 0) {
        throw new SwardError(
          `"${axes[bad]}" holds "${place[bad]}" for category ${category}, which is no coordinate.`,
        );
      }
      points.addVertex(...place as [number, number, number?]);
      points.addCategory(1, Number(category));
      points.endFeature(FEATURE.point);
    }
    writer.finish(points.finish());
    if (rows === 0) log.warn(`No row was chosen, so "${writer.item.name}" is empty.`);
    if (points.count < rows) {
      log.warn(
        `${
          counted(rows - points.count, "row has", "rows have")
        } a NULL coordinate, and so no point.`,
      );
    }
    return { points: points.count };
  },
});

function numericColumn(table: Table, typed: string, use: string): string {
  const { name, type, declared } = table.column(typed);
  if (type === "integer" || (type === "real" && use === "coordinates")) return name;
  throw new SwardError(`Column "${name}" is ${declared || "of no type"}, and cannot give ${use}.`);
}
