import { sliceBands } from "../../src/analysis/volume/slices.ts";
import { counted, formatTrimmed } from "../../src/base/numbers.ts";
import { type RowSink, runBands } from "../../src/engine/band_driver.ts";
import { checkGridSize, gridOf, tbResolution, type VolumeGrid } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { findVolumeMask } from "../../src/store/project/masks.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";

export default defineCommand({
  name: "r3.to.rast",
  summary: "Slices a 3D raster into one 2D raster for each depth.",
  keywords: ["raster3d", "raster", "conversion", "slice", "voxel"],
  notes: [
    "The slices are named OUTPUT_00001 and so on, from the bottom. They have the region's 2D rows " +
    "and columns. type=CELL cuts off the fraction; add=0.5 makes that round positive values.",
  ],
  options: {
    input: standard.volumeInput,
    output: { ...standard.rasterOutput, summary: "Start of the slices' names", isPrefix: true },
    type: { ...standard.cellType, summary: "Type of the slices' cells; the input's if not given" },
    multiply: { summary: "Factor for every value", type: "number" },
    add: { summary: "Number to add to every value, after the factor", type: "number" },
    nprocs: standard.nprocs,
  },
  flags: { m: "Apply the 3D mask", r: "Use the map's own grid, not the region" },
  traits: { reach: 0 },
  examples: [{
    summary: "Slices of whole numbers",
    line: "r3.to.rast input=map3d output=level type=CELL add=0.5",
  }],

  async run({ options, flags }, { store, log, work }) {
    const map = openVolume(store, options.input);
    const grid: VolumeGrid = flags.r ? map.grid : store.region;
    checkGridSize(grid, "The region");
    if (!flags.r && (store.region.rows3 !== grid.rows || store.region.cols3 !== grid.cols)) {
      log.info("The 2D and 3D cell sizes differ. The slices have the 2D size.");
    }
    if (flags.m && !findVolumeMask(store)) log.info("There is no 3D mask, so -m has no effect.");
    const { name: stem } = store.checkOutput("raster", options.output, true);
    const maps = Array.from(
      { length: grid.depths },
      (_, depth) => `${stem}_${`${depth + 1}`.padStart(5, "0")}`,
    );
    for (const name of maps) store.checkOutput("raster", name);

    const { type = map.type, multiply, add } = options;
    const view = map.view(grid, { masked: flags.m });
    const isScaled = (multiply ?? add) !== undefined;
    const height = (depth: number): string =>
      formatTrimmed(grid.bottom + depth * tbResolution(grid), 8);
    const writers = new Map<number, RasterWriter>();
    const append: RowSink["append"] = (rows, { depth, firstRow, rowCount }) => {
      const writer = writers.getOrInsertComputed(
        depth,
        () => new RasterWriter(store, maps[depth], gridOf(grid), type),
      );
      writer.append(rows);
      if (firstRow + rowCount < grid.rows) return;
      const span = `z from ${height(depth)} to ${height(depth + 1)}`;
      const source2 = `Level ${depth + 1} of ${grid.depths}, ${span}`;
      writer.finish({ history: { source1: `3D raster map: ${options.input}`, source2 } });
      writers.delete(depth);
    };
    await runBands(work, {
      kernel: sliceBands,
      settings: isScaled ? { multiply: multiply ?? 1, add: add ?? 0 } : undefined,
      volume: grid,
      inputs: [view],
      outputs: [{ type, append }],
    });
    log.info(
      `Wrote ${counted(maps.length, "slice")}: ${maps.length > 1 ? `${maps[0]} to ` : ""}${
        maps.at(-1)
      }.`,
    );
    return { maps };
  },
});
