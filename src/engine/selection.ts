import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import { parseRanges, rangeTest } from "../base/ranges.ts";
import type { Table } from "../store/table/table.ts";
import { ALL_LAYERS } from "../store/vector/vector_map.ts";

/** What `cats=` and `where=` choose; undefined if neither is given, and all categories pass. */
export function categoryFilter(
  map: { table(layer: number): Table },
  layer: number,
  { cats, where }: { readonly cats?: string; readonly where?: string },
  log: Log,
): ((category: number) => boolean) | undefined {
  if (cats === undefined && where === undefined) return undefined;
  if (layer === ALL_LAYERS) throw new SwardError("cats= and where= need one layer, not layer=-1.");
  if (where === undefined) {
    return rangeTest(parseRanges(cats!, "cats"));
  }
  if (cats !== undefined) log.warn("where= and cats= were both given. where= decides.");
  const chosen = map.table(layer).categoriesWhere(where);
  return (category) => chosen.has(category);
}
