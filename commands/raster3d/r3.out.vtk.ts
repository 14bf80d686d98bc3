import { exportScene, fieldsOf, offsetOf, sourceOf } from "../../src/formats/vtk/export.ts";
import { METRES_PER_DEGREE, type SourceMap } from "../../src/formats/vtk/scene.ts";
import { gridOf, isLatLong, tbResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requiresAll } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { findVolumeMask } from "../../src/store/project/masks.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { CENTRE_FLAG, vtk } from "../_shared/vtk_options.ts";

const maps = { ...standard.volumeInput, required: false, multiple: true } as const;
const surface = { ...standard.rasterInput, required: false } as const;

export default defineCommand({
  name: "r3.out.vtk",
  summary: "Writes 3D rasters as a VTK volume, for ParaView.",
  keywords: ["raster3d", "export", "output", "voxel", "VTK", "ParaView"],
  notes: [
    "For compressed XML, end the output's name in .vti, or in .vtu with -s, or in .vts with -s " +
    "and -p. XML leaves out the cells that have no height.",
    "In a lat/long project, heights are turned from metres into degrees, unless -l is given.",
  ],
  options: {
    input: { ...maps, summary: "3D raster maps to write as values" },
    output: vtk.output,
    null: vtk.null,
    top: { ...surface, summary: "Heights of the upper surface, for -s" },
    bottom: { ...surface, summary: "Heights of the lower surface, for -s" },
    rgbmaps: { ...maps, summary: "Three 3D maps of red, green and blue, from 0 to 255" },
    vectormaps: { ...maps, summary: "Three 3D maps of the x, y and z of vectors" },
    zscale: vtk.zscale,
    precision: vtk.precision,
    format: vtk.format,
    nprocs: standard.nprocs,
  },
  flags: {
    p: "Put the values on points, not on cells",
    s: "Fit the volume between the top and bottom surfaces",
    m: "Apply the 3D mask",
    o: "Apply zscale= to the region's bottom too",
    c: CENTRE_FLAG,
    l: "In a lat/long project, keep heights as they are",
  },
  rules: [requiresAll("-s", "top", "bottom")],
  examples: [{
    summary: "A volume as compressed XML",
    line: "r3.out.vtk input=map3d output=map3d.vti",
  }],

  async run({ options, flags }, context) {
    const { store, log, volumeGrid } = context;
    const grid = gridOf(volumeGrid);
    const open = (name: string): SourceMap => {
      const map = openVolume(store, name);
      return sourceOf(map, map.view(volumeGrid, { masked: flags.m }));
    };
    const openSurface = (name: string): SourceMap => {
      const map = openRaster(store, name);
      return sourceOf(map, map.view(grid));
    };
    const fields = fieldsOf(options, "RGB_Voxel", open, log);
    if (fields.length === 0) log.warn("No 3D raster was given, so only the geometry is written.");
    if (flags.m && !findVolumeMask(store)) log.info("There is no 3D mask, so -m has no effect.");
    if (!flags.s && (options.top ?? options.bottom)) {
      log.warn("top= and bottom= need -s to take effect.");
    }
    const unit = isLatLong(grid) && !flags.l ? METRES_PER_DEGREE : 1;
    const scale = options.zscale / unit;
    await exportScene(
      {
        layout: !flags.s ? "image" : flags.p ? "layers" : "boxes",
        grid,
        depths: volumeGrid.depths,
        isVolume: true,
        hasPointData: flags.p,
        base: flags.o ? volumeGrid.bottom * scale : volumeGrid.bottom / unit,
        thickness: tbResolution(volumeGrid) * scale,
        surfaces: flags.s ? [options.top!, options.bottom!].map(openSurface) : [],
        scale,
        offset: offsetOf(store, flags.c),
        fields,
      },
      options,
      context,
    );
  },
});
