// The journal as a session file that can check itself.
import { SwardError } from "../../base/errors.ts";
import { isFile, readTextIfPresent } from "../../base/files.ts";
import { relative } from "../../base/paths.ts";
import { quoteWord } from "../../base/quote.ts";
import type { Context } from "../../interface/context.ts";
import { readCrs } from "../../store/crs.ts";
import { type JournalEntry, lineOf, readJournal, SCRIPT_WRITE } from "../../store/journal.ts";
import { PERMANENT } from "../../store/mapset.ts";
import { VOLUME_MASK_NAME } from "../../store/masks.ts";
import { describe, fullName, type Item, type Resource } from "../../store/names.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import { listSteps } from "../../store/steps.ts";
import type { Store } from "../../store/store.ts";
import { STEP_INPUT } from "../../store/transaction.ts";
import { openVector } from "../../store/vector/vector_map.ts";
import { digestOf, digestOfFile } from "./digests.ts";
import { readAsBefore } from "./earlier_state.ts";
import { withLostFilesPiped } from "./kept_files.ts";
import {
  endOf,
  keyOf,
  type Lineage,
  type OutsideInput,
  standingEntries,
  traceLineage,
  writtenAt,
} from "./lineage.ts";
import { type Digested, type Manifest, manifestLines, PROJECT_FILES } from "./manifest.ts";
import {
  inGrassSpelling,
  maskCommand,
  regionCommands,
  removalCommand,
  withInput,
} from "./state_commands.ts";

export async function exportReplay(context: Context, maps?: readonly string[]): Promise<string> {
  const exporter = new Exporter(context, maps);
  const commands = await exporter.commands();
  return [
    "# Run and check this with: sward replay FILE [MAPSET]",
    ...manifestLines(await exporter.manifest()),
    "",
    "set -e",
    "export GRASS_OVERWRITE=1",
    ...commands,
    "",
  ].join("\n");
}

class Exporter {
  readonly #store: Store;
  readonly #entries: readonly JournalEntry[];
  readonly #standing: readonly number[];
  readonly #lineage: Lineage;
  readonly #wanted?: Resource[];
  readonly #masks: readonly [Item, Item];
  /** What the chosen commands write in the mapset. */
  readonly #made: Map<string, Resource>;
  /** The folders in which the chosen commands used files. */
  readonly #folders: Set<string>;

  constructor(private readonly context: Context, maps?: readonly string[]) {
    const store = this.#store = context.store;
    const mapset = store.mapset.name;
    this.#entries = withLostFilesPiped(readJournal(store.transaction.state));
    this.#standing = [...standingEntries(this.#entries)];
    this.#wanted = maps?.flatMap((name) => mapsNamed(store, name));
    this.#lineage = traceLineage(
      this.#entries,
      mapset,
      this.#wanted?.flatMap((map) => [...withTables(store, map), ...baseOf(store, map)]),
    );
    this.#masks = [{ kind: "raster", name: "MASK", mapset }, {
      kind: "raster_3d",
      name: VOLUME_MASK_NAME,
      mapset,
    }];
    const chosen = this.#chosen;
    const written = chosen.flatMap(({ writes }) => writes).filter((it) => it.mapset === mapset);
    this.#made = new Map(written.map((it) => [keyOf(it), it]));
    this.#folders = new Set(chosen.filter(usesFiles).map(({ folder }) => folder));
    const unmade = this.#wanted?.find((map) =>
      !withTables(store, map).some((it) => this.#made.has(keyOf(it)))
    );
    if (unmade) {
      throw new SwardError(`No command in this mapset's journal made ${describe(unmade)}.`);
    }
    if (chosen.length === 0) throw new SwardError("The journal has no command to replay.");
  }

  /** The chosen commands, with those between them that bring region and masks to where they were. */
  async commands(): Promise<string[]> {
    const lines = this.#masks.map(removalCommand);
    const active = new Set<Item>();
    const written = new Set<string>();
    let [region, folder] = ["", ""];
    for (const index of this.#lineage.chosen) {
      const entry = this.#entries[index];
      for (const map of this.#hiding(index)) {
        if (written.delete(keyOf(map))) lines.push(removalCommand(map));
      }
      for (const resource of entry.writes) written.add(keyOf(resource));
      lines.push(...await this.#maskCommands(index, active));
      const needed = entry.region ? regionCommands(entry.region).join("\n") : region;
      if (needed !== region) lines.push(needed);
      region = entry.newRegion ? regionCommands(entry.newRegion).join("\n") : needed;
      if (this.#folders.size > 1 && usesFiles(entry) && entry.folder !== folder) {
        lines.push(`cd ${quoteWord(folder = entry.folder)}`);
      }
      // A mask that no replayed command used is not there for r.mask to remove.
      const removesMask = entry.command === "r.mask" && entry.arguments.includes("-r");
      if (!removesMask || active.has(this.#masks[0])) lines.push(this.#line(entry));
      for (const mask of this.#masks) if (includes(entry.writes, mask)) active.add(mask);
      if (removesMask) active.delete(this.#masks[0]);
    }
    return lines;
  }

  async manifest(): Promise<Manifest> {
    const store = this.#store;
    const { work, log } = this.context;
    const [folder] = this.#folders.size === 1 ? this.#folders : [];
    const outside = this.#lineage.inputs.filter(({ resource }) => !includes(this.#masks, resource));
    const mapsets = this.#startingPath(outside);
    const nameOf = (resource: Resource): string => {
      const hasTwin = outside.some(({ resource: { kind, name, mapset } }) =>
        kind === resource.kind && name === resource.name && mapset !== resource.mapset
      );
      const isFound = resource.mapset === store.mapset.name ||
        (!hasTwin && store.searchPath.includes(resource.mapset) &&
          [...mapsets, PERMANENT].includes(resource.mapset));
      return isFound && !this.#mentions(fullName(resource)) ? resource.name : fullName(resource);
    };
    const inputs: Digested[] = [];
    for (const { resource, readAt } of outside) {
      const digest = await this.#asBefore(
        readAt,
        resource,
        (store) => digestOf(store, resource, work),
      );
      // A table that is not in the default database is hashed with its vector.
      if (digest) inputs.push({ kind: resource.kind, name: nameOf(resource), digest });
      else if (resource.kind !== "table") {
        throw new SwardError(`The input ${describe(resource)} has gone.`);
      }
    }
    for (const [path, readAt] of this.#lineage.inputFiles) {
      const name = folder && !this.#mentions(path) ? relative(folder, path) : path;
      if (isFile(path)) inputs.push({ kind: "file", name, digest: await digestOfFile(path, work) });
      else log.warn(`The input "${path}" is not a file now, so the replay cannot check it.`);
      const reader = this.#entries[readAt];
      if (writtenAt(path) > endOf(reader)) {
        log.warn(
          `"${path}" has been written since ${reader.command} read it. If it has changed, the ` +
            "replay will not match.",
        );
      }
    }
    const results: Digested[] = [];
    for (const resource of this.#wanted ?? this.#lastMade()) {
      const digest = await digestOf(store, resource, work);
      if (digest) results.push({ kind: resource.kind, name: resource.name, digest });
    }
    const { info, srid } = readCrs(store);
    const files = PROJECT_FILES.map((name) => [name, store.readText(PERMANENT, name)]);
    return {
      origin: store.mapset.path,
      folder,
      crs: srid ?? info.get("name") ?? "XY",
      projectFiles: Object.fromEntries(files.filter(([, text]) => text)),
      mapsets,
      inputs,
      changedInputs: outside.map(({ resource }) => resource).filter((it) =>
        this.#made.has(keyOf(it)) || this.#hasEditedTable(it)
      ),
      results,
    };
  }

  /** The mapsets that must be searched from the start: those that no chosen g.mapsets brings in. */
  #startingPath(outside: readonly OutsideInput[]): string[] {
    const changes = this.#lineage.chosen.filter((it) => this.#entries[it].command === "g.mapsets");
    const named = (index: number): string[] =>
      this.#entries[index].arguments.flatMap((word) =>
        /^mapset=(.*)/.exec(word)?.[1].split(",") ?? []
      );
    const path = [...new Set([...this.#store.searchPath, ...changes.flatMap(named)])].filter(
      (name) => {
        const first = outside.find(({ resource }) => resource.mapset === name);
        const isBroughtIn = (index: number): boolean =>
          named(index).includes(name) &&
          !this.#entries[index].arguments.includes("operation=remove");
        return first && (name === this.#store.mapset.name ||
          !changes.some((index) => index < first.readAt && isBroughtIn(index)));
      },
    );
    // PERMANENT is searched anyway, and the file's own lines may put others before it.
    return changes.length > 0 && path.at(-1) === PERMANENT ? path.slice(0, -1) : path;
  }

  /** Maps here, named as those an entry read elsewhere, whose last change the replay leaves out. */
  #hiding(index: number): Item[] {
    const mapset = this.#store.mapset.name;
    return this.#entries[index].reads.flatMap(({ kind, name, mapset: where }) => {
      if (kind === "table" || where === mapset) return [];
      const own = { kind, name, mapset };
      if (!this.#made.has(keyOf(own))) return [];
      const last = this.#standing.findLast((it) =>
        it < index && includes(this.#entries[it].writes, own)
      );
      const isLeftOut = last !== undefined && !this.#lineage.chosen.includes(last) &&
        this.#entries[last].command !== SCRIPT_WRITE;
      return isLeftOut ? [own] : [];
    });
  }

  /** Removes masks that an entry did not have, and makes those that it read and no command here made. */
  async #maskCommands(index: number, active: Set<Item>): Promise<string[]> {
    const { mask, maskOverride, volumeMask, reads } = this.#entries[index];
    const lines: string[] = [];
    for (const item of this.#masks) {
      const wasThere = item.kind === "raster"
        ? mask !== undefined || maskOverride !== undefined
        : volumeMask;
      if (!wasThere && active.delete(item)) lines.push(removalCommand(item));
      if (active.has(item) || !includes(reads, item)) continue;
      lines.push(await this.#asBefore(index, item, (store) => maskCommand(store, item)));
      active.add(item);
    }
    return lines;
  }

  /** Whether a chosen command opened this vector of the mapset, and changed a table in place. */
  #hasEditedTable(map: Resource): boolean {
    return map.kind === "vector" && map.mapset === this.#store.mapset.name &&
      this.#chosen.some(({ reads, writes }) =>
        includes(reads, map) && writes.some((it) => it.kind === "table" && includes(reads, it))
      );
  }

  get #chosen(): JournalEntry[] {
    return this.#lineage.chosen.map((index) => this.#entries[index]);
  }

  /** What the chosen commands made, but for what a script has since replaced with its own data. */
  #lastMade(): Resource[] {
    const chosen = new Set(this.#lineage.chosen);
    const last = new Map<string, Resource>();
    for (const index of this.#standing) {
      for (
        const resource of this.#entries[index].writes.filter((it) => this.#made.has(keyOf(it)))
      ) {
        if (chosen.has(index)) last.set(keyOf(resource), resource);
        else last.delete(keyOf(resource));
      }
    }
    return [...last.values()];
  }

  #asBefore<T>(
    index: number,
    resource: Resource,
    read: (store: Store) => T | Promise<T>,
  ): Promise<T> {
    const later = this.#standing.filter((it) => it >= index).map((it) => this.#entries[it]);
    return readAsBefore(this.#store, later, resource, read);
  }

  #mentions(text: string): boolean {
    return this.#chosen.some((entry) => entry.arguments.some((word) => word.includes(text)));
  }

  #line(entry: JournalEntry): string {
    const mapset = this.#store.mapset.name;
    // A map that the replay makes must be read where the replay runs, and not where it first was.
    // In a command that changes a table, such a word may be a value, unless the command used the map.
    const mayBeValue = entry.command !== "g.batch" &&
      entry.writes.some((it) => it.kind === "table");
    const maps = mayBeValue
      ? [...entry.reads, ...entry.writes].filter((it) => this.#made.has(keyOf(it)))
      : [...this.#made.values()];
    const localize = (text: string): string =>
      text.includes(`@${mapset}`) ? maps.reduce(withoutMapset, text) : text;
    const mask = entry.maskOverride === undefined
      ? ""
      : `GRASS_MASK=${quoteWord(localize(entry.maskOverride ?? "no_mask"))} `;
    const line = mask +
      lineOf({
        command: entry.command,
        arguments: inGrassSpelling(entry.command, entry.arguments).map(localize),
      });
    if (!entry.input) return line;
    const text = entry.input.text ?? this.#keptInput(entry);
    return withInput(line, /\.(mapcalc|batch)$/.test(entry.command) ? localize(text) : text);
  }

  #keptInput(entry: JournalEntry): string {
    const { state } = this.#store.transaction;
    const step = listSteps(state, "undo").find(({ id }) => id === entry.step);
    const text = step && readTextIfPresent(`${state.mapsetPath}/${step.folder}/${STEP_INPUT}`);
    if (text !== undefined) return text;
    throw new SwardError(
      `What was piped into "${lineOf(entry)}" is no longer kept. Export less, with map=.`,
    );
  }
}

function includes(resources: readonly Resource[], wanted: Resource): boolean {
  return resources.some((resource) => keyOf(resource) === keyOf(wanted));
}

function withoutMapset(text: string, map: Resource): string {
  const pattern = new RegExp(`(?<![\\w.])${RegExp.escape(fullName(map))}(?![\\w.])`, "g");
  return text.replace(pattern, () => map.name);
}

function usesFiles({ filesRead, filesWritten }: JournalEntry): boolean {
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
