import {
  encodingOf,
  exportScene,
  fieldsOf,
  offsetOf,
  sourceOf,
} from "../../src/formats/vtk/export.ts";
import { type DataArray, METRES_PER_DEGREE, type SourceMap } from "../../src/formats/vtk/scene.ts";
import { gridOf, isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { CENTRE_FLAG, vtk } from "../_shared/vtk_options.ts";

const maps = { ...standard.rasterInputs, required: false } as const;

export default defineCommand({
  name: "r.out.vtk",
  summary: "Writes rasters as a VTK image or surface, for ParaView.",
  keywords: ["raster", "export", "output", "VTK", "ParaView"],
  notes: [
    "For compressed XML, end the output's name in .vti without elevation=, in .vtp with it, and " +
    "in .vts with -s. XML leaves out the cells that have no height.",
    "In a lat/long project, heights are turned from metres into degrees.",
  ],
  options: {
    input: { ...maps, summary: "Raster maps to write as values" },
    output: vtk.output,
    elevation: { ...standard.rasterInput, required: false, summary: "Heights of the surface" },
    null: vtk.null,
    z: { summary: "Height of the image, without elevation=", type: "number", default: "0.0" },
    rgbmaps: { ...maps, summary: "Three maps of red, green and blue, from 0 to 255" },
    vectormaps: { ...maps, summary: "Three maps of the x, y and z of vectors" },
    zscale: vtk.zscale,
    precision: vtk.precision,
    format: vtk.format,
    nprocs: standard.nprocs,
  },
  flags: {
    p: "Put an image's values on points, not on cells",
    s: "Write the surface as a structured grid",
    t: "Write the surface as triangle strips",
    v: "Write the surface as bare points",
    o: "Apply zscale= to z= too",
    c: CENTRE_FLAG,
  },
  rules: [oneRequired("input", "rgbmaps", "vectormaps")],
  examples: [{
    summary: "Geology draped over the terrain",
    line: "r.out.vtk input=geology elevation=elevation.dem zscale=2 output=geology.vtp",
  }],

  async run({ options, flags }, context) {
    const { store, log } = context;
    const grid = gridOf(context.region);
    const open = (name: string): SourceMap => {
      const map = openRaster(store, name);
      return sourceOf(map, map.view(grid));
    };
    const isWritten = ({ kind, maps }: DataArray): boolean => {
      const isMixed = maps.some(({ view }) => view.type !== maps[0].view.type);
      if (!isMixed || encodingOf(options) !== "ascii") return true;
      log.warn(
        `The ${kind === "colors" ? "RGB" : "vector"} maps differ in cell type, so they are left ` +
          "out, as in GRASS. format=binary and XML files take them.",
      );
      return false;
    };
    const { elevation, z } = options;
    const unit = isLatLong(grid) ? METRES_PER_DEGREE : 1;
    const scale = options.zscale / unit;
    const surface = flags.s ? "sheet" : flags.v ? "vertices" : flags.t ? "strips" : "quads";
    if (!elevation && surface !== "quads") {
      log.warn("-s, -t and -v need elevation= to take effect.");
    }
    await exportScene(
      {
        layout: elevation ? surface : "image",
        grid,
        depths: 1,
        isVolume: false,
        hasPointData: flags.p || elevation !== undefined,
        base: flags.o ? scale * z : z / unit,
        thickness: 0,
        surfaces: elevation ? [open(elevation)] : [],
        scale,
        offset: offsetOf(store, flags.c),
        fields: fieldsOf(options, "RGB_Image", open, log).filter(isWritten),
      },
      options,
      context,
    );
  },
});
