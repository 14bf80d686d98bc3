import { NumberList } from "../../base/lists.ts";
import type { Color } from "../../color/colors.ts";
import type { PixelPath } from "./path.ts";
import type { Picture, Rect } from "./picture.ts";

/**
 * Draws smooth lines with round ends. A pixel's cover follows from its distance to the nearest
 * segment, so joints and crossings are no darker than the rest of a line.
 */
export class Pen {
  readonly #cover: Uint8Array;
  readonly #touched = new NumberList<Int32Array>(Int32Array);

  constructor(private readonly picture: Picture) {
    this.#cover = new Uint8Array(picture.width * picture.height);
  }

  /** Adds lines to those that `paint` will show. One that is under a pixel wide is fainter. */
  trace(path: PixelPath, width: number, clip: Rect): void {
    const reach = Math.max(1, width) / 2 + 0.5, strength = 255 * Math.min(1, width);
    path.eachSegment(
      false,
      (x0, y0, x1, y1) => this.#segment(x0, y0, x1, y1, reach, strength, clip),
    );
  }

  paint(color: Color, opacity = 1): void {
    const touched = this.#touched.values;
    for (let i = 0; i < this.#touched.length; i++) {
      this.picture.blend(touched[i], color, opacity * this.#cover[touched[i]] / 255);
      this.#cover[touched[i]] = 0;
    }
    this.#touched.length = 0;
  }

  #segment(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    reach: number,
    strength: number,
    clip: Rect,
  ): void {
    const dx = x1 - x0, dy = y1 - y0, squared = dx * dx + dy * dy;
    const left = Math.max(clip.left, Math.ceil(Math.min(x0, x1) - reach - 0.5));
    const right = Math.min(clip.right - 1, Math.floor(Math.max(x0, x1) + reach - 0.5));
    const top = Math.max(clip.top, Math.ceil(Math.min(y0, y1) - reach - 0.5));
    const bottom = Math.min(clip.bottom - 1, Math.floor(Math.max(y0, y1) + reach - 0.5));
    if (!(left <= right && squared < Infinity)) return;
    const covers = this.#cover, { width } = this.picture;
    const isLevel = Math.abs(dy) < 1;
    // How far the line's band extends along a row, to each side of where the line crosses it.
    const extent = isLevel ? Infinity : reach * Math.sqrt(squared) / Math.abs(dy);
    for (let row = top; row <= bottom; row++) {
      const y = row + 0.5 - y0, crossing = isLevel ? 0 : x0 + y * dx / dy - 0.5;
      const last = Math.min(right, crossing + extent);
      for (let col = Math.max(left, Math.ceil(crossing - extent)); col <= last; col++) {
        const x = col + 0.5 - x0;
        const along = squared ? Math.max(0, Math.min(1, (x * dx + y * dy) / squared)) : 0;
        const awayX = x - along * dx, awayY = y - along * dy;
        const share = Math.min(1, reach - Math.sqrt(awayX * awayX + awayY * awayY));
        const cover = Math.round(strength * share), pixel = row * width + col;
        if (cover <= covers[pixel]) continue;
        if (covers[pixel] === 0) this.#touched.push(pixel);
        covers[pixel] = cover;
      }
    }
  }
}
