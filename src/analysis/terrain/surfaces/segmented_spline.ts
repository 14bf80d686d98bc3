// A spline for each segment, through its own samples and those in a window around it. The rules
// for scale and windows give the same numbers as GRASS's, on which the surface depends.
import { SwardError } from "../../../base/errors.ts";
import type { Bounds } from "../../../grid/region.ts";
import { type PlanarSpline, type Stretch, stretchOf } from "./planar_spline.ts";
import { eachRunWithin, type Quad, type Quadtree } from "./quadtree.ts";

export interface SplineSettings {
  readonly tension: number;
  /** Whether the tension is for 1000 map units, and not for `scale`. */
  readonly isAbsolute?: boolean;
  readonly npmin: number;
  readonly segmax: number;
  readonly theta?: number;
  readonly scalex?: number;
}

/** Plain data. */
export interface SegmentedSpline extends Quadtree {
  readonly npmin: number;
  /** The side of a square that holds `npmin` samples on average, which GRASS calls dnorm. */
  readonly scale: number;
  readonly stretch: Stretch;
  /** The columns of the narrowest segment. */
  readonly narrowest: number;
}

const ABSOLUTE_SCALE = 1000;
/** As a share of the segment's side. */
const FIRST_MARGIN = 0.1;
/** Samples on one line enter a window together, so it may never hold a number that is sought. */
const MIN_MARGIN_STEP = 1e-6;

export function planSpline(tree: Quadtree, settings: SplineSettings): SegmentedSpline {
  const { tension, npmin, segmax, theta, scalex } = settings, count = tree.samples.x.length;
  if (count > segmax && npmin <= segmax) {
    throw new SwardError(
      `npmin=${npmin} must be above segmax=${segmax}, so that the segments join smoothly.`,
    );
  }
  const { west, east, south, north } = tree.extent;
  // Samples in one row or column cover a strip as wide as their spacing. One alone needs no scale.
  const area = (east - west) * (north - south) || (east - west + north - south) ** 2 / count || 1;
  const scale = Math.sqrt(area * npmin / count);
  return {
    ...tree,
    npmin,
    scale,
    stretch: stretchOf(tension / (settings.isAbsolute ? ABSOLUTE_SCALE : scale), theta, scalex),
    narrowest: tree.segments.reduce((least, { colCount }) => Math.min(least, colCount), Infinity),
  };
}

/** Gives the window. The segment's own samples are the spline's first, in their order. */
export function fitSegment(plan: SegmentedSpline, segment: Quad, spline: PlanarSpline): Bounds {
  const window = windowOf(plan, segment), chosen: number[] = [];
  for (let i = segment.first; i < segment.end; i++) chosen.push(i);
  eachRunWithin(plan.root, plan.samples, window, (first, end) => {
    for (let i = first; i < end; i++) if (i < segment.first || i >= segment.end) chosen.push(i);
  });
  spline.fit(plan.samples, chosen, plan.stretch);
  return window;
}

/** Doubles the margin until the window holds enough samples, and bisects if it holds too many. */
function windowOf({ root, samples, npmin, narrowest }: SegmentedSpline, segment: Quad): Bounds {
  // A wider segment lies where samples are sparse, and needs more to see past a dense neighbour.
  const most = 2 * npmin - 1, growth = 2 ** Math.min(50, segment.colCount / narrowest - 1);
  const usual = Math.min(npmin, root.end);
  const sought = Math.floor(usual * (growth / (1 + usual * growth / (2 * npmin))));
  const least = Math.max(1, Math.min(sought, most, root.end));
  const { west, east, south, north } = segment;
  const widened = (margin: number): Bounds => ({
    west: west - margin * (east - west),
    east: east + margin * (east - west),
    south: south - margin * (north - south),
    north: north + margin * (north - south),
  });
  let [narrow, wide] = [0, Infinity];
  for (let margin = FIRST_MARGIN; wide - narrow > MIN_MARGIN_STEP;) {
    let count = 0;
    eachRunWithin(root, samples, widened(margin), (first, end) => count += end - first);
    if (count < least) narrow = margin;
    else if (count > most) wide = margin;
    else return widened(margin);
    margin = wide === Infinity ? 2 * margin : (narrow + wide) / 2;
  }
  return widened(wide);
}
