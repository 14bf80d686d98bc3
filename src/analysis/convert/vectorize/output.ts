// The features that are made of a raster, with their categories and their table.
import { formatFixed } from "../../../base/numbers.ts";
import { FeaturesBuilder, type FeatureType } from "../../../geometry/features.ts";
import { ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import { labelLookup } from "../../../store/raster/labels.ts";
import type { RasterMap } from "../../../store/raster/raster_map.ts";
import { RowBatcher } from "../../../store/table/row_batcher.ts";
import type { VectorWriter } from "../../../store/vector/vector_writer.ts";

const ROWS_BETWEEN_CHECKPOINTS = 4096;

export class TracedFeatures {
  readonly features: FeaturesBuilder;
  /** The cell value of each feature that has a category. */
  readonly values: number[] = [];
  readonly #width: number;
  readonly #height: number;

  /** With `valuesAreCategories` false, features are numbered from 1. */
  constructor(private readonly grid: Grid, readonly valuesAreCategories: boolean, is3d: boolean) {
    this.features = new FeaturesBuilder(is3d);
    this.#width = ewResolution(grid);
    this.#height = nsResolution(grid);
  }

  /** The place is in cells from the north-west corner. */
  addVertex(col: number, row: number, z = 0): void {
    const { west, north } = this.grid;
    this.features.addVertex(west + col * this.#width, north - row * this.#height, z);
  }

  endFeature(type: FeatureType, value?: number): void {
    if (value !== undefined) {
      const number = this.values.push(value);
      this.features.addCategory(1, this.valuesAreCategories ? value : number);
    }
    this.features.endFeature(type);
  }

  /** A row for each category: the value unless that is the category, and an integer's label. */
  async writeTable(
    writer: VectorWriter,
    map: RasterMap,
    column: string,
    work: Work,
  ): Promise<void> {
    const { valuesAreCategories } = this;
    const labels = map.type === "CELL" ? map.labels() : undefined;
    const longest = labels?.entries.reduce((max, { text }) => Math.max(max, text.length), 0) ?? 0;
    const valueColumn = { name: column, declared: labels ? "integer" : "double precision" };
    const rows = new RowBatcher(writer.addTable([
      { name: "cat", declared: "integer" },
      ...valuesAreCategories ? [] : [valueColumn],
      ...labels ? [{ name: "label", declared: `varchar(${longest + 10})` }] : [],
    ]));
    const labelOf = labels && labelLookup(labels);
    const values = valuesAreCategories ? Int32Array.from(new Set(this.values)).sort() : this.values;
    for (let i = 0; i < values.length; i++) {
      if (!valuesAreCategories) rows.push(i + 1);
      rows.push(labelOf ? values[i] : sixDecimals(values[i]));
      if (labelOf) rows.push(labelOf(values[i]));
      if (i % ROWS_BETWEEN_CHECKPOINTS === 0) await work.checkpoint(i, values.length);
    }
    rows.flush();
  }
}

/** GRASS keeps six decimals. So does this, unless that changes the value by over 1%. */
export function sixDecimals(value: number): number {
  if (!Number.isFinite(value)) return value;
  const rounded = Number(formatFixed(value, 6));
  return Math.abs(rounded - value) > Math.abs(value) / 100 ? value : rounded;
}
