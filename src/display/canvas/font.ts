// Outlines of letters, from the DejaVu fonts that come with Sward or from the user's font file.
import { fileURLToPath } from "node:url";
// The package is read as files. This import makes Deno fetch it.
import "npm:dejavu-fonts-ttf@2.37.3/package.json" with { type: "json" };
// @ts-types="./opentype.d.ts"
import { type Font, parse, type PathCommand } from "npm:opentype.js@2.0.0/dist/opentype.mjs";
import { explain, SwardError } from "../../base/errors.ts";
import { isAbsolute } from "../../base/paths.ts";
import { FONT_FILES } from "./font_names.ts";
import type { PixelPath } from "./path.ts";

export class Typeface {
  readonly #font: Font;

  /** Takes one of `FONT_FILES`, or the full path of a TrueType or OpenType file. */
  constructor(name = "sans") {
    const path = isAbsolute(name) ? name : fileURLToPath(
      import.meta.resolve(`npm:dejavu-fonts-ttf@2.37.3/ttf/${FONT_FILES[name]}.ttf`),
    );
    let bytes: Uint8Array<ArrayBuffer>;
    try {
      bytes = Deno.readFileSync(path);
    } catch (error) {
      throw explain(error, `Cannot read the font "${path}"`);
    }
    try {
      this.#font = parse(bytes.buffer, { lowMemory: true });
      this.width("0", 1);
    } catch {
      throw new SwardError(`"${path}" is not a TrueType or OpenType font.`);
    }
  }

  width(text: string, em: number): number {
    let units = 0;
    for (const letter of text) units += this.#font.charToGlyph(letter).advanceWidth ?? 0;
    return units * em / this.#font.unitsPerEm;
  }

  /** Adds the rings of a line of text, which starts at `x` on the baseline `y`. */
  trace(path: PixelPath, text: string, x: number, y: number, em: number): void {
    const unit = em / this.#font.unitsPerEm;
    const steps = Math.ceil(Math.sqrt(em));
    for (const letter of text) {
      const glyph = this.#font.charToGlyph(letter);
      let here = [0, 0];
      for (const command of glyph.path.commands) {
        if (command.type === "Z") continue;
        if (command.type === "M") path.begin();
        const controls = controlPoints(here, command);
        const count = controls.length > 2 ? steps : 1;
        for (let step = 1; step <= count; step++) {
          here = pointOnCurve(controls, step / count);
          path.add(x + here[0] * unit, y - here[1] * unit);
        }
      }
      x += (glyph.advanceWidth ?? 0) * unit;
    }
  }
}

function controlPoints(from: number[], command: Exclude<PathCommand, { type: "Z" }>): number[][] {
  const points = [from];
  if ("x1" in command) points.push([command.x1, command.y1]);
  if ("x2" in command) points.push([command.x2, command.y2]);
  return [...points, [command.x, command.y]];
}

/** De Casteljau's construction. */
function pointOnCurve(points: number[][], share: number): number[] {
  if (points.length === 1) return points[0];
  const between = points.slice(1).map((to, i) =>
    to.map((value, axis) => points[i][axis] + (value - points[i][axis]) * share)
  );
  return pointOnCurve(between, share);
}
