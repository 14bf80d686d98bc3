import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";

export default defineCommand({
  name: "v.what.vect",
  summary:
    "Fills a column of a vector map from the features of another that lie at the same place.",
  keywords: ["vector", "sampling", "spatial join", "point in polygon", "attribute table"],
  notes: [
    "This is v.distance with upload=to_attr, so it works for lines and areas as well as for " +
    "points. A feature with nothing within dmax= gets null.",
  ],
  options: {
    map: {
      ...standard.vectorInput,
      summary: "Vector map whose table is changed",
      aliases: ["vector"],
      areAliasesOld: true,
    },
    layer: { ...standard.layer, layerOf: "map" },
    column: { summary: "Column to fill", required: true, columnOf: "map" },
    query_map: {
      ...standard.vectorInput,
      summary: "Vector map to take the values from",
      aliases: ["qvector"],
      areAliasesOld: true,
    },
    query_layer: {
      ...standard.layer,
      summary: "Its layer, by number or name",
      layerOf: "query_map",
    },
    query_column: { summary: "Column to copy", required: true, columnOf: "query_map" },
    dmax: {
      summary: "How far to look, in map units, or in metres in lat/long",
      type: "number",
      default: "0.0",
    },
  },
  examples: [{
    summary: "The name of the field at each point",
    line: "g.region res=500 && r.to.vect geology output=samples type=point && " +
      "v.what.vect map=samples column=label query_map=fields query_column=label",
  }],

  async run({ options }, context) {
    await context.run("v.distance", {
      from: options.map,
      from_layer: options.layer,
      to: options.query_map,
      to_layer: options.query_layer,
      upload: ["to_attr"],
      column: [options.column],
      to_column: options.query_column,
      dmax: options.dmax,
    });
  },
});
