// What a form needs to know of a vector: its layers, kinds of feature, columns and categories.
import { FEATURE_NAMES, featureName } from "../geometry/features.ts";
import type { Store } from "../store/store.ts";
import { quoteName } from "../store/table/sql.ts";
import type { Column } from "../store/table/table.ts";
import { openVector } from "../store/vector/vector_map.ts";
import type { GeometryType } from "./form.ts";

export type StoreReader = <T>(read: (store: Store) => T) => T;

export interface VectorContents {
  /** What has a category in each layer, from the lowest layer. */
  readonly layers: ReadonlyMap<number, ReadonlySet<GeometryType>>;
  /** What there is, with a category or not. */
  readonly types: ReadonlySet<GeometryType>;
}

export interface CategoryRow {
  readonly category: number;
  readonly attributes: string;
}

/** Remembers what it reads, as a form asks again at each key. */
export class VectorFacts {
  readonly #known = new Map<string, unknown>();

  constructor(private readonly look: StoreReader) {}

  contents(name: string): VectorContents {
    return this.#once(["contents", name], (store) => {
      const { types, categoryStarts, layers } = openVector(store, name).features();
      const bitsOfLayer = new Map<number, number>();
      let allBits = 0;
      for (let i = 0; i < types.length; i++) {
        allBits |= 1 << types[i];
        for (let at = categoryStarts[i]; at < categoryStarts[i + 1]; at++) {
          bitsOfLayer.set(layers[at], (bitsOfLayer.get(layers[at]) ?? 0) | 1 << types[i]);
        }
      }
      const sorted = [...bitsOfLayer].filter(([layer]) => layer > 0).sort(([a], [b]) => a - b);
      return {
        layers: new Map(sorted.map(([layer, bits]) => [layer, typesIn(bits)])),
        types: typesIn(allBits),
      };
    });
  }

  layerNumber(name: string, layer: string): number {
    return this.#once(["layer", name, layer], (it) => openVector(it, name).layerNumber(layer));
  }

  /** None, if the layer has no table. */
  columns(name: string, layer: number): Column[] {
    return this.#once(["columns", name, layer], (store) => {
      const map = openVector(store, name);
      return map.findLink(layer) ? map.table(layer).columns() : [];
    });
  }

  /** The first rows of the table, or the bare categories if there is none. */
  rows(name: string, layer: number, max: number): CategoryRow[] {
    return this.#once(["rows", name, layer, max], (store) => {
      const map = openVector(store, name);
      if (!map.findLink(layer)) {
        const { layers, categories } = map.features();
        const own = new Set(categories.filter((_, at) => layers[at] === layer).sort());
        return [...own].slice(0, max).map((category) => ({ category, attributes: "" }));
      }
      const table = map.table(layer);
      const { key } = table;
      const others = table.columns().map((it) => it.name).filter((it) => it !== key);
      const rows = table.select([key, ...others].map(quoteName)).filter(([it]) => it !== null);
      return rows.take(max).map(([category, ...values]) => ({
        category: Number(category),
        attributes: values.map((it) => it instanceof Uint8Array ? "" : it ?? "").join(" | "),
      })).toArray();
    });
  }

  #once<T>(question: readonly unknown[], read: (store: Store) => T): T {
    const key = JSON.stringify(question);
    if (!this.#known.has(key)) this.#known.set(key, this.look(read));
    return this.#known.get(key) as T;
  }
}

/** An area has its category on its centroid. */
function typesIn(bits: number): Set<GeometryType> {
  const names = FEATURE_NAMES.map((_, i) => i + 1).filter((type) => bits & 1 << type)
    .map(featureName);
  return new Set(names.includes("centroid") ? ["area", ...names] : names);
}
