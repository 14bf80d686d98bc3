// All of a 2D raster but its cells: labels, colours, history, notes and links to reclass maps.
import { concatBytes, toBytes } from "../../base/streams.ts";
import type { ColorTable } from "../../color/colors.ts";
import type { CellType } from "../../grid/cells.ts";
import { oneLine, parseKeyFile } from "../project/key_file.ts";
import { fullName, isPathStep, type Item, splitName } from "../project/names.ts";
import type { Store } from "../store.ts";
import { formatColorFile } from "./color_file.ts";
import { formatHistory, type History, newHistory, wrapComment } from "./history.ts";
import { formatLabels, type Labels, NO_LABELS } from "./labels.ts";
import type { Quantization } from "./quantization.ts";
import type { RasterNote } from "./raster_map.ts";

export interface RasterDetails {
  /** The title and the labels of values. */
  readonly labels?: Labels;
  /** Without this, a map that is overwritten keeps its colours, as in GRASS. */
  readonly colors?: ColorTable;
  /** Fields to set in place of those that name the running command. */
  readonly history?: Partial<History>;
  /** More lines for the history, after the command's own. */
  readonly remarks?: readonly string[];
  readonly notes?: Partial<Record<RasterNote, string>>;
  /** How a real map is read as integers, if not by rounding. */
  readonly quantization?: Quantization;
}

export function writeRasterDetails(
  store: Store,
  item: Item,
  type: CellType,
  { labels = NO_LABELS, colors, history, remarks = [], notes }: RasterDetails,
): void {
  writeRasterLabels(store, item, type, labels);
  if (colors) writeRasterColors(store, item, colors);
  const made = newHistory(store, item.name, "raster", history);
  const comments = [...made.comments, ...remarks.flatMap(wrapComment)];
  store.transaction.write(`hist/${item.name}`, formatHistory({ ...made, comments }));
  writeRasterNotes(store, item, notes);
}

export function writeRasterNotes(
  store: Store,
  item: Item,
  notes: RasterDetails["notes"] = {},
): void {
  for (const [note, text] of Object.entries(notes)) {
    if (text) store.transaction.write(`cell_misc/${item.name}/${note}`, `${oneLine(text)}\n`);
  }
}

export function writeRasterLabels(store: Store, item: Item, type: CellType, labels: Labels): void {
  store.transaction.write(`cats/${item.name}`, formatLabels(labels, type === "CELL"));
}

/** Changes the title or the number of categories. The labels stay byte for byte. */
export function writeLabelsHeading(
  store: Store,
  { name, mapset }: Item,
  { title, highest }: Partial<Pick<Labels, "title" | "highest">>,
): void {
  const stored = store.readBytes(mapset, `cats/${name}`) ?? new Uint8Array();
  const start = stored.indexOf(10) + 1, end = stored.indexOf(10, start);
  const count = new TextDecoder().decode(stored.subarray(0, start));
  store.transaction.write(
    `cats/${name}`,
    end < 0 ? formatLabels({ ...NO_LABELS, title: title ?? "", highest }, true) : concatBytes([
      toBytes(highest === undefined ? count : count.replace(/-?\d+/, `${highest}`)),
      title === undefined ? stored.subarray(start, end) : toBytes(oneLine(title)),
      stored.subarray(end),
    ]),
  );
}

/** Sets the colours, or removes them. Those for another mapset's map are kept in the current one. */
export function writeRasterColors(store: Store, item: Item, colors: ColorTable | undefined): void {
  const isOwn = item.mapset === store.mapset.name;
  const path = isOwn ? `colr/${item.name}` : `colr2/${item.mapset}/${item.name}`;
  if (colors) store.transaction.write(path, formatColorFile(colors));
  else store.transaction.remove(path);
}

/** Makes room for a new raster of this name. Its colours stay, and so do reclass maps of it. */
export function clearRaster(store: Store, item: Item): void {
  const reclasses = reclassesOf(store, item);
  const keep = store.has(item) ? ["colr"] : [];
  detachFromBase(store, item);
  store.removeFiles(item, keep);
  if (reclasses.length) setReclassesOf(store, item, reclasses);
}

/** Removes a raster of the current mapset, whole or damaged. */
export function removeRaster(store: Store, item: Item): void {
  detachFromBase(store, item);
  store.removeFiles(item);
}

/** The reclass maps that name this one as their base. */
export function reclassesOf(store: Store, base: Item): Item[] {
  const listed = store.readText(base.mapset, `cell_misc/${base.name}/reclassed_to`) ?? "";
  return listed.split(/\s+/).flatMap((line): Item[] => {
    const { name, mapset = "" } = splitName(line);
    const item: Item = { kind: "raster", name, mapset };
    const itsBase = store.has(item) ? baseOf(store, item) : undefined;
    return itsBase && fullName(itsBase) === fullName(base) ? [item] : [];
  });
}

/** Lists the reclass maps of a base, so that GRASS protects it. Other mapsets are left alone. */
export function setReclassesOf(store: Store, base: Item, reclasses: readonly Item[]): void {
  if (base.mapset !== store.mapset.name || !isPathStep(base.name)) return;
  const path = `cell_misc/${base.name}/reclassed_to`;
  const lines = new Set(reclasses.map((item) => `${fullName(item)}\n`));
  if (lines.size) store.transaction.write(path, [...lines].join(""));
  else store.transaction.remove(path);
}

/** The base that a reclass map's header names, read leniently, since the map may be damaged. */
export function baseOf(store: Store, item: Item): Item | undefined {
  const header = store.readText(item.mapset, `cellhd/${item.name}`);
  if (!header?.startsWith("reclas")) return undefined;
  const keys = parseKeyFile(header.slice(0, 1024));
  return { kind: "raster", name: keys.get("name") ?? "", mapset: keys.get("mapset") ?? "" };
}

function detachFromBase(store: Store, item: Item): void {
  const base = baseOf(store, item);
  if (!base || !store.has(base)) return;
  const others = reclassesOf(store, base).filter((other) => fullName(other) !== fullName(item));
  setReclassesOf(store, base, others);
}
