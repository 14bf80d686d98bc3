// The output of r.stats that has a line for each cell.
import {
  type Classification,
  classLookup,
  classReader,
  NULL_LABEL,
} from "../../analysis/raster/statistics/classes.ts";
import { formatGeneral, formatTrimmed } from "../../base/numbers.ts";
import { type Sink, toBytes } from "../../base/streams.ts";
import type { BandCells } from "../../engine/band_cells.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { FormulaGuard } from "../../formats/delimited/formula_guard.ts";
import { bandsOf, rowsPerBand } from "../../grid/bands.ts";
import { type Cells, NULL_CELL } from "../../grid/cells.ts";
import { ewResolution, type Grid, isLatLong, nsResolution } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { labelLookup } from "../../store/raster/labels.ts";
import { classHeads, type ClassLayout, joinFields } from "./class_report.ts";
import { quickGeneral } from "./fields.ts";

export interface CellListing {
  readonly classifications: readonly Classification[];
  readonly layout: ClassLayout;
  readonly skipNulls?: "any" | "all";
  readonly withCoordinates: boolean;
  readonly withPlaces: boolean;
  readonly isJson: boolean;
}

/** Text takes several times the room of its cells, and many times as long to make. */
const BAND_CELLS = 1 << 15;
const COST_PER_CELL = 10;

/** `guard` is for CSV. */
export async function listCells(
  listing: CellListing,
  sink: Sink,
  work: Work,
  guard?: FormulaGuard,
): Promise<void> {
  const { classifications, layout, isJson } = listing;
  const { grid } = classifications[0].view;
  if (layout.isCsv) {
    const heads = [
      ...listing.withCoordinates ? ["east", "north"] : [],
      ...listing.withPlaces ? ["col", "row"] : [],
      ...classHeads(layout),
    ];
    sink.write(`${joinFields(heads, layout.separator, guard)}\n`);
  }
  if (isJson) sink.write("[");
  let isFirst = true;
  await runBands(work, {
    kernel: listBands,
    grid,
    inputs: classifications.map(({ view }) => view),
    settings: { ...listing, formulaStart: guard?.start },
    tasks: bandsOf(grid, rowsPerBand(grid.cols, BAND_CELLS)),
    cost: classifications.length * COST_PER_CELL,
    reduce({ bytes, guarded }) {
      if (guard) guard.count += guarded;
      // In JSON every cell starts with a comma, which the first must not have.
      sink.write(isJson && isFirst ? bytes.subarray(1) : bytes);
      isFirst &&= bytes.length === 0;
    },
  });
  if (isJson) sink.write("\n]\n");
}

type Setup = CellListing & { readonly formulaStart?: RegExp };

export const listBands = defineBandKernel(
  import.meta.url,
  "listBands",
  (listing: Setup, { grid }) => {
    const guard = new FormulaGuard(listing.formulaStart);
    const { classifications, skipNulls, isJson } = listing;
    const columns = classifications.map((classification, i) =>
      columnOf(classification, listing, i, guard)
    );
    const separator = isJson ? ", " : listing.layout.separator;
    const [start, end] = isJson ? ['"categories": [', "]}"] : ["", "\n"];
    const placeIn = placeTexts(grid, listing);
    const maxNulls = columns.length - (skipNulls === "any" ? columns.length : skipNulls ? 1 : 0);
    return (band) => {
      const layers = columns.map(({ read }) => read(band));
      let text = "";
      guard.count = 0;
      for (let row = 0, cell = 0; row < band.rowCount; row++) {
        const placeOf = placeIn(band.firstRow + row);
        for (let col = 0; col < grid.cols; col++, cell++) {
          let fields = start, nulls = 0;
          const guardedBefore = guard.count;
          for (let i = 0; i < layers.length; i++) {
            const value = layers[i][cell];
            const isNull = value !== value ||
              (value === NULL_CELL && layers[i] instanceof Int32Array);
            if (isNull) nulls++;
            if (i) fields += separator;
            fields += isNull ? columns[i].nullText() : columns[i].textOf(value);
          }
          if (nulls <= maxNulls) text += placeOf(col) + fields + end;
          else guard.count = guardedBefore;
        }
      }
      return { bytes: toBytes(text), guarded: guard.count };
    };
  },
);

interface Column {
  read(band: BandCells): Cells;
  textOf(value: number): string;
  nullText(): string;
}

function columnOf(
  classification: Classification,
  { layout, isJson }: CellListing,
  input: number,
  guard: FormulaGuard,
): Column {
  const isWhole = classification.kind === "values" || layout.reals === "number";
  const read = isWhole ? classReader(classification, input) : (band: BandCells) => band.read(input);
  const digits = classification.view.type === "FCELL" ? 8 : 16;
  const numberText = isWhole ? String : (value: number) => quickGeneral(value, digits);
  const classOf = classLookup(classification);
  const labelOf = isWhole
    ? (number: number) => classOf(number).label
    : labelLookup(classification.labels);
  if (isJson) {
    const textOf = (category: number | null): string =>
      JSON.stringify({
        category,
        ...layout.labels && { label: category === null ? NULL_LABEL : labelOf(category) },
      });
    const nullText = textOf(null);
    return { read, textOf, nullText: () => nullText };
  }
  const field = (text: string): string => layout.isCsv ? guard.field(text, layout.separator) : text;
  if (!layout.labels) return { read, textOf: numberText, nullText: () => field(layout.nullText) };
  return {
    read,
    textOf: (value) => numberText(value) + layout.separator + field(labelOf(value)),
    nullText: () => field(layout.nullText) + layout.separator + field(NULL_LABEL),
  };
}

/** For a row, a function that gives the start of the line for each column. */
function placeTexts(
  grid: Grid,
  { layout, withCoordinates, withPlaces, isJson }: CellListing,
): (row: number) => (col: number) => string {
  const field = (name: string, text: string | number): string =>
    isJson ? `"${name}": ${text}, ` : text + layout.separator;
  const coordinate = (name: string, value: number): string =>
    field(name, isLatLong(grid) ? formatGeneral(value, 15) : formatTrimmed(value, 8));
  const easts = Array.from(
    { length: withCoordinates ? grid.cols : 0 },
    (_, col) => coordinate("east", grid.west + (col + 0.5) * ewResolution(grid)),
  );
  const start = isJson ? ",\n    {" : "";
  return (row) => {
    const north = coordinate("north", grid.north - (row + 0.5) * nsResolution(grid));
    const rowText = field("row", row + 1);
    return (col) =>
      start + (withCoordinates ? easts[col] + north : "") +
      (withPlaces ? field("col", col + 1) + rowText : "");
  };
}
