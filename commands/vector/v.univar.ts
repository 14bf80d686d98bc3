import { ranksOf } from "../../src/analysis/raster/statistics/univariate.ts";
import { numericColumn } from "../../src/analysis/vector/column_values.ts";
import { GeometrySet } from "../../src/analysis/vector/distance/geometry_set.ts";
import { categoriesIn } from "../../src/analysis/vector/feature_choice.ts";
import {
  featureValues,
  pairDistances,
  spreadOf,
  weightedSums,
} from "../../src/analysis/vector/feature_statistics.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import { categoryFilter, rowsByCategory } from "../../src/engine/attribute_lookup.ts";
import { onEllipsoid, PLANE } from "../../src/geometry/proximity/metric.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ordinal } from "../../src/reports/raster/univariate_report.ts";
import { Moments } from "../../src/stats/moments.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

const LABELS = {
  primitives: "number of primitives",
  n: "number of features with non NULL attribute",
  nzero: "number of zero distances",
  nmissing: "number of missing attributes",
  nnull: "number of NULL attributes",
  min: "minimum",
  max: "maximum",
  range: "range",
  sum: "sum",
  mean: "mean",
  mean_abs: "mean of absolute values",
  population_stddev: "population standard deviation",
  population_variance: "population variance",
  population_coeff_variation: "population coefficient of variation",
  sample_stddev: "sample standard deviation",
  sample_variance: "sample variance",
  kurtosis: "kurtosis",
  skewness: "skewness",
  first_quartile: "1st quartile",
  median: "median",
  third_quartile: "3rd quartile",
  percentile: "percentile",
} as const;

/** A figure that does not apply is left out. */
type Statistics = { readonly n: number } & Partial<Record<keyof typeof LABELS, number>>;

export default defineCommand({
  name: "v.univar",
  summary:
    "Prints statistics of an attribute over a vector's features, or of the distances between them.",
  keywords: ["vector", "statistics", "attribute table", "geometry"],
  notes: [
    "A value counts once for each feature that has its category; v.db.univar counts rows. A feature " +
    "that where= leaves out counts as missing. In lat/long, distances and weights are in metres.",
  ],
  options: {
    map: standard.vectorInput,
    layer: { ...standard.layer, layerOf: "map" },
    type: {
      summary: "Kinds of feature to use",
      values: ["point", "line", "boundary", "centroid", "area"],
      multiple: true,
      default: "point,line,area",
    },
    column: { summary: "Column of numbers", columnOf: "map" },
    where: standard.where,
    percentile: {
      summary: "Percentile to give with -e",
      type: "integer",
      range: [0, 100],
      default: 90,
    },
    format: { ...standard.format, values: ["plain", "shell", "json"] },
  },
  flags: {
    g: "Print as key=value",
    e: "Also give quartiles and a percentile",
    w: "Weigh the sum and the means by the length of lines or the size of areas",
    d: "Take the distance between each pair of features in place of an attribute",
  },
  rules: [oneRequired("column", "-d"), excludes("-d", "-w")],
  examples: [{
    summary: "The mean kind of road, by length",
    line: "v.univar -w map=roads column=cat type=line",
  }],

  async run({ options, flags }, { store, log, work }): Promise<Statistics> {
    const map = openVector(store, options.map),
      layer = map.layerNumber(options.layer),
      crs = readCrs(store);
    const ellipsoid = isLatLong(store.defaultRegion()) ? ellipsoidOfCrs(crs) : undefined;
    if (flags.e && (flags.d || flags.w)) log.warn("With -d or -w, there are no quartiles.");
    if (flags.d) {
      const types = options.type.filter((it) => it !== "area");
      if (types.length === 0) {
        throw new SwardError("-d does not measure areas. Use type=centroid, or v.distance.");
      }
      if (options.column !== undefined) log.warn("column= has no effect with -d.");
      const space = {
        metric: ellipsoid ? onEllipsoid(ellipsoid) : PLANE,
        is3d: map.features().z !== undefined,
      };
      const set = new GeometrySet(map, layer, types, space),
        accepts = categoryFilter(map, layer, options, log);
      const items = [...set.primitives.keys()]
        .filter((item) =>
          !accepts || categoriesIn(set.features, set.primitives[item], layer).some(accepts)
        );
      const moments = await pairDistances(work, set, items), { count: n, cells } = moments;
      return {
        primitives: items.length,
        n,
        nzero: cells - n,
        ...n && { ...centreOf(moments), ...spreadOf(moments) },
      };
    }

    const table = map.table(layer), { term, numberOf } = numericColumn(table, options.column!);
    const rows = rowsByCategory(table, [term], ([value]) => numberOf(value), options);
    const survey = { layer, types: options.type, ellipsoid, mapUnit: metresPerUnit(crs), unit: 1 };
    const attribute = (category: number) => rows.get(category);
    const { values, kinds, ...counts } = featureValues(map, survey, attribute);
    const moments = new Moments().add(values), n = values.length;
    if (n === 0) return { n, ...counts };
    const plain = { n, ...counts, ...centreOf(moments) };
    if (flags.w) return { ...plain, ...weightedSums(map, survey, kinds, attribute) };
    if (!flags.e) return { ...plain, ...spreadOf(moments) };
    values.sort();
    const [first_quartile, third_quartile, lower, upper, percentile] = ranksOf(n, [
      options.percentile,
    ]).map((rank) => values[rank]);
    return {
      ...plain,
      ...spreadOf(moments),
      first_quartile,
      median: lower / 2 + upper / 2,
      third_quartile,
      percentile,
    };
  },

  *print(result, { options: { format, percentile }, flags }) {
    const isShell = flags.g || format === "shell";
    const labels = {
      ...LABELS,
      ...flags.d && { n: "number of non zero distances" },
      median: `median (${result.n % 2 ? "odd" : "even"} number of cells)`,
      percentile: `${ordinal(percentile)} percentile`,
    };
    for (const [key, label] of Object.entries(labels)) {
      const value = result[key as keyof Statistics];
      if (value === undefined || (isShell && key === "primitives")) continue;
      const text = /^(n|primitives)/.test(key) ? value : formatGeneral(value);
      yield isShell
        ? `${key}${key === "percentile" ? `_${percentile}` : ""}=${text}`
        : `${label}: ${text}`;
    }
  },
});

function centreOf({ count, min, max, sum, mean, sumOfSizes }: Moments) {
  return { min, max, range: max - min, sum, mean, mean_abs: sumOfSizes / count };
}
