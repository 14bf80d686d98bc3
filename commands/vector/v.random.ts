import { chosenCategory } from "../../src/analysis/vector/feature_choice.ts";
import { areasIn, RandomPoints } from "../../src/analysis/vector/making/random_points.ts";
import { FigureSet } from "../../src/analysis/vector/selection/figure_set.ts";
import { SwardError } from "../../src/base/errors.ts";
import { NumberList } from "../../src/base/lists.ts";
import { counted } from "../../src/base/numbers.ts";
import { categoryFilter, rowFetcher } from "../../src/engine/attribute_lookup.ts";
import { FEATURE, FeaturesBuilder } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fullName } from "../../src/store/project/names.ts";
import { RowBatcher } from "../../src/store/table/row_batcher.ts";
import { typedColumn } from "../../src/store/table/table_copy.ts";
import { ALL_LAYERS, openVector } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

const ROWS_AT_ONCE = 8192;
/** With more, the map's coordinate file would pass 2 GB. */
const MAX_POINTS = 50_000_000;

export default defineCommand({
  name: "v.random",
  summary: "Makes points at random in the region, or in the areas of a vector.",
  keywords: ["vector", "sampling", "random", "point pattern", "stratified"],
  notes: [
    "A seed gives the same points on every run. They are even in map units, so in lat/long they " +
    "are denser on the ground towards the poles.",
    "With restrict= and a layer, each point gets the row of its area, in columns named MAP_COLUMN.",
  ],
  options: {
    output: standard.vectorOutput,
    npoints: {
      summary: "Number of points",
      type: "integer",
      range: [1, MAX_POINTS],
      required: true,
    },
    restrict: {
      ...standard.vectorInput,
      required: false,
      summary: "Vector whose areas the points must be in",
    },
    layer: {
      summary: "Its layer; -1 for all areas and no attributes",
      default: "-1",
      layerOf: "restrict",
    },
    cats: standard.cats,
    where: standard.where,
    zmin: { summary: "Least height or value, for -z or column=", type: "number", default: 0 },
    zmax: { summary: "Greatest height or value", type: "number", default: 0 },
    seed: { summary: "Seed. Without it, one is chosen and recorded", type: "integer" },
    column: { summary: "Column for a random value from zmin= to zmax=" },
    column_type: {
      summary: "Its type",
      values: ["integer", "double precision"],
      default: "double precision",
    },
  },
  flags: {
    z: "Make 3D points, with random heights",
    a: "Make that many points in each area",
    b: { summary: "Build no topology", noEffect: "Sward always builds it" },
  },
  rules: [requires("-a", "restrict"), requires("cats", "restrict"), requires("where", "restrict")],
  examples: [
    { summary: "Twenty in the region", line: "v.random output=plots npoints=20 seed=1" },
    {
      summary: "Three in each field",
      line: "v.random -a output=samples npoints=3 restrict=fields layer=1 seed=1",
    },
  ],

  async run({ options, flags }, context) {
    const { store, log, work, region } = context,
      { npoints, restrict, zmin, zmax, column } = options;
    if (zmin > zmax) throw new SwardError(`zmin=${zmin} is above zmax=${zmax}.`);
    if ((zmin || zmax) && !flags.z && !column) {
      log.warn("zmin= and zmax= are for -z or column=, so they have no effect.");
    }
    const map = restrict === undefined ? undefined : openVector(store, restrict);
    if (map && fullName(map.item) === fullName(store.checkOutput("vector", options.output))) {
      throw new SwardError(`"${map.item.name}" is the input. Give the output another name.`);
    }
    const layer = map?.layerNumber(options.layer) ?? ALL_LAYERS;
    const choice = { layer, types: [], accepts: map && categoryFilter(map, layer, options, log) };
    const categoryOf = (centroid: number) => chosenCategory(map!.features(), centroid, choice);
    const areas = map &&
      new FigureSet(map, ["area"], (it) => it >= 0 && categoryOf(it) !== undefined);
    const items = areas ? areasIn(region, areas) : [];
    if (areas && items.length === 0) {
      throw new SwardError(
        areas.count
          ? `No area of "${restrict}" is in the region. Try g.region vector=${restrict}.`
          : `"${restrict}" has no area${
            layer === ALL_LAYERS ? "" : ` that is chosen in layer ${layer}`
          }.`,
      );
    }
    if (flags.a && npoints * items.length > MAX_POINTS) {
      throw new SwardError(
        `npoints=${npoints} in each of ${counted(items.length, "area")} is too many.`,
      );
    }
    if (flags.a && items.length < areas!.count) {
      log.warn(`No points for ${counted(areas!.count - items.length, "area")} outside the region.`);
    }
    const seed = options.seed ?? crypto.getRandomValues(new Uint32Array(1))[0] >>> 1;
    if (options.seed === undefined) {
      context.recordOption("seed", seed);
      log.info(`Using seed=${seed}.`);
    }

    const output = new FeaturesBuilder(flags.z);
    const values = new NumberList<Float64Array>(Float64Array),
      owners = new NumberList<Int32Array>(Int32Array);
    const source = layer !== ALL_LAYERS && map?.findLink(layer) ? map.table(layer) : undefined;
    const points = new RandomPoints(seed, region, (x, y, share, item) => {
      const z = share * (zmax - zmin) + zmin;
      output.addVertex(x, y, z);
      output.addCategory(1, output.count + 1);
      output.endFeature(FEATURE.point);
      if (column) {
        values.push(
          options.column_type === "integer" ? Math.round(z) : storedValue(z, zmax - zmin),
        );
      }
      if (source) owners.push(categoryOf(areas!.labels[item])!);
    }, work);
    if (!areas) await points.inRegion(npoints);
    else {await (flags.a
        ? points.inEach(npoints, areas, items)
        : points.inAll(npoints, areas, items));}

    const writer = new VectorWriter(store, options.output), { count } = output;
    if (column || source) {
      const copied = source?.columns() ?? [], fetch = source && rowFetcher(source);
      const table = new RowBatcher(writer.addTable([
        { name: "cat", declared: "integer" },
        ...column ? [{ name: column, declared: options.column_type }] : [],
        ...copied.map((it) => typedColumn({ ...it, name: `${map!.item.name}_${it.name}` })),
      ]));
      for (let first = 0; first < count; first += ROWS_AT_ONCE) {
        const rows = fetch?.(owners.view().subarray(first, first + ROWS_AT_ONCE));
        for (let i = first; i < Math.min(count, first + ROWS_AT_ONCE); i++) {
          const owner = owners.values[i], row = rows?.get(owner);
          table.push(i + 1);
          if (column) table.push(values.values[i]);
          copied.forEach(({ name }, at) =>
            table.push(row ? row[at] : name === source!.key ? owner : null)
          );
        }
        await work.checkpoint(first, count);
      }
      table.flush();
    } else if (layer !== ALL_LAYERS) {
      log.warn(`"${restrict}" has no table in layer ${layer} to copy.`);
    }
    writer.finish(output.finish(), { remarks: [`seed=${seed}`] });
    return { count, seed };
  },
});

/** GRASS keeps six decimals, which are too few for a narrow range. */
function storedValue(value: number, range: number): number {
  return range < 0.01 ? value : Number(value.toFixed(6));
}
