import { paintRaster } from "../../src/analysis/convert/rasterize/painting.ts";
import { maskPainting, maskTable, parseMaskList } from "../../src/analysis/raster/mask_sources.ts";
import { holdsAny } from "../../src/analysis/raster/value_search.ts";
import { SwardError } from "../../src/base/errors.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive, oneRequired, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { RasterCalculator } from "../../src/mapcalc/calculator.ts";
import { ellipsoidOfCrs, readCrs } from "../../src/store/project/crs.ts";
import { maskItem } from "../../src/store/project/masks.ts";
import { fullName } from "../../src/store/project/names.ts";
import { removeRaster } from "../../src/store/raster/raster_details.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { reclassTitle, writeReclass } from "../../src/store/raster/reclass_writer.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "r.mask",
  summary: "Sets or removes the mask, outside which every raster reads as null.",
  keywords: ["raster", "mask", "null", "clip"],
  notes: [
    "The mask is the raster named MASK. One made from a raster follows that raster in any " +
    "region. One made from a vector, or with -i, is fixed on the current region's grid.",
  ],
  options: {
    raster: {
      ...standard.rasterInput,
      required: false,
      summary: "Raster whose cells stay visible",
    },
    maskcats: { summary: 'Only these values of the raster, as in "1 3 thru 7"', default: "*" },
    vector: {
      ...standard.vectorInput,
      required: false,
      summary: "Vector whose areas stay visible",
    },
    layer: { ...standard.layer, layerOf: "vector" },
    cats: standard.cats,
    where: standard.where,
  },
  flags: { i: "Hide these cells, and leave the rest visible", r: "Remove the mask" },
  rules: [
    oneRequired("raster", "vector", "-r"),
    exclusive("raster", "vector", "-r"),
    excludes("-r", "-i"),
    requires("cats", "vector"),
    requires("where", "vector"),
  ],
  traits: { reach: 0 },
  examples: [
    { summary: "Work on three kinds of rock", line: 'r.mask raster=geology maskcats="2 thru 4"' },
    { summary: "Work everywhere again", line: "r.mask -r" },
  ],

  async run({ options, flags }, context) {
    const { store, log, work } = context;
    const item = store.checkOutput("raster", fullName(maskItem(store)), true);
    if (flags.r) {
      if (!store.has(item)) throw new SwardError("There is no mask to remove.");
      removeRaster(store, item);
      return log.info("The mask is removed.");
    }
    if (store.has(item) && !context.overwrite) {
      throw new SwardError(
        "A mask is active. Use --overwrite to replace it, or r.mask -r to remove it.",
      );
    }
    const outcome = `the mask hides ${flags.i ? "nothing" : "everything"}`;
    if (options.raster !== undefined) {
      const map = openRaster(store, options.raster);
      const title = reclassTitle(map);
      writeReclass(store, item.name, map, maskTable(map, options.maskcats), {
        labels: { title, entries: [], highest: options.maskcats.trim() === "*" ? 1 : 0 },
      });
      if (
        options.maskcats.trim() !== "*" &&
        !await holdsAny(map, parseMaskList(options.maskcats), work)
      ) {
        log.warn(`No cell of "${options.raster}" is in maskcats=, so ${outcome}.`);
      }
    } else {
      if (options.maskcats !== "*") {
        throw new SwardError("maskcats= goes with raster=. For a vector, use cats=.");
      }
      const map = openVector(store, options.vector!);
      const layer = map.layerNumber(options.layer);
      const { region } = context;
      const painting = maskPainting(
        map,
        { layer, accepts: categoryFilter(map, layer, options, log) },
        log,
      );
      const ellipsoid = isLatLong(region) ? ellipsoidOfCrs(readCrs(store)) : undefined;
      const writer = new RasterWriter(store, item.name, region, "CELL");
      await paintRaster({ ...painting, ellipsoid }, writer, work);
      const { count } = writer.finish({
        labels: {
          title: `Areas of ${options.vector}`,
          entries: [{ low: 1, high: 1, text: "Value 1" }],
        },
      });
      if (count === 0) log.warn(`No chosen area covers a cell of the region, so ${outcome}.`);
    }
    if (flags.i) {
      const inverse = new RasterCalculator(
        store,
        `"${item.name}" = if(isnull("${item.name}"), 1, null())`,
      );
      await store.withOverwrite(true, () => inverse.run("current", 0, work));
    }
    log.info("Rasters are now read through the mask. Remove it with: r.mask -r");
  },
});
