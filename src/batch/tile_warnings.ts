// Where a session file would give other results in tiles than in the whole region.
import { counted } from "../base/numbers.ts";
import type { Expression } from "../mapcalc/syntax.ts";
import { mapsOf, type Step } from "./review.ts";
import type { GridsInUse } from "./tiling.ts";

/** Each cell that these make depends on its own place alone. */
const CELL_BY_CELL = new Set([
  ...["r.mapcalc", "r3.mapcalc", "v.to.rast", "r.patch", "r.series", "r.reclass", "r.recode"],
  ...["r.null", "r3.null", "r.mask", "r3.mask", "r.mask.status", "r.resample", "r.composite"],
  ...["r.to.rast3", "r.to.rast3elev", "r3.to.rast", "r3.cross.rast", "r.in.xyz", "r3.in.xyz"],
  ...["r.in.gdal", "r.in.ascii", "r3.in.ascii", "r.category", "r.colors", "r.support"],
]);

/** How many cells away these look. */
const REACHES: Readonly<Record<string, (options: Step["options"]) => number>> = {
  "r.slope.aspect": () => 1,
  "r.relief": () => 1,
  "r.neighbors": ({ size }) => Number(size ?? 3) >> 1,
};

const COUNTS_IN_REGION = "counts within each tile, and not in the whole region";
const WHOLE_REGION_FUNCTIONS: Readonly<Record<string, string>> = {
  row: COUNTS_IN_REGION,
  col: COUNTS_IN_REGION,
  nrows: COUNTS_IN_REGION,
  ncols: COUNTS_IN_REGION,
  rand: "starts anew in each tile, so its numbers are not those of the whole region",
};

export function gridsUsedBy(steps: readonly Step[]): GridsInUse {
  const uses = (family: RegExp, kind: string): boolean =>
    steps.some((step) =>
      family.test(step.command.name) ||
      [...mapsOf(step, "reads"), ...mapsOf(step, "writes")].some((map) => map.kind === kind)
    );
  return { flat: uses(/^[ri]\./, "raster"), volume: uses(/^r3\./, "raster_3d") };
}

export function tileWarnings(steps: readonly Step[], overlap: number): string[] {
  /** For each map that the file makes, how far from a cell lie the cells that it comes from. */
  const reaches = new Map<string, number>();
  const warnings = new Set<string>();
  let widest = { reach: overlap, place: "" };
  for (const step of steps) {
    const { place, command: { name }, options, statements = [] } = step;
    const warn = (text: string): void => void warnings.add(`${place}: ${text}.`);
    const hazard = hazardOf(step);
    if (hazard) warn(`${name} ${hazard}`);
    const inputs = mapsOf(step, "reads").map((map) => reaches.get(map.name) ?? 0);
    let reach = Math.max(0, ...inputs) + (REACHES[name]?.(options) ?? 0);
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

function hazardOf(step: Step): string | undefined {
  const { command: { name, options: specs }, options, flags } = step;
  const isGiven = (option: string): boolean => options[option] !== undefined;
  const writesFile = Object.keys(specs).some((option) =>
    specs[option].writes === "file" && isGiven(option) && options[option] !== "-"
  );
  if (writesFile) return "writes its file once for each tile, with that tile alone";
  if (name === "g.region") {
    const changes = flags.d ||
      Object.keys(specs).some((it) => isGiven(it) && it !== "save" && it !== "format");
    return changes ? "changes the tile's region. Set the region before the batch" : undefined;
  }
  if (CELL_BY_CELL.has(name) || Object.hasOwn(REACHES, name) || name.startsWith("g.")) return;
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
