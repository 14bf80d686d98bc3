// How r.stats sorts the cells of a map into classes, each with an integer for its number.
import { SwardError } from "../../../base/errors.ts";
import type { Log } from "../../../base/log.ts";
import type { BandCells } from "../../../engine/band_cells.ts";
import { CellBuffer, type Cells, NULL_CELL } from "../../../grid/cells.ts";
import type { Grid } from "../../../grid/region.ts";
import { labelLookup, type Labels } from "../../../store/raster/labels.ts";
import type { RasterMap } from "../../../store/raster/raster_map.ts";
import type { RasterView } from "../../../store/raster/raster_reader.ts";

/** It is plain data, for a kernel's setup. */
export interface Classification {
  readonly view: RasterView;
  readonly labels: Labels;
  /** A class is a value, one of some equal steps over the range, or one of the labelled intervals. */
  readonly kind: "values" | "steps" | "intervals";
  readonly min: number;
  readonly max: number;
  readonly steps: number;
  /** The first and last number that a class is expected to have. */
  readonly numbers: readonly [number, number];
}

export interface CellClass {
  /** The value, or the number of the step or interval. */
  readonly category: number | null;
  readonly label: string;
  readonly range?: { readonly from: number; readonly to: number };
}

export interface ClassSettings {
  readonly steps: number;
  /** Read reals through their map's own rule, which is normally to round. */
  readonly asIntegers: boolean;
  readonly byLabels: boolean;
}

export const NULL_LABEL = "no data";

export function classificationOf(
  map: RasterMap,
  grid: Grid,
  { steps, asIntegers, byLabels }: ClassSettings,
  log: Log,
): Classification {
  const [view, labels] = [map.view(grid), map.labels()];
  const { min = 0, max = 0 } = map.range() ?? {};
  const common = { view, labels, min, max, steps };
  if (map.type === "CELL" || asIntegers) {
    return { ...common, kind: "values", numbers: [Math.floor(min), Math.ceil(max)] };
  }
  if (byLabels && labels.entries.length) {
    const quantization = labels.entries
      .map(({ low, high }, index) => ({ low, high, lowCell: index, highCell: index }));
    return {
      ...common,
      view: { ...view, quantization },
      kind: "intervals",
      numbers: [0, quantization.length - 1],
    };
  }
  if (byLabels) log.warn(`"${map.item.name}" has no labels, so it is cut into ${steps} steps.`);
  return { ...common, kind: "steps", numbers: [1, steps] };
}

/** Reads the numbers of the classes. An array is valid until the next read. */
export function classReader(
  classification: Classification,
  input: number,
): (band: BandCells) => Int32Array {
  if (classification.kind !== "steps") return (band) => band.readIntegers(input);
  if (!Number.isFinite(classification.max - classification.min)) {
    throw new SwardError(
      "A map with infinite values cannot be cut into steps. " +
        "Make them null with r.mapcalc, or use -i.",
    );
  }
  const buffer = new CellBuffer<Int32Array>("CELL");
  return (band) => {
    const cells = band.read(input);
    return stepsOf(cells, buffer.take(cells.length), classification);
  };
}

function stepsOf(
  cells: Cells,
  numbers: Int32Array,
  { min, max, steps }: Classification,
): Int32Array {
  const span = max - min || 1;
  for (let i = 0; i < cells.length; i++) {
    const step = (cells[i] - min) / span * steps + 1;
    numbers[i] = step !== step ? NULL_CELL : step > steps ? steps : step < 1 ? 1 : step | 0;
  }
  return numbers;
}

/** A function that describes the class with a number. */
export function classLookup(classification: Classification): (number: number) => CellClass {
  const { kind, labels, min, max, steps } = classification;
  const labelOf = labelLookup(labels);
  return (category) => {
    if (category === NULL_CELL) return { category: null, label: NULL_LABEL };
    if (kind === "values") return { category, label: labelOf(category) };
    if (kind === "intervals") {
      const { low, high, text } = labels.entries[category];
      return { category, label: text, range: { from: low, to: high } };
    }
    const [from, to] = [category - 1, category].map((step) => (max - min) / steps * step + min);
    return { category, label: `from ${labelOf(from)} to ${labelOf(to)}`, range: { from, to } };
  };
}
