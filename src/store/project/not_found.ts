import { SwardError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import type { Mapset } from "./mapset.ts";
import { describe, type Item, type ItemKind, KIND_LABELS, splitName } from "./names.ts";

/** The part of a store that knows what a project holds. */
interface Catalog {
  readonly mapset: Mapset;
  readonly searchPath: readonly string[];
  has(item: Item): boolean;
  find(kind: ItemKind, typed: string): Item | undefined;
  list(kind: ItemKind, mapset: string): string[];
}

/** Says that there is no such item, and what may have been meant. */
export function notFound(catalog: Catalog, kind: ItemKind, typed: string): SwardError {
  const { name, mapset } = splitName(typed);
  const all = catalog.mapset.siblingNames();
  if (mapset !== undefined && !all.includes(mapset)) {
    return new SwardError(`There is no mapset "${mapset}".${suggest(mapset, all, "Mapsets")}`);
  }
  const missing = `There is no ${describe({ kind, name: typed })}.`;
  const elsewhere = all.find((mapset) => catalog.has({ kind, name, mapset }));
  if (elsewhere) return new SwardError(`${missing} Did you mean "${name}@${elsewhere}"?`);
  const other = (["raster", "raster_3d", "vector"] as const).find((it) => catalog.find(it, typed));
  if (other) return new SwardError(`${missing} That is the name of a ${KIND_LABELS[other]}.`);
  const names = (mapset ? [mapset] : catalog.searchPath).flatMap((it) => catalog.list(kind, it));
  return new SwardError(missing + suggest(name, names, "There are"));
}
