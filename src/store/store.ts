import { capitalize, SwardError } from "../base/errors.ts";
import { exists, ifPresent, listFolder } from "../base/files.ts";
import { fileVersion, OpenFiles, type PinnedFile } from "../base/open_files.ts";
import { checksum } from "../base/streams.ts";
import { decodeText } from "../base/text.ts";
import type { Region } from "../grid/region.ts";
import { type Key, pathKey, ReadSet, resourceKey } from "./commit/read_set.ts";
import { stampOf, versionOf } from "./commit/stamps.ts";
import { StateFolder } from "./commit/state_folder.ts";
import { Transaction } from "./commit/transaction.ts";
import { type Mapset, PERMANENT } from "./project/mapset.ts";
import {
  checkNewName,
  describe,
  isPathStep,
  type Item,
  itemAtPath,
  type ItemKind,
  KIND_FOLDERS,
  type Resource,
  splitName,
} from "./project/names.ts";
import { notFound } from "./project/not_found.ts";
import { formatRegion, parseRegion } from "./project/region_file.ts";
import { asTileIfMarked } from "./project/tile_mark.ts";
import type { StoreSettings } from "./store_settings.ts";

/** Work on a file of this size may keep the thread busy for a noticeable time. */
const LARGE_FILE_BYTES = 1 << 20;
/** So may one band of a region with this many columns, or setting up for this many rows. */
const LONG_REGION_SIDE = 100_000;

/**
 * One command's view of a project. It reads any mapset, and writes to a transaction on the current
 * one; what it has written, it reads back. It records all else that it reads.
 */
export class Store implements Disposable {
  readonly files: OpenFiles = new OpenFiles();
  readonly transaction: Transaction;
  readonly readSet: ReadSet;
  /** The region that this command has set. */
  newRegion?: Region;
  readonly #reads = new Map<string, Resource>();
  #searchPath?: string[];
  #region?: Region;
  #overwrite: boolean;
  #isRecording = true;

  constructor(
    readonly mapset: Mapset,
    readonly settings: StoreSettings = {},
    state: StateFolder = new StateFolder(mapset.path),
  ) {
    this.transaction = new Transaction(state);
    this.readSet = new ReadSet(state);
    this.#overwrite = settings.overwrite ?? false;
  }

  get overwrite(): boolean {
    return this.#overwrite;
  }

  /** For a command that runs inside another, with an `--overwrite` of its own. */
  async withOverwrite<T>(overwrite: boolean, run: () => T | Promise<T>): Promise<T> {
    const outer = this.#overwrite;
    this.#overwrite = overwrite;
    try {
      return await run();
    } finally {
      this.#overwrite = outer;
    }
  }

  get searchPath(): readonly string[] {
    const { mapset, settings: { extraMapsets = [] } } = this;
    return this.#searchPath ??= [
      ...new Set([
        mapset.name,
        ...extraMapsets.filter((name) => mapset.hasSibling(name)),
        ...mapset.searchPath(this.readText(mapset.name, "SEARCH_PATH")),
      ]),
    ];
  }

  /** Where a path of a mapset is. What is read from there directly is not recorded. */
  path(mapset: string, path: string): string {
    if (mapset === this.mapset.name) return this.transaction.resolve(path);
    return `${this.mapset.projectPath}/${mapset}/${path}`;
  }

  readBytes(mapset: string, path: string): Uint8Array | undefined {
    const read = (full: string) => ifPresent(() => Deno.readFileSync(full));
    return this.#observing(mapset, path, "bytes", read, (bytes) => `${bytes && checksum(bytes)}`);
  }

  readText(mapset: string, path: string): string | undefined {
    const bytes = this.readBytes(mapset, path);
    return bytes && this.#decode(bytes);
  }

  hasPath(mapset: string, path: string): boolean {
    return this.#observing(mapset, path, "presence", exists, String);
  }

  /** The names in a folder of a mapset, sorted. */
  listPath(mapset: string, path: string): string[] {
    return this.#observing(mapset, path, "names", listFolder, String);
  }

  /**
   * Gives what `derive` makes of the mapset, and records only that, under `key`. So the command is
   * not disturbed by changes to the many files that went into it.
   */
  dependOn<T>(key: Key, aspect: string, derive: (store: Store) => T): T {
    const { mapset, transaction: { state } } = this;
    const look = (): string => {
      using plain = new Store(mapset, {}, state);
      return JSON.stringify(plain.#unrecorded(derive));
    };
    return state.whileReading(() => {
      if (this.#isRecording) this.readSet.observe(key, aspect, look(), look);
      return this.#unrecorded(derive);
    });
  }

  /** Runs `read` while no commit to the mapset is under way. It must not await. */
  whileReading<T>(mapset: string, read: () => T): T {
    if (mapset === this.mapset.name) return this.transaction.state.whileReading(read);
    return new StateFolder(this.mapset.sibling(mapset).path).whileReading(read);
  }

  /**
   * Opens files of an item all at once, so that they are of one version. The part named `history`
   * is not recorded, since every edit adds to it.
   */
  pin<Part extends string>(
    item: Item,
    paths: Record<Part, string>,
  ): Record<Part, PinnedFile | undefined> {
    const { mapset } = item;
    const look = (full: string): string => fileVersion(ifPresent(() => Deno.statSync(full)));
    const pinned = this.whileReading(
      mapset,
      () =>
        Object.entries<string>(paths).map(([part, path]) => {
          const file = this.files.pin(this.path(mapset, path), describe(item));
          if (part !== "history") this.#observe(mapset, path, "file", file?.version ?? "", look);
          return [part, file] as const;
        }),
    );
    // A raster is read band by band, and `Work` tells if one band is long.
    if (item.kind !== "raster" && pinned.some(([, file]) => file && file.size > LARGE_FILE_BYTES)) {
      this.settings.onLongWork?.();
    }
    return Object.fromEntries(pinned) as Record<Part, PinnedFile | undefined>;
  }

  textOf(file: PinnedFile | undefined): string | undefined {
    return file && this.#decode(this.files.read(file));
  }

  /** The names of one kind in a mapset, sorted, without those that this command has staged. */
  list(kind: ItemKind, mapset: string): string[] {
    const folder = `${this.mapset.projectPath}/${mapset}/${KIND_FOLDERS[kind][0]}`;
    const look = (): string[] => listFolder(folder).filter(isPathStep);
    return this.whileReading(mapset, () => {
      const names = look(), key = resourceKey({ kind, name: "*", mapset }, this.mapset.name);
      if (this.#isRecording) this.readSet.observe(key, "names", `${names}`, () => `${look()}`);
      return names;
    });
  }

  has({ kind, name, mapset }: Item): boolean {
    return isPathStep(name) && isPathStep(mapset) &&
      this.hasPath(mapset, `${KIND_FOLDERS[kind][0]}/${name}`);
  }

  /** Looks `name` up on the search path, or `name@mapset` in that mapset. */
  find(kind: ItemKind, typed: string): Item | undefined {
    const { name, mapset } = splitName(typed);
    return (mapset === undefined ? this.searchPath : [mapset])
      .map((mapset) => ({ kind, name, mapset })).find((item) => this.has(item));
  }

  /** As `find`, for an input: it must exist, and the journal learns of it. */
  require(kind: ItemKind, typed: string): Item {
    const item = this.find(kind, typed);
    if (!item) throw notFound(this, kind, typed);
    this.noteRead(item);
    return item;
  }

  /** As `require`, for something that is to be changed in place. */
  requireOwn(kind: ItemKind, typed: string): Item {
    const item = this.require(kind, typed);
    if (item.mapset === this.mapset.name) return item;
    throw new SwardError(
      `${capitalize(describe(item))} is in mapset "${item.mapset}", and only the current mapset ` +
        `can be changed. Copy it first: g.copy ${kind}=${item.name}@${item.mapset},${item.name}`,
    );
  }

  /** Checks the name of an output, and that it may be written. */
  checkOutput(kind: ItemKind, typed: string, overwrite = this.overwrite): Item {
    const { name, mapset = this.mapset.name } = splitName(typed);
    if (mapset !== this.mapset.name) {
      throw new SwardError(
        `Cannot write "${typed}": output goes to the current mapset, "${this.mapset.name}".`,
      );
    }
    checkNewName(kind, name);
    const item = { kind, name, mapset };
    if (overwrite || !this.has(item)) return item;
    throw new SwardError(`${capitalize(describe(item))} exists. Use --overwrite to replace it.`);
  }

  /** Removes every file of an item of the current mapset, whole or damaged. */
  removeFiles({ kind, name }: Item, keep: readonly string[] = []): void {
    for (const folder of KIND_FOLDERS[kind]) {
      if (!keep.includes(folder)) this.transaction.remove(`${folder}/${name}`);
    }
  }

  /** Stages one version of every file of `from`, as those of `to`. */
  copyFiles(from: Item, to: Item, isMove = false): void {
    this.removeFiles(to);
    // Making the staging folder may need the lock for writing, so it comes first.
    this.transaction.scratchPath();
    this.whileReading(from.mapset, () => {
      for (const folder of KIND_FOLDERS[from.kind]) {
        const path = `${folder}/${from.name}`;
        if (this.#observing(from.mapset, path, "stamp", (full) => stampOf(full), String) === null) {
          continue;
        }
        this.transaction.copy(this.path(from.mapset, path), `${folder}/${to.name}`, isMove);
      }
    });
  }

  /** Tells the journal of an input, unless the command itself has written it. */
  noteRead({ kind, name, mapset }: Resource): void {
    const key = resourceKey({ kind, name, mapset }, this.mapset.name);
    if (this.#reads.has(key)) return;
    if (kind === "table") {
      this.#reads.set(key, { kind, name, mapset });
      return this.renewTable(name, mapset);
    }
    const isOwnOutput = mapset === this.mapset.name &&
      this.transaction.isStaged(`${KIND_FOLDERS[kind][0]}/${name}`);
    if (isOwnOutput) return;
    const version = this.whileReading(mapset, () => this.#versionOf({ kind, name, mapset }));
    this.#reads.set(key, { kind, name, mapset, version });
  }

  /** Says that what was read from a table holds now. */
  renewTable(name: string, mapset: string): void {
    if (mapset !== this.mapset.name) return;
    this.whileReading(mapset, () => this.readSet.observe(`table ${name}`, "", ""));
  }

  /** Throws if a vector that was opened has been replaced, and so may not go with its tables. */
  confirmVectors(): void {
    const mapsets = this.reads.filter(({ kind }) => kind === "vector").map(({ mapset }) => mapset);
    for (const mapset of new Set(mapsets)) {
      this.whileReading(mapset, () => this.readSet.confirm("vector "));
    }
  }

  /** For what was read from a mapset that the command itself made, and that is no input of it. */
  forgetReads(mapset: string): void {
    for (const [key, read] of this.#reads) if (read.mapset === mapset) this.#reads.delete(key);
    this.readSet.forget((key) => key.endsWith(`@${mapset}`));
  }

  /** Leaves out of the journal what was read, and went into no result. */
  unlistRead(resource: Resource): void {
    this.#reads.delete(resourceKey(resource, this.mapset.name));
  }

  get reads(): Resource[] {
    return [...this.#reads.values()];
  }

  /** Call it before the commit. Tables count once the transaction is sealed. */
  get writes(): Resource[] {
    const { paths, tables } = this.transaction.change;
    const mapset = this.mapset.name;
    const written: Resource[] = [
      ...paths.flatMap((path) => itemAtPath(path, mapset) ?? []),
      ...tables.flatMap(({ tables }) =>
        tables.map((name) => ({ kind: "table" as const, name, mapset }))
      ),
    ];
    return Array.from(
      new Map(written.map((it) => [resourceKey(it, mapset), it])).values(),
      ({ kind, ...place }) =>
        kind === "table"
          ? { kind, ...place }
          : { kind, ...place, version: this.#versionOf({ kind, ...place }) },
    );
  }

  /** The current region, of any size. Commands that fill it use `context.region`. */
  get region(): Region {
    this.#region ??= this.settings.region ??
      asTileIfMarked(this.transaction.state, this.#readRegion(this.mapset.name, this.#regionPath));
    const { rows, cols } = this.#region;
    if (Math.max(rows, cols) >= LONG_REGION_SIDE) this.settings.onLongWork?.();
    return this.#region;
  }

  setRegion(region: Region): void {
    const text = formatRegion(region);
    this.newRegion = this.#region = parseRegion(text, "the new region");
    if (text === this.readText(this.mapset.name, this.#regionPath)) return;
    this.transaction.write(this.#regionPath, text);
  }

  defaultRegion(): Region {
    return this.#readRegion(PERMANENT, "DEFAULT_WIND");
  }

  savedRegion(typed: string): Region {
    const { name, mapset } = this.require("region", typed);
    return this.#readRegion(mapset, `windows/${name}`);
  }

  /** Closes every file, and throws away what was not committed. */
  close(): void {
    this.files.close();
    this.transaction.discard();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #versionOf(item: Item): string {
    return versionOf(item, (path) => this.path(item.mapset, path));
  }

  #decode(bytes: Uint8Array): string {
    this.transaction.legacyText.learn(bytes);
    return decodeText(bytes);
  }

  #observing<T>(
    mapset: string,
    path: string,
    aspect: string,
    read: (full: string) => T,
    summarize: (found: T) => string,
  ): T {
    return this.whileReading(mapset, () => {
      const found = read(this.path(mapset, path));
      this.#observe(mapset, path, aspect, summarize(found), (full) => summarize(read(full)));
      return found;
    });
  }

  #observe(
    mapset: string,
    path: string,
    aspect: string,
    value: string,
    look: (full: string) => string,
  ): void {
    const { name: own, projectPath } = this.mapset;
    if (!this.#isRecording || (mapset === own && this.transaction.isStaged(path))) return;
    const full = `${projectPath}/${mapset}/${path}`;
    this.readSet.observe(pathKey(path, mapset, own), `${aspect} ${full}`, value, () => look(full));
  }

  #unrecorded<T>(read: (store: Store) => T): T {
    const wasRecording = this.#isRecording;
    this.#isRecording = false;
    try {
      return read(this);
    } finally {
      this.#isRecording = wasRecording;
    }
  }

  get #regionPath(): string {
    const { regionName } = this.settings;
    if (regionName === undefined) return "WIND";
    checkNewName("region", regionName);
    return `windows/${regionName}`;
  }

  #readRegion(mapset: string, path: string): Region {
    const subject = `the region file ${mapset}/${path}`;
    const text = this.readText(mapset, path);
    if (text === undefined) throw new SwardError(`${capitalize(subject)} is missing.`);
    return parseRegion(text, subject);
  }
}
