// @ts-types="./omggif.d.ts"
import { GifWriter } from "npm:omggif@1.0.10";
import type { Picture } from "../canvas/picture.ts";
import { reduceColors } from "./palette.ts";

export function gifBytes(picture: Picture): Uint8Array {
  const { width, height } = picture, { palette, indexes } = reduceColors(picture);
  const bytes = new Uint8Array(2 * width * height + 2048);
  const padded = Array.from({ length: 256 }, (_, i) => palette[i] ?? 0);
  const writer = new GifWriter(bytes, width, height, { palette: padded });
  writer.addFrame(0, 0, width, height, indexes);
  return bytes.subarray(0, writer.end());
}
