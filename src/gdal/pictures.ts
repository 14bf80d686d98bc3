import { SwardError } from "../base/errors.ts";
import { Dataset } from "./dataset.ts";
import type { Gdal } from "./gdal.ts";

const OPAQUE = 255;

/** The rows of a JPEG or WebP picture, with `samples` bytes for each pixel. */
export function decodePicture(
  gdal: Gdal,
  picture: Uint8Array,
  cols: number,
  samples: number,
): Uint8Array {
  // Four channels are not CMYK, and stay four.
  gdal.configure([`GDAL_JPEG_TO_RGB=${samples === 4 ? "NO" : "YES"}`, "GDAL_PAM_ENABLED=NO"]);
  const path = gdal.memoryPath("block", picture);
  try {
    using image = Dataset.open(gdal, path, { kind: "raster", drivers: ["JPEG", "WEBP"] });
    image.convert("gdal_translate", `${path}.raw`, ["-of", "ENVI", "-co", "INTERLEAVE=BIP"]);
    const { bandCount } = image, pixels = gdal.readMemory(`${path}.raw`);
    if (pixels.length % (cols * bandCount)) throw new SwardError("A block has the wrong width.");
    if (bandCount === samples) return pixels;
    // WebP leaves out the alpha of a block that is all opaque.
    return new Uint8Array(pixels.length / bandCount * samples).map((_, i) =>
      i % samples < bandCount ? pixels[Math.floor(i / samples) * bandCount + i % samples] : OPAQUE
    );
  } finally {
    if (gdal.isAlive) gdal.forget(path);
  }
}
