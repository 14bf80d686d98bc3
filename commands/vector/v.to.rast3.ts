import { burnPoints } from "../../src/analysis/volume/points.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { columnByCategory } from "../../src/engine/attribute_lookup.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";

/** Past this, FCELL does not hold every integer. */
const MAX_EXACT = 2 ** 24;

export default defineCommand({
  name: "v.to.rast3",
  summary: "Makes a 3D raster from the attributes of points.",
  keywords: ["vector", "raster3d", "conversion", "rasterize", "voxel"],
  notes: [
    "The map is FCELL, on the 3D region. Of several points in a cell, the last counts. The " +
    "region's south, east and top faces are outside it.",
  ],
  options: {
    input: standard.vectorInput,
    layer: standard.layer,
    output: standard.volumeOutput,
    column: {
      summary: "Column of numbers to take the values from",
      required: true,
      columnOf: "input",
    },
  },
  examples: [{ summary: "Wells as cells", line: "v.to.rast3 wells output=drilled column=cat" }],

  async run({ options }, { store, log, work, volumeGrid: grid }) {
    const map = openVector(store, options.input), layer = map.layerNumber(options.layer);
    const table = map.table(layer), { name, type, declared } = table.column(options.column);
    if (type !== "integer" && type !== "real") {
      throw new SwardError(`Column "${name}" is ${declared}, and cells need one of numbers.`);
    }
    const values = columnByCategory(
      table,
      name,
      (value) => value === null || typeof value === "string" ? undefined : Number(value),
    );
    const writer = new VolumeWriter(store, options.output, grid, "FCELL");
    const { used, outside, valueless, covered, isFlat } = await burnPoints(
      map.batches(),
      layer,
      values,
      writer,
      work,
    );
    writer.finish();
    if (isFlat) log.warn(`"${options.input}" is 2D, so its points are at z = 0.`);
    if (used.length + outside + valueless === 0) log.warn(`"${options.input}" has no points.`);
    if (outside) {
      log.warn(
        `Skipped ${
          counted(outside, "point")
        } outside the 3D region, or on its south, east or top face.`,
      );
    }
    if (valueless) log.warn(`Skipped ${counted(valueless, "point")} with no number in "${name}".`);
    if (covered) log.warn(`Lost ${counted(covered, "point")} to a later one in the same cell.`);
    const rounded = used.filter((value) =>
      Math.abs(value) > MAX_EXACT && Math.fround(value) !== value
    );
    if (rounded.length) {
      log.warn(`Rounded ${counted(rounded.length, "large value")} to the 7 digits of FCELL.`);
    }
  },
});
