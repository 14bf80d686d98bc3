// The cells that drain through one cell.
import { SwardError } from "../../../base/errors.ts";
import { eachValue, flood, Wave } from "../../../engine/grid_walks.ts";
import { ScratchGrid } from "../../../engine/scratch_grid.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { opposite } from "../compass.ts";
import type { Context } from "./search.ts";

const [UNKNOWN, INSIDE] = [-128, 127];

/** Writes 1 in those cells. */
export async function writeCatchment(
  context: Context,
  directions: RasterReader,
  [row, col]: readonly [number, number],
  writer: RasterWriter,
): Promise<void> {
  using grid = new ScratchGrid(context, writer.grid, { direction: { type: Int8Array } });
  const { direction } = grid.fields, { work } = context;
  await eachValue(work, grid, (band) => directions.readIntegers(band), (place, value) => {
    if (value !== NULL_CELL && Math.abs(value) > 8) {
      throw new SwardError(
        `input= takes directions from -8 to 8, as r.watershed writes them, not ${value}. ` +
          "If they are degrees, divide them by 45.",
      );
    }
    direction[place] = value === NULL_CELL ? UNKNOWN : value;
  });
  if (direction[grid.at(row, col)] === UNKNOWN) {
    throw new SwardError("The outlet is on a cell that is null or masked.");
  }
  direction[grid.at(row, col)] = INSIDE;
  const wave = new Wave(grid.cols);
  wave.add(row, col);
  await flood(work, grid, wave, (other, side) => {
    if (direction[other] !== opposite(side) + 1) return false;
    direction[other] = INSIDE;
    return true;
  });
  await grid.save(writer, (place) => direction[place] === INSIDE ? 1 : NaN);
}
