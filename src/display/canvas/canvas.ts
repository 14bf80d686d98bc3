import type { Color } from "../../color/colors.ts";
import { Filler } from "./fill.ts";
import { PixelPath } from "./path.ts";
import { Pen } from "./pen.ts";
import { grown, type Picture, type Rect } from "./picture.ts";

/** Text that a terminal shows as characters. `y` is the upper of the two pixel rows that it takes. */
export interface Caption {
  readonly x: number;
  readonly y: number;
  readonly letters: readonly string[];
  readonly color: Color;
  /** The colours of its pixels when it was written. If they all change, it was painted over. */
  readonly beneath: ReadonlyMap<number, Color>;
}

export interface CanvasSettings {
  /** Pixels of the picture for each pixel in the sizes that users give. */
  readonly scale?: number;
  /** Each pixel is half of a terminal's character cell, so text is written and not drawn. */
  readonly isCoarse?: boolean;
  /** The part of the picture to draw in. */
  readonly window?: Rect;
}

/** On a coarse canvas a solid line would hide too much of the map. */
const THINNEST_COARSE_LINE = 0.6;

/** A picture with the tools to draw on it. Coordinates are its pixels, and widths the user's. */
export class Canvas {
  readonly scale: number;
  readonly isCoarse: boolean;
  readonly window: Rect;
  readonly captions: Caption[] = [];
  /** Nothing is drawn outside these whole pixels. */
  clip: Rect;
  readonly pen: Pen;
  /** For a shape that is built and drawn at once. */
  readonly scratchPath = new PixelPath();
  readonly #filler: Filler;

  constructor(readonly picture: Picture, { scale, isCoarse, window }: CanvasSettings = {}) {
    this.scale = scale ?? 1;
    this.isCoarse = isCoarse ?? false;
    this.clip = this.window = window ?? picture.bounds;
    this.pen = new Pen(picture);
    this.#filler = new Filler(picture);
  }

  /** The width in pixels of a line. As in GRASS, 0 asks for a thin one. */
  lineWidth(width: number): number {
    return Math.max((width || 1) * this.scale, this.isCoarse ? THINNEST_COARSE_LINE : 0.5);
  }

  /** The nearest place at which an upright or level line has sharp edges. */
  snapped(position: number, width = 1): number {
    const isOdd = Math.ceil(this.lineWidth(width)) % 2 === 1;
    return isOdd ? Math.floor(position) + 0.5 : Math.round(position);
  }

  stroke(path: PixelPath, color: Color, width = 1, opacity = 1): void {
    this.pen.trace(path, this.lineWidth(width), this.clip);
    this.pen.paint(color, opacity);
  }

  fill(path: PixelPath, color: Color, opacity = 1): void {
    const { picture } = this;
    this.#filler.cover(path, this.clip, (at, cover) => picture.blend(at, color, cover * opacity));
  }

  fillRect(rect: Rect, color: Color, opacity = 1): void {
    this.fill(pathAround(rect), color, opacity);
  }

  /** A line just inside the rectangle. */
  outline(rect: Rect, color: Color, width = 1): void {
    const inset = Math.max(1, this.lineWidth(width)) / 2;
    this.stroke(pathAround(grown(rect, -inset)), color, width);
  }
}

function pathAround({ left, top, right, bottom }: Rect): PixelPath {
  return PixelPath.through(left, top, right, top, right, bottom, left, bottom, left, top);
}
