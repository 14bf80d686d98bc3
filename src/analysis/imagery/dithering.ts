// Floyd and Steinberg's dithering (1976): a cell's error is passed on to those east and south of it.
import { intensityOf, levelTables, type Palette } from "../../color/palette.ts";
import { NULL_CELL } from "../../grid/cells.ts";

/** Turns rows of colours into a palette's values, in place. It must get all rows, in order. */
export function ditherer(palette: Palette, cols: number): (colors: Int32Array) => Int32Array {
  const channels = levelTables(palette).map((levels, i) => ({
    levels,
    shown: levels.map((level) => intensityOf(level, palette.levels[i])),
    shift: 16 - 8 * i,
    weight: palette.levels.slice(0, i).reduce((product, count) => product * count, 1),
    errors: new Int32Array(cols + 1),
  }));
  const values = new Int32Array(cols);
  return (colors) => {
    for (let start = 0; start < colors.length; start += cols) {
      const row = colors.subarray(start, start + cols);
      values.fill(0);
      for (const channel of channels) addChannel(row, values, channel);
      row.set(values);
    }
    return colors;
  };
}

interface Channel {
  readonly levels: Int32Array;
  /** For each intensity, that of its level. */
  readonly shown: Int32Array;
  readonly shift: number;
  readonly weight: number;
  /** Sixteenths that the row above has passed on. A column's are at the index after its own. */
  readonly errors: Int32Array;
}

function addChannel(colors: Int32Array, values: Int32Array, channel: Channel): void {
  const { levels, shown, shift, weight, errors } = channel;
  let west = 0, belowWest = 0;
  for (let col = 0; col < colors.length; col++) {
    let error = 0;
    if (colors[col] === NULL_CELL) values[col] = NULL_CELL;
    else {
      const passed = (errors[col + 1] + 7 * west) / 16 | 0;
      const wanted = Math.max(0, Math.min(255, (colors[col] >> shift & 255) + passed));
      values[col] += levels[wanted] * weight;
      error = wanted - shown[wanted];
    }
    errors[col] = belowWest + 3 * error;
    belowWest = west + 5 * error;
    west = error;
  }
  errors[colors.length] = belowWest;
}
