import { capitalize, SwardError } from "../base/errors.ts";
import { exists, listFolder, readTextIfPresent } from "../base/files.ts";
import { OpenFiles, type PinnedFile } from "../base/open_files.ts";
import { suggest } from "../base/suggest.ts";
import { decodeText } from "../base/text.ts";
import type { Region } from "../grid/region.ts";
import { type Mapset, PERMANENT } from "./mapset.ts";
import {
  checkNewName,
  describe,
  isPathStep,
  type Item,
  itemAtPath,
  type ItemKind,
  KIND_FOLDERS,
  KIND_LABELS,
  type Resource,
  splitName,
} from "./names.ts";
import { formatRegion, parseRegion } from "./region_file.ts";
import { StateFolder } from "./state_folder.ts";
import { asTileIfMarked } from "./tile_mark.ts";
import { Transaction } from "./transaction.ts";

export interface StoreSettings {
  /** The command's name and whole line, for the history of the maps that it writes. */
  readonly origin?: () => { command: string; line: string };
  readonly overwrite?: boolean;
  /** A region to use in place of the mapset's: GRASS_REGION. */
  readonly region?: Region;
  /** A saved region to read and write in place of WIND: WIND_OVERRIDE. */
  readonly regionName?: string;
  /** The raster that is the mask, in place of MASK: GRASS_MASK. Null turns the mask off. */
  readonly maskName?: string | null;
  /** Mapsets to search right after the current one. */
  readonly extraMapsets?: readonly string[];
}

/**
 * One command's view of a project. It reads any mapset, and writes to a transaction on the current
 * one; what it has written, it reads back.
 */
export class Store {
  readonly files: OpenFiles = new OpenFiles();
  readonly transaction: Transaction;
  /** The region that this command has set. */
  newRegion?: Region;
  readonly #reads = new Map<string, Resource>();
  #searchPath?: string[];
  #region?: Region;
  #overwrite: boolean;

  constructor(readonly mapset: Mapset, readonly settings: StoreSettings = {}) {
    this.transaction = new Transaction(new StateFolder(mapset.path));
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
        ...mapset.searchPath(),
      ]),
    ];
  }

  /** Where to read a path of a mapset. */
  path(mapset: string, path: string): string {
    if (mapset === this.mapset.name) return this.transaction.resolve(path);
    return `${this.mapset.projectPath}/${mapset}/${path}`;
  }

  readText(mapset: string, path: string): string | undefined {
    return this.whileReading(mapset, () => readTextIfPresent(this.path(mapset, path)));
  }

  /** Runs `read` while no commit to the mapset is under way. It must not await. */
  whileReading<T>(mapset: string, read: () => T): T {
    if (mapset === this.mapset.name) return this.transaction.state.whileReading(read);
    return new StateFolder(this.mapset.sibling(mapset).path).whileReading(read);
  }

  /** Opens files of an item all at once, so that they are of one version. */
  pin<Key extends string>(
    item: Item,
    paths: Record<Key, string>,
  ): Record<Key, PinnedFile | undefined> {
    return this.whileReading(item.mapset, () =>
      Object.fromEntries(
        Object.entries<string>(paths).map(([key, path]) => [
          key,
          this.files.pin(this.path(item.mapset, path), describe(item)),
        ]),
      )) as Record<Key, PinnedFile | undefined>;
  }

  textOf(file: PinnedFile | undefined): string | undefined {
    return file && decodeText(this.files.read(file));
  }

  /** The names of one kind in a mapset, sorted. */
  list(kind: ItemKind, mapset: string): string[] {
    const folder = `${this.mapset.projectPath}/${mapset}/${KIND_FOLDERS[kind][0]}`;
    return this.whileReading(mapset, () => listFolder(folder)).filter(isPathStep);
  }

  has({ kind, name, mapset }: Item): boolean {
    if (!isPathStep(name) || !isPathStep(mapset)) return false;
    const path = this.path(mapset, `${KIND_FOLDERS[kind][0]}/${name}`);
    // A map is absent for a moment while it is replaced.
    return exists(path) || this.whileReading(mapset, () => exists(path));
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
    if (!item) throw this.#notFound(kind, typed);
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
        const source = this.path(from.mapset, `${folder}/${from.name}`);
        if (exists(source)) this.transaction.copy(source, `${folder}/${to.name}`, isMove);
      }
    });
  }

  noteRead({ kind, name, mapset }: Resource): void {
    const key = `${kind} ${name}@${mapset}`;
    if (this.#reads.has(key)) return;
    const isOwnOutput = this.writes.some((it) =>
      it.kind === kind && it.name === name && it.mapset === mapset
    );
    if (!isOwnOutput) this.#reads.set(key, { kind, name, mapset });
  }

  /** For what was read from a mapset that the command itself made, and that is no input of it. */
  forgetReads(mapset: string): void {
    for (const [key, read] of this.#reads) if (read.mapset === mapset) this.#reads.delete(key);
  }

  get reads(): Resource[] {
    return [...this.#reads.values()];
  }

  get writes(): Resource[] {
    const { paths, tables } = this.transaction.change;
    const mapset = this.mapset.name;
    const written: Resource[] = [
      ...paths.flatMap((path) => itemAtPath(path, mapset) ?? []),
      ...tables.flatMap(({ tables }) =>
        tables.map((name) => ({ kind: "table" as const, name, mapset }))
      ),
    ];
    return [...new Map(written.map((it) => [`${it.kind} ${it.name}@${it.mapset}`, it])).values()];
  }

  /** The current region, of any size. Commands that fill it use `context.region`. */
  get region(): Region {
    this.#region ??= this.settings.region ??
      asTileIfMarked(this.transaction.state, this.#readRegion(this.mapset.name, this.#regionPath));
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

  #notFound(kind: ItemKind, typed: string): SwardError {
    const { name, mapset } = splitName(typed);
    const all = this.mapset.siblingNames();
    if (mapset !== undefined && !all.includes(mapset)) {
      return new SwardError(`There is no mapset "${mapset}".${suggest(mapset, all, "Mapsets")}`);
    }
    const missing = `There is no ${describe({ kind, name: typed })}.`;
    const elsewhere = all.find((mapset) => this.has({ kind, name, mapset }));
    if (elsewhere) return new SwardError(`${missing} Did you mean "${name}@${elsewhere}"?`);
    const other = (["raster", "raster_3d", "vector"] as const).find((it) => this.find(it, typed));
    if (other) return new SwardError(`${missing} That is the name of a ${KIND_LABELS[other]}.`);
    const names = (mapset ? [mapset] : this.searchPath).flatMap((it) => this.list(kind, it));
    return new SwardError(missing + suggest(name, names, "There are"));
  }
}
