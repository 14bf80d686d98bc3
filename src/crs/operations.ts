// Which operations PROJ chose for some points, and how far to trust them.
import { counted, formatGeneral } from "../base/numbers.ts";
import type { RegisteredOperation, Registry } from "./registry.ts";

export interface Operation {
  /** As PROJ names it, with ` + ` between its steps. */
  readonly name: string;
  /** Whether it was used outside the area that it is meant for, as nothing else was at hand. */
  readonly isOutOfArea?: boolean;
}

/** Reads what PROJ says as it works. It names an operation only if it had several to choose from. */
export class OperationLog {
  readonly #used = new Map<string, Operation>();
  #trying?: Operation;
  /** The best operation, if grids that it needs are not installed. */
  missed?: { readonly name: string; readonly grids: readonly string[] };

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
    const best = /^Attempt to use coordinate operation (.*?) failed\./.exec(note)?.[1];
    const grids = Array.from(note.matchAll(/Grid (\S+) is not available/g), ([, grid]) => grid);
    if (best && grids.length) this.missed ??= { name: best, grids };
  };

  #settle(): void {
    if (this.#trying) this.#used.set(JSON.stringify(this.#trying), this.#trying);
    this.#trying = undefined;
  }
}

export function isBallpark({ name }: Operation): boolean {
  return /Ballpark geo/.test(name);
}

export function leavesHeights({ name }: Operation): boolean {
  return /ballpark vertical/.test(name);
}

/** In metres: the sum over the steps that change a datum. Nothing if one of them states none. */
export function accuracyOf(operation: Operation, registry: Registry): number | undefined {
  if (/ballpark|Transformation from|own shift/i.test(operation.name)) return undefined;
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
  const subject = counted(grids.length, "grid").replace(/^\d+ /, "");
  return `The ${subject} ${grids.join(", ")} ${grids.length > 1 ? "are" : "is"} not installed`;
}
