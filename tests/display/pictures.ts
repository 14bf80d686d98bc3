import { decode } from "npm:fast-png@8.0.0";
import { scratch } from "../support/scratch.ts";

export const [WHITE, BLACK, RED, GREEN, BLUE] = ["ffffff", "000000", "ff0000", "00ff00", "0000ff"];

/** A PNG as an independent decoder reads it. Colours are hex, with alpha unless that is full. */
export function pictureOf(bytes) {
  const { width, height, data, channels } = decode(bytes, { checkCrc: true });
  const at = (x, y) => {
    const start = channels * (y * width + x);
    return data.slice(start, start + channels).toHex().replace(/^(.{6})ff$/, "$1");
  };
  /** The pixels of a rectangle whose colour passes a test. */
  const where = (test, [left, top, right, bottom] = [0, 0, width, height]) => {
    const found = [];
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) if (test(at(x, y))) found.push([x, y]);
    }
    return found;
  };
  return { width, height, at, where };
}

export const isInked = (color) => color !== WHITE;

/** Left, top, right and bottom of some pixels, all included. */
export function extentOf(pixels) {
  const [xs, ys] = [pixels.map(([x]) => x), pixels.map(([, y]) => y)];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/**
 * A region of 10 by 10 units, with the raster `quarters`: red, green, blue and null from the
 * north-west in reading order. Monitors of 100 by 100 pixels show a unit as 10 pixels.
 */
export async function drawingBoard(script = "", options = {}) {
  const gis = await scratch(
    `export SWARD_GRAPHICS= COLUMNS= LINES=
     g.region n=10 s=0 w=0 e=10 res=5
     r.mapcalc "quarters = if(row() == 1, col(), if(col() == 1, 3, null()))"`,
    options,
  );
  gis.color = (map, rules) => {
    Deno.mkdirSync(`${gis.path}/colr`, { recursive: true });
    Deno.writeTextFileSync(`${gis.path}/colr/${map}`, `% 0 0\n${rules.join("\n")}\n`);
  };
  gis.color("quarters", ["1:255:0:0", "2:0:255:0", "3:0:0:255"]);
  gis.picture = (name = "map.png") => pictureOf(Deno.readFileSync(gis.file(name)));
  /** Runs the lines on a fresh monitor, and gives its picture. */
  gis.draw = async (lines, width = 100, height = 100) => {
    await gis.exec(`d.mon start=png width=${width} height=${height} --o --q\n${lines}`);
    return gis.picture();
  };
  await gis.exec(script);
  gis.messages();
  return gis;
}
