import { deflateSync } from "node:zlib";
import { SwardError } from "../../base/errors.ts";
import { extname } from "../../base/paths.ts";
import { concatBytes, type Sink, toBytes, viewOf } from "../../base/streams.ts";
import { WHITE } from "../../color/colors.ts";
import type { Work } from "../../parallel/work.ts";
import type { Picture } from "../canvas/picture.ts";
import { writePng } from "./png.ts";

export const IMAGE_FORMATS = ["png", "jpg", "bmp", "gif", "tif", "ppm"] as const;
export type ImageFormat = typeof IMAGE_FORMATS[number];

const JPEG_QUALITY = 92;

/** The format that a file's name stands for, if any. */
export function formatOfName(name: string): ImageFormat | undefined {
  const ending = extname(name).slice(1).toLowerCase().replace("jpeg", "jpg").replace("tiff", "tif");
  return IMAGE_FORMATS.find((format) => format === ending);
}

export function requireFormat(name: string): ImageFormat {
  const format = formatOfName(name);
  if (format) return format;
  throw new SwardError(
    `Cannot draw to "${name}": a picture's name must end in .${IMAGE_FORMATS.join(", .")}.`,
  );
}

export async function writeImage(
  picture: Picture,
  format: ImageFormat,
  sink: Sink,
  work: Work,
): Promise<void> {
  if (format === "png") return await writePng(picture, sink, () => work.checkpoint());
  const flat = picture.flattened(WHITE), { width, height } = flat;
  if (format === "jpg") {
    const { encode } = await import("npm:jpeg-js@0.4.4");
    sink.write(encode({ width, height, data: flat.bytes }, JPEG_QUALITY).data);
  } else if (format === "gif") sink.write((await import("./gif.ts")).gifBytes(flat));
  else if (format === "bmp") sink.write(bmpBytes(flat));
  else if (format === "tif") sink.write(tiffBytes(flat));
  else sink.write(concatBytes([toBytes(`P6\n${width} ${height}\n255\n`), rgbBytes(flat)]));
}

function rgbBytes({ bytes }: Picture): Uint8Array {
  return new Uint8Array(bytes.length / 4 * 3).map((_, i) => bytes[i + Math.floor(i / 3)]);
}

/** 32 bits a pixel as blue, green, red and a spare, with the rows from the bottom up. */
function bmpBytes(picture: Picture): Uint8Array {
  const { width, height } = picture, HEADER = 54, INFO = 40;
  const file = new Uint8Array(HEADER + 4 * width * height), view = viewOf(file);
  file.set(toBytes("BM"));
  const planesAndBits = 1 | 32 << 16;
  [file.length, 0, HEADER, INFO, width, height, planesAndBits]
    .forEach((field, i) => view.setUint32(2 + 4 * i, field, true));
  for (let row = height - 1, at = HEADER; row >= 0; row--) {
    for (let col = 0; col < width; col++, at += 4) {
      view.setUint32(at, 0xff000000 + picture.colorAt(row * width + col), true);
    }
  }
  return file;
}

/** RGB in one deflated strip. */
function tiffBytes(picture: Picture): Uint8Array {
  const strip = deflateSync(rgbBytes(picture)), HEADER = 128, SHORT = 3, LONG = 4;
  const fields = {
    width: [256, LONG, 1, picture.width],
    height: [257, LONG, 1, picture.height],
    bitsPerSample: [258, SHORT, 3, HEADER - 6],
    deflated: [259, SHORT, 1, 8],
    isRgb: [262, SHORT, 1, 2],
    stripStart: [273, LONG, 1, HEADER],
    samplesPerPixel: [277, SHORT, 1, 3],
    stripRows: [278, LONG, 1, picture.height],
    stripBytes: [279, LONG, 1, strip.length],
  };
  const header = new Uint8Array(HEADER), view = viewOf(header);
  header.set([...toBytes("II*"), 0, 8, 0, 0, 0, Object.keys(fields).length]);
  Object.values(fields).forEach(([tag, type, count, value], i) => {
    [tag | type << 16, count, value]
      .forEach((word, j) => view.setUint32(10 + 12 * i + 4 * j, word, true));
  });
  header.set([8, 0, 8, 0, 8, 0], HEADER - 6);
  return concatBytes([header, strip]);
}
