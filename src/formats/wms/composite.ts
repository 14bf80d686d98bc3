// Red, green and blue maps as one map of 32 levels each, as GRASS's r.composite makes it.
import { type ColorRule, rgb } from "../../color/colors.ts";
import { bandsOf } from "../../grid/bands.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import type { IoContext } from "../../store/io_context.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";

const LEVELS = 32;

export async function writeComposite(
  output: string,
  channels: readonly string[],
  { store, work }: Pick<IoContext, "store" | "work">,
): Promise<void> {
  const maps = channels.map((name) => openRaster(store, name));
  const [{ grid }] = maps;
  const readers = maps.map((map) => map.reader(grid, { masked: false }));
  const writer = new RasterWriter(store, output, grid, "CELL");
  const level = (value: number) => Math.floor(value * LEVELS / 256);
  await work.each(bandsOf(grid), (band) => {
    const [red, green, blue] = readers.map((reader) => reader.readIntegers(band));
    writer.write(
      red.map((value, i) =>
        value === NULL_CELL
          ? NULL_CELL
          : (level(blue[i]) * LEVELS + level(green[i])) * LEVELS + level(value)
      ),
    );
  });
  const shade = (level: number) => Math.floor(level * 255 / (LEVELS - 1));
  const rules = Array.from({ length: LEVELS * LEVELS }, (_, index): ColorRule => {
    const [green, blue] = [shade(index % LEVELS), shade(Math.floor(index / LEVELS))];
    const low = index * LEVELS;
    return {
      low,
      high: low + LEVELS - 1,
      lowColor: rgb(0, green, blue),
      highColor: rgb(255, green, blue),
    };
  });
  writer.finish({ colors: { rules } });
}
