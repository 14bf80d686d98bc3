// A vector map as legacy ASCII polygonal data, in GRASS's order and spacing.
import type { Log } from "../../base/log.ts";
import { counted, formatGeneral, formatTrimmed } from "../../base/numbers.ts";
import type { Sink } from "../../base/streams.ts";
import { columnByCategory } from "../../engine/attribute_lookup.ts";
import type { Work } from "../../parallel/work.ts";
import type { Table } from "../../store/table/table.ts";
import { legacyHead } from "./legacy_file.ts";
import type { PolyData } from "./poly_data.ts";
import { escapeName } from "./scene.ts";

export interface PolyDataSettings {
  readonly name: string;
  readonly decimals: number;
  /** How far a point may move if it is read as a float. */
  readonly tolerance: number;
  /** The table whose numeric columns are written. */
  readonly table?: Table;
}

const BATCH = 4096;
/** GRASS follows the points and the centroids, but no other kind, with an empty line. */
const SPACED_KEYWORD = "VERTICES";

export async function writePolyData(
  { points, starts, categories, groups }: PolyData,
  { name, decimals, tolerance, table }: PolyDataSettings,
  sink: Sink,
  { work, log }: { work: Work; log: Log },
): Promise<void> {
  const writeEach = async (from: number, to: number, text: (i: number) => string) => {
    for (let i = from; i < to;) {
      let batch = "";
      for (const end = Math.min(to, i + BATCH); i < end; i++) batch += text(i);
      sink.write(batch);
      await work.checkpoint();
    }
  };
  const isDouble = points.some((value) => Math.abs(Math.fround(value) - value) > tolerance);
  sink.write(`${legacyHead(`Sward vector map: ${name}`, false)}DATASET POLYDATA\n`);
  sink.write(`POINTS ${points.length / 3} ${isDouble ? "double" : "float"}\n`);
  await writeEach(
    0,
    points.length,
    (i) => formatTrimmed(points[i], decimals) + (i % 3 < 2 ? " " : " \n"),
  );

  for (const { keyword, borders } of groups) {
    const [first, end] = [borders[0], borders.at(-1)!];
    if (first === end) continue;
    sink.write(`${keyword} ${end - first} ${end - first + starts[end] - starts[first]}\n`);
    for (let kind = 1; kind < borders.length; kind++) {
      await writeEach(borders[kind - 1], borders[kind], (figure) => {
        let line = `${starts[figure + 1] - starts[figure]}`;
        for (let id = starts[figure]; id < starts[figure + 1]; id++) line += ` ${id}`;
        return `${line}\n`;
      });
      if (keyword === SPACED_KEYWORD && borders[kind] > borders[kind - 1]) sink.write("\n");
    }
  }

  const writeScalars = (title: string, type: string, text: (category: number) => string) => {
    sink.write(`SCALARS ${escapeName(title)} ${type} 1\nLOOKUP_TABLE default\n`);
    return writeEach(0, categories.length, (i) => ` ${text(categories[i])}`);
  };
  sink.write(`CELL_DATA ${categories.length}\n`);
  await writeScalars(`cat_${name}`, "int", String);
  sink.write("\n");
  if (!table) return;
  for (const column of table.columns()) {
    const isKey = column.name.toLowerCase() === table.key.toLowerCase();
    if (isKey || (column.type !== "integer" && column.type !== "real")) continue;
    const values = numbersOf(table, column.name);
    const isInt = column.type === "integer" && values.values().every((n) => (n | 0) === n);
    let lacking = 0;
    await writeScalars(column.name, isInt ? "int" : "double", (category) => {
      const value = values.get(category);
      if (value === undefined && category >= 0) lacking++;
      return formatGeneral(value ?? 0, column.type === "integer" ? 17 : 15);
    });
    sink.write("\n");
    if (lacking > 0) {
      log.warn(`Wrote 0 for ${counted(lacking, "feature")} with no number in "${column.name}".`);
    }
  }
}

function numbersOf(table: Table, column: string): Map<number, number> {
  return columnByCategory(
    table,
    column,
    (value) => typeof value === "bigint" || Number.isFinite(value) ? Number(value) : undefined,
  );
}
