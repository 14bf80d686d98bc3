// Fills the gaps of one raster from others.
import { colorLookup } from "../../color/color_lookup.ts";
import { type ColorRule, type ColorTable, orderedRule, spanOf } from "../../color/colors.ts";
import { defineBandKernel } from "../../engine/band_driver.ts";
import type { Band } from "../../grid/bands.ts";
import { CellBuffer, type Cells, convertCells, nullOf } from "../../grid/cells.ts";
import { type Grid, nsResolution } from "../../grid/region.ts";
import { labelLookup, type Labels, withoutRepeats } from "../../store/raster/labels.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { RasterView } from "../../store/raster/raster_reader.ts";

interface PatchSettings {
  /** Whether 0 is a gap, as null is. */
  readonly zeroIsGap: boolean;
  /** Whether to find the values that each map gave. */
  readonly notesValues: boolean;
}

/** Gives the values that each map gave. */
export const patchBands = defineBandKernel(
  import.meta.url,
  "patchBands",
  ({ zeroIsGap, notesValues }: PatchSettings, { grid, inputs, outputs: [{ type }] }) => {
    const converted = new CellBuffer(type);
    return (band) => {
      const values = inputs.map(() => new Set<number>());
      for (const [index, view] of (inputs as RasterView[]).entries()) {
        if (!reaches(view.stored.grid, grid, band)) continue;
        const own = band.read(index);
        const patch = view.type === type ? own : convertCells(own, converted.take(own.length));
        const used = notesValues ? values[index] : undefined;
        if (!fillGaps(band.output(0), patch, nullOf(type), zeroIsGap ? 0 : Number.NaN, used)) break;
      }
      return values.map((used) => Int32Array.from(used));
    };
  },
);

function reaches(map: Grid, grid: Grid, { firstRow, rowCount }: Band): boolean {
  const north = grid.north - firstRow * nsResolution(grid);
  return map.south <= north && map.north >= north - rowCount * nsResolution(grid);
}

/** Gives whether any gap is left. */
function fillGaps(
  cells: Cells,
  patch: Cells,
  nullMark: number,
  gapMark: number,
  used?: Set<number>,
): boolean {
  let hasGaps = false, last = NaN;
  for (let i = 0; i < cells.length; i++) {
    const old = cells[i];
    if (old === old && old !== nullMark && old !== gapMark) continue;
    const value = patch[i];
    const isNull = value !== value || value === nullMark;
    if (isNull || value === gapMark) hasGaps = true;
    if (isNull) continue;
    cells[i] = value;
    if (used && value !== last) used.add(last = value);
  }
  return hasGaps;
}

/**
 * The first map's labels and colours, and for each value that it did not give, those of the first
 * map that did. As in GRASS, 0 always keeps the first map's.
 */
export function mergedLegend(
  maps: readonly RasterMap[],
  values: readonly ReadonlySet<number>[],
): { labels: Labels; colors: ColorTable } {
  const [labels, colors] = [maps[0].labels(), maps[0].range() ? maps[0].colors() : { rules: [] }];
  const [entries, rules] = [[...labels.entries], [...uninverted(colors).rules]];
  const known = new Set([0, ...values[0]]);
  for (let index = 1; index < maps.length; index++) {
    const added = Int32Array.from(values[index].difference(known)).sort();
    if (added.length === 0) continue;
    const [labelOf, colorOf] = [
      labelLookup(maps[index].labels()),
      colorLookup(maps[index].colors()),
    ];
    for (const value of added) {
      known.add(value);
      entries.push({ low: value, high: value, text: labelOf(value) });
      rules.push({ low: value, high: value, lowColor: colorOf(value), highColor: colorOf(value) });
    }
  }
  const isSame = rules.length === colors.rules.length;
  return {
    labels: { ...labels, entries: withoutRepeats(entries) },
    colors: isSame ? colors : { ...uninverted(colors), rules },
  };
}

/** A reversed table turns about its middle, which rules for further values would move. */
function uninverted(table: ColorTable): ColorTable {
  if (!table.inverted || table.cyclicRules?.length) return table;
  const { min, max } = spanOf(table.rules);
  const rules = table.rules.map((rule): ColorRule =>
    orderedRule({ ...rule, low: min + max - rule.low, high: min + max - rule.high })
  );
  return { ...table, rules, inverted: false };
}
