import type { Environment } from "../../base/environment.ts";
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { suggest } from "../../base/suggest.ts";
import { type Color, NAMED_COLORS, parseColor } from "../../color/colors.ts";
import type { Grid } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { Store } from "../../store/store.ts";
import type { Canvas } from "../canvas/canvas.ts";
import type { Rect } from "../canvas/picture.ts";

/** All that a layer needs to draw itself. */
export interface Scene {
  readonly canvas: Canvas;
  readonly frame: MapFrame;
  readonly store: Store;
  readonly work: Work;
  readonly log: Log;
  readonly environment: Environment;
}

export type Flags<Letters extends string> = Readonly<Record<Letters, boolean>>;

/** In pixels. A wider line would take long to draw, and is surely a slip. */
export const MAX_LINE_WIDTH = 500;

/** Where the region lies in the picture: as large as its shape allows, centred, on whole pixels. */
export class MapFrame implements Rect {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly width: number;
  readonly height: number;
  /** Pixels for each map unit. The two differ only through rounding. */
  readonly scaleX: number;
  readonly scaleY: number;

  constructor(readonly region: Grid, window: Rect) {
    const [roomX, roomY] = [window.right - window.left, window.bottom - window.top];
    const [spanX, spanY] = [region.east - region.west, region.north - region.south];
    const scale = Math.min(roomX / spanX, roomY / spanY);
    this.width = Math.max(1, Math.round(spanX * scale));
    this.height = Math.max(1, Math.round(spanY * scale));
    this.left = window.left + Math.floor((roomX - this.width) / 2);
    this.top = window.top + Math.floor((roomY - this.height) / 2);
    [this.right, this.bottom] = [this.left + this.width, this.top + this.height];
    [this.scaleX, this.scaleY] = [this.width / spanX, this.height / spanY];
  }

  x(east: number): number {
    return this.left + (east - this.region.west) * this.scaleX;
  }

  y(north: number): number {
    return this.top + (this.region.north - north) * this.scaleY;
  }

  /** The region, with no more rows or columns than there are pixels to show them. */
  get visibleGrid(): Grid {
    const { region, width, height } = this;
    return { ...region, rows: Math.min(region.rows, height), cols: Math.min(region.cols, width) };
  }
}

/** The colour that an option gives; undefined for `none`. */
export function colorOption(name: string, text: string): Color | undefined {
  if (text.toLowerCase() === "none") return undefined;
  const color = parseColor(text);
  if (color !== undefined) return color;
  throw new SwardError(
    `${name}= takes a colour's name, R:G:B, #RRGGBB or none, not "${text}".` +
      suggest(text, Object.keys(NAMED_COLORS), "Names"),
  );
}
