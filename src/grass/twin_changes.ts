// What a tool has done to a twin, as a change to the mapset.
import { SwardError } from "../base/errors.ts";
import { exists, ifPresent, isFolder, readTextIfPresent } from "../base/files.ts";
import { basename, dirname } from "../base/paths.ts";
import { stampOf } from "../store/commit/stamps.ts";
import { type Item, itemAtPath, KIND_FOLDERS } from "../store/project/names.ts";
import { parseRegion } from "../store/project/region_file.ts";
import type { Store } from "../store/store.ts";
import { replaceInFiles, type Replacements } from "./path_replacement.ts";
import { MAP_FOLDERS, partsOf, partsUnder, type Twin } from "./twin.ts";

export class TwinChanges {
  /** The rasters that have taken the place of their stand-ins. */
  readonly replaced: ReadonlySet<string>;
  /** Whether the tool has removed, renamed, copied or edited a stand-in, and so needs the real map. */
  readonly usedStandIn: boolean;
  /** The parts that are new, different or gone. */
  readonly #paths: readonly string[];

  constructor(private readonly twin: Twin, private readonly store: Store) {
    const { standIns, parts, mapset: { path: top } } = twin;
    const present = new Set(partsUnder(top, true));
    const paths = this.#paths = [...present.union(parts).difference(standIns)]
      .filter((path) => stampOf(`${top}/${path}`) !== (parts.get(path)?.made ?? null));
    const covered = paths.filter((path) => KIND_FOLDERS.raster.includes(dirname(path)))
      .map((path) => basename(path)).filter((name) => standIns.has(`cell/${name}`));
    const hasHeader = (name: string): boolean => present.has(`cellhd/${name}`);
    this.replaced = new Set(covered.filter(hasHeader));
    const isLikeStandIn = (path: string): boolean =>
      path.startsWith("cell/")
        ? !hasHeader(basename(path))
        : /^(vector|grid3)\//.test(path) && !isFolder(`${top}/${path}`);
    const hasFilledOne = (folder: string): boolean =>
      ifPresent(() => Array.from(Deno.readDirSync(`${top}/${folder}`)))
        ?.some((it) => it.isDirectory && standIns.has(`${folder}/${it.name}`)) ?? false;
    this.usedStandIn = standIns.size > 0 &&
      (twin.hasSpoiltStandIn || !standIns.isSubsetOf(present) || !covered.every(hasHeader) ||
        paths.some((path) => present.has(path) && isLikeStandIn(path)) ||
        ["vector", "grid3"].some(hasFilledOne) ||
        // A new header alone, as from r.region, is no new map.
        covered.some((name) => !this.#hasOwnCells(name)));
  }

  /** Whether the tool has added to a vector's history, and so has built on the map. */
  continues({ name }: Item): boolean {
    const [before, after] = [this.store.mapset, this.twin.mapset]
      .map(({ path }) => readTextIfPresent(`${path}/vector/${name}/hist`));
    return !!before && !!after?.startsWith(before);
  }

  /** Moves what has changed into the transaction. */
  stage(replacements: Replacements): void {
    const { twin, store, store: { transaction } } = this;
    const [real, top] = [store.mapset.path, twin.mapset.path];
    this.#checkLinked();
    const staged = new Set(this.#paths.flatMap((path) => this.#unitsOf(path)));
    for (const name of this.replaced) {
      const list = store.readBytes(store.mapset.name, dependentsOf(name));
      const path = `${top}/${dependentsOf(name)}`;
      if (list && isFolder(dirname(path))) Deno.writeFileSync(path, list);
    }
    // Stamps leave these lists out.
    for (const { name } of twin.maps.filter(({ kind }) => kind === "raster")) {
      const path = dependentsOf(name);
      const isSame = readTextIfPresent(`${top}/${path}`) === readTextIfPresent(`${real}/${path}`);
      if (!isSame && !staged.has(dirname(path))) staged.add(path);
    }
    if (staged.has("WIND") && exists(`${top}/WIND`)) {
      store.newRegion = parseRegion(readTextIfPresent(`${top}/WIND`)!, "the new region");
    }
    for (const path of staged) {
      if (exists(`${top}/${path}`)) {
        if (!/^f?cell\//.test(path)) replaceInFiles(`${top}/${path}`, replacements);
        Deno.renameSync(`${top}/${path}`, transaction.stage(path));
      } else if (exists(`${real}/${path}`)) transaction.remove(path);
    }
  }

  /** What to replace for a part that has changed. The commit then depends on what was there. */
  #unitsOf(path: string): string[] {
    const { twin, store: { mapset } } = this, item = itemAtPath(path, mapset.name);
    if (item && MAP_FOLDERS.includes(dirname(path)) && !twin.parts.has(partsOf(item)[0])) {
      // A new map owes nothing to what had its name, be that a map or the remains of one.
      if (!twin.standIns.has(partsOf(item)[0])) twin.dependOn(partsOf(item)[0]);
      return partsOf(item);
    }
    twin.dependOn(path);
    const unit = item ? path : topmostOnOneSide(path, mapset.path, twin.mapset.path);
    if (!exists(`${mapset.path}/${unit}`)) twin.dependOn(unit);
    return [unit];
  }

  #hasOwnCells(name: string): boolean {
    const path = (folder: string): string => `${this.twin.mapset.path}/${folder}/${name}`;
    return (ifPresent(() => Deno.statSync(path("cell")).size) ?? 0) > 0 || exists(path("fcell")) ||
      exists(`${path("cell_misc")}/gdal`) || exists(`${path("cell_misc")}/vrt`) ||
      /^reclas/.test(readTextIfPresent(path("cellhd")) ?? "");
  }

  #checkLinked(): void {
    for (const [path, stamp] of this.twin.linked) {
      const inTwin = this.twin.mapset.path + path.slice(this.store.mapset.path.length);
      const [original, link] = [path, inTwin].map((it) => ifPresent(() => Deno.statSync(it)));
      if (!original || original.ino !== link?.ino || stampOf(path) === stamp) continue;
      throw new SwardError(
        `The tool has written straight into ${path}, which GRASS's own tools never do. That ` +
          "cannot be taken back, so check that map. Nothing else was changed.",
      );
    }
  }
}

function dependentsOf(raster: string): string {
  return `cell_misc/${raster}/reclassed_to`;
}

/** A folder that is new or gone is replaced whole, so that an undo leaves no empty one. */
function topmostOnOneSide(path: string, real: string, twin: string): string {
  const parent = dirname(path);
  const isOnBoth = parent === "." || (exists(`${real}/${parent}`) && exists(`${twin}/${parent}`));
  return isOnBoth ? path : topmostOnOneSide(parent, real, twin);
}
