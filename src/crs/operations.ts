// Which operations PROJ chose for some points, and how far to trust them.
import { SwardError } from "../base/errors.ts";
import { formatGeneral } from "../base/numbers.ts";
import type { Gdal } from "../gdal/gdal.ts";
import type { RegisteredOperation, Registry } from "./registry.ts";
import { type System, UNWORKABLE_STEP } from "./system.ts";
import { Transformer } from "./transform.ts";

export interface Operation {
  /** As PROJ names it, with ` + ` between its steps. */
  readonly name: string;
  /** Whether it was used outside the area that it is meant for, as nothing else was at hand. */
  readonly isOutOfArea?: boolean;
}

const FAILURE = /^Attempt to use coordinate operation (.*?) failed\./;
const UNNAMED = "an unnamed operation";

/** Reads what PROJ says as it works. It names an operation only if it had several to choose from. */
export class OperationLog {
  readonly #used = new Map<string, Operation>();
  #trying?: Operation;
  /** Those that the best operation needs, and that are not installed. */
  missingGrids?: readonly string[];

  get used(): Operation[] {
    this.#settle();
    return [...this.#used.values()];
  }

  readonly listen = (note: string): void => {
    const [, name, fallback] =
      /^Using coordinate operation (.*?)( as a fallback .*)?$/.exec(note) ??
        [];
    if (name) {
      this.#settle();
      this.#trying = { name, isOutOfArea: fallback !== undefined };
    } else if (/^(Attempt to use|Did not result in valid)/.test(note)) this.#trying = undefined;
    const grids = Array.from(note.matchAll(/Grid (\S+) is not available/g), ([, grid]) => grid);
    if (FAILURE.test(note) && grids.length) this.missingGrids ??= grids;
  };

  #settle(): void {
    if (this.#trying) this.#used.set(JSON.stringify(this.#trying), this.#trying);
    this.#trying = undefined;
  }
}

/** PROJ names its only operation between two CRSs just when that fails, so it is made to. */
export function onlyOperation(gdal: Gdal, from: System, to: System): Operation {
  let name = UNNAMED;
  const listen = (note: string): void => void (name = FAILURE.exec(note)?.[1] ?? name);
  try {
    new Transformer(
      gdal,
      (from.isGeocentric ? from.degrees : from).definition,
      to.unworkable.definition,
      listen,
    );
  } catch (error) {
    if (!(error instanceof SwardError)) throw error;
  }
  return { name: name.split(" + ").filter((step) => step !== UNWORKABLE_STEP).join(" + ") };
}

export function isBallpark({ name }: Operation): boolean {
  return /Ballpark geo/.test(name) || name === UNNAMED;
}

export function leavesHeights({ name }: Operation): boolean {
  return /ballpark vertical/.test(name);
}

/** In metres: the sum over the steps that change a datum. Nothing if one of them states none. */
export function accuracyOf(operation: Operation, registry: Registry): number | undefined {
  if (/ballpark|Transformation from/i.test(operation.name)) return undefined;
  const steps = shiftsOf(operation, registry);
  if (steps.length === 0 || steps.some(({ accuracy }) => accuracy === null)) return undefined;
  return steps.reduce((sum, { accuracy }) => sum + accuracy!, 0);
}

/** Whether it follows the drift of the continents, and so needs a date that no map has. */
export function dependsOnTime(operation: Operation, registry: Registry): boolean {
  return shiftsOf(operation, registry).some(({ method }) => /^Time-dependent/.test(method ?? ""));
}

function shiftsOf({ name }: Operation, registry: Registry): RegisteredOperation[] {
  return name.split(" + ")
    .flatMap((step) => registry.operationNamed(step.replace(/^Inverse of | using .*$/g, "")) ?? []);
}

export function accuracyText(metres: number | undefined): string {
  return metres === undefined
    ? "no stated accuracy"
    : `a stated accuracy of ${distanceText(metres)}`;
}

export function distanceText(metres: number): string {
  if (metres >= 10_000) return `${Math.round(metres / 1000)} km`;
  return `${metres >= 100 ? Math.round(metres) : formatGeneral(metres, 2)} m`;
}

export function missingGridsText(grids: readonly string[]): string {
  const [noun, verb] = grids.length > 1 ? ["grids", "are"] : ["grid", "is"];
  return `The ${noun} ${grids.join(", ")} ${verb} not installed`;
}
