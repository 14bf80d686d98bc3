import { traceIsosurface } from "../../src/analysis/volume/isosurface.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import { extname } from "../../src/base/paths.ts";
import { glbMeshFile } from "../../src/formats/meshes/glb_meshes.ts";
import { Mesh } from "../../src/formats/meshes/mesh.ts";
import { legacyMeshFile, xmlMeshFile } from "../../src/formats/meshes/vtk_meshes.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";

const FILES = { ".vtp": xmlMeshFile, ".vtk": legacyMeshFile, ".glb": glbMeshFile } as const;
/** VTK's legacy format counts the corners in 31 bits. */
const MAX_TRIANGLES = 2 ** 29 - 1;

export default defineCommand({
  name: "r3.out.isosurface",
  summary: "Writes the closed surfaces around a 3D raster's values, and prints the volume in each.",
  keywords: ["raster3d", "export", "isosurface", "mesh", "VTK", "ParaView", "glTF"],
  notes: [
    "A surface encloses the values at or above its level, and its triangles face outwards. Values " +
    "are interpolated between the voxels' centres. Against a null or the region's edge, the surface " +
    "closes along the voxels' faces, with bevelled edges.",
    "The volume is in map units squared times the unit of height. In a .glb file, y is up, and " +
    "places count from the middle of the region's bottom.",
  ],
  options: {
    input: standard.volumeInput,
    level: {
      summary: "Values to draw surfaces at",
      type: "number",
      multiple: true,
      required: true,
    },
    output: {
      summary: "File to write, ending in .vtp, .vtk or .glb",
      required: true,
      writes: "file",
    },
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: { b: "Enclose the values at or below each level", m: "Apply the 3D mask" },
  examples: [{
    summary: "A ball, and a smaller one in it",
    line: 'r3.mapcalc "ball = sqrt((col() - 20)^2 + (row() - 20)^2 + (depth() - 1)^2)"\n' +
      "r3.out.isosurface -b input=ball level=10,15 output=balls.vtp",
  }],

  async run({ options, flags }, { store, files, log, work, volumeGrid: grid }) {
    const { input, output } = options, ending = extname(output).toLowerCase();
    if (!Object.hasOwn(FILES, ending)) {
      throw new SwardError(`End "${output}" in .vtp, .vtk or .glb.`);
    }
    if (isLatLong(grid)) {
      throw new SwardError("A volume needs a projected CRS, and this is lat/long.");
    }
    const map = openVolume(store, input), reader = map.reader(grid, { masked: flags.m });
    const range = map.range(), sign = flags.b ? -1 : 1;
    using held = new DisposableStack();
    const surfaces = [], meshes = [];
    for (const level of new Set(options.level)) {
      const mesh = held.use(new Mesh(store, level));
      const excessAt = (depth: number): Float64Array => {
        const cells = reader.readDoubles({ depth, firstRow: 0, rowCount: grid.rows });
        for (let i = 0; i < cells.length; i++) cells[i] = sign * (cells[i] - level);
        return cells;
      };
      const volume = await traceIsosurface(work, grid, excessAt, mesh);
      surfaces.push({ level, volume, triangles: mesh.triangleCount });
      if (mesh.triangleCount > 0) meshes.push(mesh);
      if (range && (level < range.min || level > range.max)) {
        const ends = [range.min, range.max].map((it) => formatGeneral(it, 7)).join(" to ");
        log.warn(`Level ${level} is outside the values of "${input}", which run from ${ends}.`);
      } else if (mesh.triangleCount === 0) {
        log.warn(
          `No value in the region reaches ${level}. To cover the map: g.region raster_3d=${input}`,
        );
      }
    }
    if (meshes.length === 0) throw new SwardError("There is no surface at any level.");
    if (meshes.reduce((sum, it) => sum + it.triangleCount, 0) > MAX_TRIANGLES) {
      throw new SwardError("The surfaces have too many triangles. Use a coarser region.");
    }
    const origin = [(grid.west + grid.east) / 2, (grid.south + grid.north) / 2, grid.bottom];
    const sink = files.create(output);
    for (const piece of FILES[ending as keyof typeof FILES](meshes, origin)) {
      sink.write(piece);
      await work.checkpoint();
    }
    return { surfaces };
  },

  print: ({ surfaces }) => [
    "level|volume|triangles",
    ...surfaces.map(({ level, volume, triangles }) =>
      `${level}|${formatGeneral(volume, 9)}|${triangles}`
    ),
  ],
});
