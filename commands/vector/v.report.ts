import { NO_CATEGORY } from "../../src/analysis/vector/measures.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, formatGeneral } from "../../src/base/numbers.ts";
import { FormulaGuard } from "../../src/formats/delimited/formula_guard.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import type { Records } from "../../src/reports/table/row_report.ts";
import { selectFrom } from "../../src/store/table/query.ts";
import type { Column, SqlValue } from "../../src/store/table/table.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { deliverRows, rowSink } from "../_shared/table_options.ts";

interface Measured {
  readonly fields: readonly string[];
  readonly rows: readonly { readonly category: number; readonly values: readonly number[] }[];
}

export default defineCommand({
  name: "v.report",
  summary: "Prints each category's row with the area, length or place of its features.",
  keywords: ["vector", "geometry", "statistics", "attribute table"],
  options: {
    map: standard.vectorInput,
    layer: { ...standard.layer, layerOf: "map" },
    option: {
      summary: "What to add to each row",
      required: true,
      values: ["area", "length", "coor"],
    },
    units: {
      summary: "Unit of areas and lengths; else metres",
      values: ["miles", "feet", "meters", "kilometers", "acres", "hectares", "percent"],
    },
    sort: { summary: "Sort by that figure, and not by category", values: ["asc", "desc"] },
    separator: { summary: "Between fields; pipe, or comma for CSV, if not given" },
    format: { ...standard.format, values: ["plain", "csv", "json"], default: "plain" },
  },
  flags: {
    c: "Leave out the names of the columns",
    d: "Also report the categories that have no row",
  },
  examples: [{
    summary: "The largest fields first",
    line: "v.report map=fields option=area units=hectares sort=desc",
  }],

  async run({ options, flags }, context): Promise<Records> {
    const { option, units, sort, format } = options, isPercent = units === "percent";
    if (option === "coor" && units !== undefined) {
      throw new SwardError("option=coor takes no units=.");
    }
    const map = openVector(context.store, options.map), layer = map.layerNumber(options.layer);
    const request = {
      map: options.map,
      layer: `${layer}`,
      option,
      flags: "p",
      ...units && !isPercent && { units },
    };
    const { fields, rows: all } = await context.run("v.to.db", request) as Measured;

    const table = map.findLink(layer) && map.table(layer), query = table && selectFrom(table, {});
    const columns: readonly Column[] = query?.columns ??
      [{ name: "cat", type: "integer", declared: "integer" }];
    const keyAt = table ? columns.findIndex(({ name }) => name === table.key) : 0;
    const rowsOf = Map.groupBy(
      query?.rows() ?? [],
      (row) => row[keyAt] === null ? NaN : Number(row[keyAt]),
    );
    const labelled = all.filter(({ category }) => category !== NO_CATEGORY);
    const measured = labelled.filter(({ category }) => flags.d || !table || rowsOf.has(category));
    if (measured.length < labelled.length) {
      const which = counted(labelled.length - measured.length, "category has", "categories have");
      context.log.warn(`${which} no row in the table. -d reports them too.`);
    }
    if (sort) {
      const sign = sort === "asc" ? 1 : -1;
      measured.sort((a, b) =>
        sign * a.values.reduce((order, it, i) => order || it - b.values[i], 0)
      );
    }

    // Shares are of the figures as they would be printed, as in GRASS.
    const printed = (size: number): number => Number(formatGeneral(size, 15));
    const total = isPercent ? measured.reduce((sum, { values }) => sum + printed(values[0]), 0) : 0;
    const shareOf = (size: number): SqlValue => {
      const share = total && 100 * printed(size) / total;
      return format === "plain" ? Number.isInteger(share) ? share.toFixed(1) : `${share}` : share;
    };
    function* rows(): Generator<SqlValue[]> {
      for (const { category, values } of measured) {
        const own = rowsOf.get(category) ??
          [columns.map((_, i) => i === keyAt ? BigInt(category) : null)];
        for (const row of own) yield [...row, ...isPercent ? values.map(shareOf) : values];
      }
    }
    const added = fields.map((
      name,
    ) => ({ name, type: "real", declared: "double precision" } as const));
    const guard = format === "csv" ? FormulaGuard.of(context) : new FormulaGuard();
    const separator = separatorText(options.separator ?? (format === "csv" ? "comma" : "pipe"));
    const layout = { format, separator, guard, nullText: "", withNames: !flags.c };
    const result = await deliverRows(
      { columns: [...columns, ...added], rows },
      layout,
      rowSink(undefined, format, context),
      context,
    );
    guard.report(context.log);
    return result;
  },
});
