import { paintSetup } from "../../src/analysis/convert/rasterize/painting.ts";
import {
  isQuantile,
  ZONE_METHODS,
  type ZoneMethod,
  zoneStatistics,
} from "../../src/analysis/vector/zonal/zone_statistics.ts";
import { zonesOf } from "../../src/analysis/vector/zonal/zones.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, formatGeneral } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { alignedGrid } from "../../src/grid/grid_parts.ts";
import { checkGridSize, ewResolution, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { addColumn, setByCategory } from "../../src/store/table/columns.ts";
import type { Table } from "../../src/store/table/table.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { ownLayer } from "../_shared/table_options.ts";

const METHODS = Object.keys(ZONE_METHODS) as ZoneMethod[];
const MAX_NAMED = 5;

export default defineCommand({
  name: "v.rast.stats",
  summary: "Stores statistics of a raster under each category's features in the vector's table.",
  keywords: ["vector", "raster", "zonal statistics", "sampling", "attribute table"],
  notes: [
    "The cells are those that v.to.rast would paint, in the region on the grid of the first raster. " +
    "Masked cells are left out. A feature with several categories counts for each.",
    "A cell belongs to one feature. So an area that holds no cell's centre, or a point in the same " +
    "cell as a later one, may get none, and its row is then left as it is.",
    "As in GRASS, the quantiles of reals are stored with six digits.",
  ],
  options: {
    ...ownLayer,
    type: {
      summary: "Kinds of feature to use",
      values: ["point", "line", "boundary", "centroid", "area"],
      multiple: true,
      default: "point,line,boundary,centroid,area",
    },
    where: standard.where,
    raster: standard.rasterInputs,
    column_prefix: {
      summary: "For each raster, the start of its columns' names, as in PREFIX_sum",
      required: true,
      multiple: true,
    },
    method: { summary: "What to store", values: METHODS, multiple: true, default: METHODS.join() },
    percentile: { summary: "For method=percentile", type: "integer", range: [0, 100], default: 90 },
    nprocs: standard.nprocs,
  },
  flags: {
    c: "Replace the values of columns that exist",
    d: "Take every cell that a line touches",
  },
  examples: [{
    summary: "The mean and highest ground of each field",
    line: "g.copy vector=fields,farms\n" +
      "v.rast.stats map=farms raster=elevation.dem column_prefix=z method=average,maximum",
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context, { column_prefix: prefixes, percentile } = options;
    if (prefixes.length !== options.raster.length || new Set(prefixes).size < prefixes.length) {
      throw new SwardError(
        `column_prefix= needs ${options.raster.length}: a prefix of its own for each raster.`,
      );
    }
    const map = openOwnVector(store, options.map), layer = map.layerNumber(options.layer);
    const methods = [...new Set(options.method)];
    const columns = prefixes.map((prefix) =>
      methods.map((it) => `${prefix}_${it}${it === "percentile" ? `_${percentile}` : ""}`)
    );
    checkColumns(map.table(layer), columns.flat(), flags.c);
    const rasters = options.raster.map((name) => openRaster(store, name));
    const grid = alignedGrid(region, rasters[0].grid);
    checkGridSize(grid, `The region, on the grid of "${rasters[0].item.name}",`);
    for (const { item, grid: own } of rasters) {
      if (
        [ewResolution, nsResolution].every((size) => Math.abs(size(own) / size(grid) - 1) < 1e-6)
      ) continue;
      log.warn(
        `"${item.name}" is read on the cells of "${
          rasters[0].item.name
        }", which have another size.`,
      );
    }

    const choice = {
      layer,
      types: options.type,
      accepts: categoryFilter(map, layer, options, log),
    };
    const { categories, painting, overlaps, cut } = zonesOf(map, choice, grid);
    if (flags.d && painting.areas) log.warn("-d has no effect on areas. Add type=line to use it.");
    const ellipsoid = isLatLong(grid) ? ellipsoidOfCrs(readCrs(store)) : undefined;
    const paint = paintSetup(
      { ...painting, dense: flags.d && !painting.areas, ellipsoid },
      grid,
      "CELL",
    );
    const statistics = [];
    for (const raster of rasters) {
      statistics.push(
        await zoneStatistics(
          context,
          raster.view(grid),
          { paint, overlaps },
          categories.length,
          methods,
          percentile,
        ),
      );
    }

    const [{ cells }] = statistics,
      missed = categories.filter((_, zone) => cells[zone] === 0).sort();
    const figures = statistics.flatMap(({ results }, i) =>
      results.map((resultOf, m) => {
        const isRounded = isQuantile(methods[m]) && rasters[i].type !== "CELL";
        return (zone: number): number | null => {
          const value = resultOf(zone);
          return !Number.isFinite(value) ? null : isRounded ? Number(formatGeneral(value)) : value;
        };
      })
    );
    const table = editAttributes(store, map, options.layer);
    for (const name of columns.flat().filter((it) => !table.findColumn(it))) {
      addColumn(table, { name, declared: "DOUBLE PRECISION" });
    }
    const rows = setByCategory(
      table,
      columns.flat(),
      categories.keys().filter((zone) => cells[zone] > 0)
        .map((zone) => [...figures.map((of) => of(zone)), categories[zone]]),
    );

    const some = (count: number): string => counted(count, "category", "categories");
    if (categories.length === 0) log.warn(`No feature has a chosen category in layer ${layer}.`);
    if (missed.length > 0) {
      log.warn(
        `${some(missed.length)} of ${categories.length} got no cell: ` +
          `${missed.subarray(0, MAX_NAMED).join(", ")}${missed.length > MAX_NAMED ? "..." : "."}`,
      );
    }
    if (cut.count > 0) {
      log.warn(
        `The region cuts through ${some(cut.count)}: about ${
          Math.round(100 * cut.share)
        }% of the extent ` +
          `of category ${cut.category} is left out. To take in all: g.region vector=${options.map}`,
      );
    }
    const rowless = categories.length - missed.length - rows;
    if (rowless > 0) log.warn(`The table has no row for ${some(rowless)}.`);
    return { rows, without_cells: [...missed] };
  },
});

function checkColumns(table: Table, names: readonly string[], mayExist: boolean): void {
  for (const { name, type, declared } of names.flatMap((it) => table.findColumn(it) ?? [])) {
    if (!mayExist) throw new SwardError(`Column "${name}" exists. Use -c to replace its values.`);
    if (type !== "integer" && type !== "real") {
      throw new SwardError(`Column "${name}" is ${declared}, and cannot hold numbers.`);
    }
  }
}
