import { editRegion } from "../../src/analysis/raster/region_edit.ts";
import { SwardError } from "../../src/base/errors.ts";
import { LIMITS } from "../../src/base/limits.ts";
import { formatCount } from "../../src/base/numbers.ts";
import type { Region } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { reportDegrees } from "../../src/reports/degrees_report.ts";
import { crsSummary, regionLines, reportRegion } from "../../src/reports/region_report.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import { PERMANENT } from "../../src/store/project/mapset.ts";
import { formatRegion } from "../../src/store/project/region_file.ts";

const COUNT = { type: "integer", range: [1, 2 ** 31 - 1] } as const;

export default defineCommand({
  name: "g.region",
  summary: "Sets or prints the current region: the bounds and cell size of all raster work.",
  keywords: ["general", "extent", "resolution", "computational region"],
  notes: [
    "Options apply in the order in which they are listed, whatever the order typed. Bounds are " +
    "kept, and the cell size gives way so that whole cells fill them, unless -a is given.",
    "A bound may be relative, as in n=n+500 or s=n-1000. In lat/long it may be written 45:30N.",
  ],
  options: {
    region: { summary: "Take a saved region", reads: "region" },
    raster: {
      summary: "Cover these rasters, at the first one's cell size",
      reads: "raster",
      multiple: true,
    },
    raster_3d: { summary: "Take this 3D raster's grid, for 2D and 3D", reads: "raster_3d" },
    vector: { summary: "Cover these vectors", reads: "vector", multiple: true },
    n: { summary: "Northern edge" },
    s: { summary: "Southern edge" },
    e: { summary: "Eastern edge" },
    w: { summary: "Western edge" },
    t: { summary: "Top" },
    b: { summary: "Bottom" },
    res: { summary: "2D cell size" },
    res3: { summary: "3D cell size, in all three directions" },
    nsres: { summary: "2D cell size from north to south" },
    ewres: { summary: "2D cell size from east to west" },
    tbres: { summary: "3D cell size from top to bottom" },
    rows: { ...COUNT, summary: "Number of rows" },
    cols: { ...COUNT, summary: "Number of columns" },
    zoom: { summary: "Shrink to the cells of this raster that are not null", reads: "raster" },
    align: {
      summary: "Take this raster's cell size, and move outward onto its grid",
      reads: "raster",
    },
    grow: { summary: "Cells to add on every side; negative shrinks", type: "integer" },
    save: {
      summary: "Save the result under this name, and leave the current region",
      writes: "region",
    },
    format: standard.format,
  },
  flags: {
    d: "Start from the project's default region",
    s: "Make the result the project's default region (in PERMANENT only)",
    p: "Print the region",
    l: "Print the corners and the centre in lat/long, on the project's datum",
    e: "Print the extent",
    c: "Print the centre",
    t: "Print the bounds in GMT's form",
    w: "Print the bounds in WMS's form",
    m: "Print the cell size in metres",
    n: "Print the angle from true north to the grid's north, at the centre",
    3: "Print the 3D settings too",
    b: "Print the bounds in lat/long, on WGS 84",
    g: "Print key=value lines",
    f: "With -g, print all on one line",
    a: "Move the bounds outward onto multiples of the cell size",
    u: "Leave the current region as it is",
    o: "Write the current region even with save=",
  },
  rules: [exclusive("-u", "-o"), requires("-f", "-g", "format")],
  traits: {
    tileHazard: ({ options: { save: _, format: __, ...setting }, flags }) =>
      flags.d || Object.values(setting).some((value) => value !== undefined)
        ? "changes the tile's region. Set the region before the batch"
        : undefined,
  },
  examples: [
    { summary: "Work on a raster's own grid", line: "g.region raster=elevation.dem -p" },
    { summary: "Cover a vector with 30 m cells", line: "g.region vector=fields res=30 -a" },
    { summary: "Set up a volume of 8 layers", line: "g.region res3=150 b=0 t=80 tbres=10 -p3" },
  ],

  async run({ options, flags }, context) {
    const { store, log } = context;
    if (
      ![...Object.values(options), ...Object.values(flags)].some((it) =>
        it !== undefined && it !== false
      )
    ) {
      throw new SwardError("Give an option that changes the region, or -p to print it.");
    }
    if (flags.s && store.mapset.name !== PERMANENT) {
      throw new SwardError(`-s works only in the mapset ${PERMANENT}.`);
    }
    const saved = options.region === undefined ? undefined : store.savedRegion(options.region);
    const start = (): Region => {
      const stored = saved ?? (flags.d ? store.defaultRegion() : store.region);
      return { ...stored, ...stored.countsOfSizes };
    };
    const changes = { ...options, region: undefined, snaps: flags.a };
    const region = await editRegion(start, changes, context);
    if (options.save !== undefined) {
      store.transaction.write(
        `windows/${store.checkOutput("region", options.save).name}`,
        formatRegion(region),
      );
    }
    const { format: _, save, ...edits } = options;
    const isEdited = flags.d || Object.values(edits).some((value) => value !== undefined);
    if (flags.o || (isEdited && !flags.u && save === undefined)) store.setRegion(region);
    if (flags.s) store.transaction.write("DEFAULT_WIND", formatRegion(region));
    if (isEdited && region.rows * region.cols > LIMITS.cells) {
      log.warn(
        `${formatCount(region.rows * region.cols)} cells are more than raster commands accept.`,
      );
    }
    const crs = readCrs(store);
    const wanted = { corners: flags.l, bounds: flags.b, convergence: flags.n };
    return {
      ...reportRegion(region, crs, flags.m),
      ...await reportDegrees(region, crs, wanted, context),
    };
  },

  json: (report) => ({ ...report, crs: crsSummary(report) }),

  print(report, { options: { format }, flags }) {
    const { p, l, e, c, t, w, m, n, b, g, f } = flags;
    const isChosen = p || flags[3] || l || e || c || t || w || n || b;
    const isShell = g || format === "shell" || (m && !isChosen);
    return regionLines(report, {
      style: f ? "flat" : isShell ? "shell" : "plain",
      region: p || flags[3] || (!isChosen && (isShell || format === "plain")),
      volume: flags[3],
      metres: m,
      corners: l,
      convergence: n,
      bounds: b,
      extent: e,
      center: c,
      gmt: t,
      wms: w,
    });
  },
});
