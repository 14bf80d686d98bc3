import { paintSetup } from "../../src/analysis/convert/rasterize/painting.ts";
import {
  isQuantile,
  ZONE_METHODS,
  type ZoneMethod,
  ZoneStatistics,
} from "../../src/analysis/vector/zonal/zone_statistics.ts";
import { zonesOf } from "../../src/analysis/vector/zonal/zones.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, formatGeneral } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { alignedGrid } from "../../src/grid/grid_parts.ts";
import {
  checkGridSize,
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
} from "../../src/grid/region.ts";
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
    const [first] = rasters,
      isAsFine = (own: Grid) =>
        [ewResolution, nsResolution].every((size) => Math.abs(size(own) / size(grid) - 1) < 1e-6);
    for (const { item: { name } } of rasters.filter((it) => !isAsFine(it.grid))) {
      log.warn(`"${name}" is read on the cells of "${first.item.name}", which have another size.`);
    }

    using tallies = new DisposableStack();
    const accepts = categoryFilter(map, layer, options, log);
    const prepare = () => {
      const { painting, ...zones } = zonesOf(map, { layer, types: options.type, accepts }, grid);
      if (flags.d && painting.areas) {
        log.warn("-d has no effect on areas. Add type=line to use it.");
      }
      const ellipsoid = isLatLong(grid) ? ellipsoidOfCrs(readCrs(store)) : undefined;
      const dense = flags.d && !painting.areas;
      return { ...zones, paint: paintSetup({ ...painting, dense, ellipsoid }, grid, "CELL") };
    };
    // Each step is a function, so that what it alone has used can be freed before the next.
    const scan = async () => {
      const { categories, cut, ...settings } = prepare();
      map.unload();
      const statistics = rasters.map(() =>
        tallies.use(new ZoneStatistics(context, categories.length, methods))
      );
      for (const [i, raster] of rasters.entries()) {
        await statistics[i].add(raster.view(grid), settings);
      }
      return { categories, cut, statistics };
    };
    const { categories, cut, statistics } = await scan();
    map.unload();

    const figures: ((zone: number) => number | null)[] = [];
    for (const [i, { type }] of rasters.entries()) {
      const results = await statistics[i].results(percentile);
      figures.push(
        ...results.map((it, m) => asStored(it, isQuantile(methods[m]) && type !== "CELL")),
      );
    }
    const [{ cells }] = statistics;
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

    const missed = categories.filter((_, zone) => cells[zone] === 0).sort();
    const some = (count: number): string => counted(count, "category", "categories");
    if (categories.length === 0) log.warn(`No feature has a chosen category in layer ${layer}.`);
    if (missed.length > 0) {
      const named = missed.subarray(0, MAX_NAMED).join(", "),
        end = missed.length > MAX_NAMED ? "..." : ".";
      log.warn(`${some(missed.length)} of ${categories.length} got no cell: ${named}${end}`);
    }
    if (cut.count > 0) {
      const percent = Math.ceil(100 * cut.share);
      log.warn(
        `The region cuts through ${some(cut.count)}: about ${percent}% of the extent of category ` +
          `${cut.category} is left out. To take in all: g.region vector=${options.map}`,
      );
    }
    const rowless = categories.length - missed.length - rows;
    if (rowless > 0) log.warn(`The table has no row for ${some(rowless)}.`);
    return { rows, without_cells: [...missed] };
  },
});

function asStored(resultOf: (zone: number) => number, isRounded: boolean) {
  return (zone: number): number | null => {
    const value = resultOf(zone);
    return !Number.isFinite(value) ? null : isRounded ? Number(formatGeneral(value)) : value;
  };
}

function checkColumns(table: Table, names: readonly string[], mayExist: boolean): void {
  for (const { name, type, declared } of names.flatMap((it) => table.findColumn(it) ?? [])) {
    if (!mayExist) throw new SwardError(`Column "${name}" exists. Use -c to replace its values.`);
    if (type !== "integer" && type !== "real") {
      throw new SwardError(`Column "${name}" is ${declared}, and cannot hold numbers.`);
    }
  }
}
