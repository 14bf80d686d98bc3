// d.grid: lines or marks, a border with ticks, and coordinates along the bottom and right edges.
import { SwardError } from "../../base/errors.ts";
import { formatTrimmed } from "../../base/numbers.ts";
import type { Color } from "../../color/colors.ts";
import { formatCoordinate, parseCoordinate } from "../../grid/coordinates.ts";
import { nsResolution } from "../../grid/region.ts";
import { haloFor, Lettering } from "../canvas/lettering.ts";
import { PixelPath } from "../canvas/path.ts";
import { grown, holds, type Rect } from "../canvas/picture.ts";
import { drawSymbol } from "../canvas/symbols.ts";
import { geographicSystem, type GridSystem, mapSystem } from "./graticule.ts";
import { LabelSpace } from "./label_space.ts";
import { colorOption, type Flags, type Scene } from "./scene.ts";

export interface GridLayer {
  readonly command: "d.grid";
  readonly options: {
    readonly size: string;
    readonly origin: readonly string[];
    readonly direction: "both" | "east-west" | "north-south";
    readonly width?: number;
    readonly color: string;
    readonly border_color: string;
    readonly text_color: string;
    readonly bgcolor: string;
    readonly fontsize: number;
  };
  readonly flags: Flags<"a" | "g" | "w" | "c" | "d" | "f" | "n" | "b" | "t">;
}

type Axis = "easting" | "northing";

/** A line on which one coordinate is constant. */
interface GridLine {
  readonly value: number;
  /** How many lines lie between it and the origin. */
  readonly index: number;
  readonly path: PixelPath;
}

/** Lines that are closer than this merge into a tint. */
const CLOSEST_PIXELS = 3;
const STEPS_ALONG_CURVE = 180;
const TICK_LENGTH = 6;

export async function drawGrid({ options, flags }: GridLayer, scene: Scene): Promise<void> {
  const { canvas, frame, work } = scene;
  const [color, borderColor, textColor, background] =
    (["color", "border_color", "text_color", "bgcolor"] as const)
      .map((name) => colorOption(name, options[name]));
  const system = flags.g || flags.w ? await geographicSystem(scene, flags.w) : mapSystem(scene);
  const size = legibleSize(options.size, system, scene);
  const origin = flags.a ? [frame.region.east, frame.region.north] : originOf(options, system);
  const width = options.width ?? 0;
  const eastings = linesOf("easting", origin[0], size, system, width, scene);
  const northings = linesOf("northing", origin[1], size, system, width, scene);
  const shown = {
    easting: options.direction === "east-west" ? [] : eastings,
    northing: options.direction === "north-south" ? [] : northings,
  };
  canvas.clip = frame;
  if (color !== undefined && (flags.c || flags.d || flags.f)) {
    const icon = flags.c ? "basic/cross1" : flags.d ? "basic/point" : "extra/fiducial";
    const look = { size: flags.d ? 2 : flags.c ? 10 : 14, width, line: color, fill: color };
    await work.each(northings, ({ value }) => {
      const east = Float64Array.from(eastings, (line) => line.value), north = east.map(() => value);
      system.toMap(east, north);
      for (let i = 0; i < east.length; i++) {
        const [x, y] = [frame.x(east[i]), frame.y(north[i])];
        if (holds(frame, x, y)) drawSymbol(canvas, icon, x, y, look);
      }
    });
  } else if (color !== undefined && !flags.n) {
    const pixels = canvas.lineWidth(width) * (canvas.isCoarse ? 0.6 : 1);
    const lines = [...shown.easting, ...shown.northing];
    await work.each(lines, ({ path }) => canvas.pen.trace(path, pixels, frame));
    canvas.pen.paint(color);
  }
  if (borderColor !== undefined && !flags.b) drawBorder(shown, borderColor, width, scene);
  if (textColor === undefined || flags.t) return;
  // A halo would let the line show between the digits.
  const plate = background === undefined
    ? { background: haloFor(textColor), opacity: 0.88 }
    : { background };
  const style = { size: options.fontsize, color: textColor, ...plate };
  drawCoordinates(shown, system, await Lettering.on(canvas, style), scene);
}

function legibleSize(text: string, system: GridSystem, { frame, log }: Scene): number {
  const typed = parseCoordinate(text, "size", system.isDegrees);
  if (typed === undefined || typed < 0 || (typed === 0 && system.isCurved)) {
    const example = system.isDegrees ? "in degrees, such as 0.5 or 0:30" : "in map units";
    throw new SwardError(`size= takes a positive distance ${example}, not "${text}".`);
  }
  const size = typed || nsResolution(frame.region);
  const closest = CLOSEST_PIXELS * (system.bounds.north - system.bounds.south) / frame.height;
  if (size >= closest) return size;
  const power = 10 ** Math.floor(Math.log10(closest / size));
  const factor = [1, 2, 5, 10].find((step) => step * power * size >= closest)! * power;
  if (!Number.isFinite(factor)) throw new SwardError(`size=${text} is too small to draw.`);
  log.warn(`At size=${text} the lines would merge, so one in ${factor} is drawn.`);
  return size * factor;
}

function originOf({ origin }: GridLayer["options"], { isDegrees }: GridSystem): number[] {
  return (["easting", "northing"] as const).map((axis, i) => {
    const value = parseCoordinate(origin[i], axis, isDegrees);
    if (value !== undefined) return value;
    throw new SwardError(`origin= takes an easting and a northing, not "${origin}".`);
  });
}

function linesOf(
  axis: Axis,
  origin: number,
  size: number,
  system: GridSystem,
  width: number,
  { canvas, frame }: Scene,
): GridLine[] {
  const { north, south, east, west } = system.bounds;
  const isEasting = axis === "easting";
  const [low, high, from, to] = isEasting ? [west, east, south, north] : [south, north, west, east];
  const start = origin % size, SLACK = 1e-9;
  const first = Math.ceil((low - start) / size - SLACK);
  const count = Math.floor((high - start) / size + SLACK) - first + 1;
  const steps = system.isCurved ? STEPS_ALONG_CURVE : 1;
  return Array.from({ length: count }, (_, i) => {
    const value = start + (first + i) * size, path = new PixelPath().begin();
    const along = new Float64Array(steps + 1).map((_, step) => from + (to - from) * step / steps);
    const [east, north] = isEasting
      ? [along.map(() => value), along]
      : [along, along.map(() => value)];
    system.toMap(east, north);
    for (let step = 0; step <= steps; step++) {
      const [x, y] = [frame.x(east[step]), frame.y(north[step])];
      if (!Number.isFinite(x + y)) path.begin();
      else if (system.isCurved) path.add(x, y);
      else if (isEasting) path.add(canvas.snapped(x + SLACK, width), y + (step ? -1 : 1));
      else path.add(x + (step ? 1 : -1), canvas.snapped(y + SLACK, width));
    }
    return { value, index: first + i, path };
  });
}

/** Where a line first crosses a level edge at `y`, or an upright one at `x`. */
function crossing({ path }: GridLine, axis: Axis, edge: number, frame: Rect): number | undefined {
  let found: number | undefined;
  path.eachSegment(false, (x0, y0, x1, y1) => {
    const share = axis === "easting" ? (edge - y0) / (y1 - y0) : (edge - x0) / (x1 - x0);
    const [x, y] = [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
    if (share >= 0 && share <= 1 && holds(grown(frame, 0.01), x, y)) {
      found ??= axis === "easting" ? x : y;
    }
  });
  return found;
}

function drawBorder(
  lines: Record<Axis, GridLine[]>,
  color: Color,
  width: number,
  { canvas, frame }: Scene,
): void {
  canvas.outline(frame, color, width);
  if (canvas.isCoarse) return;
  const ticks = new PixelPath(), length = (TICK_LENGTH + width) * canvas.scale;
  for (const [edge, inward] of [[frame.top, length], [frame.bottom, -length]]) {
    for (const line of lines.easting) {
      const x = crossing(line, "easting", edge, frame);
      if (x !== undefined) ticks.begin().add(x, edge).add(x, edge + inward);
    }
  }
  for (const [edge, inward] of [[frame.left, length], [frame.right, -length]]) {
    for (const line of lines.northing) {
      const y = crossing(line, "northing", edge, frame);
      if (y !== undefined) ticks.begin().add(edge, y).add(edge + inward, y);
    }
  }
  canvas.stroke(ticks, color, width);
}

/**
 * Labels every line, or every second, fifth and so on if they are close. Labels stand in the margin
 * where there is room, so as to hide nothing.
 */
function drawCoordinates(
  lines: Record<Axis, GridLine[]>,
  system: GridSystem,
  lettering: Lettering,
  { canvas, frame }: Scene,
): void {
  const space = new LabelSpace(), { window, isCoarse, scale } = canvas;
  const [inset, outset] = isCoarse ? [1, 1] : [(TICK_LENGTH + 3) * scale, 5 * scale];
  canvas.clip = window;
  for (const axis of ["easting", "northing"] as const) {
    const isEasting = axis === "easting", side = isEasting ? "bottom" : "right";
    const texts = lines[axis].map(({ value }) => coordinateText(value, axis, system.isDegrees));
    const longest = texts.reduce((most, text) => Math.max(most, lettering.width(text)), 0);
    const depth = isEasting ? lettering.height : longest;
    const isOutside = window[side] - frame[side] >= depth + outset;
    const edge = frame[side] + (isOutside ? outset : -inset), across = isOutside ? 0 : 1;
    const middle = Math.min(frame[side], isEasting && !isOutside ? edge - depth / 2 : edge);
    const labels = lines[axis].flatMap((line, i) => {
      const at = crossing(line, axis, middle, frame), text = texts[i];
      if (at === undefined) return [];
      const box = isEasting
        ? lettering.box(text, at, edge, [0.5, across])
        : lettering.box(text, edge, at, [across, 0.5]);
      return [{ text, box, at, index: line.index }];
    });
    const room = isEasting ? longest + lettering.height : 2.5 * lettering.height;
    const apart = Math.abs((labels.at(-1)?.at ?? 0) - labels[0]?.at) / (labels.length - 1);
    const stride = [1, 2, 4, 5, 10, 20, 50, 100, 200].find((it) => !(it * apart < room)) ?? 500;
    const bounds = isOutside ? window : frame;
    for (const { text, box, index } of labels) {
      const fits = holds(bounds, box.left, box.top) && holds(bounds, box.right, box.bottom);
      if (index % stride === 0 && fits && space.claim(box)) lettering.write(text, box);
    }
  }
}

function coordinateText(value: number, axis: Axis, isDegrees: boolean): string {
  if (!isDegrees) return formatTrimmed(Number(value.toPrecision(14)), 8).replace(/^-0$/, "0");
  const turns = axis === "easting" && Math.abs(value) > 180 ? Math.round(value / 360) : 0;
  const [, digits, letter] = /^([^A-Z]*)(.?)$/.exec(
    formatCoordinate(value - 360 * turns, axis, true),
  )!;
  const text = digits.split(":").map((part, i) => part + "°′″"[i]).join("");
  return digits === "180" ? text : text + letter;
}
