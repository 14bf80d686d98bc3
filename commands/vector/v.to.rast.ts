import {
  attributeColors,
  attributeLabels,
  attributeValues,
  type CategoryValues,
  directionLabels,
} from "../../src/analysis/convert/rasterize/attributes.ts";
import {
  choosePainting,
  hasInk,
  warnOfFarEdges,
} from "../../src/analysis/convert/rasterize/feature_values.ts";
import { paintRaster } from "../../src/analysis/convert/rasterize/painting.ts";
import { STATISTICS } from "../../src/analysis/convert/rasterize/tally_buffer.ts";
import { SwardError } from "../../src/base/errors.ts";
import { exists } from "../../src/base/files.ts";
import { lazy } from "../../src/base/lazy.ts";
import { formatFixed, parseNumber } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { boxOf } from "../../src/geometry/boxes.ts";
import { MAX_CELL } from "../../src/grid/cells.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, readCrs } from "../../src/store/project/crs.ts";
import type { Labels } from "../../src/store/raster/labels.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "v.to.rast",
  summary: "Paints the points, lines and areas of a vector map into a raster.",
  keywords: ["vector", "raster", "conversion", "rasterize", "rasterise"],
  notes: [
    "A cell belongs to the area that holds its centre. Areas are painted first, then points and " +
    "lines in their stored order, and the last one wins. Features need a category in the layer. " +
    "The mask has no effect.",
    "With -t or statistic=, every category of a feature counts, and the areas of one category are " +
    "one feature, which counts once in a cell. Areas go by rising category. A centre on a border " +
    "is in the area to its east or south. With -t, an edge on a grid line touches nothing beyond it.",
    "use=fraction gives the share of each cell that the areas cover, or with statistic= that of each " +
    "category, as its value. In lat/long, it is a share of square degrees.",
    "A file in the project's CRS, such as a GeoPackage or Shapefile, is painted as if v.in.ogr " +
    "had imported it, but no vector map is made.",
  ],
  options: {
    input: { ...standard.vectorInput, summary: "Vector map, or vector file, to read" },
    layer: { ...standard.layer, summary: "Layer of the map or of the file, by number or name" },
    type: {
      summary: "Kinds of feature to paint",
      values: ["point", "line", "boundary", "centroid", "area"],
      multiple: true,
      default: "point,line,area",
    },
    cats: standard.cats,
    where: standard.where,
    output: standard.rasterOutput,
    use: {
      summary: "Source of the values; attr when attribute_column= is given",
      values: {
        attr: "a column of the table",
        cat: "the category",
        val: "the number in value=",
        z: "the height of points and contours",
        dir: "the direction of lines, in degrees counter-clockwise from east",
        fraction: "the share of each cell that areas cover, from 0 to 1",
      },
      newValues: ["fraction"],
      valueAliases: { value: "val" },
    },
    attribute_column: {
      summary: "Numeric column, or SQL expression, for use=attr",
      columnOf: "input",
      aliases: ["column"],
      areAliasesOld: true,
    },
    rgb_column: { summary: "Column of colours, as R:G:B", columnOf: "input" },
    label_column: { summary: "Column of labels for the values", columnOf: "input" },
    value: { summary: "Value for use=val; with a decimal point, the map is real", default: 1 },
    statistic: {
      summary: "What a cell gets that several features share",
      values: STATISTICS,
      isNew: true,
    },
    memory: standard.memory,
    nprocs: standard.nprocs,
  },
  flags: {
    d: "Set every cell that a line passes through, not only a thin path",
    t: "Set every cell that an area overlaps, and that a line passes through",
  },
  rules: [oneRequired("use", "attribute_column", "statistic")],
  traits: {
    reach: 0,
    inGrassSpelling: (words) =>
      words.some((word) => word.startsWith("use="))
        ? words.map((word) => word.replace(/^use=value?$/, "use=val"))
        : [...words, "use=attr"],
  },
  examples: [
    {
      summary: "Fields by category, with their names as labels",
      line: "v.to.rast input=fields output=myfields use=cat label_column=label",
    },
    {
      summary: "How many fields reach into each cell",
      line: "v.to.rast -t input=fields output=crowding statistic=count",
    },
    {
      summary: "The direction in which streams run",
      line: "v.to.rast input=streams output=streamsdir use=dir",
    },
  ],

  async run({ options, flags }, context) {
    const { store, log, work, region } = context, { attribute_column: column, statistic } = options;
    const use = options.use ?? (column === undefined && statistic === "count" ? "cat" : "attr");
    const isComputed = use === "fraction" || statistic === "count" || statistic === "sum" ||
      statistic === "mean";
    if ((use === "attr") !== (column !== undefined)) {
      throw new SwardError(
        column
          ? `attribute_column= goes with use=attr, not use=${use}.`
          : options.use
          ? "use=attr needs attribute_column=."
          : `statistic=${statistic} needs use= or attribute_column=.`,
      );
    }
    if (use === "dir" && statistic) throw new SwardError("Directions have no statistic=.");
    const hasLegend = !isComputed && (use === "attr" || use === "cat");
    if (!hasLegend && (options.label_column ?? options.rgb_column) !== undefined) {
      const cause = "label_column= and rgb_column= go with the values of use=attr or use=cat";
      if (isComputed || use === "z") throw new SwardError(`${cause}.`);
      log.warn(`${cause}, and have no effect here.`);
    }
    const { label_column, rgb_column }: Partial<typeof options> = hasLegend ? options : {};
    const { map, layer, isFile } = await openInput(options.input, options.layer, context);
    if (use === "z" && !map.features().z) {
      throw new SwardError("use=z needs a 3D vector map, and this one is 2D.");
    }
    const values: CategoryValues = column !== undefined
      ? attributeValues(map.table(layer), column, log)
      : use === "val"
      ? constantValue(options.value)
      : { type: use === "cat" ? "CELL" : "DCELL", of: (category) => category };
    const labels = isComputed
      ? undefined
      : label_column === undefined
      ? plainLabels(use, values)
      : attributeLabels(map.table(layer), label_column, values, log);
    const colors = rgb_column === undefined
      ? undefined
      : attributeColors(map.table(layer), rgb_column, values, log);

    const choice = {
      layer,
      types: options.type,
      accepts: categoryFilter(map, layer, options, log),
    };
    const type = statistic === "count" ? "CELL" : isComputed ? "DCELL" : values.type;
    const writer = new RasterWriter(store, options.output, region, type),
      dense = flags.d || flags.t;
    let hasValues;
    if (use !== "dir" && (flags.t || statistic || use === "fraction")) {
      const { tallyRaster } = await lazy<
        typeof import("../../src/analysis/convert/rasterize/tallying.ts")
      >(
        import.meta.resolve("../../src/analysis/convert/rasterize/tallying.ts"),
      );
      const rule = use === "fraction" ? "share" : flags.t ? "touched" : "centre";
      const value = use === "z" ? use : values.of;
      hasValues = await tallyRaster(
        map,
        { ...choice, value, rule, statistic, dense },
        writer,
        context,
      );
    } else {
      const value = use === "z" || use === "dir" ? use : values.of;
      const painting = choosePainting(map, { ...choice, value }, log);
      if (dense && painting.areas) {
        log.warn(
          "-d has no effect when areas are painted too. Add type=line to use it, or use -t.",
        );
      }
      const ellipsoid = isLatLong(region) ? ellipsoidOfCrs(readCrs(store)) : undefined;
      await paintRaster({ ...painting, dense: dense && !painting.areas, ellipsoid }, writer, work);
      warnOfFarEdges(painting, region, log);
      hasValues = hasInk(painting);
    }
    const scale = "head" in map ? map.head().get("MAP SCALE") : undefined;
    const { count } = writer.finish({
      // GRASS labels the constant only if some cell has it.
      labels: labels && use === "val" && writer.summary.count === 0
        ? { ...labels, entries: [] }
        : labels,
      colors,
      history: {
        source1: `Vector Map: ${options.input}`,
        source2: `Original scale from vector map: 1:${scale ?? 1}`,
      },
      notes: use === "dir" ? { units: "degrees CCW from +x" } : {},
    });

    if (count === 0 && hasValues) {
      const { north, south, east, west } = boxOf(map.features());
      const cover = isFile
        ? `n=${north} s=${south} e=${east} w=${west}`
        : `vector=${options.input}`;
      log.warn(
        `Every cell of "${writer.item.name}" is null. To cover the vector: g.region ${cover}`,
      );
    }
    return { cells: count };
  },
});

/** A map of that name comes before a file, unless the name ends in `@OGR`. */
async function openInput(input: string, layer: string, context: Context) {
  const { store, files } = context;
  const name = input.replace(/@OGR$/i, "");
  const isFile = name !== input || /[/.]/.test(name.split("@")[0]) ||
    (exists(files.resolve(name)) && !store.find("vector", name));
  if (!isFile) {
    const map = openVector(store, input);
    return { map, layer: map.layerNumber(layer), isFile };
  }
  const { fileAsMap } = await lazy<typeof import("../../src/formats/ogr/file_as_map.ts")>(
    import.meta.resolve("../../src/formats/ogr/file_as_map.ts"),
  );
  return { map: await fileAsMap(context, name, layer), layer: 1, isFile };
}

function constantValue(text: string): CategoryValues {
  const value = parseNumber(text);
  if (value === undefined) throw new SwardError(`value= takes a number, not "${text}".`);
  const isInteger = !text.includes(".") && Number.isInteger(value) && Math.abs(value) <= MAX_CELL;
  return { type: isInteger ? "CELL" : "DCELL", of: () => value };
}

function plainLabels(use: string, values: CategoryValues): Labels {
  if (use === "dir") return directionLabels();
  if (use !== "val") {
    return {
      title: use === "cat" ? "Rasterized vector map from categories" : "Categories",
      entries: [],
    };
  }
  const value = values.of(0);
  const text = `Value ${formatFixed(value, values.type === "CELL" ? 0 : 4)}`;
  return {
    title: "Rasterized vector map from values",
    entries: [{ low: value, high: value, text }],
  };
}
