// d.rast, d.rgb and d.shade: each makes a cell's colour from the cells of one or more maps.
import { inRanges, parseRanges } from "../../base/ranges.ts";
import { cellColors } from "../../color/cell_colors.ts";
import type { Color } from "../../color/colors.ts";
import { shaded } from "../../color/palette.ts";
import { bandsOf } from "../../grid/bands.ts";
import { openRaster, type RasterMap } from "../../store/raster/raster_map.ts";
import { colorOption, type Flags, type Scene } from "./scene.ts";

export interface RasterLayer {
  readonly command: "d.rast";
  readonly options: {
    readonly map: string;
    readonly values?: readonly string[];
    readonly bgcolor: string;
  };
  readonly flags: Flags<"n" | "i">;
}

export interface RgbLayer {
  readonly command: "d.rgb";
  readonly options: { readonly red: string; readonly green: string; readonly blue: string };
  readonly flags: Flags<"n">;
}

export interface ShadeLayer {
  readonly command: "d.shade";
  readonly options: { readonly shade: string; readonly color: string; readonly brighten: number };
  readonly flags: Flags<never>;
}

const CLEAR = -1;

export async function drawRaster({ options, flags }: RasterLayer, scene: Scene): Promise<void> {
  const map = openRaster(scene.store, options.map);
  const colorOf = cellColors(map.colors());
  const ranges = options.values && parseRanges(options.values, "values");
  const background = colorOption("bgcolor", options.bgcolor) ?? CLEAR;
  const hidden = flags.n ? background : CLEAR;
  let shown = 0;
  await paintCells(scene, [map], (bands, cell) => {
    const value = bands[0][cell];
    if (Number.isNaN(value) || (ranges && inRanges(ranges, value) === flags.i)) return hidden;
    shown++;
    return colorOf(value);
  });
  if (shown > 0) return;
  scene.log.warn(
    ranges
      ? `No cell of "${options.map}" in view has the values asked for.`
      : `Every cell of "${options.map}" in view is null or masked. To see the whole map: ` +
        `g.region raster=${options.map}`,
  );
}

export async function drawRgb({ options, flags }: RgbLayer, scene: Scene): Promise<void> {
  const maps = [options.red, options.green, options.blue].map((it) => openRaster(scene.store, it));
  const [redOf, greenOf, blueOf] = maps.map((map) => cellColors(map.colors()));
  await paintCells(scene, maps, (bands, cell) => {
    const red = bands[0][cell], green = bands[1][cell], blue = bands[2][cell];
    if (!flags.n && (Number.isNaN(red) || Number.isNaN(green) || Number.isNaN(blue))) return CLEAR;
    return redOf(red) & 0xff0000 | greenOf(green) & 0xff00 | blueOf(blue) & 0xff;
  });
}

export async function drawShade({ options }: ShadeLayer, scene: Scene): Promise<void> {
  const maps = [options.shade, options.color].map((name) => openRaster(scene.store, name));
  const [shadeOf, colorOf] = maps.map((map) => cellColors(map.colors()));
  const gain = 1 + options.brighten / 100;
  await paintCells(scene, maps, (bands, cell) => {
    const shade = bands[0][cell], value = bands[1][cell];
    if (Number.isNaN(shade) && Number.isNaN(value)) return CLEAR;
    const light = Math.trunc((shadeOf(shade) >> 16) * gain);
    return shaded(colorOf(value), light);
  });
}

/** Reads the maps at no finer a resolution than the picture's, and fills the frame. */
async function paintCells(
  { canvas: { picture }, frame, work }: Scene,
  maps: readonly RasterMap[],
  colorOf: (bands: readonly Float64Array[], cell: number) => Color,
): Promise<void> {
  const grid = frame.visibleGrid;
  const readers = maps.map((map) => map.reader(grid));
  const cellUnder = (pixel: number, cells: number, pixels: number): number =>
    Math.floor((pixel + 0.5) * cells / pixels);
  const columns = new Int32Array(frame.width).map((_, x) => cellUnder(x, grid.cols, frame.width));
  let y = 0;
  // A row of the map may be very long, so few are read between two checkpoints.
  await work.each(bandsOf(grid, 16), (band) => {
    const bands = readers.map((reader) => reader.readDoubles(band));
    const colors = new Int32Array(bands[0].length).map((_, cell) => colorOf(bands, cell));
    for (; y < frame.height; y++) {
      const row = cellUnder(y, grid.rows, frame.height) - band.firstRow;
      if (row >= band.rowCount) break;
      const start = (frame.top + y) * picture.width + frame.left;
      for (let x = 0; x < columns.length; x++) {
        const color = colors[row * grid.cols + columns[x]];
        if (color !== CLEAR) picture.set(start + x, color);
      }
    }
  });
}
