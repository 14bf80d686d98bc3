// One image from a map server, as cells.
import { SwardError } from "../../base/errors.ts";
import { Dataset } from "../../gdal/dataset.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { CellType } from "../../grid/cells.ts";
import { channelsOf, pixelsToCells, readWindow } from "../raster_files/pixels.ts";
import { plainText } from "./server.ts";

export interface TileImage {
  /** Red, green and blue, or one band of measurements. Transparent pixels are NaN. */
  readonly bands: readonly Float64Array[];
  readonly type: CellType;
}

/** Never VRT or the like, through which a server could name a local file. */
const IMAGE_DRIVERS = ["PNG", "JPEG", "GIF", "GTiff"];

export function decodeTile(
  gdal: Gdal,
  bytes: Uint8Array,
  { rows, cols }: { rows: number; cols: number },
  server: string,
): TileImage {
  const text = plainText(bytes);
  if (text || bytes.length === 0) {
    throw new SwardError(`${server} sent no image, but: ${text || "nothing."}`);
  }
  const path = gdal.memoryPath("tile", bytes);
  try {
    const label = `the image from ${server}`;
    using image = Dataset.open(gdal, path, { kind: "raster", drivers: IMAGE_DRIVERS, label });
    const { size, bands: infos } = image.rasterInfo(["-nomd", "-norat"]);
    if (size[0] !== cols || size[1] !== rows) {
      throw new SwardError(
        `${server} sent ${size.join(" x ")} pixels for a request of ${cols} x ${rows}. ` +
          "Give a smaller maxcols= and maxrows=.",
      );
    }
    const channels = infos.slice(0, 4).map(({ band, type }) => channelsOf(image, band, type)[0]);
    let bands = readWindow(image, channels, { firstCol: 0, firstRow: 0, cols, rows })
      .map((pixels, i) =>
        // In a picture, one channel at its no-data value does not make the pixel transparent.
        channels.length >= 3
          ? Float64Array.from(pixels)
          : pixelsToCells(pixels, channels[i], new Float64Array(pixels.length)) as Float64Array
      );
    const palette = infos[0].colorTable?.entries;
    if (palette) {
      bands = [0, 1, 2, 3].map((at) => bands[0].map((index) => palette[index]?.[at] ?? NaN));
    }
    const alpha = bands.length % 2 === 0 ? bands.pop() : undefined;
    const key = channels.map(({ noData }) => noData);
    for (let i = 0; i < rows * cols; i++) {
      const isKeyColor = !palette && bands.length === 3 && bands[0][i] === key[0] &&
        bands[1][i] === key[1] && bands[2][i] === key[2];
      if (isKeyColor || alpha?.[i] === 0) { for (const band of bands) band[i] = NaN; }
    }
    const isGrey = bands.length === 1 && infos[0].type === "Byte" && image.driver !== "GTiff";
    return { bands: isGrey ? [bands[0], bands[0], bands[0]] : bands, type: channels[0].type };
  } finally {
    if (gdal.isAlive) gdal.forget(path);
  }
}
