import { listCount, type Lists, NumberList } from "../../../base/lists.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { type Features, isPointLike } from "../../../geometry/features.ts";
import { Ring } from "../../../geometry/ring.ts";
import { bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import type { CellType } from "../../../grid/cells.ts";
import type { Ellipsoid } from "../../../grid/ellipsoid.ts";
import { type Grid, gridOf } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { Canvas } from "./canvas.ts";
import { direction, paintDense, paintPoint, paintThin, wrapping } from "./lines.ts";
import { RingFiller, ringSize } from "./rings.ts";

type Geometry = Pick<Features, "types" | "starts" | "x" | "y">;

/** What to paint. Areas go first, from the largest; then features in their order. The last one wins. */
export interface Painting {
  readonly geometry: Geometry;
  /** Outer rings, each with a value. NaN erases, which is what makes holes. */
  readonly areas?: { readonly outlines: Lists; readonly values: Float64Array };
  /** For each feature. NaN leaves it out. */
  readonly featureValues?: Float64Array;
  /** Paint each segment with its direction, in place of the feature's value. */
  readonly byDirection?: boolean;
  readonly dense?: boolean;
  /** In lat/long, to order areas by their true size. */
  readonly ellipsoid?: Ellipsoid;
}

/** Shapes that reach the grid, in painting order: for each its index, first row and last row. */
type Strokes = Int32Array;

interface Setup extends Painting {
  readonly grid: Grid;
  readonly type: CellType;
  readonly areaStrokes: Strokes;
  readonly featureStrokes: Strokes;
}

/** Taller than most bands, since a shape is gathered again for each band that it reaches. */
const BAND_CELLS = 1 << 19;

export async function paintRaster(
  painting: Painting,
  writer: RasterWriter,
  work: Work,
): Promise<void> {
  const { type } = writer;
  const grid = gridOf(writer.grid);
  const { types, starts, x, y } = painting.geometry;
  const canvas = new Canvas(grid, type);
  await runBands(work, {
    kernel: paintBands,
    settings: {
      ...{ ...painting, geometry: { types, starts, x, y }, grid, type },
      areaStrokes: areaStrokes(painting, canvas),
      featureStrokes: featureStrokes(painting, canvas),
    },
    grid,
    outputs: [writer],
    tasks: bandsOf(grid, rowsPerBand(grid.cols, BAND_CELLS)),
    cost: 0.5 + x.length / (grid.rows * grid.cols),
  });
}

export const paintBands = defineBandKernel(import.meta.url, "paintBands", (setup: Setup) => {
  const { geometry, areas, featureValues, areaStrokes, featureStrokes } = setup;
  const canvas = new Canvas(setup.grid, setup.type);
  const [ring, filler] = [new Ring(geometry), new RingFiller(canvas)];
  const paintLine = linePainter(setup, canvas);
  const eachInBand = (strokes: Strokes, paint: (index: number) => void): void => {
    const { firstRow, lastRow } = canvas;
    for (let at = 0; at < strokes.length; at += 3) {
      if (strokes[at + 1] <= lastRow && strokes[at + 2] >= firstRow) paint(strokes[at]);
    }
  };
  const paintArea = (area: number): void => {
    canvas.dip(areas!.values[area]);
    filler.fill(ring.load(areas!.outlines, area), area);
  };
  const paintFeature = (feature: number): void => {
    const first = geometry.starts[feature];
    canvas.dip(featureValues![feature]);
    if (isPointLike(geometry.types[feature])) {
      paintPoint(canvas, geometry.x[first], geometry.y[first]);
    } else paintLine(first, geometry.starts[feature + 1]);
  };
  return (band) => {
    canvas.begin(band);
    eachInBand(areaStrokes, paintArea);
    eachInBand(featureStrokes, paintFeature);
    band.write(0, canvas.cells);
  };
});

function linePainter(
  { geometry: { x, y }, dense, byDirection }: Setup,
  canvas: Canvas,
): (first: number, end: number) => void {
  const planar = dense ? paintDense : paintThin;
  const paint = canvas.latLong ? wrapping(planar) : planar;
  return (first, end) => {
    // A thin line is drawn on to the centres of its end cells, so it can reach past its own rows.
    const north = canvas.grid.north - (canvas.firstRow - 2) / canvas.rowsPerUnit;
    const south = canvas.grid.north - (canvas.lastRow + 3) / canvas.rowsPerUnit;
    for (let i = first + 1; i < end; i++) {
      const y1 = y[i - 1], y2 = y[i];
      if ((y1 > north && y2 > north) || (y1 < south && y2 < south)) continue;
      if (byDirection) {
        const degrees = direction(x[i] - x[i - 1], y2 - y1);
        if (degrees !== degrees) continue;
        canvas.dip(degrees);
      }
      paint(canvas, x[i - 1], y1, x[i], y2);
    }
  };
}

/** Adds a stroke for the vertices from `first` up to `end`, if they come near the grid. */
function addStroke(
  strokes: NumberList<Int32Array>,
  canvas: Canvas,
  index: number,
  { x, y }: Pick<Geometry, "x" | "y">,
  first: number,
  end: number,
): boolean {
  let west = x[first], east = west, south = y[first], north = south;
  for (let i = first + 1; i < end; i++) {
    if (x[i] < west) west = x[i];
    if (x[i] > east) east = x[i];
    if (y[i] < south) south = y[i];
    if (y[i] > north) north = y[i];
  }
  const top = Math.floor(canvas.down(north)) - 1, bottom = Math.floor(canvas.down(south)) + 1;
  const isBeside = !canvas.latLong &&
    (canvas.across(east) < canvas.firstCol - 2 || canvas.across(west) > canvas.endCol + 2);
  if (isBeside || bottom < canvas.topRow || top >= canvas.endRow) return false;
  strokes.push(index);
  strokes.push(Math.max(0, top));
  strokes.push(Math.min(canvas.grid.rows, bottom));
  return true;
}

function featureStrokes({ geometry, featureValues }: Painting, canvas: Canvas): Strokes {
  const strokes = new NumberList<Int32Array>(Int32Array);
  const { starts } = geometry;
  featureValues?.forEach((value, i) =>
    value === value && addStroke(strokes, canvas, i, geometry, starts[i], starts[i + 1])
  );
  return strokes.view();
}

function areaStrokes({ geometry, areas, ellipsoid }: Painting, canvas: Canvas): Strokes {
  const strokes = new NumberList<Int32Array>(Int32Array);
  const sizes = new NumberList<Float64Array>(Float64Array);
  const ring = new Ring(geometry);
  for (let area = 0; areas && area < listCount(areas.outlines); area++) {
    ring.load(areas.outlines, area);
    if (addStroke(strokes, canvas, area, ring, 0, ring.length)) {
      sizes.push(ringSize(ring, ellipsoid));
    }
  }
  const size = sizes.values;
  const order = Array.from({ length: sizes.length }, (_, i) => i).sort((a, b) => size[b] - size[a]);
  const sorted = new Int32Array(strokes.length);
  for (let at = 0; at < sorted.length; at++) {
    sorted[at] = strokes.values[3 * order[at / 3 | 0] + at % 3];
  }
  return sorted;
}
