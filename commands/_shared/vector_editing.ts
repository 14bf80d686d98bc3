// What the commands that make one vector from another have in common.
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { isLatLong } from "../../src/grid/region.ts";
import type { Context } from "../../src/interface/context.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fullName } from "../../src/store/project/names.ts";
import type { Store } from "../../src/store/store.ts";
import type { VectorMap } from "../../src/store/vector/vector_map.ts";

export const everyLayer = {
  ...standard.layer,
  summary: "Layer, by number or name; -1 for all features",
  default: "-1",
} as const;

export const noTopologyFlag = { summary: "Build no topology", noEffect: "Sward always builds it" };

/** Refuses outputs that would replace an input, or one another. */
export function checkOutputs(
  store: Store,
  inputs: readonly VectorMap[],
  outputs: readonly (string | undefined)[],
): void {
  const taken = new Map(inputs.map(({ item }) => [fullName(item), "an input"]));
  for (const name of outputs) {
    if (name === undefined) continue;
    const output = fullName(store.checkOutput("vector", name)), role = taken.get(output);
    if (role) throw new SwardError(`"${name}" is already ${role}. Give each output its own name.`);
    taken.set(output, "an output");
  }
}

export function warnOfDegrees({ store, log }: Context, option: string): void {
  if (isLatLong(store.defaultRegion())) log.warn(`${option} is in degrees in a lat/long project.`);
}

export function warnOfUnlabelled({ log }: Context, count: number, layer: number): void {
  if (count === 0) return;
  log.warn(
    `Left out ${counted(count, "feature")} with no category in layer ${layer}. layer=-1 takes all.`,
  );
}
