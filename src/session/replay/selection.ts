// The part of the journal that goes into a replay file.
import { SwardError } from "../../base/errors.ts";
import { VOLUME_MASK_NAME } from "../../store/project/masks.ts";
import { describe, fullName, type Item, type Resource } from "../../store/project/names.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import type { Store } from "../../store/store.ts";
import { openVector } from "../../store/vector/vector_map.ts";
import type { DeclaredEntry } from "../registry.ts";
import { readAsBefore } from "./earlier_state.ts";
import { keyOf, type Lineage, standingEntries, traceLineage } from "./lineage.ts";
import { recordedEntries } from "./recorded_entries.ts";

export class ReplaySelection {
  readonly entries: readonly DeclaredEntry[];
  readonly standing: readonly number[];
  readonly lineage: Lineage;
  readonly chosen: readonly DeclaredEntry[];
  /** The maps that were asked for, if any. */
  readonly wanted?: readonly Resource[];
  readonly masks: readonly [Item, Item];
  /** What the chosen commands write in the mapset. */
  readonly made: ReadonlyMap<string, Resource>;
  /** The folders in which the chosen commands used files. */
  readonly folders: ReadonlySet<string>;

  constructor(readonly store: Store, journal: readonly DeclaredEntry[], maps?: readonly string[]) {
    const mapset = store.mapset.name;
    this.entries = recordedEntries(journal, store.mapset);
    this.standing = [...standingEntries(this.entries)];
    this.wanted = maps?.flatMap((name) => mapsNamed(store, name));
    this.lineage = traceLineage(
      this.entries,
      mapset,
      this.wanted?.flatMap((map) => [...withTables(store, map), ...baseOf(store, map)]),
    );
    this.masks = [
      { kind: "raster", name: "MASK", mapset },
      { kind: "raster_3d", name: VOLUME_MASK_NAME, mapset },
    ];
    const chosen = this.chosen = this.lineage.chosen.map((index) => this.entries[index]);
    const written = chosen.flatMap(({ writes }) => writes).filter((it) => it.mapset === mapset);
    this.made = new Map(written.map((it) => [keyOf(it), it]));
    this.folders = new Set(chosen.filter(usesFiles).map(({ folder }) => folder));
    const unmade = this.wanted?.find((map) => !withTables(store, map).some((it) => this.makes(it)));
    if (unmade) {
      throw new SwardError(`No command in this mapset's journal made ${describe(unmade)}.`);
    }
    if (chosen.length === 0) throw new SwardError("The journal has no command to replay.");
  }

  makes(resource: Resource): boolean {
    return this.made.has(keyOf(resource));
  }

  /** What was asked for, or else all that is made, but for what a script has since replaced. */
  get results(): readonly Resource[] {
    if (this.wanted) return this.wanted;
    const chosen = new Set(this.lineage.chosen);
    const last = new Map<string, Resource>();
    for (const index of this.standing) {
      for (const resource of this.entries[index].writes.filter((it) => this.makes(it))) {
        if (chosen.has(index)) last.set(keyOf(resource), resource);
        else last.delete(keyOf(resource));
      }
    }
    return [...last.values()];
  }

  /** Reads a map or table as the entry at `index` found it. */
  asBefore<T>(
    index: number,
    resource: Resource,
    read: (store: Store) => T | Promise<T>,
  ): Promise<T> {
    const later = this.standing.filter((it) => it >= index).map((it) => this.entries[it]);
    return readAsBefore(this.store, later, resource, read);
  }
}

export function includes(resources: readonly Resource[], wanted: Resource): boolean {
  return resources.some((resource) => keyOf(resource) === keyOf(wanted));
}

export function usesFiles({ filesRead, filesWritten }: DeclaredEntry): boolean {
  return filesRead.length + filesWritten.length > 0;
}

/** The raster, volume and vector of this name in the current mapset. */
function mapsNamed(store: Store, name: string): Item[] {
  const found = (["raster", "raster_3d", "vector"] as const).flatMap((kind) =>
    store.find(kind, name) ?? []
  );
  const own = found.filter((item) => item.mapset === store.mapset.name);
  return own.length ? own : found.length ? found : [store.require("raster", name)];
}

/** A reclass map shows its base as that is now, and not as it was when the reclass was made. */
function baseOf(store: Store, map: Resource): Resource[] {
  const base = map.kind === "raster" && openRaster(store, fullName(map)).reclass?.base;
  return base ? [{ kind: "raster", name: base.name, mapset: base.mapset }] : [];
}

function withTables(store: Store, map: Resource): Resource[] {
  const links = map.kind === "vector" ? openVector(store, fullName(map)).links() : [];
  return [
    map,
    ...links.map(({ table }): Resource => ({
      kind: "table",
      name: table.toLowerCase(),
      mapset: map.mapset,
    })),
  ];
}
