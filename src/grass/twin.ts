// A twin of the mapset, under the same name, for a tool of GRASS to change. GRASS rewrites most
// files in place, so those are copied; it replaces cell data whole, so that is linked. A map that the
// tool is not expected to use is only an empty file, a stand-in, which it can list and cannot read.
import {
  copyTree,
  ifPresent,
  isFolder,
  listFolder,
  removeIfPresent,
  tryToLink,
} from "../base/files.ts";
import { dirname, join } from "../base/paths.ts";
import { pathKey } from "../store/commit/read_set.ts";
import { stampOf } from "../store/commit/stamps.ts";
import { Mapset } from "../store/project/mapset.ts";
import { findMask } from "../store/project/masks.ts";
import { isPathStep, type Item, KIND_FOLDERS } from "../store/project/names.ts";
import { formatRegion } from "../store/project/region_file.ts";
import type { Store } from "../store/store.ts";
import type { Need, Needs } from "./needs.ts";
import { replaceInFiles } from "./path_replacement.ts";

const MAP_KINDS = ["raster", "raster_3d", "vector"] as const;
export const MAP_FOLDERS: readonly string[] = MAP_KINDS.flatMap((kind) => KIND_FOLDERS[kind]);
/** Its databases change in place, table by table. */
export const TABLE_FOLDER = "sqlite";

const CELL_DATA = /^(f?cell\/|cell_misc\/[^/]+\/null(cmpr)?$|grid3\/[^/]+\/cell$)/;
/** One block of a disk, which is as quick to copy as to link. */
const MAX_COPIED_BYTES = 4096;
const ITEM_FOLDERS = Object.values(KIND_FOLDERS).flat();
/** Below every file system's limit. */
const MAX_LINKS_TO_ONE_FILE = 1000;

export interface TwinExtent {
  /** Whether every map and table is there, after a tool has reached for one that was not. */
  readonly isWhole: boolean;
  /** Rasters whose cell data must be copied too, since the tool may write into it. */
  readonly unshared: ReadonlySet<string>;
}

interface Stamps {
  readonly made: string | null;
  readonly original: string | null;
}

export class Twin {
  readonly mapset: Mapset;
  /** The stamp of each part as it was made here, and of its original then. */
  readonly parts = new Map<string, Stamps>();
  /** The paths of the stand-ins, such as `cell/dem`. */
  readonly standIns = new Set<string>();
  /** The stamp of each original that shares its data with a file here. */
  readonly linked = new Map<string, string | null>();
  readonly maps: Need[] = [];
  readonly #blanks: string[] = [];

  /** `root` is a free name on the mapset's own disk. */
  constructor(
    readonly root: string,
    private readonly store: Store,
    private readonly needs: Needs,
    private readonly extent: TwinExtent,
  ) {
    const { projectName, name } = store.mapset;
    this.mapset = new Mapset(join(root, "database", projectName, name));
    Deno.mkdirSync(this.mapset.path, { recursive: true });
    this.#linkNeighbours();
    store.whileReading(name, () => {
      for (const kind of MAP_KINDS) this.#addMaps(kind);
      for (const path of partsUnder(store.mapset.path, false)) this.#addPart(path);
    });
    this.#applyOverrides();
  }

  /** Whether a tool has written into a stand-in, which it shares with others. */
  get hasSpoiltStandIn(): boolean {
    return this.#blanks.some((path) => Deno.statSync(path).size > 0);
  }

  /** Has the commit fail if a part of the mapset is no longer as it was when the twin was made. */
  dependOn(path: string): void {
    const { name, path: mapsetPath } = this.store.mapset;
    this.store.readSet.observe(
      pathKey(path, name, name),
      `twin ${path}`,
      `${this.parts.get(path)?.original ?? null}`,
      () => `${stampOf(`${mapsetPath}/${path}`)}`,
    );
  }

  #linkNeighbours(): void {
    const [real, twin] = [this.store.mapset, this.mapset];
    for (const name of real.siblingNames().filter((name) => name !== real.name)) {
      Deno.symlinkSync(real.sibling(name).path, twin.sibling(name).path);
    }
    for (const name of this.needs.words.intersection(new Set(listFolder(real.databasePath)))) {
      if (name === real.projectName) continue;
      Deno.symlinkSync(join(real.databasePath, name), join(twin.databasePath, name));
    }
  }

  #addMaps(kind: typeof MAP_KINDS[number]): void {
    const { store, extent: { isWhole, unshared } } = this;
    const { name: mapset, path } = store.mapset, [folder] = KIND_FOLDERS[kind];
    const needed = new Map(
      this.needs.items.filter((it) => it.kind === kind && it.mapset === mapset)
        .map((it) => [it.name, it]),
    );
    const names = listFolder(`${path}/${folder}`).filter(isPathStep);
    if (names.length > 0) Deno.mkdirSync(`${this.mapset.path}/${folder}`);
    for (const name of names) {
      const need = needed.get(name);
      // A raster is replaced without being read.
      const isReplaced = kind === "raster" && (need?.isInput === false || unshared.has(name));
      if (!isWhole && (!need || isReplaced)) this.#addStandIn(`${folder}/${name}`);
      else {
        this.maps.push({ kind, name, mapset, isInput: need?.isInput ?? !isReplaced });
        for (const part of partsOf({ kind, name })) this.#addPart(part, !isReplaced);
      }
    }
  }

  #addStandIn(path: string): void {
    const target = `${this.mapset.path}/${path}`;
    if (this.standIns.size % MAX_LINKS_TO_ONE_FILE === 0) {
      this.#blanks.push(`${this.root}/blank${this.#blanks.length}`);
      Deno.writeTextFileSync(this.#blanks.at(-1)!, "");
    }
    this.standIns.add(path);
    try {
      // A link is made much faster than a file.
      Deno.linkSync(this.#blanks.at(-1)!, target);
    } catch {
      Deno.writeTextFileSync(target, "");
    }
  }

  #addPart(path: string, mayLink = true, source = `${this.store.mapset.path}/${path}`): void {
    const target = `${this.mapset.path}/${path}`, original = stampOf(source);
    if (original === null) return;
    Deno.mkdirSync(dirname(target), { recursive: true });
    const isForeignLink = original.startsWith("link ") && !ITEM_FOLDERS.includes(dirname(path));
    if (isForeignLink && isFolder(source)) Deno.symlinkSync(Deno.realPathSync(source), target);
    else this.#copy(source, path, mayLink);
    // A table's link may give the mapset's full path.
    if (path === "VAR" || path.startsWith("vector/")) {
      const link = path === "VAR" ? target : `${target}/dbln`;
      replaceInFiles(link, [[`${this.store.mapset.path}/`, `${this.mapset.path}/`]]);
    }
    this.parts.set(path, { made: stampOf(target), original });
  }

  #copy(source: string, path: string, mayLink: boolean): void {
    const target = `${this.mapset.path}/${path}`, info = ifPresent(() => Deno.statSync(source));
    if (info?.isDirectory) {
      Deno.mkdirSync(target);
      for (const name of listFolder(source)) {
        this.#copy(`${source}/${name}`, `${path}/${name}`, mayLink);
      }
    } else if (!info?.isFile) return;
    else if (
      mayLink && info.size > MAX_COPIED_BYTES && CELL_DATA.test(path) && tryToLink(source, target)
    ) {
      this.linked.set(source, stampOf(source));
    } else {
      copyTree(source, target);
      // A large file is known by its time, so any write must change that.
      Deno.utimeSync(target, info.mtime!, info.mtime!);
    }
  }

  /** What the session uses in place of the mapset's region, search path and mask. */
  #applyOverrides(): void {
    const { store, store: { settings, mapset } } = this;
    const override = (path: string, make: (target: string) => unknown): void => {
      const target = `${this.mapset.path}/${path}`;
      removeIfPresent(target);
      make(target);
      this.parts.set(path, { made: stampOf(target), original: stampOf(`${mapset.path}/${path}`) });
    };
    if (settings.region) {
      override("WIND", (it) => Deno.writeTextFileSync(it, formatRegion(store.region)));
    }
    if (settings.extraMapsets?.length) {
      override(
        "SEARCH_PATH",
        (it) => Deno.writeTextFileSync(it, `${store.searchPath.join("\n")}\n`),
      );
    }
    if (settings.maskName === undefined) return;
    const mask = findMask(store);
    this.standIns.delete("cell/MASK");
    for (const folder of KIND_FOLDERS.raster) {
      const source = mask && store.path(mask.mapset, `${folder}/${mask.name}`);
      override(`${folder}/MASK`, () => source && this.#addPart(`${folder}/MASK`, true, source));
    }
  }
}

export function partsOf({ kind, name }: Pick<Item, "kind" | "name">): string[] {
  return KIND_FOLDERS[kind].map((folder) => `${folder}/${name}`);
}

/** What a commit replaces whole: the parts of items, and each other file. Tables are not among them. */
export function partsUnder(mapsetPath: string, withMaps: boolean): string[] {
  const under = (path: string): string[] => {
    const isItemFolder = ITEM_FOLDERS.includes(path);
    if (!isItemFolder && !Deno.lstatSync(`${mapsetPath}/${path}`).isDirectory) return [path];
    const inside = listFolder(`${mapsetPath}/${path}`).map((name) => `${path}/${name}`);
    return isItemFolder ? inside : inside.flatMap(under);
  };
  return listFolder(mapsetPath).filter((name) =>
    isPathStep(name) && name !== TABLE_FOLDER && (withMaps || !MAP_FOLDERS.includes(name))
  ).flatMap(under);
}
