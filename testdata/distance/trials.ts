// Seeded trials of the distance and clump tools, as lines that run in GRASS and in Sward alike.
import { dice } from "../../tests/trust/seeded.ts";

export const PROJECTS = { metres: "EPSG:32633", feet: "EPSG:2264", degrees: "EPSG:4326" };

/** Each gives a command that writes `o`. It may read `sparse`, `dense`, `classes` and `reals`. */
const TOOLS = {
  "r.grow.distance"({ pick, chance }, { cell, isLatLong }) {
    const metric = pick(["euclidean", "squared", "maximum", "manhattan"]);
    const [start, unit] = isLatLong && chance(0.6)
      ? ["metric=geodesic" + pick(["", " -m"]), cell * 1e5]
      : [`metric=${metric}${isLatLong ? "" : pick(["", " -m"])}`, cell];
    const limits = (chance(0.3) ? ` minimum_distance=${1.13 * unit}` : "") +
      (chance(0.3) ? ` maximum_distance=${3.07 * unit}` : "");
    // Many cells are equally near in the metrics along the axes.
    const hasTies = /maximum|manhattan/.test(start);
    const ends = ["sparse distance=o", "dense -n distance=o", ...hasTies ? [] : ["sparse value=o"]];
    return `r.grow.distance ${pick(ends)} ${start}${limits}`;
  },
  "r.buffer"({ pick, times, below }, { metres }) {
    const [units, size] = pick(
      Object.entries({ meters: 1, kilometers: 1000, feet: 0.3, miles: 1600, nautmiles: 1800 }),
    );
    const distances = times(1, 4, () => ((50 + below(400)) / 101 * metres / size).toPrecision(4));
    return `r.buffer ${pick(["sparse", "sparse", "-z classes"])} output=o units=${units} ` +
      `distances=${distances.map(Number)}`;
  },
  "r.grow"({ pick, chance }, { cell }) {
    const radius = pick([1.01, 1.53, 2, 2.51, 3.01]), shrinks = chance(0.3);
    const size = (shrinks ? -radius : radius), added = !shrinks && chance(0.6) ? " new=77" : "";
    const metric = shrinks || added ? pick(["euclidean", "maximum", "manhattan"]) : "euclidean";
    return `r.grow ${shrinks ? "dense" : "sparse"} output=o metric=${metric}${added}` +
      (chance(0.3) ? ` -m radius=${size * cell}` : ` radius=${size}`) + pick(["", "", " old=88"]);
  },
  "r.thin": ({ pick }) => `r.thin dense output=o${pick(["", " iterations=1", " iterations=2"])}`,
  "r.clump": ({ pick }) =>
    `r.clump ${pick(["", "-d "])}output=o input=` + pick([
      "classes",
      "classes,dense title=Both",
      `reals threshold=${pick([0.11, 0.23])}`,
      `reals,classes threshold=${pick([0.13, 0.37])}`,
      `reals threshold=${pick([0.05, 0.17])} minsize=${pick([2, 3, 5])}`,
      `reals threshold=${pick([0.05, 0.17])} minsize=${pick([2, 3, 5])}`,
    ]),
  "r.reclass.area": ({ pick }, { metres }) =>
    `r.reclass.area ${pick(["classes", "-d classes", "-c classes"])} output=o ` +
    `mode=${pick(["lesser", "greater"])} value=${pick([2.3, 5.3, 13.3]) * metres ** 2 / 1e4}`,
  "r.cross": ({ pick }) =>
    `r.cross ${pick(["", "-z "])}output=o input=` +
    pick(["classes,dense", "sparse,classes", "dense,classes,reals"]),
  "r.circle"({ pick, chance }, { cell, metres }) {
    const limits = [`min=${1.7 * metres}`, `max=${3.9 * metres}`];
    const given = pick([[], [limits[0]], [limits[1]], limits]);
    return `r.circle output=o coordinates=${10 + 2.37 * cell},${20 + 3.1 * cell} ${given.join(" ")}` +
      (given.length && chance(0.4) ? " -b" : "") + pick(["", " multiplier=3", " multiplier=-1.5"]);
  },
};

export function trialOf(seed) {
  const random = dice(seed), { pick, chance, below, times } = random;
  const [tool, commandOf] = Object.entries(TOOLS)[seed % 8];
  // GRASS's r.reclass.area refuses lat/long.
  const project = Object.keys(PROJECTS)[seed % 3 % (tool === "r.reclass.area" ? 2 : 3)];
  const isLatLong = project === "degrees";
  const cell = isLatLong ? pick([0.5, 2]) : pick([10, 30]);
  const [width, height] = pick([[1, 1], [1, 1], [1.5, 1], [1, 2]]).map((it) => it * cell);
  const [rows, cols] = [5 + below(4), 6 + below(4)];
  const [north, east] = [20 + rows * height, 10 + cols * width];
  const map = (name, type, value) =>
    `r.in.ascii input=- output=${name} type=${type} --o <<END\n` +
    `north: ${north}\nsouth: 20\neast: ${east}\nwest: 10\nrows: ${rows}\ncols: ${cols}\n` +
    `${times(rows, rows, () => times(cols, cols, value).join(" ")).join("\n")}\nEND`;
  const sparseType = pick(["CELL", "CELL", "FCELL", "DCELL"]);
  const maps = {
    sparse: map("sparse", sparseType, () => chance(0.1) ? below(20) - 4 : "*") +
      "\nr.colors sparse rules=- <<END\n-4 red\n15 blue\nEND",
    dense: map("dense", "CELL", () => chance(0.88) ? 1 + below(2) : "*") +
      "\nr.colors dense rules=- <<END\n1 green\n2 blue\nEND",
    classes: map("classes", "CELL", () => pick([0, 0, 0, 0, 3, 3, 3, -2, "*"])) +
      "\nr.category classes separator=: rules=- <<END\n3:wood\n-2:lake\nEND",
    reals: map("reals", "FCELL", () => chance(0.9) ? below(30011) / 8192 : "*"),
  };
  const metres = cell * (isLatLong ? 1e5 : project === "feet" ? 0.3 : 1);
  const command = commandOf(random, { cell, metres, isLatLong });
  // GRASS gives old= to masked cells when it shrinks.
  const isMasked = chance(0.25) && !/radius=-.* old=/.test(command);
  const grid = `n=${north} s=20 e=${east} w=10 rows=${rows} cols=${cols}`;
  const setup = [
    ...Object.keys(maps).filter((name) => RegExp(`[ =,]${name}`).test(command)).map((it) => maps[it]),
    `g.region ${grid}`,
    ...chance(0.3) ? [`g.region n=${north + height} w=${10 + width} rows=${rows + 2}`] : [],
    ...isMasked ? ['r.mapcalc "MASK = if((row() + 2 * col()) % 7, 1, null())"'] : [],
  ].join("\n");
  // GRASS's colours for clumps and combinations are random, and it names a passing map in a title.
  const report = [
    "r.out.ascii -h o precision=9",
    tool === "r.reclass.area" ? "r.info -g o" : "r.info -ge o",
    tool.startsWith("r.grow") ? "r.colors.out o" : "r.category o",
  ].join("\n");
  return { project, setup, command, unmask: isMasked ? "r.mask -r" : "", report };
}

/** What is compared of the report: cells, type, title, labels, and the colours at both ends. */
export function essenceOf(report) {
  const lines = report.split("\n").map((line) => line.trim());
  const colors = lines.filter((line) => /^\S+ \d+:\d+:\d+$/.test(line) && !/^[nd]/.test(line));
  return [
    ...lines.filter((line) => /^(datatype=|title=|[-\d*][^:]*$)/.test(line)),
    ...colors.length ? [colors[0], colors.at(-1)] : [],
  ].join("/");
}
