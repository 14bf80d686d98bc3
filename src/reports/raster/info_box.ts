// The framed page and the history lines that r.info and r3.info share.
import { doubleQuoted, quotedHistory } from "../../base/assignments.ts";
import { basename, dirname } from "../../base/paths.ts";
import { type Axis, formatCoordinate } from "../../grid/coordinates.ts";
import { ewResolution, type Grid, isLatLong, nsResolution } from "../../grid/region.ts";
import type { Item } from "../../store/project/names.ts";
import { type History, parseHistory } from "../../store/raster/history.ts";
import type { Store } from "../../store/store.ts";

const WIDTH = 74;

/** Where a map is, and what its history says. */
export interface Provenance {
  readonly map: string;
  readonly mapset: string;
  readonly project: string;
  readonly database: string;
  readonly date: string;
  readonly creator: string;
  readonly source1: string;
  readonly source2: string;
  readonly description: string;
  /** The lines as they are stored, where a `\` at the end joins a line to the next. */
  readonly comments: readonly string[];
}

export function provenanceOf(store: Store, item: Item, history: History | undefined): Provenance {
  const { date, creator, source1, source2, description, comments } = history ?? parseHistory("");
  const { projectPath } = store.mapset;
  return {
    map: item.name,
    mapset: item.mapset,
    project: basename(projectPath),
    database: dirname(projectPath),
    date,
    creator,
    source1,
    source2,
    description,
    comments,
  };
}

export function boundsOf(grid: Grid) {
  const { north, south, east, west } = grid;
  return { north, south, east, west, nsres: nsResolution(grid), ewres: ewResolution(grid) };
}

/** Text that is cut or padded to a width. C counts bytes, and so does this. */
export function fitted(text: string, width: number): string {
  const room = new Uint8Array(width);
  const { read, written } = new TextEncoder().encodeInto(text, room);
  return text.slice(0, read) + " ".repeat(width - written);
}

/** The sections in a frame, with a rule between them. */
export function framed(sections: readonly (readonly string[])[]): string[] {
  const rule = (corner: string): string => ` ${corner}${"-".repeat(WIDTH + 2)}${corner}`;
  const body = sections.flatMap((lines, i) => [
    ...i ? [rule("|")] : [],
    ...lines.map((line) => ` | ${fitted(line, WIDTH)} |`),
  ]);
  return [rule("+"), ...body, rule("+"), ""];
}

export function headLines(heading: string, facts: Provenance, title: string): string[] {
  return [
    `${heading.padEnd(10)}${fitted(facts.map, 29)}  Date: ${facts.date}`,
    `Mapset:   ${fitted(facts.mapset, 29)}  Login of Creator: ${facts.creator}`,
    `Location: ${facts.project}`,
    `DataBase: ${facts.database}`,
    `Title:    ${title}`,
  ];
}

export function axisLine(names: string, [high, low, size]: readonly string[]): string {
  const [first, second] = names;
  return `           ${first}: ${high.padStart(10)}    ${second}: ${low.padStart(10)}   ` +
    `Res: ${size.padStart(5)}`;
}

export function boundsLines(
  bounds: ReturnType<typeof boundsOf> & { projection: number },
): string[] {
  const line = (names: string, axis: Axis, ...values: number[]): string =>
    axisLine(
      names,
      values.map((value, i) => formatCoordinate(value, i < 2 ? axis : "size", isLatLong(bounds))),
    );
  return [
    line("NS", "northing", bounds.north, bounds.south, bounds.nsres),
    line("EW", "easting", bounds.east, bounds.west, bounds.ewres),
  ];
}

/** The parts of the history, each a heading and its lines. */
export function historyParts(facts: Provenance): string[][] {
  const { source1, source2, description, comments } = facts;
  return [
    ["Data Source:", source1, source2],
    ["Data Description:", description],
    ...comments.length ? [["Comments:", ...comments]] : [],
  ];
}

export function listedParts(parts: readonly string[][]): string[] {
  return parts.flatMap(([heading, ...lines]) => [heading, ...lines.map((line) => `   ${line}`)]);
}

export function framedParts(parts: readonly string[][]): string[] {
  return parts.flatMap((part) => [
    ...listedParts([part]).map((line, i) => i ? line : `  ${line}`),
    "",
  ]);
}

export function historyAssignments(facts: Provenance, comments: string): string[] {
  return [
    ...(["source1", "source2", "description"] as const).map((key) => doubleQuoted(key, facts[key])),
    ...facts.comments.length ? [quotedHistory("comments", comments)] : [],
  ];
}

/** The comments with broken lines mended, and `between` between the others. */
export function joinedComments({ comments }: Provenance): string {
  return comments.join("\n").replace(/\\(\n|$)/g, "");
}
