// deno-lint-ignore-file no-control-regex
import assert from "node:assert/strict";
import { decode as decodeSixel } from "npm:sixel@0.16.0";
import { selfCommand } from "../../src/session/self_command.ts";
import { terminalTest } from "../support/terminal.ts";
import { BLUE, drawingBoard, GREEN, pictureOf, RED, WHITE } from "./pictures.ts";

const TERMINAL_VARIABLES =
  "TERM_PROGRAM TMUX STY ZELLIJ LC_TERMINAL KONSOLE_VERSION COLORTERM COLUMNS LINES SWARD_GRAPHICS";

/** What a session file sends to a real terminal of 60 columns and 22 rows. */
async function inTerminal(gis, script) {
  gis.release();
  Deno.writeTextFileSync(gis.file("show.gis"), script);
  const blank = Object.fromEntries(TERMINAL_VARIABLES.split(" ").map((name) => [name, ""]));
  const { code, stdout } = await new Deno.Command("python3", {
    args: [
      ...[`${import.meta.dirname}/in_terminal.py`, "60", "22"],
      ...[...selfCommand(), gis.path, "--exec", gis.file("show.gis")],
    ],
    env: { ...blank, TERM: "xterm-256color" },
  }).output();
  const text = new TextDecoder().decode(stdout);
  assert.equal(code, 0, text);
  return text;
}

/** Rows of pixels, two for each line of half blocks. */
function pixelsOf(text) {
  return text.split("\n").filter((line) => line.includes("▀")).flatMap((line) => {
    const rows = [[], []];
    for (const [, ...parts] of line.matchAll(/\x1b\[38;2;([\d;]+?);48;2;([\d;]+)m(▀+)/g)) {
      rows.forEach((row, half) => {
        const color = Uint8Array.from(parts[half].split(";"), Number).toHex();
        row.push(...Array(parts[2].length).fill(color));
      });
    }
    assert.match(line, /\x1b\[0m\r?$/);
    return rows;
  });
}

terminalTest("with no monitor, d.rast fits half blocks into the terminal", async () => {
  using gis = await drawingBoard();
  const pixels = pixelsOf(await inTerminal(gis, "d.rast quarters"));
  const row = (left, right) =>
    [[WHITE, 10], [left, 20], [right, 20], [WHITE, 10]].flatMap(([it, n]) => Array(n).fill(it));
  assert.deepEqual(pixels, [
    ...Array(20).fill(row(RED, GREEN)),
    ...Array(20).fill(row(BLUE, WHITE)),
  ]);
});

terminalTest("the environment chooses the protocol, and nothing asks the terminal", async () => {
  using gis = await drawingBoard();
  const [KITTY, ITERM, SIXEL] = ["\x1b_G", "\x1b]1337;", "\x1bP"];
  const [BLOCKS, FEW_COLORS, FILE] = ["\x1b[38;2;", "\x1b[38;5;196;", "cannot show pictures"];
  const cases = [
    ["TERM=xterm-kitty", KITTY],
    ["TERM_PROGRAM=iTerm.app", ITERM],
    ["TERM=foot", SIXEL],
    ["TERM_PROGRAM=iTerm.app TMUX=1", BLOCKS],
    ["TERM_PROGRAM=Apple_Terminal", FEW_COLORS],
    ["TERM=xterm-kitty SWARD_GRAPHICS=sixel", SIXEL],
    ["TERM=dumb", FILE],
  ];
  const script = cases.map(([variables]) => `${variables} d.rast quarters; echo NEXT PICTURE`);
  const text = await inTerminal(gis, script.join("\n"));
  const pictures = text.split("NEXT PICTURE");
  cases.forEach(([variables, sign], i) => {
    const found = [KITTY, ITERM, SIXEL, BLOCKS, FEW_COLORS, FILE];
    assert.deepEqual(found.filter((it) => pictures[i].includes(it)), [sign], variables);
  });
  assert.doesNotMatch(text, /\x1b\[[\d>]*[cnt]/);
});

Deno.test("kitty, iTerm2 and sixel pictures decode to the map", async () => {
  using gis = await drawingBoard("export COLUMNS=100 LINES=50; d.mon wx0 width=400 height=400");
  const sent = (protocol) => gis.read(`SWARD_GRAPHICS=${protocol} d.rast quarters`);
  const assertQuarters = ({ at, width }) => {
    const [near, far] = [width / 4, 3 * width / 4];
    assert.deepEqual([at(near, near), at(far, near), at(near, far)], [RED, GREEN, BLUE]);
  };
  const chunks = [...(await sent("kitty")).matchAll(/\x1b_G([^;]*);([^\x1b]{1,4096})\x1b\\/g)];
  assert.deepEqual([chunks[0][1], chunks.at(-1)[1]], ["a=T,f=100,c=50,q=2,m=1", "q=2,m=0"]);
  assertQuarters(pictureOf(Uint8Array.fromBase64(chunks.map((chunk) => chunk[2]).join(""))));

  const [, size, data] = /File=inline=1;size=(\d+);width=50:(.*)\x07/.exec(await sent("iterm2"));
  assert.equal(Uint8Array.fromBase64(data).length, Number(size));
  assertQuarters(pictureOf(Uint8Array.fromBase64(data)));

  const { width, data8 } = decodeSixel(/\x1bP[\d;]*q(.*)\x1b\\/s.exec(await sent("sixel"))[1]);
  const at = (x, y) => Uint8Array.from(data8.slice(4 * (y * width + x)).slice(0, 3)).toHex();
  assertQuarters({ width, at });
  await gis.refuses("SWARD_GRAPHICS=vga d.rast quarters", /SWARD_GRAPHICS takes one of/);
});

Deno.test("written labels survive a line through them, but not a map on top", async () => {
  using gis = await drawingBoard(
    "export SWARD_GRAPHICS=blocks COLUMNS=80 LINES=24; g.region w=0 e=5 s=5 n=10",
  );
  await gis.writeVector("town", [{
    type: "point",
    x: [1],
    y: [7.5],
    attributes: { name: "Home" },
  }]);
  const shown = async (line) => (await gis.read(line)).replace(/\x1b\[[\d;]*m/g, "");
  assert.match(await shown("d.vect town attribute_column=name"), /Home/);
  assert.match(await shown("d.grid -t 2.5"), /Home/);
  assert.doesNotMatch(await shown("d.rast quarters"), /Home/);
});
