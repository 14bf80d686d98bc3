import { convertIndexedToRgb, decode, hasPngSignature } from "npm:fast-png@8.0.0";
import { ifPresent } from "../../base/files.ts";
import { viewOf } from "../../base/streams.ts";
import { rgb } from "../../color/colors.ts";
import { Picture, type Size } from "../canvas/picture.ts";

/** The picture in a PNG file; undefined if that is missing, damaged or of another size. */
export function readPng(path: string, size: Size): Picture | undefined {
  const file = ifPresent(() => Deno.statSync(path).isFile ? Deno.readFileSync(path) : undefined);
  if (!file || file.length < 24 || !hasPngSignature(file)) return undefined;
  const header = viewOf(file);
  if (header.getUint32(16) !== size.width || header.getUint32(20) !== size.height) return undefined;
  let samples: ArrayLike<number>;
  try {
    const image = decode(file, { checkCrc: true });
    if (!image.palette && image.depth !== 8) return undefined;
    samples = image.palette ? convertIndexedToRgb(image) : image.data;
  } catch {
    return undefined;
  }
  const picture = new Picture(size);
  const channels = samples.length / (size.width * size.height);
  const step = channels < 3 ? 0 : 1;
  for (let pixel = 0, at = 0; at < samples.length; pixel++, at += channels) {
    const color = rgb(samples[at], samples[at + step], samples[at + 2 * step]);
    picture.set(pixel, color, channels % 2 ? 255 : samples[at + channels - 1]);
  }
  return picture;
}
