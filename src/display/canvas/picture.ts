import { SwardError } from "../../base/errors.ts";
import { formatCount } from "../../base/numbers.ts";
import { type Color, rgb } from "../../color/colors.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** In pixels from the top left corner of the picture. */
export interface Rect {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const MAX_SIDE = 32_000;
const MAX_PIXELS = 150_000_000;

export function checkPictureSize({ width, height }: Size): void {
  if (Math.max(width, height) <= MAX_SIDE && width * height <= MAX_PIXELS) return;
  throw new SwardError(
    `A picture of ${width} by ${height} pixels is too large. The limits are ` +
      `${formatCount(MAX_SIDE)} on a side and ${formatCount(MAX_PIXELS)} in all.`,
  );
}

export function grown({ left, top, right, bottom }: Rect, x: number, y = x): Rect {
  return { left: left - x, top: top - y, right: right + x, bottom: bottom + y };
}

export function moved({ left, top, right, bottom }: Rect, x: number, y: number): Rect {
  return { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
}

export function overlaps(a: Rect, b: Rect): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

export function holds({ left, top, right, bottom }: Rect, x: number, y: number): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

/** The colour that is `share` of the way from one colour to another. */
export function mixed(from: Color, to: Color, share: number): Color {
  const red = from >> 16, green = from >> 8 & 255, blue = from & 255;
  return rgb(
    red + ((to >> 16) - red) * share + 0.5,
    green + ((to >> 8 & 255) - green) * share + 0.5,
    blue + ((to & 255) - blue) * share + 0.5,
  );
}

/** Red, green, blue and opacity, row by row. Colours are not multiplied by the opacity. */
export class Picture implements Size {
  readonly width: number;
  readonly height: number;
  readonly bytes: Uint8Array;

  /** With no background, it is transparent. */
  constructor(size: Size, background?: Color) {
    checkPictureSize(size);
    [this.width, this.height] = [size.width, size.height];
    this.bytes = new Uint8Array(4 * size.width * size.height);
    if (background === undefined) return;
    this.set(0, background);
    const pixels = new Uint32Array(this.bytes.buffer);
    pixels.fill(pixels[0]);
  }

  get bounds(): Rect {
    return { left: 0, top: 0, right: this.width, bottom: this.height };
  }

  colorAt(pixel: number): Color {
    const { bytes } = this;
    return rgb(bytes[4 * pixel], bytes[4 * pixel + 1], bytes[4 * pixel + 2]);
  }

  set(pixel: number, color: Color, opacity = 255): void {
    const { bytes } = this;
    bytes[4 * pixel] = color >> 16;
    bytes[4 * pixel + 1] = color >> 8;
    bytes[4 * pixel + 2] = color;
    bytes[4 * pixel + 3] = opacity;
  }

  /** Lays a colour over the share `cover` of a pixel. */
  blend(pixel: number, color: Color, cover: number): void {
    const opacity = cover + this.bytes[4 * pixel + 3] / 255 * (1 - cover);
    this.set(pixel, mixed(this.colorAt(pixel), color, cover / opacity), opacity * 255 + 0.5);
  }

  isOpaque(): boolean {
    for (let at = 3; at < this.bytes.length; at += 4) if (this.bytes[at] !== 255) return false;
    return true;
  }

  /** A copy as it looks on a backdrop, for formats that have no transparency. */
  flattened(backdrop: Color): Picture {
    const flat = new Picture(this);
    for (let pixel = 0; pixel < this.width * this.height; pixel++) {
      flat.set(pixel, mixed(backdrop, this.colorAt(pixel), this.bytes[4 * pixel + 3] / 255));
    }
    return flat;
  }
}
