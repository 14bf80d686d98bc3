import { METHODS } from "../../src/analysis/raster/reproject/samplers.ts";
import { SwardError } from "../../src/base/errors.ts";
import { isXy } from "../../src/crs/describe.ts";
import { imageBounds } from "../../src/crs/extents.ts";
import { openOtherProject } from "../../src/crs/other_project.ts";
import { Route } from "../../src/crs/route.ts";
import { planWarp, projectMap } from "../../src/formats/raster_files/project_map.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { formatCoordinate } from "../../src/grid/coordinates.ts";
import { type Grid, gridOf, isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import { splitName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

interface Result {
  /** With -l, the rasters of the other mapset. */
  readonly maps?: readonly string[];
  /** The output's grid; with -p or -g, the input's bounds here with its own rows and columns. */
  readonly grid?: Grid;
}

export default defineCommand({
  name: "r.proj",
  summary: "Reprojects a raster of another project into the current region.",
  keywords: ["raster", "projection", "transformation", "import"],
  notes: [
    "The output has the region's cells, cut down to the part that the input reaches. -g prints " +
    "the bounds that g.region needs to hold all of the input. Methods other than nearest give FCELL.",
  ],
  options: {
    location: { summary: "Project that holds the input", required: true, aliases: ["project"] },
    mapset: { summary: "Mapset that holds the input; the current one's name if not given" },
    input: { summary: "Raster map to reproject" },
    dbase: { summary: "Folder that holds the other project; that of this one if not given" },
    output: { summary: "Raster map to write; the input's name if not given", writes: "raster" },
    method: { summary: "How cells get their values", values: METHODS, default: "nearest" },
    memory: standard.memory,
    resolution: { summary: "Cell size of the output; the region's if not given", type: "number" },
    nprocs: standard.nprocs,
    format: standard.format,
  },
  flags: {
    l: "List the rasters of the other mapset",
    n: "Fill the whole region, even where the input does not reach",
    p: "Print the input's bounds in this project's CRS",
    g: "Print those bounds as options for g.region",
  },
  unsupported: { options: ["pipeline"] },
  examples: [{
    summary: "Bring in heights from a lat/long project",
    line: "r.proj location=world mapset=PERMANENT input=srtm method=bilinear",
  }],

  async run({ options, flags }, context): Promise<Result> {
    const { store, files, log } = context;
    const { location, dbase, method, resolution } = options;
    const { name, mapset = options.mapset } = splitName(options.input ?? "");
    const other = openOtherProject(store, files, { location, mapset, dbase });
    if (flags.l) return { maps: other.list("raster", other.mapset.name) };
    if (!name) throw new SwardError("Give input=, the raster to reproject. -l lists them.");
    if (resolution !== undefined && resolution <= 0) {
      throw new SwardError("resolution= must be greater than 0.");
    }
    const map = openRaster(other, name);
    using gdal = startGdalFor(context);
    const [from, to] = [other, store].map((side) => {
      const crs = readCrs(side);
      if (!isXy(crs)) return crs;
      throw new SwardError(
        `Project "${side.mapset.projectName}" is XY, and has no CRS to convert.`,
      );
    });
    const route = new Route(gdal, from, to, { heights: "kept", inputBounds: map.grid });
    if (flags.p || flags.g || options.format) {
      const bounds = imageBounds(map.grid, store.region, route);
      if (!bounds) throw new SwardError(`No part of "${name}" exists in this project's CRS.`);
      const { rows, cols } = map.grid;
      return { grid: { ...gridOf(store.region), ...bounds, rows, cols } };
    }
    const { grid, needed } = planWarp(
      map.grid,
      { region: context.region, crops: !flags.n, resolution },
      route,
      `"${name}" lies outside the region. r.proj -g prints the bounds to give to g.region.`,
    );
    const job = { grid, needed, crs: route.pair, method };
    const writer = await projectMap(map, options.output ?? name, job, context);
    const labels = map.labels();
    const { count } = writer.finish({
      colors: map.storedColors(),
      labels: method === "nearest" ? labels : { title: labels.title, entries: [] },
      history: { source1: `${name}@${map.item.mapset} in project ${location}` },
      remarks: route.survey(needed).report(log),
      notes: { units: map.note("units"), semantic_label: map.note("semantic_label") },
    });
    if (count === 0) log.warn("Every cell is null. r.proj -g prints where the input lies.");
    return { grid };
  },

  print({ maps, grid }, { options: { format }, flags }) {
    if (!grid || !(flags.p || flags.g || format)) return maps ?? [];
    const { rows, cols } = grid;
    const [n, s] = [grid.north, grid.south].map((y) =>
      formatCoordinate(y, "northing", isLatLong(grid))
    );
    const [w, e] = [grid.west, grid.east].map((x) =>
      formatCoordinate(x, "easting", isLatLong(grid))
    );
    if (flags.g || format === "shell") {
      return [`n=${n} s=${s} w=${w} e=${e} rows=${rows} cols=${cols}`];
    }
    return [
      ...[`Source cols: ${cols}`, `Source rows: ${rows}`],
      ...[`Local north: ${n}`, `Local south: ${s}`, `Local west: ${w}`, `Local east: ${e}`],
    ];
  },
});
