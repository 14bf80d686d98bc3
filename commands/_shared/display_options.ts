// Options that the d.* commands share.
import { FONT_FILES } from "../../src/display/canvas/font_names.ts";
import { MAX_LINE_WIDTH } from "../../src/display/layers/scene.ts";
import type { Context } from "../../src/interface/context.ts";

export const COLOR_NOTE = "A colour is a name such as red, R:G:B, #RRGGBB, or none.";

export const lineWidth = {
  summary: "Width of lines in pixels; 0 is a thin line",
  type: "number",
  range: [0, MAX_LINE_WIDTH],
} as const;

export const font = {
  summary: `Font: ${Object.keys(FONT_FILES).join(", ")}, or a TrueType or OpenType file`,
} as const;

/** A font as a layer keeps it: one of ours, or the full path of a file. */
export function chosenFont(typed: string | undefined, { files, log }: Context): string | undefined {
  if (typed === undefined) return undefined;
  if (Object.hasOwn(FONT_FILES, typed.toLowerCase())) return typed.toLowerCase();
  if (/[/\\]|\.(ttf|otf|woff)$/i.test(typed)) return files.noteRead(typed);
  log.warn(`There is no font "${typed}", so sans is used. ${font.summary}.`);
  return undefined;
}
