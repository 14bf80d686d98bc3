import { classificationOf } from "../../src/analysis/raster/statistics/classes.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { listCells } from "../../src/reports/raster/cell_listing.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.out.xyz",
  summary: "Writes a line for each cell: the x and y of its centre, and its value in each map.",
  keywords: ["raster", "export", "xyz", "ASCII", "points"],
  notes: ["Without -i, a cell that is null in any of the maps is left out."],
  options: {
    input: standard.rasterInputs,
    output: standard.fileOutput,
    separator: { ...standard.separator, default: "pipe" },
    nprocs: standard.nprocs,
  },
  flags: { i: "Write null cells too, as *" },
  examples: [{
    summary: "Heights for a spreadsheet",
    line: "r.out.xyz input=elevation.dem output=heights.csv separator=comma",
  }],

  async run({ options, flags }, { store, files, log, work, region }) {
    const asStored = { steps: 1, asIntegers: false, byLabels: false };
    const classifications = options.input
      .map((name) => classificationOf(openRaster(store, name), region, asStored, log));
    const listing = {
      classifications,
      layout: {
        names: options.input,
        separator: separatorText(options.separator),
        nullText: "*",
        isCsv: false,
        labels: false,
        reals: "range",
      },
      skipNulls: flags.i ? undefined : "any",
      withCoordinates: true,
      withPlaces: false,
      isJson: false,
    } as const;
    await listCells(listing, files.create(options.output), work);
  },
});
