// The lines of r.stats that give totals.
import type { ClassTotals } from "../../analysis/raster/statistics/class_totals.ts";
import type { CellClass } from "../../analysis/raster/statistics/classes.ts";
import { formatFixed, formatTrimmed } from "../../base/numbers.ts";
import type { FormulaGuard } from "../../formats/delimited/formula_guard.ts";

export interface ClassLayout {
  readonly names: readonly string[];
  readonly separator: string;
  readonly nullText: string;
  readonly isCsv: boolean;
  readonly labels: boolean;
  /** What stands for a class of reals. */
  readonly reals: "range" | "middle" | "number";
}

export type TotalColumn = "area" | "count" | "percent";

export function classHeads({ names, labels }: ClassLayout): string[] {
  return names.flatMap((name) => labels ? [`${name}_cat`, `${name}_label`] : [`${name}_cat`]);
}

/** With a guard, as CSV. */
export function joinFields(
  fields: readonly string[],
  separator: string,
  guard?: FormulaGuard,
): string {
  return (guard ? fields.map((field) => guard.field(field, separator)) : fields).join(separator);
}

export function* totalLines(
  totals: ClassTotals,
  layout: ClassLayout,
  columns: readonly TotalColumn[],
  guard?: FormulaGuard,
): Generator<string> {
  if (layout.isCsv) yield joinFields([...classHeads(layout), ...columns], layout.separator, guard);
  for (const { categories, area, count } of totals) {
    const fields: string[] = [];
    categories.forEach((cellClass, i) => {
      fields.push(classText(cellClass, layout));
      const isBareNumber = totals.hasRanges[i] && layout.reals === "number" && !layout.isCsv;
      if (layout.labels && !isBareNumber) fields.push(cellClass.label);
    });
    for (const column of columns) {
      if (column === "area") fields.push(formatFixed(area!, 6));
      else if (column === "count") fields.push(`${count}`);
      else {
        const percent = formatFixed(100 * count / totals.printedBase, 2);
        fields.push(layout.isCsv ? percent : `${percent}%`);
      }
    }
    yield joinFields(fields, layout.separator, guard);
  }
}

export function classText(
  { category, range }: CellClass,
  { nullText, reals }: Pick<ClassLayout, "nullText" | "reals">,
): string {
  if (category === null) return nullText;
  if (!range || reals === "number") return `${category}`;
  if (reals === "middle") return formatTrimmed((range.from + range.to) / 2, 6);
  return `${formatTrimmed(range.from, 6)}-${formatTrimmed(range.to, 6)}`;
}
