// The methods of v.generalize, by name.
import { SwardError } from "../../../base/errors.ts";
import { PriorityQueue } from "../../../engine/priority_queue.ts";
import type { Polyline } from "./polyline.ts";
import {
  douglasPeucker,
  douglasReduction,
  lang,
  reumannWitkam,
  vertexReduction,
} from "./simplification.ts";
import {
  chaiken,
  distanceWeighting,
  hermite,
  slidingAverage,
  type Smoothing,
  snakes,
} from "./smoothing.ts";

export interface Generalization extends Smoothing {
  readonly reduction: number;
  readonly iterations: number;
}

type Method = (line: Polyline, settings: Generalization, isLoop: boolean) => Polyline;

/** Whether the method has a use for `threshold=`. */
export function measuresDistance(name: string): boolean {
  return !["sliding_averaging", "distance_weighting", "snakes"].includes(name);
}

/** Undefined for a method that Sward lacks. */
export function generalizer(
  name: string,
  settings: Generalization,
): ((line: Polyline, isLoop: boolean) => Polyline) | undefined {
  const queue = new PriorityQueue();
  const methods: Record<string, Method | undefined> = {
    douglas: douglasPeucker,
    douglas_reduction: (line) => douglasReduction(line, settings, queue),
    lang,
    reduction: vertexReduction,
    reumann: reumannWitkam,
    sliding_averaging: slidingAverage,
    distance_weighting: distanceWeighting,
    chaiken,
    hermite,
    snakes,
  };
  const method = methods[name];
  if (method === hermite && settings.threshold === 0) {
    throw new SwardError("method=hermite sets points threshold= apart, so that must be above 0.");
  }
  if ((method === slidingAverage || method === distanceWeighting) && settings.lookAhead % 2 === 0) {
    throw new SwardError(`method=${name} needs an odd look_ahead=, not ${settings.lookAhead}.`);
  }
  return method && ((line, isLoop) => {
    for (let round = 0; round < settings.iterations && line.length > 2; round++) {
      line = method(line, settings, isLoop).withoutRepeats();
    }
    return line;
  });
}
