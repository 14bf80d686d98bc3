import { classTotals } from "../../src/analysis/raster/statistics/class_totals.ts";
import { classificationOf } from "../../src/analysis/raster/statistics/classes.ts";
import { modesOfZones, zoneTable } from "../../src/analysis/raster/zones/zone_tables.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import { labelLookup } from "../../src/store/raster/labels.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { reclassTitle, writeReclass } from "../../src/store/raster/reclass_writer.ts";

export default defineCommand({
  name: "r.mode",
  summary: "Gives each zone of one raster the value of another that covers most of it.",
  keywords: ["raster", "statistics", "zonal statistics", "mode", "majority"],
  notes: [
    "Of values that cover as much, the least wins. In lat/long, cells count by their area. A map " +
    "of reals is read as integers. The output is a reclass of the zones, so it needs them to " +
    "stay, and it has the cover's labels and colours.",
  ],
  options: {
    base: { ...standard.rasterInput, summary: "Raster map of zones" },
    cover: { ...standard.rasterInput, summary: "Raster map of values" },
    output: standard.rasterOutput,
    nprocs: standard.nprocs,
  },
  examples: [{
    summary: "The main kind of rock in each field",
    line: "r.mode base=fields cover=geology output=field_rock",
  }],

  async run({ options }, { store, log, work, region }) {
    const [base, cover] = [options.base, options.cover].map((name) => openRaster(store, name));
    const classifications = [base, cover].map((map) => {
      if (map.type !== "CELL") {
        log.warn(`"${map.item.name}" holds reals, which are read as integers.`);
      }
      return classificationOf(map, region, { steps: 1, asIntegers: true, byLabels: false }, log);
    });
    const crs = isLatLong(region) ? readCrs(store) : undefined;
    const modes = modesOfZones(await classTotals(classifications, { skipNulls: "any", crs }, work));
    if (modes.size === 0) {
      log.warn(
        `Every cell is null. If the region misses the maps: g.region raster=${options.base}`,
      );
    }
    const zones = [...modes.keys()], labelOf = labelLookup(cover.labels());
    const table = zoneTable(
      options.base,
      zones[0] ?? 0,
      zones.at(-1) ?? 0,
      (zone) => modes.get(zone),
    );
    const entries = Array.from(
      new Set(modes.values()),
      (value) => ({ low: value, high: value, text: labelOf(value) || `(Category ${value})` }),
    );
    const labels = { title: reclassTitle(base), entries };
    writeReclass(store, options.output, base, table, { labels, colors: cover.colors() });
  },
});
