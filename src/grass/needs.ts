// Which maps a tool is likely to use: all that its arguments name, and all that those lead to.
import { isFile, listFolder, readTextIfPresent } from "../base/files.ts";
import { allowedValues, type Declaration } from "../interface/declaration.ts";
import { findMask, findVolumeMask } from "../store/project/masks.ts";
import {
  fullName,
  type Item,
  ITEM_KINDS,
  type ItemKind,
  KIND_FOLDERS,
  splitName,
} from "../store/project/names.ts";
import type { Store } from "../store/store.ts";
import { connect, explainingSql, quoteName } from "../store/table/sql.ts";

const TEMPORAL_DATABASE = "tgis/sqlite.db";

/** For each kind of map, the table of its space-time datasets and the column that names their lists. */
const REGISTERS = {
  raster: ["strds_metadata", "raster_register"],
  raster_3d: ["str3ds_metadata", "raster3d_register"],
  vector: ["stvds_metadata", "vector_register"],
} as const;

export interface Need extends Item {
  /** False if it is only to be replaced, or kept consistent. */
  readonly isInput: boolean;
}

export class Needs {
  /** Every word met, which may also name a table, a file of the mapset or a project. */
  readonly words = new Set<string>();
  readonly #items = new Map<string, Need>();
  readonly #listings = new Map<string, ReadonlySet<string>>();

  constructor(private readonly store: Store) {
    for (const mask of [findMask(store), findVolumeMask(store)]) if (mask) this.#add(mask, true);
  }

  get items(): Need[] {
    return [...this.#items.values()];
  }

  addOptions({ options }: Declaration, texts: ReadonlyMap<string, string>): void {
    for (const [name, text] of texts) {
      const spec = options[name], { reads, writes } = spec, kind = reads ?? writes;
      if (spec.type || allowedValues(spec) || spec.isSecret || spec.columnOf) continue;
      if (kind === "file") continue;
      if (kind) {
        for (const typed of text.split(",")) this.#addNamed(typed, [kind], !writes);
        continue;
      }
      this.addText(text);
      // It may be what the names of several maps start with.
      for (const map of name.startsWith("input") ? this.#names("raster") : []) {
        if (map.startsWith(text)) this.#addNamed(map, ["raster"], true);
      }
    }
  }

  addText(text: string): void {
    // In an expression, a sign may part two names or belong to one.
    const found = [/[^\s,=|"'/\\*~]+/g, /[\w.]+(@[\w.]+)?/g].flatMap((it) => text.match(it) ?? []);
    for (const word of new Set(found)) this.#addNamed(word, ITEM_KINDS, true);
  }

  /** The maps of each space-time dataset that has been named. */
  addDatasets(): void {
    this.words.add("tgis");
    for (const mapset of this.store.searchPath) {
      const path = this.store.path(mapset, TEMPORAL_DATABASE);
      if (isFile(path)) explainingSql(() => this.#addRegistered(path), `Cannot read ${path}`);
    }
  }

  #add(item: Item, isInput: boolean): void {
    const key = `${item.kind} ${fullName(item)}`, known = this.#items.get(key);
    if (known && (known.isInput || !isInput)) return;
    this.#items.set(key, { ...item, isInput });
    const read = (path: string): string =>
      readTextIfPresent(this.store.path(item.mapset, path)) ?? "";
    const addRasters = (names: Iterable<string>, areInputs = isInput): void => {
      for (const name of names) this.#addNamed(name, ["raster"], areInputs);
    };
    if (item.kind === "raster") {
      const header = read(`cellhd/${item.name}`);
      const base = ["name", "mapset"].map((it) => new RegExp(`^${it}: *(\\S+)`, "m").exec(header));
      if (header.startsWith("reclas")) addRasters([base.map((it) => it?.[1]).join("@")]);
      addRasters(read(`cell_misc/${item.name}/vrt`).match(/\S+/g) ?? []);
    } else if (item.kind === "group") {
      const folder = `group/${item.name}`;
      const subgroups = listFolder(this.store.path(item.mapset, `${folder}/subgroup`));
      for (const part of ["", ...subgroups.map((name) => `/subgroup/${name}`)]) {
        const members = read(`${folder}${part}/REF`).matchAll(/^(\S+) (\S+)/gm);
        addRasters(members.map(([, name, mapset]) => `${name}@${mapset}`), true);
      }
      for (const word of read(`${folder}/TARGET`).split("\n")) this.words.add(word);
    }
  }

  #addNamed(typed: string, kinds: readonly ItemKind[], isInput: boolean): void {
    const { name, mapset } = splitName(typed), { store } = this;
    this.words.add(name);
    const places = mapset ? [mapset] : isInput ? store.searchPath : [store.mapset.name];
    for (const kind of kinds) {
      const found = places.find((it) => this.#names(kind, it).has(name));
      if (found) this.#add({ kind, name, mapset: found }, isInput);
    }
  }

  #addRegistered(path: string): void {
    using database = connect(path, { readOnly: true, withMath: false });
    const ask = (query: string) => database.prepare(query).all();
    for (const [kind, [table, column]] of Object.entries(REGISTERS)) {
      for (const { id, list } of ask(`SELECT id, ${column} AS list FROM ${table}`)) {
        if (!list || !this.words.has(splitName(`${id}`).name)) continue;
        for (const map of ask(`SELECT id FROM ${quoteName(`${list}`)}`)) {
          // A vector's id may hold its layer.
          this.#addNamed(`${map.id}`.replace(/:.*@/, "@"), [kind as ItemKind], true);
        }
      }
    }
  }

  /** Read past the store: a tool does not depend on the names that it was not given. */
  #names(kind: ItemKind, mapset = this.store.mapset.name): ReadonlySet<string> {
    const { store } = this, [folder] = KIND_FOLDERS[kind];
    return this.#listings.getOrInsertComputed(
      `${kind} ${mapset}`,
      () => new Set(store.mapset.hasSibling(mapset) ? listFolder(store.path(mapset, folder)) : []),
    );
  }
}
