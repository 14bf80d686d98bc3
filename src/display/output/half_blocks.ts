// A picture as text: each character is "▀", with one pixel as its colour and one as its background.
import { channelsOf, type Color, WHITE } from "../../color/colors.ts";
import type { Canvas } from "../canvas/canvas.ts";
import { mixed } from "../canvas/picture.ts";

const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

export function halfBlocks(canvas: Canvas, hasTrueColor: boolean): string {
  const picture = canvas.picture.flattened(WHITE), { width, height } = picture;
  const letters = new Map<number, { letter: string; color: Color }>();
  for (const { x, y, letters: text, color, beneath } of canvas.captions) {
    if ([...beneath].every(([pixel, was]) => was !== canvas.picture.colorAt(pixel))) continue;
    text.forEach((letter, i) => letters.set(y * width + x + i, { letter, color }));
  }
  const code = (color: Color): string =>
    hasTrueColor ? `2;${channelsOf(color).join(";")}` : `5;${nearestOf256(color)}`;
  let text = "";
  for (let y = 0; y < height; y += 2) {
    let last = "";
    for (let pixel = y * width; pixel < (y + 1) * width; pixel++) {
      const upper = picture.colorAt(pixel), written = letters.get(pixel);
      const lower = y + 1 < height ? picture.colorAt(pixel + width) : WHITE;
      const [front, back] = written ? [written.color, mixed(upper, lower, 0.5)] : [upper, lower];
      const colors = `\x1b[38;${code(front)};48;${code(back)}m`;
      text += (colors === last ? "" : colors) + (written?.letter ?? "▀");
      last = colors;
    }
    text += "\x1b[0m\n";
  }
  return text;
}

/** Among xterm's cube of 216 colours and its 24 greys. */
function nearestOf256(color: Color): number {
  const channels = channelsOf(color);
  const steps = channels.map((it) => it < 48 ? 0 : Math.max(1, Math.round((it - 55) / 40)));
  const mean = (channels[0] + channels[1] + channels[2]) / 3;
  const grey = Math.max(0, Math.min(23, Math.round((mean - 8) / 10)));
  const error = (level: (channel: number) => number): number =>
    Math.hypot(...channels.map((it, i) => it - level(i)));
  return error(() => 8 + 10 * grey) < error((i) => CUBE_LEVELS[steps[i]])
    ? 232 + grey
    : 16 + 36 * steps[0] + 6 * steps[1] + steps[2];
}
