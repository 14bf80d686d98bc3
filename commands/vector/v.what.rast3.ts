import { locateSites } from "../../src/analysis/vector/raster_samples.ts";
import { isCellOf, volumeValuesAt, voxelAt } from "../../src/analysis/volume/points.ts";
import { counted } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { storeSamples, warnOfCategories } from "../_shared/sample_column.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.what.rast3",
  summary: "Stores the value of a 3D raster at each point in the points' table.",
  keywords: ["vector", "raster3d", "sampling", "querying", "attribute table", "voxel"],
  notes: [
    "The map is read in the 3D region, and the 3D mask does not apply. The rows of points outside " +
    "the region stay as they are, and a category that several points share gets NULL.",
  ],
  options: {
    ...ownLayer,
    raster_3d: standard.volumeInput,
    column: {
      summary: "Column to set; it is added if it is missing",
      required: true,
      columnOf: "map",
    },
    where: standard.where,
  },
  examples: [{
    summary: "The model at each well",
    line: "v.what.rast3 wells raster_3d=map3d column=model",
  }],

  async run({ options }, { store, log, work, volumeGrid: grid }) {
    const map = openOwnVector(store, options.map), layer = map.layerNumber(options.layer);
    const reader = openVolume(store, options.raster_3d).reader(grid);
    const features = map.features();
    const { sites, outside, unlabelled } = locateSites(
      features,
      { layer, types: ["point"], accepts: categoryFilter(map, layer, options, log) },
      (x, y, z) => voxelAt(grid, x, y, z),
    );
    const onFaces = sites.filter((site) => !isCellOf(grid, site)).length;
    if (!features.z) log.warn(`"${options.map}" is 2D, so its points are at z = 0.`);
    if (outside) log.warn(`Skipped ${counted(outside, "point")} outside the 3D region.`);
    if (onFaces) {
      log.warn(`NULL for ${counted(onFaces, "point")} on the region's south, east or top face.`);
    }
    warnOfCategories(unlabelled, sites.filter(({ isShared }) => isShared).length, layer, log);
    if (sites.length + outside + unlabelled === 0) log.warn("There are no points to sample at.");
    const cells = await volumeValuesAt(reader, sites, work);
    const values = sites.map(({ category, isShared }, i) => ({
      category,
      value: isShared || Number.isNaN(cells[i]) ? null : cells[i],
    }));
    storeSamples(editAttributes(store, map, options.layer), options.column, values, false, log);
  },
});
