// A region or a mask as ordinary commands, which GRASS runs too.
import { formatFixed } from "../../base/numbers.ts";
import { quoteWord } from "../../base/quote.ts";
import { bandsOf, slabsOf } from "../../grid/bands.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { type Axis, formatCoordinate } from "../../grid/coordinates.ts";
import { cellsAcross, type Grid, isLatLong, type Region } from "../../grid/region.ts";
import { draftOf } from "../../grid/region_draft.ts";
import { fullName, type Item, type Resource } from "../../store/project/names.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import type { Store } from "../../store/store.ts";
import { openVolume } from "../../store/volume/volume_map.ts";
import type { DeclaredEntry } from "../registry.ts";

export function regionCommands(region: Region): string[] {
  const { nsres, ewres, nsres3, ewres3, tbres, top, bottom } = draftOf(region);
  const bounds = boundsOf(region).map(([name, text]) => `${name[0]}=${text}`).join(" ");
  const sizes = nsres === ewres ? `res=${nsres}` : `nsres=${nsres} ewres=${ewres}`;
  const first = `g.region ${bounds} t=${top} b=${bottom} ${sizes} res3=${nsres3} tbres=${tbres}`;
  if (cellsAcross(region.east - region.west, nsres3) === region.cols3) return [first];
  // There is no ewres3=, but rows= holds the 3D rows still while res3= sets the columns.
  return [first, `g.region rows=${region.rows} res3=${ewres3} tbres=${tbres}`];
}

export function removalCommand({ kind, name }: Pick<Item, "kind" | "name">): string {
  return `g.remove -f type=${kind} name=${name} --qq`;
}

/** A command with its standard input. */
export function withInput(line: string, text: string): string {
  const lines = new Set(text.split("\n"));
  let end = "EOF";
  for (let count = 1; lines.has(end); count++) end = `EOF${count}`;
  return `${line} <<'${end}'\n${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${end}`;
}

/** Makes a 2D or 3D mask again. A reclass mask needs its base, which the journal has as an input too. */
export function maskCommand(store: Store, mask: Resource): string {
  if (mask.kind === "raster_3d") {
    const map = openVolume(store, fullName(mask));
    const { grid } = map;
    const reader = map.reader(grid);
    const header = [
      ...[["version", "grass7"], ["order", "nsbt"], ...boundsOf(grid, false)],
      ...[["top", grid.top], ["bottom", grid.bottom], ["rows", grid.rows], ["cols", grid.cols], [
        "levels",
        grid.depths,
      ]],
    ];
    const rows = slabsOf(grid, 1).map((slab) =>
      Array.from(reader.read(slab), (it) => it === it ? it : "*").join(" ")
    );
    return withInput(`r3.in.ascii input=- output=${mask.name} type=float`, gridText(header, rows));
  }
  const map = openRaster(store, fullName(mask));
  const { grid, reclass } = map;
  if (reclass) {
    const { name, mapset } = reclass.base;
    const input = quoteWord(
      `input=${mapset === store.mapset.name ? name : fullName(reclass.base)}`,
    );
    return withInput(
      `r.reclass ${input} output=${mask.name} rules=-`,
      reclassRules(reclass.first, reclass.values),
    );
  }
  const reader = map.reader(grid, { masked: false });
  const rows = bandsOf(grid, 1).map((band) =>
    Array.from(reader.readIntegers(band), (it) => it === NULL_CELL ? "*" : it).join(" ")
  );
  const header = [...boundsOf(grid), ["rows", grid.rows], ["cols", grid.cols]];
  return withInput(`r.in.ascii input=- output=${mask.name} type=CELL`, gridText(header, rows));
}

function boundsOf(grid: Grid, asStored = true): [string, string][] {
  const text = (value: number, axis: Axis): string =>
    asStored ? formatCoordinate(value, axis, isLatLong(grid)) : formatFixed(value, 15);
  return (["north", "south", "east", "west"] as const)
    .map((side, index) => [side, text(grid[side], index < 2 ? "northing" : "easting")]);
}

function gridText(
  header: readonly (readonly (string | number)[])[],
  rows: readonly string[],
): string {
  return [...header.map((entry) => entry.join(": ")), ...rows].join("\n");
}

function reclassRules(first: number, values: Int32Array): string {
  const rules: string[] = [];
  for (let start = 0, end = 0; start < values.length; start = end) {
    while (values[end] === values[start]) end++;
    if (values[start] !== NULL_CELL) {
      rules.push(`${first + start} thru ${first + end - 1} = ${values[start]}`);
    }
  }
  return rules.join("\n") || "* = NULL";
}

/** A command's arguments without those later spellings that GRASS 8.2 would refuse. */
export function inGrassSpelling(
  { traits, arguments: words, grassOptions }: DeclaredEntry,
): string[] {
  const replaced = { nprocs: null, ...grassOptions };
  const kept = [
    ...words.filter((word) => !Object.hasOwn(replaced, word.split("=", 1)[0])),
    ...Object.entries(replaced).flatMap(([name, text]) => text === null ? [] : `${name}=${text}`),
  ];
  return traits.inGrassSpelling?.(kept) ?? kept;
}
