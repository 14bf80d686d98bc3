import { withRoundSeconds, writeBounds } from "../../src/analysis/raster/georeferencing.ts";
import { editRegion } from "../../src/analysis/raster/region_edit.ts";
import { isLatLong, regionOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { RasterMap } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.region",
  summary: "Gives a raster new bounds. Its cells stay as they are, and their size gives way.",
  keywords: ["raster", "metadata", "bounds", "georeference", "shift"],
  notes: ["The changes apply in this order: -c, -d, region=, raster=, vector=, edges, align=, -a."],
  options: {
    map: { ...standard.rasterInput, summary: "Raster map to change" },
    region: { summary: "Saved region to take the bounds from", reads: "region" },
    raster: { summary: "Raster to take the bounds from", reads: "raster" },
    vector: { summary: "Vector to take the bounds from", reads: "vector" },
    n: { summary: "North edge, or a change such as n+100" },
    s: { summary: "South edge, or a change such as s-100" },
    e: { summary: "East edge, or a change such as e+100" },
    w: { summary: "West edge, or a change such as w-100" },
    align: { summary: "Raster onto whose grid lines the bounds move outward", reads: "raster" },
  },
  flags: {
    c: "Take the bounds of the current region",
    d: "Take the bounds of the default region",
    a: "In lat/long, round the bounds and cell sizes to tenths of a second",
  },
  traits: { colors: "keeps" },
  examples: [{
    summary: "Move a copy 100 m north",
    line: "g.copy raster=geology,moved && r.region moved n=n+100 s=s+100",
  }],

  async run({ options: { map: name, region, raster, vector, ...edges }, flags }, context) {
    const { store, log } = context;
    const map = new RasterMap(store, store.requireOwn("raster", name));
    const start = () =>
      flags.d ? store.defaultRegion() : flags.c ? store.region : regionOf(map.grid);
    const taken = await editRegion(start, {
      region,
      raster: raster === undefined ? undefined : [raster],
      vector: vector === undefined ? undefined : [vector],
      snaps: true,
    }, context);
    const { north, south, east, west } = await editRegion(
      () => taken,
      { ...edges, snaps: false },
      context,
    );
    const grid = { ...map.grid, north, south, east, west };
    if (flags.a && !isLatLong(grid)) log.warn("-a is for lat/long, so it has no effect here.");
    writeBounds(store, map, flags.a && isLatLong(grid) ? withRoundSeconds(grid) : grid);
  },
});
