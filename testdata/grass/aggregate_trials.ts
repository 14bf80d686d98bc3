// Writes seeded random cases for the tools that aggregate and resample rasters. Record them next.
//   deno run -A testdata/grass/aggregate_trials.ts               those that are kept
//   deno run -A testdata/grass/aggregate_trials.ts FIRST LAST    those of other seeds
// They keep clear of what GRASS gets wrong, which tests/analysis/raster/ checks by derivation.
import { join } from "node:path";
import { HERE } from "./cases.ts";

const ORDER = ["median", "mode", "quart1", "quart3", "perc90"];
const WEIGHTED = ["average", "stddev", "sum", "count", "variance", ...ORDER];
const UNWEIGHTED = ["minimum", "maximum", "range", "diversity"];
const ZONAL = ["count", "sum", "average", "avedev", "variance", "stddev", "skewness2", "kurtosis2"];

let state = 0, made = 0;

function integer(low: number, high: number): number {
  state = Math.imul(state, 1664525) + 1013904223 >>> 0;
  return low + Math.floor(state / 2 ** 32 * (high - low + 1));
}

const pick = <Item>(...items: Item[]): Item => items[integer(0, items.length - 1)];
const times = <Item>(count: number, make: () => Item): Item[] => Array.from({ length: count }, make);
const output = (): string => `output=out${++made}`;

function outputs(methods: string[]): string {
  const chosen = times(integer(2, 4), () => pick(...methods));
  const quantiles = chosen.includes("quantile") ? chosen.map(() => integer(0, 20) / 20) : [];
  return `output=${chosen.map(() => `out${++made}`)} method=${chosen}` +
    (quantiles.length ? ` quantile=${quantiles}` : "");
}

function neighbors(): string {
  const [map, size] = [pick("i", "f", "d"), pick(1, 3, 3, 5, 7, 9)];
  const start = `r.neighbors ${pick("", "-a ")}${map} size=${size}`;
  const all = [...WEIGHTED, "quantile", ...UNWEIGHTED, "interspersion"];
  const kind = pick("square", "circle", "selection", "function", "file");
  if (kind === "square" || kind === "circle") {
    return `${start} ${kind === "circle" ? "-c " : ""}${outputs(all)}`;
  }
  if (kind === "selection") {
    return `${start} selection=j ${outputs(map === "i" ? all : ["average", "stddev", ...ORDER])}`;
  }
  if (kind === "function") {
    const [name, factor] = pick(["gaussian", integer(6, 30) / 10], ["exponential", -0.7]);
    return `${start} weighting_function=${name} weighting_factor=${factor} ${outputs(all)}`;
  }
  const [least, methods] = pick([0, ["average", "stddev", "sum", "count", "mode"]], [1.5, ORDER]);
  const side = pick(3, 5), weights = times(side * side, () => pick(least, 0.5, 1, 2, 3));
  return `echo ${weights.join(" ")} > _weights\n` +
    `r.neighbors ${map} size=${side} weighting_function=file weight=_weights ${outputs(methods)}`;
}

function series(): string {
  const maps = pick(["i", "j", "zones", "i"], ["f", "f"], ["d", "i", "f", "j", "e"], ["e"]);
  const options = pick("", "", "-n ", "range=0,30 ", "range=-inf,4 ");
  const all = [...WEIGHTED, "quantile", ...UNWEIGHTED, "min_raster", "max_raster"];
  const kind = pick("plain", "weights", "file", "shape");
  if (kind === "plain") return `r.series ${options}input=${maps} ${outputs(all)}`;
  if (kind === "shape") {
    const [weights, methods] = pick(["1,1,1,1,1", ["kurtosis", "tvalue"]], ["2,1,3,1,2", []]);
    return `r.series -n d,e,f,j,zones weights=${weights} ` +
      outputs(["slope", "offset", "detcoeff", "skewness", ...methods]);
  }
  const weights = maps.map((_, i) => i === 0 ? 0.25 : pick(0.5, 1, 2, 3));
  if (kind === "weights") return `r.series ${options}input=${maps} weights=${weights} ${outputs(all)}`;
  const lines = maps.map((map, i) => weights[i] === 1 ? map : `${map}|${weights[i]}`);
  return `r.series ${options}file=- ${outputs(all)} <<END\n${lines.join("\n")}\nEND`;
}

function quantile(): string {
  const which = pick(`quantiles=${integer(2, 7)}`, `percentiles=${times(3, () => integer(0, 100))}`);
  return `r.quantile ${pick("", "-r ")}${pick("i", "f", "d")} ${which}`;
}

function coarsen(isCoarser: boolean): string {
  const flags = pick("", "-n ", ...isCoarser ? ["-w ", "-w ", "-wn "] : []);
  const start = `r.resamp.stats ${flags}${pick("i", "f", "d")} ${output()} method=`;
  const plain = flags.includes("w") ? ["minimum", "maximum"] : UNWEIGHTED;
  const method = pick(...WEIGHTED, ...plain, "quantile");
  return start + method + (method === "quantile" ? ` quantile=0.9 # in GRASS: ${start}perc90` : "");
}

function interpolate(method: string): string {
  return `r.resamp.interp ${pick("i", "d", "e", "e")} ${output()} method=${method}`;
}

function zonal(): string {
  const [method, cover] = pick([pick(...ZONAL), "d"], [pick("min", "max", "range"), "e"]);
  return `r.stats.zonal base=zones cover=${cover} method=${method} ${output()}`;
}

function trial(seed: number): string {
  [state, made] = [Math.imul(seed, 0x9e3779b1), 0];
  const isLatLong = seed % 2 === 0, [rows, cols] = [integer(7, 9), integer(7, 9)];
  const [west, south] = isLatLong ? [pick(-20, 175), pick(-30, 60)] : [integer(-50, 50), 100];
  const [width, height] = [pick(1, 2, 1.5), pick(1, 2, 0.5)];
  const region = (inset: () => number, counts: string): string =>
    `g.region w=${west + inset() * width} e=${west + (cols - inset()) * width} ` +
    `s=${south + inset() * height} n=${south + (rows - inset()) * height} ${counts}`;
  const map = (name: string, value: string, nulls: number): string =>
    `r.mapcalc "${name} = if(rand(0, 100) < ${nulls}, null(), ${value})" seed=${integer(1, 999)}`;
  const shifted = (least: number, most: number): string =>
    region(() => integer(-4, 6) / 4, `rows=${integer(least, most)} cols=${integer(least, most)}`);
  return [
    "# Written by aggregate_trials.ts.",
    `# project: ${isLatLong ? "EPSG:4326" : "XY"}`,
    "# tolerance: 1e-9",
    region(() => 0, `rows=${rows} cols=${cols}`),
    map("i", "rand(-2, 5)", 20),
    map("j", "rand(0, 40)", 30),
    map("f", "float(rand(-40, 200)) / 8", 10),
    map("d", "rand(-5.0, 50.0)", 3),
    map("e", "rand(0.0, 1.0)", 0),
    map("zones", "rand(1, 4) * 3 - 5", 10),
    map("kept", "1", 12),
    "r.colors i color=grey\nr.colors d color=gyr\necho 1:one | r.category i rules=- separator=:",
    ...seed % 4 < 2 ? [] : ["r.mask raster=kept"],
    shifted(5, 7),
    ...times(5, neighbors),
    ...times(4, series),
    ...times(2, quantile),
    ...times(3, () => coarsen(false)),
    ...times(2, zonal),
    `r.stats.zonal -r base=zones cover=d method=${pick("sum", "count")} ${output()}`,
    `r.mode base=zones cover=${pick("i", "j")} ${output()}`,
    `r.resample ${pick("j", "f", "d")} ${output()}`,
    shifted(2, 4),
    ...times(5, () => coarsen(true)),
    shifted(5, 9),
    ...["nearest", "bilinear", "bicubic"].map(interpolate),
    region(() => integer(1, 2), `rows=${integer(8, 9)} cols=${integer(8, 9)}`),
    interpolate("lanczos"),
    "",
  ].join("\n");
}

const [first = 1, last = 4] = Deno.args.map(Number);
for (let seed = first; seed <= last; seed++) {
  Deno.writeTextFileSync(join(HERE, "cases", `aggregates-${seed}.gis`), trial(seed));
}
