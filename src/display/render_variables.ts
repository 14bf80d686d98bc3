// GRASS's GRASS_RENDER_* variables.
import { SwardError } from "../base/errors.ts";
import { parseNumber } from "../base/numbers.ts";
import { type Color, parseColor, WHITE } from "../color/colors.ts";
import type { Rect, Size } from "./canvas/picture.ts";
import type { DisplayContext } from "./display_context.ts";

const IMMEDIATE_SIZE: Size = { width: 640, height: 480 };

export class RenderVariables {
  constructor(private readonly context: DisplayContext) {}

  /** Whether commands draw straight to `file`, past any monitor. */
  get isImmediate(): boolean {
    const driver = this.#text("IMMEDIATE");
    if (driver === undefined) return false;
    if (!/^(ps|html)$/i.test(driver)) return true;
    throw new SwardError(`GRASS_RENDER_IMMEDIATE=${driver} is not supported. Use png or cairo.`);
  }

  get file(): string {
    return this.#text("FILE") ?? "map.png";
  }

  /** Whether to draw on top of what is in the file. */
  get readsFile(): boolean {
    return this.#isTrue("FILE_READ");
  }

  get isTransparent(): boolean {
    return this.#isTrue("TRANSPARENT");
  }

  get background(): Color | undefined {
    const text = this.#text("BACKGROUNDCOLOR");
    const color = text === undefined ? WHITE : parseColor(`#${text}`) ?? parseColor(text);
    if (color !== undefined) return this.isTransparent ? undefined : color;
    throw new SwardError(`GRASS_RENDER_BACKGROUNDCOLOR takes RRGGBB or R:G:B, not "${text}".`);
  }

  size(usual = IMMEDIATE_SIZE): Size {
    const [width, height] = ["WIDTH", "HEIGHT"].map((name) => {
      const text = this.#text(name), pixels = Math.trunc(parseNumber(text ?? "") ?? 0);
      if (text === undefined || pixels > 0) return pixels;
      throw new SwardError(`GRASS_RENDER_${name} takes a number of pixels, not "${text}".`);
    });
    return { width: width || usual.width, height: height || usual.height };
  }

  /** The part of the picture to draw in, if not all of it. */
  window({ width, height }: Size): Rect | undefined {
    const text = this.#text("FRAME");
    if (text === undefined) return undefined;
    const [top, bottom, left, right, ...more] = text.split(",")
      .map((word) => Math.round(parseNumber(word.trim()) ?? NaN));
    const isWithin = (from: number, to: number, max: number): boolean =>
      from >= 0 && from < to && to <= max;
    if (isWithin(top, bottom, height) && isWithin(left, right, width) && more.length === 0) {
      return { top, bottom, left, right };
    }
    throw new SwardError(
      `GRASS_RENDER_FRAME takes top,bottom,left,right in pixels of the picture, not "${text}".`,
    );
  }

  #text(name: string): string | undefined {
    return this.context.environment(`GRASS_RENDER_${name}`)?.trim() || undefined;
  }

  #isTrue(name: string): boolean {
    return this.#text(name)?.toUpperCase() === "TRUE";
  }
}
