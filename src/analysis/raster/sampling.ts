// A simple random sample of a raster's cells.
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { CellBuffer, type Cells, nullMarkOf, nullOf } from "../../grid/cells.ts";
import { fillDraws } from "../../mapcalc/random.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterView } from "../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../store/raster/raster_writer.ts";

const DRAWS_AT_A_TIME = 4096;

export interface Sample {
  /** The input, and any cover, which gives the values. Where that is null, a cell is dropped. */
  readonly views: readonly RasterView[];
  /** For each view, what stands for null. With these, null cells are drawn too. */
  readonly standIns?: readonly number[];
  /** How many cells there are to draw from. */
  readonly population: number;
  readonly size: number;
  readonly seed: number;
  readonly raster?: RasterWriter;
  /** Gets the cells in reading order, with a value for each view. */
  readonly onCell?: (row: number, col: number, values: readonly number[]) => void;
}

export async function countPresent(view: RasterView, work: Work): Promise<number> {
  let total = 0;
  const job = { kernel: countBands, settings: undefined, grid: view.grid, inputs: [view] };
  await runBands(work, { ...job, reduce: (count) => total += count });
  return total;
}

export const countBands = defineBandKernel(
  import.meta.url,
  "countBands",
  (_: undefined) => (band) => {
    const left = { gap: band.length };
    skip(band.read(0), 0, left, true);
    return band.length - left.gap;
  },
);

/** Gives the number of cells that were kept. */
export async function drawSample(sample: Sample, work: Work): Promise<number> {
  const { views, standIns, raster, onCell } = sample, { grid } = views[0];
  const gaps = gapsBetweenPicks(sample.population, sample.size, sample.seed);
  const buffer = new CellBuffer(views.at(-1)!.type), values = views.map(() => 0);
  const left = { gap: gaps.next().value ?? sample.population };
  let kept = 0;
  await runBands(work, {
    kernel: cellsOfBands,
    settings: undefined,
    grid,
    inputs: views,
    reduce(layers, { firstRow }) {
      const [input] = layers;
      const output = buffer.take(input.length).fill(nullOf(buffer.type));
      for (let i = 0; (i = skip(input, i, left, !standIns)) < input.length; i++) {
        left.gap = gaps.next().value ?? sample.population;
        for (let view = 0; view < layers.length; view++) {
          const value = layers[view][i];
          const isNull = value !== value || value === nullMarkOf(layers[view]);
          values[view] = isNull ? standIns?.[view] ?? Number.NaN : value;
        }
        const value = values[values.length - 1];
        if (value !== value) continue;
        output[i] = value;
        kept++;
        onCell?.(firstRow + Math.floor(i / grid.cols), i % grid.cols, values);
      }
      raster?.write(output);
    },
  });
  return kept;
}

/** The index of the cell after the gap. At the end of the cells, what is left of the gap stays. */
function skip(cells: Cells, at: number, left: { gap: number }, passesNulls: boolean): number {
  const nullMark = nullMarkOf(cells);
  let { gap } = left;
  for (; at < cells.length; at++) {
    const value = cells[at];
    if (passesNulls && (value !== value || value === nullMark)) continue;
    if (gap === 0) break;
    gap--;
  }
  left.gap = gap;
  return at;
}

export const cellsOfBands = defineBandKernel(
  import.meta.url,
  "cellsOfBands",
  (_: undefined, { inputs }) => (band): Cells[] => inputs.map((_, i) => band.read(i).slice()),
);

/** How many items to pass before each pick, so that all subsets are as likely: Vitter's method A. */
export function* gapsBetweenPicks(
  population: number,
  size: number,
  seed: number,
): Generator<number, undefined> {
  const draws = new Float64Array(DRAWS_AT_A_TIME);
  for (let pick = 0, left = population; pick < size; pick++) {
    if (pick % draws.length === 0) {
      fillDraws([draws], scrambled(seed), pick / draws.length, draws.length);
    }
    const gap = gapFor(draws[pick % draws.length], left, size - pick);
    left -= gap + 1;
    yield gap;
  }
}

function gapFor(draw: number, left: number, wanted: number): number {
  let gap = 0;
  // The chance that the gap is longer still.
  for (let chance = (left - wanted) / left; chance > draw;) {
    gap++;
    chance *= (left - wanted - gap) / (left - gap);
  }
  return gap;
}

/** The generator's draws go up in even steps with its seed, which would tie seed=1, 2, 3 together. */
function scrambled(seed: number): number {
  const bits = Math.imul(seed ^ seed >>> 16, 0x85ebca6b);
  const more = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
  return more ^ more >>> 16;
}
