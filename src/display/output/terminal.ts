// Pictures in a terminal. Its kind is told from the environment, since asking it could hang.
import type { Environment } from "../../base/environment.ts";
import { SwardError } from "../../base/errors.ts";
import { MemorySink } from "../../base/streams.ts";
import { channelsOf, WHITE } from "../../color/colors.ts";
import type { Bounds } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { Canvas, CanvasSettings } from "../canvas/canvas.ts";
import type { Picture, Size } from "../canvas/picture.ts";
import { halfBlocks } from "./half_blocks.ts";
import { reduceColors } from "./palette.ts";
import { writePng } from "./png.ts";

const PROTOCOLS = ["kitty", "iterm2", "sixel", "blocks", "blocks256", "none"] as const;
type Protocol = typeof PROTOCOLS[number];

/** How to draw for a terminal, and how to send it the result. */
export interface TerminalView extends Size, CanvasSettings {
  encode(canvas: Canvas, work: Work): string | Promise<string>;
}

/** A usual character cell in pixels. The true size could only be had by asking. */
const CELL = { width: 8, height: 16 };
/** For the command above the picture and the prompt below. */
const SPARE_ROWS = 2;
const KITTY_CHUNK = 4096;

/** Undefined if standard output cannot show pictures. */
export function terminalView(
  size: Size,
  region: Bounds,
  isTerminal: boolean,
  environment: Environment,
): TerminalView | undefined {
  const protocol = forcedProtocol(environment) ??
    (isTerminal ? likelyProtocol(environment) : "none");
  if (protocol === "none") return undefined;
  const { columns, rows } = consoleSize(environment);
  const room = {
    width: columns * CELL.width,
    height: Math.max(2, rows - SPARE_ROWS) * CELL.height,
  };
  if (protocol === "blocks" || protocol === "blocks256") {
    // Pixels are scarce, so the picture takes all that it can use, with margins for a legend.
    const regionShape = (region.east - region.west) / (region.north - region.south);
    const shape = Math.max(2, regionShape);
    const width = Math.max(1, Math.round(Math.min(room.width, room.height * shape) / CELL.width));
    const lines = Math.min(room.height / CELL.height, Math.ceil(width / regionShape / 2));
    const height = 2 * Math.max(lines, Math.min(8, room.height / CELL.height));
    const encode = (canvas: Canvas): string => halfBlocks(canvas, protocol === "blocks");
    return { width, height, scale: 1.5 * height / size.height, isCoarse: true, encode };
  }
  const fit = Math.min(1, room.width / size.width, room.height / size.height);
  const [width, height] = [size.width, size.height].map((it) => Math.max(1, Math.round(it * fit)));
  if (protocol === "sixel") return { width, height, encode: ({ picture }) => sixel(picture) };
  // These terminals scale a picture to its cells, so twice the pixels are sharp on any screen.
  const cells = Math.max(1, Math.floor(width / CELL.width));
  const encode = async ({ picture }: Canvas, work: Work): Promise<string> => {
    const png = new MemorySink();
    await writePng(picture, png, () => work.checkpoint());
    return (protocol === "kitty" ? kitty : iterm2)(png.bytes(), cells);
  };
  return { width: 2 * width, height: 2 * height, scale: 2, encode };
}

function forcedProtocol(environment: Environment): Protocol | undefined {
  const typed = environment("SWARD_GRAPHICS");
  const protocol = PROTOCOLS.find((name) => name === typed?.toLowerCase());
  if (!typed || protocol) return protocol;
  throw new SwardError(`SWARD_GRAPHICS takes one of ${PROTOCOLS.join(", ")}, not "${typed}".`);
}

function likelyProtocol(environment: Environment): Protocol {
  const [term, program] = ["TERM", "TERM_PROGRAM"].map((name) => environment(name) ?? "");
  if (term === "dumb") return "none";
  // A multiplexer inherits the variables of a terminal whose pictures it does not pass on.
  if (environment("STY")) return "blocks256";
  if (environment("TMUX") || environment("ZELLIJ") || /^(tmux|screen)/.test(term)) return "blocks";
  if (program === "vscode") return "blocks";
  if (/kitty|ghostty/.test(term) || program === "ghostty") return "kitty";
  if (/^(iTerm\.app|WezTerm|mintty)$/.test(program) || term === "wezterm") return "iterm2";
  if (environment("LC_TERMINAL") === "iTerm2") return "iterm2";
  if (/^(foot|mlterm|contour|yaft)|sixel/.test(term)) return "sixel";
  if (Number(environment("KONSOLE_VERSION")) >= 220400) return "sixel";
  const hasFewColors = program === "Apple_Terminal" || /^(linux|rxvt)/.test(term);
  return hasFewColors && !/truecolor|24bit/.test(environment("COLORTERM") ?? "")
    ? "blocks256"
    : "blocks";
}

function consoleSize(environment: Environment): { columns: number; rows: number } {
  let measured = { columns: 0, rows: 0 };
  try {
    measured = Deno.consoleSize();
  } catch {
    // No standard stream is a terminal.
  }
  const given = (name: string): number =>
    Math.min(1000, Math.max(0, Math.trunc(Number(environment(name)))));
  return {
    columns: given("COLUMNS") || measured.columns || 80,
    rows: given("LINES") || measured.rows || 24,
  };
}

/** `q=2` stops the terminal from answering, which would arrive as typed text. */
function kitty(png: Uint8Array, cells: number): string {
  const data = png.toBase64();
  let text = "";
  for (let at = 0; at < data.length; at += KITTY_CHUNK) {
    const keys = `${at ? "" : `a=T,f=100,c=${cells},`}q=2,m=${+(at + KITTY_CHUNK < data.length)}`;
    text += `\x1b_G${keys};${data.slice(at, at + KITTY_CHUNK)}\x1b\\`;
  }
  return `${text}\n`;
}

function iterm2(png: Uint8Array, cells: number): string {
  return `\x1b]1337;File=inline=1;size=${png.length};width=${cells}:${png.toBase64()}\x07\n`;
}

async function sixel(picture: Picture): Promise<string> {
  const { FINALIZER, introducer, sixelEncode } = await import("npm:sixel@0.16.0");
  const flat = picture.flattened(WHITE), { palette, indexes } = reduceColors(flat);
  indexes.forEach((index, pixel) => flat.set(pixel, palette[index]));
  const body = sixelEncode(flat.bytes, flat.width, flat.height, palette.map(channelsOf));
  return `${introducer(1)}${body}${FINALIZER}\n`;
}
