// The colours, labels and units of a band.
import { parseNumber } from "../../base/numbers.ts";
import { type ColorRule, type ColorTable, orderedRule, rgb, WHITE } from "../../color/colors.ts";
import type { AttributeTableInfo, BandInfo } from "../../gdal/info.ts";
import type { Label } from "../../store/raster/labels.ts";
import type { RasterDetails } from "../../store/raster/raster_details.ts";
import type { FormulaGuard } from "../delimited/formula_guard.ts";
import type { RasterFile } from "./raster_file.ts";

/** What each number of GDAL's `GDALRATFieldUsage` says of a column, as GRASS heads it. */
const USAGES = [
  "General purpose field",
  "Histogram pixel count",
  "Class name",
  "Class range minimum",
  "Class range maximum",
  "Class value (min=max)",
  "Red class color (0-255)",
  "Green class color (0-255)",
  "Blue class color (0-255)",
  "Alpha (0=transparent,255=opaque)",
];
export const USAGE = { name: 2, min: 3, max: 4, value: 5, red: 6, green: 7, blue: 8 } as const;

export function bandDetails(file: RasterFile, number: number, title = ""): RasterDetails {
  const band = file.info.bands[number - 1];
  const table = attributeTable(file, number);
  const named = (band.categories ?? []).map((text, low) => ({ low, high: low, text }));
  const tabled = table ? labelsOfTable(table) : [];
  return {
    labels: { title, entries: (tabled.length ? tabled : named).filter(({ text }) => text) },
    colors: colorsOfMetadata(band) ?? colorsOfPalette(band) ?? (table && colorsOfTable(table)) ??
      (band.type === "Byte" ? GREYS : undefined),
    notes: { units: band.unit },
  };
}

export function attributeTable(file: RasterFile, band: number): AttributeTableInfo | undefined {
  const { info, dataset } = file;
  // gdalinfo's JSON has room for only one table, and gives an empty one as {}.
  using single = info.rat && info.bands.length > 1
    ? dataset.derive("gdal_translate", "", ["-of", "VRT", "-b", `${band}`])
    : undefined;
  const table = single ? single.rasterInfo().rat : info.rat;
  return table?.row?.length ? table : undefined;
}

/** With `|` between the fields. */
export function attributeTableText(
  { fieldDefn, row }: AttributeTableInfo,
  guard: FormulaGuard,
): string {
  const heading = fieldDefn.map(({ name, usage }) => `${name} (${USAGES[usage] ?? "Other"})`);
  const field = (it: string | number) => typeof it === "string" ? guard.field(it, "|") : it;
  return [heading, ...row.map(({ f }) => f)].map((fields) => `${fields.map(field).join("|")}\n`)
    .join("");
}

export const GREYS: ColorTable = { rules: [{ low: 0, high: 255, lowColor: 0, highColor: WHITE }] };

/** The rules that r.out.gdal leaves in a band's metadata. */
function colorsOfMetadata({ metadata }: BandInfo): ColorTable | undefined {
  const items = metadata?.[""] ?? {};
  const rules: ColorRule[] = [];
  for (let index = 0; `COLOR_TABLE_RULE_RGB_${index}` in items; index++) {
    const numbers = items[`COLOR_TABLE_RULE_RGB_${index}`].trim().split(/\s+/).map(parseNumber);
    if (numbers.length !== 8 || numbers.includes(undefined)) continue;
    const [low, high, ...channels] = numbers as number[];
    const [lowColor, highColor] = [colorOf(channels), colorOf(channels.slice(3))];
    rules.push(orderedRule({ low, high, lowColor, highColor }));
  }
  return rules.length ? { rules } : undefined;
}

function colorsOfPalette({ colorTable }: BandInfo): ColorTable | undefined {
  const rules = colorTable?.entries.flatMap((entry, value) =>
    entry[3] === 0 ? [] : [flatRule(value, value, entry)]
  );
  return rules?.length ? { rules } : undefined;
}

function colorsOfTable(table: AttributeTableInfo): ColorTable | undefined {
  const columns = [USAGE.red, USAGE.green, USAGE.blue].map((usage) => columnOf(table, usage));
  if (columns.includes(-1) || table.row.length === 0) return undefined;
  const isFraction = table.fieldDefn[columns[0]].type === 1 &&
    table.row.every(({ f }) => columns.every((column) => Number(f[column]) <= 1));
  const rules = table.row.map(({ f }, index) =>
    flatRule(
      ...spanOfRow(table, index),
      columns.map((at) => Number(f[at]) * (isFraction ? 255 : 1)),
    )
  );
  return { rules };
}

function labelsOfTable(table: AttributeTableInfo): Label[] {
  const column = columnOf(table, USAGE.name);
  if (column < 0) return [];
  return table.row.map(({ f }, index) => {
    const [low, high] = spanOfRow(table, index);
    return { low, high, text: `${f[column]}` };
  });
}

function spanOfRow(table: AttributeTableInfo, index: number): [low: number, high: number] {
  const at = (usage: number) => table.row[index].f[columnOf(table, usage)];
  const low = at(USAGE.value) ?? at(USAGE.min) ??
    (table.row0Min ?? 0) + index * (table.binSize ?? 1);
  return [Number(low), Number(at(USAGE.max) ?? low)];
}

function columnOf({ fieldDefn }: AttributeTableInfo, wanted: number): number {
  return fieldDefn.findIndex(({ usage }) => usage === wanted);
}

function flatRule(low: number, high: number, channels: readonly number[]): ColorRule {
  return { low, high, lowColor: colorOf(channels), highColor: colorOf(channels) };
}

function colorOf(channels: readonly number[]): number {
  const [red, green, blue] = channels.map((it) => Math.min(255, Math.max(0, Math.round(it))));
  return rgb(red, green, blue);
}
