// Vegetation indices: formulas on the reflectances of a cell.
import { defineBandKernel } from "../../engine/band_driver.ts";
import { CellBuffer, type Cells, NULL_CELL } from "../../grid/cells.ts";

export const CHANNELS = ["red", "nir", "green", "blue", "band5", "band7"] as const;
type Channel = typeof CHANNELS[number];

/** Near infrared against red, for bare soil. */
export interface SoilLine {
  readonly slope: number;
  readonly intercept: number;
  readonly noise: number;
}

type Formula = (...reflectances: number[]) => number;

interface Index {
  readonly summary: string;
  /** In the order of the formula's arguments. */
  readonly channels: readonly Channel[];
  readonly formula: (soil: SoilLine) => Formula;
}

const normalized: Formula = (a, b) => (a - b) / (a + b);

function index(summary: string, formula: Formula, ...channels: Channel[]): Index {
  return { summary, channels: channels.length ? channels : ["red", "nir"], formula: () => formula };
}

// deno-fmt-ignore
export const INDICES = {
  arvi: index("Atmospherically resistant vegetation index",
    (red, nir, blue) => normalized(nir, 2 * red - blue), "red", "nir", "blue"),
  ci: index("Crust index", (red, blue) => 1 - normalized(red, blue), "red", "blue"),
  dvi: index("Difference vegetation index", (red, nir) => nir - red),
  evi: index("Enhanced vegetation index",
    (red, nir, blue) => 2.5 * (nir - red) / (nir + 6 * red - 7.5 * blue + 1), "red", "nir", "blue"),
  evi2: index("Enhanced vegetation index, without blue",
    (red, nir) => 2.5 * (nir - red) / (nir + 2.4 * red + 1)),
  gvi: index("Green vegetation index",
    (red, nir, green, blue, band5, band7) => -0.2848 * blue - 0.2435 * green - 0.5436 * red +
      0.7243 * nir + 0.084 * band5 - 0.18 * band7, ...CHANNELS),
  gari: index("Green atmospherically resistant index",
    (red, nir, green, blue) => normalized(nir, green - (blue - red)), "red", "nir", "green", "blue"),
  gemi: index("Global environmental monitoring index", (red, nir) => {
    const eta = (2 * (nir * nir - red * red) + 1.5 * nir + 0.5 * red) / (nir + red + 0.5);
    return eta * (1 - 0.25 * eta) - (red - 0.125) / (1 - red);
  }),
  ipvi: index("Infrared percentage vegetation index", (red, nir) => nir / (nir + red)),
  msavi: {
    summary: "Modified soil-adjusted vegetation index, for a given soil line",
    channels: ["red", "nir"],
    formula: ({ slope, intercept, noise }) => (red, nir) =>
      slope * (nir - slope * red - intercept) /
      (intercept * nir + red - intercept * slope + noise * (1 + slope * slope)),
  },
  msavi2: index("Second modified soil-adjusted vegetation index",
    (red, nir) => (2 * nir + 1 - Math.sqrt((2 * nir + 1) * (2 * nir + 1) - 8 * (nir - red))) / 2),
  ndvi: index("Normalized difference vegetation index", (red, nir) => normalized(nir, red)),
  ndwi: index("Normalized difference water index", normalized, "green", "nir"),
  pvi: index("Perpendicular vegetation index", (red, nir) => Math.sin(1) * nir - Math.cos(1) * red),
  savi: index("Soil-adjusted vegetation index", (red, nir) => 1.5 * (nir - red) / (nir + red + 0.5)),
  sr: index("Simple ratio", (red, nir) => nir / red),
  vari: index("Visible atmospherically resistant index",
    (red, green, blue) => (green - red) / (green + red - blue), "red", "green", "blue"),
  wdvi: index("Weighted difference vegetation index, with a weight of 1", (red, nir) => nir - red),
} satisfies Record<string, Index>;

export type IndexName = keyof typeof INDICES;

interface IndexSettings {
  readonly name: IndexName;
  readonly soil: SoilLine;
  /** The integer that stands for a reflectance of 1. */
  readonly fullScale: number;
}

/** Its inputs are the index's channels. */
export const indexBands = defineBandKernel(
  import.meta.url,
  "indexBands",
  ({ name, soil, fullScale }: IndexSettings, { inputs }) => {
    const formula = INDICES[name].formula(soil);
    const buffers = inputs.map(() => new CellBuffer<Float32Array>("FCELL"));
    return (band) => {
      const channels = buffers.map((buffer, i) => reflectances(band.read(i), buffer, fullScale));
      applyFormula(formula, channels, band.output(0) as Float32Array);
    };
  },
);

function reflectances(
  cells: Cells,
  buffer: CellBuffer<Float32Array>,
  fullScale: number,
): Float32Array {
  if (cells instanceof Float32Array) return cells;
  const shares = buffer.take(cells.length);
  if (cells instanceof Float64Array) shares.set(cells);
  else {
    for (let i = 0; i < cells.length; i++) {
      shares[i] = cells[i] === NULL_CELL ? Number.NaN : cells[i] / fullScale;
    }
  }
  return shares;
}

function applyFormula(formula: Formula, channels: Float32Array[], output: Float32Array): void {
  const [a, b, c = a, d = a, e = a, f = a] = channels;
  for (let i = 0; i < output.length; i++) {
    const value = formula(a[i], b[i], c[i], d[i], e[i], f[i]);
    // A division by 0 leaves the cell null.
    if (value - value === 0) output[i] = value;
  }
}
