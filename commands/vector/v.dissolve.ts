import { checkApart, writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { aggregatesOf } from "../../src/analysis/vector/dissolve/aggregates.ts";
import { ColumnGroups } from "../../src/analysis/vector/dissolve/column_groups.ts";
import { dissolveAreas } from "../../src/analysis/vector/dissolve/dissolve_areas.ts";
import { hasCategory, relabelled } from "../../src/analysis/vector/labels.ts";
import { LayerTables } from "../../src/analysis/vector/layer_tables.ts";
import { LeftOut } from "../../src/analysis/vector/left_out.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { FEATURE, type Features } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ALL_LAYERS, openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

export default defineCommand({
  name: "v.dissolve",
  summary: "Joins neighbouring areas that have the same category, or the same value in a column.",
  keywords: ["vector", "dissolve", "area", "aggregate"],
  notes: [
    "Areas with several categories are joined only if they agree in all. Points and lines are left out.",
    "The values of an integer column become the categories, and there is no table unless aggregates " +
    "are asked for, or a value is negative or NULL. Those values, and texts, are numbered in order.",
    "Aggregates are of all the rows with a value, whether or not their areas touch. The methods are " +
    "n, min, max, mean and sum, which are the default; range, mean_abs, variance, stddev and " +
    "coeff_var in the univar backend; total and group_concat in the sql backend.",
  ],
  options: {
    input: standard.vectorInput,
    layer: standard.layer,
    column: { summary: "Integer or text column to join by", columnOf: "input" },
    output: standard.vectorOutput,
    // This and result_columns= are lists that the parser must not split, since SQL has commas of its own.
    aggregate_columns: {
      summary: "Columns to summarise or, with result_columns= and no methods, SQL expressions",
      isNew: true,
    },
    aggregate_methods: {
      summary: "Methods for every column or, with result_columns=, one for each",
      multiple: true,
      isNew: true,
    },
    result_columns: {
      summary: "Names of the results, each with its SQL type if it is an expression's",
      isNew: true,
    },
    aggregate_backend: {
      summary: "Set of methods to use; by default, both",
      values: ["sql", "univar"],
      isNew: true,
    },
  },
  rules: [
    requires("aggregate_columns", "column"),
    ...["aggregate_methods", "result_columns", "aggregate_backend"]
      .map((name) => requires(name, "aggregate_columns")),
  ],
  examples: [{
    summary: "The land of each owner, with a count of the fields",
    line: "v.dissolve fields column=label output=owners aggregate_columns=cat aggregate_methods=n",
  }],

  async run({ options }, { store, log, work }) {
    const map = openVector(store, options.input), layer = map.layerNumber(options.layer);
    checkApart(store, map, options.output);
    if (options.column && layer === ALL_LAYERS) {
      throw new SwardError("column= needs one layer, not layer=-1.");
    }
    const groups = options.column ? new ColumnGroups(map.table(layer), options.column) : undefined;
    const aggregates = !options.aggregate_columns ? [] : aggregatesOf(map.table(layer), {
      columns: options.aggregate_columns,
      methods: options.aggregate_methods,
      results: options.result_columns,
      backend: options.aggregate_backend,
    });
    const leftOut = new LeftOut(), features = dissolveMap(map, layer, groups, leftOut);
    map.unload();
    await work.checkpoint();

    if (groups) {
      const writer = new VectorWriter(store, options.output), { column, rowless } = groups;
      if (aggregates.length || groups.needsTable) {
        groups.writeTable(new LayerTables(store, writer, 1), layer, aggregates);
      }
      writer.finish(features, { head: map.head(), history: map.history() });
      if (rowless.size > 0) {
        const some = counted(rowless.size, "category", "categories");
        log.warn(`The table has no row for ${some}, whose value is taken to be NULL.`);
      }
      if (column.type === "integer" && groups.needsTable) {
        log.warn(`Not all values of "${column.name}" can be categories. The new table has them.`);
      }
    } else writeDerived(store, map, options.output, features, "used");
    leftOut.warn(log, options.input);
    const areas = features.types.reduce((sum, type) => sum + +(type === FEATURE.centroid), 0);
    if (areas === 0) log.warn(`There are no areas to join, so "${options.output}" is empty.`);
    return { areas, left_out: leftOut.total };
  },
});

function dissolveMap(
  map: VectorMap,
  layer: number,
  groups: ColumnGroups | undefined,
  leftOut: LeftOut,
): Features {
  const labels = relabelled(
    map.features(),
    layer,
    groups &&
      ((category, type) => type === FEATURE.centroid ? groups.groupOf(category) : undefined),
  );
  const features = { ...map.features(), ...labels };
  leftOut.addLoose(features, map.areas(), () => true);
  return dissolveAreas(features, map.areas(), (centroid) => {
    if (layer === ALL_LAYERS || hasCategory(labels, centroid)) return true;
    leftOut.add("area", `with no category in layer ${layer}`);
    return false;
  });
}
