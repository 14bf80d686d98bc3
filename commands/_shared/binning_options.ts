// What r.in.xyz and r3.in.xyz have in common.
import { SwardError } from "../../src/base/errors.ts";
import { delimited } from "../../src/formats/delimited/options.ts";
import { PointStream } from "../../src/formats/points/point_stream.ts";
import type { DecimalMark } from "../../src/formats/text/number_text.ts";
import type { CellType } from "../../src/grid/cells.ts";
import { isLatLong } from "../../src/grid/region.ts";
import type { Context } from "../../src/interface/context.ts";
import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { type BinMethod, METHODS, type Statistic } from "../../src/stats/bin_statistics.ts";

export const binning = {
  method: { summary: "Statistic of the points in each cell", values: METHODS, default: "mean" },
  z: {
    ...delimited.x,
    summary: "Column of z; if not given, the one that a header names, or else 3",
  },
  value_column: {
    summary: "Column to bin in place of z; 0 for none",
    type: "integer",
    range: [0, 1_000_000],
    default: 0,
  },
  vrange: {
    summary: "Only points whose scaled value is in this range",
    type: "number",
    tuple: ["min", "max"],
  },
  vscale: { summary: "Factor for the value column", type: "number", default: "1.0" },
  percent: {
    summary: "Percent of the map to hold in memory",
    noEffect: "Sward needs no such limit",
    type: "integer",
    range: [1, 100],
    default: 100,
    advanced: true,
  },
  pth: { summary: "Percentile, for method=percentile", type: "integer", range: [1, 100] },
  trim: {
    summary: "Percent to leave out at each end, for method=trimmean",
    type: "number",
    range: [0, 50],
  },
  format: { ...standard.format, summary: "Form of the extent that -s prints" },
} as const satisfies OptionSpecs;

export const binningFlags = {
  s: "Print the extent of the points, and make no map",
  g: "Print the extent as arguments for g.region",
  i: "Leave out broken rows, with a warning",
} as const;

export function statisticOf(
  { method, pth, trim }: { method: BinMethod; pth?: number; trim?: number },
  type: CellType,
): Statistic {
  const [option, percent] = method === "percentile"
    ? ["pth", pth]
    : ["trim", method === "trimmean" ? trim : 0];
  if (percent === undefined) throw new SwardError(`method=${method} needs ${option}=.`);
  return { method, type, percent };
}

interface PointOptions {
  readonly input: string;
  readonly separator?: string;
  readonly skip: number;
  readonly decimal?: DecimalMark;
  readonly x?: number;
  readonly y?: number;
  readonly z?: number;
  readonly zscale?: number;
  readonly zrange?: readonly number[];
  readonly value_column: number;
  readonly vscale: number;
  readonly vrange?: readonly number[];
}

export async function openPoints(
  options: PointOptions,
  ignoresBroken: boolean,
  { files, log, work, store }: Context,
): Promise<PointStream> {
  const { input: name, separator, skip, decimal, x, y, z, value_column, vscale, vrange } = options;
  if (value_column === 0 && (vrange || vscale !== 1)) {
    log.warn("vrange= and vscale= have no effect without value_column=.");
  }
  const file = {
    ...{ name, separator: separator && separatorText(separator), skip, decimal, ignoresBroken },
    isLatLong: isLatLong(store.region),
    x: x && x - 1,
    y: y && y - 1,
    z: { column: z && z - 1, scale: options.zscale ?? 1, range: inOrder(options.zrange) },
    value: value_column
      ? { column: value_column - 1, scale: vscale, range: inOrder(vrange) }
      : undefined,
  };
  return new PointStream(await files.open(name), file, log, work);
}

function inOrder(range: readonly number[] | undefined): number[] | undefined {
  return range?.toSorted((a, b) => a - b);
}
