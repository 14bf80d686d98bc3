import { listCount, type Lists, NumberList, release } from "../../../base/lists.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { boundsOf, type Features, isPointLike } from "../../../geometry/features.ts";
import { Ring } from "../../../geometry/ring.ts";
import { type Band, bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import type { Cells, CellType } from "../../../grid/cells.ts";
import type { Ellipsoid } from "../../../grid/ellipsoid.ts";
import { type Bounds, type Grid, gridOf } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { BurnBuffer } from "./burn_buffer.ts";
import { direction, paintDense, paintPoint, paintThin, wrapping } from "./lines.ts";
import { RingFiller, ringSize } from "./rings.ts";

export type Geometry = Pick<Features, "types" | "starts" | "x" | "y">;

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

/** A painting on a grid, as plain data for a kernel. */
export interface PaintSetup extends Painting {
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
  const settings = paintSetup(painting, writer.grid, writer.type), { grid } = settings;
  await runBands(work, {
    kernel: paintBands,
    settings,
    grid,
    outputs: [writer],
    tasks: bandsOf(grid, rowsPerBand(grid.cols, BAND_CELLS)),
    cost: 0.5 + painting.geometry.x.length / (grid.rows * grid.cols),
  });
}

export function paintSetup(painting: Painting, region: Grid, type: CellType): PaintSetup {
  const grid = gridOf(region), buffer = new BurnBuffer(grid, type);
  const { types, starts, x, y } = painting.geometry;
  return {
    ...{ ...painting, geometry: { types, starts, x, y }, grid, type },
    areaStrokes: areaStrokes(painting, buffer),
    featureStrokes: featureStrokes(painting, buffer),
  };
}

export const paintBands = defineBandKernel(import.meta.url, "paintBands", (setup: PaintSetup) => {
  const paint = bandPainter(setup);
  return (band) => band.write(0, paint(band));
});

/** The function gives a band's cells, which are valid until it is called again. */
export function bandPainter(setup: PaintSetup): (band: Band) => Cells {
  const { geometry, areas, featureValues, areaStrokes, featureStrokes } = setup;
  const buffer = new BurnBuffer(setup.grid, setup.type);
  const [ring, filler] = [new Ring(geometry), new RingFiller(buffer)];
  const paintLine = linePainter(setup, buffer);
  const eachInBand = (strokes: Strokes, paint: (index: number) => void): void => {
    const { firstRow, lastRow } = buffer;
    for (let at = 0; at < strokes.length; at += 3) {
      if (strokes[at + 1] <= lastRow && strokes[at + 2] >= firstRow) paint(strokes[at]);
    }
  };
  const paintArea = (area: number): void => {
    buffer.dip(areas!.values[area]);
    filler.fill(ring.load(areas!.outlines, area), area);
  };
  const paintFeature = (feature: number): void => {
    const first = geometry.starts[feature];
    buffer.dip(featureValues![feature]);
    if (isPointLike(geometry.types[feature])) {
      paintPoint(buffer, geometry.x[first], geometry.y[first]);
    } else paintLine(first, geometry.starts[feature + 1]);
  };
  return (band) => {
    buffer.begin(band);
    eachInBand(areaStrokes, paintArea);
    eachInBand(featureStrokes, paintFeature);
    return buffer.cells;
  };
}

export function linePainter(
  { geometry: { x, y }, dense, byDirection }: Pick<Painting, "geometry" | "dense" | "byDirection">,
  buffer: BurnBuffer,
): (first: number, end: number) => void {
  const planar = dense ? paintDense : paintThin;
  const paint = buffer.latLong ? wrapping(planar) : planar;
  return (first, end) => {
    // A thin line is drawn on to the centres of its end cells, so it can reach past its own rows.
    const north = buffer.grid.north - (buffer.firstRow - 2) / buffer.rowsPerUnit;
    const south = buffer.grid.north - (buffer.lastRow + 3) / buffer.rowsPerUnit;
    for (let i = first + 1; i < end; i++) {
      const y1 = y[i - 1], y2 = y[i];
      if ((y1 > north && y2 > north) || (y1 < south && y2 < south)) continue;
      if (byDirection) {
        const degrees = direction(x[i] - x[i - 1], y2 - y1);
        if (degrees !== degrees) continue;
        buffer.dip(degrees);
      }
      paint(buffer, x[i - 1], y1, x[i], y2);
    }
  };
}

/** Adds a stroke for a shape, if its bounds come near the grid. */
export function addStroke(
  strokes: NumberList<Int32Array>,
  buffer: BurnBuffer,
  index: number,
  { north, south, east, west }: Bounds,
): boolean {
  const top = Math.floor(buffer.down(north)) - 1, bottom = Math.floor(buffer.down(south)) + 1;
  const isBeside = !buffer.latLong &&
    (buffer.across(east) < buffer.firstCol - 2 || buffer.across(west) > buffer.endCol + 2);
  if (isBeside || bottom < buffer.topRow || top >= buffer.endRow) return false;
  strokes.push(index);
  strokes.push(Math.max(0, top));
  strokes.push(Math.min(buffer.grid.rows, bottom));
  return true;
}

function featureStrokes({ geometry, featureValues }: Painting, buffer: BurnBuffer): Strokes {
  const strokes = new NumberList<Int32Array>(Int32Array);
  const { starts } = geometry;
  featureValues?.forEach((value, i) =>
    value === value && addStroke(strokes, buffer, i, boundsOf(geometry, starts[i], starts[i + 1]))
  );
  return strokes.view();
}

function areaStrokes({ geometry, areas, ellipsoid }: Painting, buffer: BurnBuffer): Strokes {
  const count = areas ? listCount(areas.outlines) : 0;
  const strokes = new NumberList<Int32Array>(Int32Array, 3 * count);
  const sizes = new NumberList<Float64Array>(Float64Array, count);
  const ring = new Ring(geometry);
  for (let area = 0; areas && area < count; area++) {
    ring.load(areas.outlines, area);
    if (addStroke(strokes, buffer, area, boundsOf(ring, 0, ring.length))) {
      sizes.push(ringSize(ring, ellipsoid));
    }
  }
  const size = sizes.values;
  const order = new Int32Array(sizes.length).map((_, i) => i).sort((a, b) => size[b] - size[a]);
  const sorted = new Int32Array(strokes.length);
  for (let at = 0; at < sorted.length; at++) {
    sorted[at] = strokes.values[3 * order[at / 3 | 0] + at % 3];
  }
  release(strokes.values, size, order);
  return sorted;
}
