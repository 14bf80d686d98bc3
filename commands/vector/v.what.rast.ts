import { valuesAt } from "../../src/analysis/raster/point_query.ts";
import { findSites, interpolatedAt } from "../../src/analysis/vector/raster_samples.ts";
import { counted } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { quickGeneral } from "../../src/reports/raster/fields.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { storeSamples, warnOfCategories } from "../_shared/sample_column.ts";
import { ownLayer, plainOrJson } from "../_shared/table_options.ts";

/** GRASS passes values through text of this many digits. */
const DIGITS = { CELL: 15, FCELL: 7, DCELL: 15 } as const;

export default defineCommand({
  name: "v.what.rast",
  summary: "Stores the value of a raster at each point in the points' table.",
  keywords: ["vector", "raster", "sampling", "position", "querying", "attribute table"],
  notes: [
    "The raster is read in the current region, under the mask. The rows of points outside the " +
    "region stay as they are, and a category that several points share gets NULL.",
  ],
  options: {
    ...ownLayer,
    type: {
      summary: "Kinds of feature to sample at",
      values: ["point", "centroid"],
      multiple: true,
      default: "point",
    },
    raster: standard.rasterInput,
    column: { summary: "Column to set; it is added if it is missing", columnOf: "map" },
    where: standard.where,
    format: plainOrJson,
  },
  flags: {
    i: "Interpolate between the four nearest cells, by inverse squared distance",
    p: "Print categories and values, and change nothing",
  },
  rules: [oneRequired("column", "-p")],
  examples: [{
    summary: "Heights of wells",
    line: "v.what.rast wells raster=elevation.dem column=z",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    const map = (flags.p ? openVector : openOwnVector)(store, options.map);
    const layer = map.layerNumber(options.layer);
    const raster = openRaster(store, options.raster), reader = raster.reader(region);
    const choice = {
      layer,
      types: options.type,
      accepts: categoryFilter(map, layer, options, log),
    };
    const { sites, outside, unlabelled } = findSites(map.features(), choice, reader.view.grid);
    const shared = sites.filter(({ isShared }) => isShared).length;
    if (outside) {
      log.warn(
        `Skipped ${counted(outside, "point")} outside the region, or on its south or east edge.`,
      );
    }
    warnOfCategories(unlabelled, shared, layer, log);
    if (sites.length + outside + unlabelled === 0) {
      log.warn(
        choice.accepts
          ? "No point was chosen, so there is nothing to sample. For areas, use type=centroid."
          : "There are no points to sample at. For areas, use type=centroid.",
      );
    }

    const cells =
      await (flags.i ? interpolatedAt(reader, sites, work) : valuesAt(reader, sites, false, work));
    const isInteger = raster.type === "CELL";
    const values = sites.map(({ category, isShared }, i) => {
      const cell = isInteger ? Math.trunc(cells[i]) + 0 : cells[i];
      const value = Number.isFinite(cell) ? Number(quickGeneral(cell, DIGITS[raster.type])) : cell;
      return { category, value: isShared || Number.isNaN(value) ? null : value };
    });
    if (!flags.p && sites.length > shared && values.every(({ value }) => value === null)) {
      log.warn(`"${options.raster}" is null or masked at every point, so only NULL was set.`);
    }
    if (flags.p) return { type: raster.type, values };

    storeSamples(
      editAttributes(store, map, options.layer),
      options.column!,
      values,
      isInteger,
      log,
    );
    return { type: raster.type, values };
  },

  print: ({ type, values }, { flags }) =>
    (flags.p ? values : []).map(({ category, value }) =>
      `${category}|${value === null ? "*" : quickGeneral(value, DIGITS[type])}`
    ),

  json: ({ values }) => values,
});
