// The part of opentype.js that is used. The package has no types of its own.
export type PathCommand =
  | { type: "M" | "L"; x: number; y: number }
  | { type: "Q"; x1: number; y1: number; x: number; y: number }
  | { type: "C"; x1: number; y1: number; x2: number; y2: number; x: number; y: number }
  | { type: "Z" };

export interface Glyph {
  readonly advanceWidth?: number;
  readonly path: { readonly commands: readonly PathCommand[] };
}

export interface Font {
  readonly unitsPerEm: number;
  charToGlyph(letter: string): Glyph;
}

export function parse(buffer: ArrayBuffer, options?: { lowMemory?: boolean }): Font;
