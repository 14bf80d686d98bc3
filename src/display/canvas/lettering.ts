import { channelsOf, type Color, WHITE } from "../../color/colors.ts";
import type { Canvas } from "./canvas.ts";
import type { Typeface } from "./font.ts";
import { PixelPath } from "./path.ts";
import { grown, type Rect } from "./picture.ts";

export interface TextStyle {
  /** About the height of a capital, in the user's pixels. */
  readonly size: number;
  readonly color: Color;
  /** Without a background, letters get a halo that sets them off from the map. */
  readonly background?: Color;
  /** Of the background, from 0 to 1. */
  readonly opacity?: number;
  readonly border?: Color;
  readonly font?: string;
}

/** Which point of the text is given: 0 is its left or top, and 1 its right or bottom. */
export type Anchor = readonly [x: number, y: number];

const EM_PER_SIZE = 1.25;
const CAPITAL_PER_EM = 0.73;
const LINE_PER_EM = 1.2;

/** Writes lines of text in one style. */
export class Lettering {
  /** Of one line, in pixels. */
  readonly height: number;
  readonly #em: number;
  readonly #path = new PixelPath();

  private constructor(
    private readonly canvas: Canvas,
    private readonly style: TextStyle,
    private readonly typeface?: Typeface,
  ) {
    this.#em = style.size * EM_PER_SIZE * canvas.scale;
    this.height = typeface ? Math.round(this.#em * LINE_PER_EM) : 2;
  }

  static async on(canvas: Canvas, style: TextStyle): Promise<Lettering> {
    if (canvas.isCoarse) return new Lettering(canvas, style);
    const { Typeface } = await import("./font.ts");
    return new Lettering(canvas, style, new Typeface(style.font));
  }

  resized(size: number): Lettering {
    return new Lettering(this.canvas, { ...this.style, size }, this.typeface);
  }

  width(text: string): number {
    return Math.ceil(this.typeface?.width(oneLine(text), this.#em) ?? cellLetters(text).length);
  }

  /** Where the text would stand. */
  box(text: string, x: number, y: number, [acrossX, acrossY]: Anchor): Rect {
    const width = this.width(text), step = this.typeface ? 1 : 2;
    const left = Math.round(x - width * acrossX);
    const top = step * Math.round((y - this.height * acrossY) / step);
    return { left, top, right: left + width, bottom: top + this.height };
  }

  write(text: string, box: Rect): void {
    const { canvas, typeface, style: { color, background, opacity, border } } = this;
    if (!typeface) return this.#caption(text, box);
    const plate = grown(box, Math.round(this.#em / 5), 0);
    if (background !== undefined) canvas.fillRect(plate, background, opacity);
    if (border !== undefined) canvas.outline(grown(plate, 1), border);
    const baseline = Math.round((box.top + box.bottom + this.#em * CAPITAL_PER_EM) / 2);
    typeface.trace(this.#path.clear(), oneLine(text), box.left, baseline, this.#em);
    if (background === undefined) {
      canvas.stroke(this.#path, haloFor(color), 2 + this.style.size / 8, 0.92);
    }
    // Strokes thinner than a pixel would look washed out with their true cover.
    if (this.#em < 16) canvas.fill(this.#path, color, 0.6);
    canvas.fill(this.#path, color);
  }

  #caption(text: string, box: Rect): void {
    const { canvas, style: { color, background } } = this;
    const { picture, clip } = canvas;
    if (box.top < clip.top || box.bottom > clip.bottom) return;
    const x = Math.max(box.left, clip.left);
    const letters = cellLetters(text).slice(x - box.left, Math.max(0, clip.right - box.left));
    canvas.fillRect(box, background ?? haloFor(color), background === undefined ? 0.85 : 1);
    const upper = letters.map((_, i) => box.top * picture.width + x + i);
    const pixels = [...upper, ...upper.map((pixel) => pixel + picture.width)];
    const beneath = new Map(pixels.map((pixel) => [pixel, picture.colorAt(pixel)]));
    canvas.captions.push({ x, y: box.top, letters, color, beneath });
  }
}

/** White, or black for a light colour. */
export function haloFor(color: Color): Color {
  const [red, green, blue] = channelsOf(color);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 170 ? 0 : WHITE;
}

function oneLine(text: string): string {
  return text.normalize().replace(/\s/g, " ").replace(/\p{C}/gu, "");
}

/** Letters that each take one cell of a terminal, and of which none is a command to it. */
function cellLetters(text: string): string[] {
  const mayBeWide = /[\u1100-\u11ff\u2e80-\u{10ffff}\p{Emoji_Presentation}]/gu;
  return [...oneLine(text).replace(/\p{M}/gu, "").replace(mayBeWide, "?")];
}
