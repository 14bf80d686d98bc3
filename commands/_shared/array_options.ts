// What the commands that read and write bare binary arrays share.
import { SwardError } from "../../src/base/errors.ts";
import { counted, parseNumber } from "../../src/base/numbers.ts";
import type { Sink } from "../../src/base/streams.ts";
import { encodeRaw, type RawLayout } from "../../src/formats/raster_files/raw_cells.ts";
import { MAX_CELL } from "../../src/grid/cells.ts";
import { type Axis, parseCoordinate } from "../../src/grid/coordinates.ts";
import { type Bounds, type Grid, isLatLong } from "../../src/grid/region.ts";
import type { Context } from "../../src/interface/context.ts";

export const COUNT = { type: "integer", range: [1, MAX_CELL] } as const;

export const placementOptions = {
  north: { summary: "Northern edge" },
  south: { summary: "Southern edge" },
  east: { summary: "Eastern edge" },
  west: { summary: "Western edge" },
  rows: { summary: "Number of rows", ...COUNT },
  cols: { summary: "Number of columns", ...COUNT },
} as const;

export const volumeOrderFlags = {
  r: "The rows of the file run from the south",
  d: "The depths of the file run from the top",
} as const;

export function statedBounds(options: Partial<Record<keyof Bounds, string>>, region: Grid): Bounds {
  const edge = (name: keyof Bounds, axis: Axis): number => {
    const value = parseCoordinate(options[name]!, axis, isLatLong(region));
    if (value === undefined) throw new SwardError(`${name}=${options[name]} is no coordinate.`);
    return value;
  };
  return {
    north: edge("north", "northing"),
    south: edge("south", "northing"),
    east: edge("east", "easting"),
    west: edge("west", "easting"),
  };
}

/** The number that stands for null in a file to be read, as precise as the file's own. */
export function nullToRead(option: string, text: string, { kind, bytes }: RawLayout): number {
  const given = /^nan$/i.test(text) ? NaN : parseNumber(text);
  if (given === undefined) throw new SwardError(`${option}= takes a number, not "${text}".`);
  return kind === "real" && bytes === 4 ? Math.fround(given) : given;
}

export function nullToWrite(text: string, { kind }: RawLayout): number {
  const standIn = kind === "real" && /^nan$/i.test(text) ? NaN : parseNumber(text);
  if (standIn === undefined) {
    throw new SwardError(`null= takes a number, or nan for reals, not "${text}".`);
  }
  return standIn;
}

export interface ArrayOutput {
  readonly sink: Sink;
  readonly layout: RawLayout;
  readonly standIn: number;
  /** How to ask for reals. */
  readonly remedy: string;
}

export async function writeArray<Part>(
  parts: readonly Part[],
  read: (part: Part) => Float64Array,
  { sink, layout, standIn, remedy }: ArrayOutput,
  { work, log }: Context,
): Promise<void> {
  let overflows = 0;
  await work.each(parts, (part) => {
    const values = read(part);
    for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = standIn;
    const encoded = encodeRaw(values, layout);
    overflows += encoded.overflows;
    sink.write(encoded.bytes);
  });
  if (overflows) {
    log.warn(
      `${counted(overflows, "value")} did not fit in ${counted(layout.bytes, "byte")}, and ` +
        `wrapped around. Raise bytes=, or ${remedy}.`,
    );
  }
}
