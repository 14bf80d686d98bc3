// The S and LS factors of the Revised Universal Soil Loss Equation (McCool et al. 1987 and 1989).
import { NULL_CELL } from "../../../grid/cells.ts";
import { BLOCKING, EDGE, type Flow, STREAM, sweepDown } from "./flow_grid.ts";

/** The length of the equation's standard plot, 72.6 feet, in metres. */
const PLOT_LENGTH = 72.6 * 0.3048;

/** Finds the longest slope that leads down to each cell's centre, and the height of its top. */
export async function measureSlopes(flow: Flow): Promise<void> {
  const { height, direction, flags, slopeLength, slopeTop } = flow.grid.fields;
  const { distances } = flow.terrain;
  await sweepDown(flow, (place, near, row) => {
    if (slopeLength[place] === 0) slopeTop[place] = height[place];
    const side = direction[place] - 1;
    if (side < 0 || flags[place] & (EDGE | STREAM | BLOCKING)) return;
    const next = near[side], length = slopeLength[place] + distances[8 * row + side];
    if (height[next] >= height[place] || length <= slopeLength[next]) return;
    slopeLength[next] = length;
    slopeTop[next] = slopeTop[place];
  });
}

/** To where the water leaves the cell, in map units. */
export function slopeLengthAt({ grid, terrain }: Flow, place: number, row: number): number {
  const { direction, slopeLength } = grid.fields, side = Math.abs(direction[place]) - 1;
  return slopeLength[place] + (side < 0 ? 0 : terrain.distances[8 * row + side] / 2);
}

function sineAt({ grid, terrain }: Flow, place: number): number {
  const { height, slopeLength, slopeTop } = grid.fields;
  if (height[place] === NULL_CELL) return NaN;
  const fall = (slopeTop[place] - height[place]) / terrain.scale;
  return fall && fall / Math.hypot(fall, slopeLength[place]);
}

const SINE_OF_9_PERCENT = 0.09 / Math.hypot(0.09, 1);

export function steepnessFactor(flow: Flow, place: number): number {
  const sine = sineAt(flow, place);
  return sine < SINE_OF_9_PERCENT ? 10.8 * sine + 0.03 : 16.8 * sine - 0.5;
}

export function lengthFactor(
  flow: Flow,
  place: number,
  metres: number,
  percentDisturbed: number,
): number {
  const sine = sineAt(flow, place);
  // The ratio of rill to interrill erosion is halved on undisturbed land, and doubled on bare land.
  const proneness = 0.5 + 0.005 * percentDisturbed + 0.0001 * percentDisturbed ** 2;
  const ratio = sine / 0.0896 / (3 * sine ** 0.8 + 0.56) * proneness;
  return (metres / PLOT_LENGTH) ** (ratio / (1 + ratio));
}
