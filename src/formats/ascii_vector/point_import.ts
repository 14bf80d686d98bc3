// A file with a point on each row. It is gone through twice: for the points and the types of the
// columns, and then, from a copy, for the rows of the table.
import { SwardError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import { Spool } from "../../engine/spool.ts";
import { FEATURE, type Features, FeaturesBuilder } from "../../geometry/features.ts";
import type { Work } from "../../parallel/work.ts";
import type { IoContext } from "../../store/io_context.ts";
import { RowBatcher } from "../../store/table/row_batcher.ts";
import type { VectorWriter } from "../../store/vector/vector_writer.ts";
import { describeInput } from "../text/text_input.ts";
import { ColumnFacts } from "./point_columns.ts";
import { PointRows, type PointSettings } from "./point_rows.ts";
import { planColumns, type PlannedColumn, sqlValue } from "./point_table.ts";

/** Makes the table, if the file has more than coordinates and categories, and gives the points. */
export async function importPoints(
  source: Source,
  settings: PointSettings,
  writer: VectorWriter,
  { store, work, log }: Pick<IoContext, "store" | "work" | "log">,
): Promise<{ features: Features; skipped: readonly string[] }> {
  const { name, columns, decimal, cat } = settings;
  using copy = new Spool(store);
  let isCopying = settings.wantsTable;
  const recorded = copy.recording(source);
  const file = new PointRows(
    { readSync: (into) => (isCopying ? recorded : source).readSync(into) },
    settings,
    log,
  );
  const { rows, numeric } = file;
  const builder = new FeaturesBuilder(settings.z !== undefined);
  const lineOfCategory = new Map<number, number>();
  let facts: ColumnFacts[] | undefined;
  let outside = 0;

  await file.each(work, (category, isInside) => {
    if (!facts) {
      isCopying &&= file.hasAttributes;
      facts = Array.from({ length: isCopying ? file.width : 0 }, () => new ColumnFacts());
    }
    // Rows outside the region count too, so that the columns do not depend on it.
    for (let at = 0; at < facts.length; at++) facts[at].add(file.attribute(at), rows.line);
    if (!isInside) return void outside++;
    if (isCopying && cat !== undefined) {
      const earlier = lineOfCategory.get(category);
      if (earlier) {
        throw new SwardError(
          rows.fault(
            `category ${category} is on line ${earlier} too, and a table has one row for each.`,
          ).message +
            "\nLeave out cat= to number the points, or add -t for no table.",
        );
      }
      lineOfCategory.set(category, rows.line);
    }

    builder.addVertex(file.x, file.y, file.z);
    builder.addCategory(1, category);
    builder.endFeature(FEATURE.point);
  });
  if (builder.count + outside === 0) {
    throw new SwardError(`There are no points in ${describeInput(name)}.`);
  }
  if (outside) log.info(`Left out ${counted(outside, "point")} outside the region.`);

  if (facts?.length) {
    const plan = planColumns(
      { name, rows, facts, numeric, cat, decimal, log },
      columns,
      cat === undefined ? ["cat"] : [],
    );
    await writeTable(new PointRows(copy.replay(), settings), plan, writer, work);
  } else if (columns && settings.wantsTable) {
    log.info("The file has only coordinates and categories, so the map has no table.");
  }
  return { features: builder.finish(), skipped: rows.skipped };
}

async function writeTable(
  file: PointRows,
  plan: PlannedColumn[],
  writer: VectorWriter,
  work: Work,
): Promise<void> {
  const key = plan.find(({ source }) => source === file.settings.cat)?.name;
  const clash = key === undefined
    ? plan.find(({ name }) => name.toLowerCase() === "cat")
    : undefined;
  if (clash) {
    throw new SwardError(
      `columns= names a column cat. Add cat=${clash.source + 1} to take the categories from it.`,
    );
  }
  const added = key === undefined ? [{ name: "cat", declared: "integer" }] : [];
  const batcher = new RowBatcher(writer.addTable([...added, ...plan], { key }));
  await file.each(work, (category, isInside) => {
    if (!isInside) return;
    if (key === undefined) batcher.push(category);
    for (const column of plan) {
      batcher.push(sqlValue(file.attribute(column.source, column.kind === "text"), column));
    }
  });
  batcher.flush();
}
