// The values by which categories are coloured, and a table with a rule for each category.
import { SwardError } from "../../base/errors.ts";
import { type Color, type ColorTable, parseColor } from "../../color/colors.ts";
import { columnByCategory } from "../../engine/attribute_lookup.ts";
import { CategoryRecords } from "../../engine/category_records.ts";
import { FEATURE, isPointLike } from "../../geometry/features.ts";
import type { Table } from "../../store/table/table.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import { categoriesIn } from "./feature_choice.ts";

/** Each category itself, or the height of its last point or centroid. */
export function featureValues(map: VectorMap, layer: number, use: "cat" | "z"): CategoryRecords {
  const records = new CategoryRecords([0]);
  for (const features of map.batches()) {
    const { types, starts, z } = features;
    if (use === "z" && !z) {
      throw new SwardError(`use=z needs a 3D map, and "${map.item.name}" is 2D.`);
    }
    for (let i = 0; i < types.length; i++) {
      const hasHeight = isPointLike(types[i]) || types[i] === FEATURE.kernel;
      for (const category of categoriesIn(features, i, layer)) {
        const isNew = records.find(category) < 0, at = records.placeOf(category);
        if (use === "cat") records.values[at] = category;
        else if (hasHeight || isNew) records.values[at] = hasHeight ? z![starts[i]] : Number.NaN;
      }
    }
  }
  return records;
}

/** The colour that each category has in a column of text, or NaN. */
export function columnColors(table: Table, column: string): CategoryRecords {
  const records = new CategoryRecords([0]);
  for (const [category, text] of columnByCategory(table, column)) {
    const at = records.placeOf(category);
    records.values[at] = parseColor(`${text}`) ?? Number.NaN;
  }
  return records;
}

/** The rules rise by value, as GRASS writes them. */
export function tableByCategory(
  { categories, values }: CategoryRecords,
  colorOf: (value: number) => Color,
  isColored: (value: number) => boolean,
): ColorTable {
  const order = Int32Array.from(categories.keys()).filter((at) => isColored(values[at]))
    .sort((a, b) => values[a] - values[b] || categories[a] - categories[b]);
  const rules = Array.from(order, (at) => {
    const color = colorOf(values[at]);
    return { low: categories[at], high: categories[at], lowColor: color, highColor: color };
  });
  return { rules };
}
