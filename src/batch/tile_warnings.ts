// Where a session file would give other results in tiles than in the whole region.
import { counted } from "../base/numbers.ts";
import { traitsOf } from "../interface/declaration.ts";
import type { Expression } from "../mapcalc/syntax.ts";
import { mapsOf, type ReviewedCommand } from "./review.ts";
import type { GridsInUse } from "./tiling.ts";

const COUNTS_IN_REGION = "counts within each tile, and not in the whole region";
const WHOLE_REGION_FUNCTIONS: Readonly<Record<string, string>> = {
  row: COUNTS_IN_REGION,
  col: COUNTS_IN_REGION,
  nrows: COUNTS_IN_REGION,
  ncols: COUNTS_IN_REGION,
  rand: "starts anew in each tile, so its numbers are not those of the whole region",
};

export function gridsUsedBy(steps: readonly ReviewedCommand[]): GridsInUse {
  const uses = (family: RegExp, kind: string): boolean =>
    steps.some((step) =>
      family.test(step.command.name) ||
      [...mapsOf(step, "reads"), ...mapsOf(step, "writes")].some((map) => map.kind === kind)
    );
  return { flat: uses(/^[ri]\./, "raster"), volume: uses(/^r3\./, "raster_3d") };
}

export function tileWarnings(steps: readonly ReviewedCommand[], overlap: number): string[] {
  /** For each map that the file makes, how far from a cell lie the cells that it comes from. */
  const reaches = new Map<string, number>();
  const warnings = new Set<string>();
  let widest = { reach: overlap, place: "" };
  for (const step of steps) {
    const { place, command, command: { name }, statements = [] } = step;
    const { reach: ownReach = 0 } = traitsOf(command);
    const warn = (text: string): void => void warnings.add(`${place}: ${text}.`);
    const hazard = hazardOf(step);
    if (hazard) warn(`${name} ${hazard}`);
    const inputs = mapsOf(step, "reads").map((map) => reaches.get(map.name) ?? 0);
    let reach = Math.max(0, ...inputs) + (typeof ownReach === "number" ? ownReach : ownReach(step));
    if (statements.length === 0) {
      for (const map of mapsOf(step, "writes")) reaches.set(map.name, reach);
    }
    for (const { expression } of statements) {
      reach = Math.max(reach, reachOf(expression, reaches, warn));
    }
    if (reach > widest.reach) widest = { reach, place };
  }
  if (widest.place) {
    warnings.add(
      `${widest.place}: This needs an overlap of ${counted(widest.reach, "cell")}, and it is ` +
        `${overlap}, so cells at the seams will be wrong.`,
    );
  }
  return [...warnings];
}

function hazardOf(step: ReviewedCommand): string | undefined {
  const { command, command: { options: specs }, options } = step;
  const isGiven = (option: string): boolean => options[option] !== undefined;
  const writesFile = Object.keys(specs).some((option) =>
    specs[option].writes === "file" && isGiven(option) && options[option] !== "-"
  );
  if (writesFile) return "writes its file once for each tile, with that tile alone";
  const { reach, tileHazard } = traitsOf(command);
  if (tileHazard || reach !== undefined) return tileHazard?.(step);
  const { flat, volume } = gridsUsedBy([step]);
  return flat || volume
    ? "sees one tile at a time, so its results may not be those of the whole region"
    : undefined;
}

/** Also warns of functions of the whole region, and notes the reach of what the expression binds. */
function reachOf(
  expression: Expression,
  reaches: Map<string, number>,
  warn: (text: string) => void,
): number {
  const widest = (parts: readonly Expression[]): number =>
    parts.reduce((most, part) => Math.max(most, reachOf(part, reaches, warn)), 0);
  switch (expression.kind) {
    case "number":
      return 0;
    case "name": {
      const [row, col] = expression.offset ?? [0, 0];
      return Math.max(Math.abs(row), Math.abs(col)) + (reaches.get(expression.name) ?? 0);
    }
    case "call":
      if (Object.hasOwn(WHOLE_REGION_FUNCTIONS, expression.name)) {
        warn(`${expression.name}() ${WHOLE_REGION_FUNCTIONS[expression.name]}`);
      }
      return widest(expression.args);
    case "chain":
      return widest([expression.first, ...expression.rest.map(({ operand }) => operand)]);
    case "binding":
      return reaches.set(expression.name, widest([expression.value])).get(expression.name)!;
  }
}
