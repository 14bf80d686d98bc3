// The colour tables that have names.
import { type ColorStop, evenStops, viridisStops } from "./colors.ts";
import { OWN_TABLES } from "./own_color_tables.ts";
import { SIMPLE_TABLES } from "./simple_color_tables.ts";

const LISTED_TABLES = { ...SIMPLE_TABLES, ...OWN_TABLES };

/** Those that came after GRASS 8.2. */
export const LATER_TABLES: readonly string[] = ["srtm_percent"];

const PUBLISHED_TABLES = {
  inferno: ["Evenly lightening: black, red, yellow", "interpolateInferno"],
  magma: ["Evenly lightening: black, pink, cream", "interpolateMagma"],
  plasma: ["Evenly lightening: blue, pink, yellow", "interpolatePlasma"],
} as const;

/** The summary of each table that `namedStops` knows. */
export const TABLE_SUMMARIES: Readonly<Record<string, string>> = Object.fromEntries([
  ...Object.entries({ ...LISTED_TABLES, ...PUBLISHED_TABLES })
    .map(([name, [summary]]) => [name, summary]),
  ["viridis", "Evenly lightening: purple, green, yellow; the default"],
]);

/** The stops of a table in `TABLE_SUMMARIES`. `rulesThrough` fits them to a range. */
export async function namedStops(name: string): Promise<ColorStop[]> {
  if (name === "viridis") return viridisStops();
  if (Object.hasOwn(PUBLISHED_TABLES, name)) {
    const [, scale] = PUBLISHED_TABLES[name as keyof typeof PUBLISHED_TABLES];
    // @ts-types="npm:@types/d3-scale-chromatic@3.1.0"
    const colorAt = (await import("npm:d3-scale-chromatic@3.1.1"))[scale];
    return evenStops(
      Array.from({ length: 256 }, (_, i) => parseInt(colorAt(i / 255).slice(1), 16)),
    );
  }
  return LISTED_TABLES[name][1].split(", ").map((stop) => {
    const [place, hex] = stop.split(" ");
    return { value: parseFloat(place), isPercent: place.endsWith("%"), color: parseInt(hex, 16) };
  });
}
