// The topographic index (Quinn et al. 1991) and the stream power index (Moore et al. 1991).
import { EAST, firstSide, NORTH } from "../compass.ts";
import { divider, LEVEL_DROP } from "./accumulation.ts";
import { EDGE, type Flow } from "./flow_grid.ts";

/** Of the area that drains through each unit of contour, and the tangent of the slope. */
export type Index = (area: number, slope: number) => number;

export const wetness: Index = (area, slope) => Math.log(area / slope);
export const streamPower: Index = (area, slope) => area * slope;

/** Gives the index of a cell, or NaN if it passes no water on. Use it before cells are turned. */
export function indexer(flow: Flow, index: Index, convergence?: number) {
  const { grid, terrain: { distances, scale } } = flow;
  const { height, direction, flags, water, percentPassed } = grid.fields;
  const weights = new Float64Array(9), divide = divider(flow, weights, convergence);
  const near = new Int32Array(8);
  const contours = contourLengths(flow);
  return (place: number, row: number, col: number): number => {
    if (direction[place] <= 0 || flags[place] & EDGE) return NaN;
    grid.around(row, col, near);
    let contour = 0, slope = 0;
    for (let rest = divide(place, near, row); rest; rest &= rest - 1) {
      const side = firstSide(rest), drop = height[place] - height[near[side]];
      contour += contours[8 * row + side];
      slope += (drop > 0 ? drop : LEVEL_DROP) / scale / distances[8 * row + side] *
        weights[side] / weights[8];
    }
    const cellArea = distances[8 * row + NORTH] * distances[8 * row + EAST];
    const passed = percentPassed.length ? percentPassed[place] / 100 : 1;
    return index(water[place] * passed * cellArea / contour, slope);
  };
}

/** The width of the flow to each side: the cell's own edges, or those of an octagon inside it. */
function contourLengths({ sides, terrain: { distances } }: Flow): Float64Array {
  const lengths = new Float64Array(distances.length);
  for (let at = 0; at < lengths.length; at += 4) {
    const [diagonal, down, , across] = distances.subarray(at, at + 4);
    const north = sides === 4 ? across : down * (diagonal - down) / across;
    const west = sides === 4 ? down : across * (diagonal - across) / down;
    const corner = Math.hypot(across - north, down - west) / 2;
    lengths.set([corner, north, corner, west], at);
  }
  return lengths;
}
