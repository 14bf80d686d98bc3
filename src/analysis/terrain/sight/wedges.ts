// The view cut into thin wedges. Each is swept outwards on its own, in memory that its width sets.
import { apart } from "../../../base/hot_loops.ts";
import { NumberList } from "../../../base/lists.ts";
import { TileReader, type Tiles } from "../../../engine/tile_file.ts";
import { defineKernel } from "../../../parallel/kernel.ts";
import { circlesGlobe } from "../derivatives.ts";
import { Horizon, Outline } from "./horizon.ts";
import { arcBetween, isInArc, reachOf, Survey, type Viewpoint } from "./viewpoint.ts";

/**
 * The cells that are `u` steps of (`south`, `east`) from the observer and `v` steps to the left, with
 * `index <= parts * v / u < index + 1`.
 */
export interface Wedge {
  readonly south: number;
  readonly east: number;
  readonly index: number;
  readonly parts: number;
  readonly maxU: number;
  readonly minV: number;
  readonly maxV: number;
}

interface SweepSetup {
  readonly viewpoint: Viewpoint;
  readonly tiles: Tiles;
  /** The grid's row that the tiles begin with. */
  readonly firstRow: number;
}

/** In cells, at the far end. */
const MAX_WIDTH = 200;
/** A line of cells across a wedge, with its margins, is kept at `v & RING`. */
const RING = 255;
/** With two, every cell covers a whole bin. */
const BINS_PER_CELL = 2;
/** A sweep needs only the tiles under three lines. */
const CACHE_BYTES = 1 << 20;
/** A wedge whose horizon keeps more outlines is swept again in halves, down to the least width. */
const MAX_OVERFLOW = 1 << 15, MIN_WIDTH = 4;
/** With the trees that wait for the garbage collector. */
export const BYTES_PER_SWEEP = CACHE_BYTES + 512 * MAX_OVERFLOW;

export function wedgesOf(viewpoint: Viewpoint): Wedge[] {
  const reach = reachOf(viewpoint), survey = new Survey(viewpoint), { arc } = viewpoint;
  const sides = [reach.east, reach.north, reach.west, reach.south], wedges: Wedge[] = [];
  for (const [side, [south, east]] of [[0, 1], [-1, 0], [0, -1], [1, 0]].entries()) {
    const [length, maxV, , right] = [0, 1, 2, 3].map((turns) => sides[(side + turns) % 4]);
    const parts = Math.ceil(length / MAX_WIDTH);
    const directionAt = (v: number): number =>
      survey.direction(parts * south - v * east, parts * east + v * south);
    for (let index = -parts; index < parts; index++) {
      const own = arcBetween(directionAt(index), directionAt(index + 1));
      const leavesAt = parts * (index < 0 ? (right + 1) / (-index - 1) : (maxV + 1) / index);
      const maxU = Math.min(length, Math.floor(leavesAt));
      if (isInArc(arc, own.start) || isInArc(own, arc.start)) {
        wedges.push({ south, east, index, parts, maxU, minV: 0 - right, maxV });
      }
    }
  }
  return wedges;
}

/** Gives the visible cells in runs of three numbers: `u`, the first `v`, and the `v` past the last. */
export const sweepWedges = defineKernel(
  import.meta.url,
  "sweepWedges",
  ({ viewpoint, tiles, firstRow }: SweepSetup, files) => {
    const reader = new TileReader(tiles, files, circlesGlobe(viewpoint.grid), CACHE_BYTES);
    const survey = new Survey(viewpoint);
    const advance = apart((sweep: Sweep, u: number) => sweep.advance(u));
    return (whole: Wedge) => {
      const runs = new NumberList<Int32Array>(Int32Array), waiting = [whole];
      while (waiting.length > 0) {
        const wedge = waiting.pop()!, { index, parts, maxU } = wedge;
        const sweep = new Sweep(wedge, viewpoint, survey, reader, viewpoint.row - firstRow);
        const limit = maxU / parts > MIN_WIDTH ? MAX_OVERFLOW : Infinity;
        let u = -1;
        while (u <= maxU && sweep.horizon.overflow < limit) advance(sweep, u++);
        if (u > maxU) runs.append(sweep.runs.view());
        else {waiting.push(
            ...[0, 1].map((i) => ({ ...wedge, index: 2 * index + i, parts: 2 * parts })),
          );}
      }
      return runs.view().slice();
    };
  },
);

/** The corners between two lines of cells. That between `v` and `v + 1` is at `v`. */
class Corners {
  readonly distances = new Float64Array(RING + 1);
  /** Of the mean of the four cells around; NaN if one is null. */
  readonly gradients = new Float64Array(RING + 1);
}

class Sweep {
  readonly runs = new NumberList<Int32Array>(Int32Array);
  readonly horizon: Horizon;
  readonly #outline = new Outline();
  readonly #gradients = new Float64Array(RING + 1);
  #heights = new Float64Array(RING + 1);
  #nextHeights = new Float64Array(RING + 1);
  #near = new Corners();
  #far = new Corners();

  constructor(
    private readonly wedge: Wedge,
    private readonly viewpoint: Viewpoint,
    private readonly survey: Survey,
    private readonly reader: TileReader,
    private readonly rowInTiles: number,
  ) {
    const { index, parts, maxU } = wedge;
    const bins = Math.ceil(BINS_PER_CELL * (maxU + 1) / parts);
    this.horizon = new Horizon(index / parts, (index + 1) / parts, bins);
  }

  /** No cell hides one of its own line, so a line is tested before it joins the horizon. */
  advance(u: number): void {
    const { index, parts, minV, maxV } = this.wedge;
    const first = Math.ceil(u * index / parts) | 0, end = Math.ceil(u * (index + 1) / parts) | 0;
    // The wedge shifts by up to a cell with each line, and what is read now serves two more.
    this.#readNextLine(u, Math.max(minV - 1, first - 5), Math.min(maxV + 1, end + 5));
    if (u < 0) return;
    this.#measureFarCorners(u, Math.max(minV - 1, first - 3), Math.min(maxV, end + 1));
    if (u === 0) return;
    const from = Math.max(minV, first - 1), to = Math.min(maxV, end);
    this.#testLine(u, from, to, first, end);
    this.#addLine(u, from, to);
  }

  #readNextLine(u: number, from: number, to: number): void {
    const { reader, wedge: { south, east } } = this, line = this.#heights;
    this.#heights = this.#nextHeights;
    this.#nextHeights = line;
    const row = this.rowInTiles + (u + 1) * south, col = this.viewpoint.col + (u + 1) * east;
    for (let v = from; v <= to; v++) {
      line[v & RING] = reader.at(row - v * east | 0, col + v * south | 0);
    }
  }

  #measureFarCorners(u: number, from: number, to: number): void {
    const { survey, wedge: { south, east } } = this, corners = this.#near;
    this.#near = this.#far;
    this.#far = corners;
    const here = this.#heights, next = this.#nextHeights, { distances, gradients } = corners;
    for (let v = from; v <= to; v++) {
      const at = v & RING, left = v + 1 & RING, out = u + 0.5, aside = v + 0.5;
      const distance = survey.distance(out * south - aside * east, out * east + aside * south);
      const mean = (here[at] + here[left] + next[at] + next[left]) / 4;
      distances[at] = distance;
      gradients[at] = survey.gradient(mean, distance);
    }
  }

  /** Measures the cells `from` to `to`, and tests those that are the wedge's own. */
  #testLine(u: number, from: number, to: number, first: number, end: number): void {
    const { survey, runs, wedge: { south, east }, viewpoint: { target } } = this;
    const heights = this.#heights, gradients = this.#gradients, { horizon } = this;
    let runEnd = from - 1;
    for (let v = from; v <= to; v++) {
      const height = heights[v & RING];
      if (height !== height) continue;
      const distance = survey.distance(u * south - v * east, u * east + v * south);
      const own = gradients[v & RING] = survey.gradient(height, distance);
      if (v < first || v >= end) continue;
      if (horizon.hides(v / u, target ? survey.gradient(height + target, distance) : own)) continue;
      if (runEnd === v) runs.length--;
      else {
        runs.push(u);
        runs.push(v);
      }
      runs.push(runEnd = v + 1);
    }
  }

  #addLine(u: number, from: number, to: number): void {
    const heights = this.#heights, outline = this.#outline, near = this.#near, far = this.#far;
    for (let v = from; v <= to; v++) {
      const height = heights[v & RING];
      if (height !== height) continue;
      outline.first = (v - 0.5) / (v > 0 ? u + 0.5 : u - 0.5);
      outline.centre = v / u;
      outline.last = (v + 0.5) / (v < 0 ? u + 0.5 : u - 0.5);
      outline.firstGradient = this.#gradientAt(v > 0 ? far : near, v - 1 & RING, height);
      outline.centreGradient = this.#gradients[v & RING];
      outline.lastGradient = this.#gradientAt(v < 0 ? far : near, v & RING, height);
      this.horizon.add(outline);
    }
  }

  /** Beside a null or the region's edge, a cell is level out to its corner. */
  #gradientAt({ distances, gradients }: Corners, at: number, height: number): number {
    const gradient = gradients[at];
    return gradient === gradient ? gradient : this.survey.gradient(height, distances[at]);
  }
}
