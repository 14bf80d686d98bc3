// Symbols for points, under GRASS's names. Each fills the square from -1 to 1, with y upwards.
import type { Color } from "../../color/colors.ts";
import type { Canvas } from "./canvas.ts";

/** x, y, x, y and so on. */
type Outline = readonly number[];

interface Shape {
  readonly rings?: readonly Outline[];
  readonly lines?: readonly Outline[];
}

/** Corners around the centre from the top, at each of the radii in turn. */
function around(corners: number, radii = [1], start = 0, centreY = 0): number[] {
  return Array.from({ length: corners }, (_, i) => {
    const angle = 2 * Math.PI * (i + start) / corners, radius = radii[i % radii.length];
    return [radius * Math.sin(angle), centreY + radius * Math.cos(angle)];
  }).flat();
}

function hole(radius: number, centreY = 0): number[] {
  return around(24, [radius], 0, centreY).map((value, i) => i % 2 ? value : -value);
}

function thickCross(arm: number): number[] {
  return [[1, 0], [0, -1], [-1, 0], [0, 1]].flatMap(([cos, sin]) =>
    [[-arm, 1], [arm, 1], [arm, arm]].flatMap(([x, y]) => [x * cos - y * sin, x * sin + y * cos])
  );
}

const CIRCLE = around(40);
const PLUS = [[-1, 0, 1, 0], [0, -1, 0, 1]];
/** Three quarters of a circle, drawn down to a tip that stands on the point. */
const PIN = [0, 0, ...around(24, [0.7], -8, 1.4).slice(0, 34)];

export const SYMBOLS = {
  "basic/arrow": { lines: [[0, -1, 0, 1], [-0.45, 0.4, 0, 1, 0.45, 0.4]] },
  "basic/arrow1": { lines: [[-1, 0, 1, 0], [0.4, 0.45, 1, 0, 0.4, -0.45]] },
  "basic/arrow2": {
    rings: [[-1, 0.2, 0.2, 0.2, 0.2, 0.6, 1, 0, 0.2, -0.6, 0.2, -0.2, -1, -0.2]],
  },
  "basic/arrow3": { rings: [[-1, 0.7, 1, 0, -1, -0.7, -0.5, 0]] },
  "basic/box": { rings: [[-1, 1, 1, 1, 1, -1, -1, -1]] },
  "basic/circle": { rings: [CIRCLE] },
  "basic/cross1": { lines: PLUS },
  "basic/cross2": { rings: [thickCross(0.2)] },
  "basic/cross3": { rings: [thickCross(0.38)] },
  "basic/diamond": { rings: [around(4)] },
  "basic/hexagon": { rings: [around(6)] },
  "basic/marker": { rings: [[0, 0, -0.6, 2, 0.6, 2]] },
  "basic/octagon": { rings: [around(8, [1], 0.5)] },
  "basic/pin": { rings: [PIN] },
  "basic/pin_dot": { rings: [PIN, hole(0.28, 1.4)] },
  "basic/point": { rings: [CIRCLE] },
  "basic/pushpin": { rings: [around(24, [0.45], 0, 1.55)], lines: [[0, 0, 0, 1.1]] },
  "basic/star": { rings: [around(10, [1, 0.4])] },
  "basic/triangle": { rings: [around(3, [1.15])] },
  "basic/x": { lines: [[-1, -1, 1, 1], [-1, 1, 1, -1]] },
  "extra/4pt_star": { rings: [around(8, [1, 0.3])] },
  "extra/fiducial": {
    lines: [[-1, 0, -0.4, 0], [0.4, 0, 1, 0], [0, -1, 0, -0.4], [0, 0.4, 0, 1], [0, 0]],
  },
  "extra/pentagon": { rings: [around(5)] },
  "extra/ring": { rings: [CIRCLE, hole(0.55)] },
  "extra/target": { rings: [around(40, [0.65])], lines: PLUS },
} as const satisfies Record<string, Shape>;

export type SymbolName = keyof typeof SYMBOLS;

export interface SymbolStyle {
  /** Across, in the user's pixels. */
  readonly size: number;
  /** Degrees counter-clockwise. */
  readonly rotation?: number;
  readonly width?: number;
  readonly line?: Color;
  readonly fill?: Color;
}

/** Whether the symbol has an inside to fill. */
export function isSolid(name: SymbolName): boolean {
  return "rings" in SYMBOLS[name];
}

export function drawSymbol(
  canvas: Canvas,
  name: SymbolName,
  x: number,
  y: number,
  { size, rotation = 0, width = 1, line, fill }: SymbolStyle,
): void {
  const { rings = [], lines = [] }: Shape = SYMBOLS[name];
  const radius = size * canvas.scale / 2;
  // Small symbols are sharp, and all alike, only if each is centred on a pixel.
  [x, y] = [canvas.snapped(x, width), canvas.snapped(y, width)];
  if (canvas.isCoarse && radius < 2) {
    const color = rings.length ? fill ?? line : line ?? fill;
    const dot = { left: x - 0.5, top: y - 0.5, right: x + 0.5, bottom: y + 0.5 };
    if (color !== undefined) canvas.fillRect(dot, color);
    return;
  }
  const cos = radius * Math.cos(rotation * Math.PI / 180);
  const sin = radius * Math.sin(rotation * Math.PI / 180);
  const path = canvas.scratchPath.clear();
  const add = (outline: Outline, isClosed: boolean): void => {
    path.begin();
    for (let i = 0; i < outline.length + (isClosed ? 2 : 0); i += 2) {
      const right = outline[i % outline.length], up = outline[i % outline.length + 1];
      path.add(x + right * cos - up * sin, y - right * sin - up * cos);
    }
  };
  for (const ring of rings) add(ring, true);
  if (fill !== undefined) canvas.fill(path, fill);
  if (line === undefined) path.clear();
  for (const outline of lines) add(outline, false);
  const ink = line ?? fill;
  if (ink !== undefined && !(canvas.isCoarse && lines.length === 0 && fill !== undefined)) {
    canvas.stroke(path, ink, width);
  }
}
