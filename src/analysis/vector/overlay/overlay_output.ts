// The categories and the table of an overlay.
import { NumberList } from "../../../base/lists.ts";
import { rowFetcher } from "../../../engine/attribute_lookup.ts";
import { type Features, FeaturesBuilder } from "../../../geometry/features.ts";
import type { Areas } from "../../../geometry/topology.ts";
import type { Work } from "../../../parallel/work.ts";
import type { Store } from "../../../store/store.ts";
import type { NewColumn } from "../../../store/table/edit_table.ts";
import { RowBatcher } from "../../../store/table/row_batcher.ts";
import type { SqlValue } from "../../../store/table/table.ts";
import type { VectorMap } from "../../../store/vector/vector_map.ts";
import type { VectorWriter } from "../../../store/vector/vector_writer.ts";
import { categoriesIn } from "../feature_choice.ts";
import { typedColumn } from "../../../store/table/table_copy.ts";
import { LayerTables } from "../layer_tables.ts";

export type Operator = "and" | "or" | "not" | "xor";

export interface OverlayShapes {
  readonly map: { features(): Features; areas(): Areas; unload?(): void };
  readonly layer: number;
}

export interface OverlayInput extends OverlayShapes {
  readonly map: OverlayShapes["map"] & Pick<VectorMap, "findLink" | "table">;
}

const ROWS_PER_BATCH = 4096;

export function isKept(operator: Operator, inA: boolean, inB: boolean): boolean {
  return { and: inA && inB, or: inA || inB, not: inA && !inB, xor: inA !== inB }[operator];
}

/** The categories of a feature, by its id, in the input's layer. Id 0 has none. */
export function categoriesOf({ map, layer }: OverlayShapes, id: number): number[] {
  return id === 0 ? [] : categoriesIn(map.features(), id - 1, layer);
}

export class OverlayOutput {
  readonly features: FeaturesBuilder = new FeaturesBuilder();
  /** For each new category, that of A and that of B; NaN where there is none. */
  readonly #sources = [0, 1].map(() => new NumberList<Float64Array>(Float64Array, 64, true));

  /** `layers` get the new categories, those of A and those of B; 0 leaves them out. */
  constructor(private readonly layers: readonly number[]) {}

  get categoryCount(): number {
    return this.#sources[0].length;
  }

  /** Gives the next feature a new category for each pair of one from A and one from B. */
  label(ofA: readonly number[], ofB: readonly number[]): void {
    const [own, layerA, layerB] = this.layers;
    const given = new Set<string>();
    const give = (layer: number, category: number): void => {
      if (layer === 0 || given.has(`${layer} ${category}`)) return;
      given.add(`${layer} ${category}`);
      this.features.addCategory(layer, category);
    };
    for (const a of ofA.length ? ofA : [NaN]) {
      for (const b of ofB.length ? ofB : [NaN]) {
        this.#sources[0].push(a);
        this.#sources[1].push(b);
        give(own, this.categoryCount);
      }
    }
    for (const category of ofA) give(layerA, category);
    for (const category of ofB) give(layerB, category);
  }

  /** One table for the new categories or, if there are none, the rows that are used of each input's. */
  async writeTables(
    store: Store,
    writer: VectorWriter,
    inputs: readonly OverlayInput[],
    work: Work,
  ): Promise<void> {
    const [own, ...kept] = this.layers;
    const tables = new LayerTables(store, writer, this.layers.filter(Boolean).length);
    if (own === 0) {
      return await work.each([0, 1], (side) => {
        const { map, layer } = inputs[side];
        const isFree = kept[side] > 0 && kept.indexOf(kept[side]) === side;
        if (!isFree || !map.findLink(layer)) return;
        const used = new Set(this.#sources[side].view().filter((it) => it === it));
        tables.copy(map.table(layer), { layer: kept[side] }, used);
      });
    }
    const sides = inputs.map((input, side) => attributesOf(input, "ab"[side]));
    const table = tables.add(
      [{ name: "cat", declared: "integer" }, ...sides.flatMap(({ columns }) => columns)],
      { layer: own, key: "cat" },
    );
    const rows = new RowBatcher(table);
    for (let first = 0; first < this.categoryCount; first += ROWS_PER_BATCH) {
      const [ofA, ofB] = sides.map(({ rowsOf }, side) =>
        rowsOf(this.#sources[side].view().subarray(first, first + ROWS_PER_BATCH))
      );
      ofA.forEach((row, i) => [first + i + 1, ...row, ...ofB[i]].forEach((it) => rows.push(it)));
      await work.checkpoint();
    }
    rows.flush();
  }
}

function orNull(category: number): number | null {
  return category === category ? category : null;
}

function attributesOf(
  { map, layer }: OverlayInput,
  prefix: string,
): { columns: NewColumn[]; rowsOf(categories: Float64Array): SqlValue[][] } {
  if (!map.findLink(layer)) {
    const columns = [{ name: `${prefix}_cat`, declared: "integer" }];
    return { columns, rowsOf: (categories) => Array.from(categories, (it) => [orNull(it)]) };
  }
  const table = map.table(layer), { key } = table;
  const [columns, fetch] = [table.columns(), rowFetcher(table)];
  const emptyRow = (category: number) =>
    columns.map(({ name }) => name === key ? orNull(category) : null);
  return {
    columns: columns.map((column) => typedColumn({ ...column, name: `${prefix}_${column.name}` })),
    rowsOf(categories) {
      const rows = fetch(categories);
      return Array.from(categories, (it) => rows.get(it) ?? emptyRow(it));
    },
  };
}
