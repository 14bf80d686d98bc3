// What r.report says above its first table.
import { NULL_CELL } from "../../grid/cells.ts";
import { type Axis, formatCoordinate } from "../../grid/coordinates.ts";
import { ewResolution, type Grid, gridOf, isLatLong, nsResolution } from "../../grid/region.ts";
import { findMask } from "../../store/project/masks.ts";
import { formatDate } from "../../store/raster/history.ts";
import { RasterMap } from "../../store/raster/raster_map.ts";
import type { Store } from "../../store/store.ts";

export interface ReportHeading {
  readonly project: string;
  readonly region: Grid;
  readonly mask: string | null;
  readonly maps: readonly { name: string; mapset: string; title: string }[];
}

export function reportHeading(store: Store, maps: readonly RasterMap[]): ReportHeading {
  const mask = findMask(store);
  return {
    project: store.mapset.projectName,
    region: gridOf(store.region),
    mask: mask ? maskText(new RasterMap(store, mask)) : null,
    maps: maps.map((map) => {
      const { name, mapset } = map.item;
      return { name, mapset, title: map.labels().title };
    }),
  };
}

function maskText({ item, reclass }: RasterMap): string {
  if (!reclass) return `${item.name} in ${item.mapset}`;
  const { base, first, values } = reclass;
  const isShown = (i: number): boolean => Boolean(values[i]) && values[i] !== NULL_CELL;
  const runs: string[] = [];
  for (let i = 0; i < values.length; i++) {
    if (!isShown(i)) continue;
    const start = i;
    while (isShown(i + 1)) i++;
    runs.push(i === start ? `${first + i}` : `${first + start}-${first + i}`);
  }
  return `${base.name} in ${base.mapset}, categories ${runs.join(" ")}`;
}

/** The lines between the bars, of this width. */
export function headingLines(heading: ReportHeading, width: number, isPaged: boolean): string[] {
  const { project, region, mask, maps } = heading;
  const centred = (start: string, text: string): string =>
    start.padEnd((width - text.length) >> 1) + text;
  const [date, rule] = [formatDate(new Date()), "-".repeat(width)];
  const column = (axis: Axis, high: number, low: number, size: number): string[] => {
    const texts = ([[high, axis], [low, axis], [size, "size"]] as const)
      .map(([value, kind]) => formatCoordinate(value, kind, isLatLong(region)));
    return texts.map((text) => text.padStart(Math.max(...texts.map(({ length }) => length))));
  };
  const down = column("northing", region.north, region.south, nsResolution(region));
  const across = column("easting", region.east, region.west, ewResolution(region));
  const mapsWord = maps.length > 1 ? "MAPS: " : "MAP: ";
  return [
    centred("", "RASTER MAP CATEGORY REPORT"),
    `${centred(`LOCATION: ${project} `, isPaged ? "Page 1" : "")} `.padEnd(width - date.length) +
    date,
    rule,
    `          north: ${down[0]}    east: ${across[0]}`,
    `REGION    south: ${down[1]}    west: ${across[1]}`,
    `          res:   ${down[2]}    res:  ${across[2]}`,
    rule,
    `MASK: ${mask ?? "none"}`,
    rule,
    ...maps.map(({ name, mapset, title }, i) =>
      `${i ? " ".repeat(mapsWord.length + 2 * i) : mapsWord}${title || "(untitled)"} ` +
      `(${name} in ${mapset})`
    ),
    rule,
  ].map((line) => line.padEnd(width).slice(0, width));
}
