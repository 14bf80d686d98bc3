import { DamagedError } from "../../base/errors.ts";
import type { Features } from "../../geometry/features.ts";
import { buildTopology, type Topology } from "../../geometry/topology.ts";
import { formatKeyFile, oneLine } from "../project/key_file.ts";
import { DEFAULT_DATABASE } from "../project/mapset.ts";
import { foldName, type Item } from "../project/names.ts";
import { formatDate, userName } from "../raster/history.ts";
import type { Store } from "../store.ts";
import { createTable, dropTable, type EditableTable, type NewColumn } from "../table/edit_table.ts";
import { isWritable, locateTable, type TableAddress } from "../table/open_table.ts";
import { writeBinaryPart } from "./binary_part.ts";
import { encodeCidx } from "./cidx_file.ts";
import { encodeCoor } from "./coor_file.ts";
import { formatVectorLink, type VectorLink } from "./link_file.ts";
import { formatLinks, parseLinks, type TableLink } from "./links.ts";
import { encodeSidx } from "./sidx_file.ts";
import { encodeTopo } from "./topo_file.ts";

export interface VectorDetails {
  /** Entries of the `head` file, such as `MAP NAME`, or all of another map's. */
  readonly head?: Iterable<readonly [string, string]>;
  /** The history of the map that this one was made from. */
  readonly history?: string;
  /** More lines for the history, after the command's own. */
  readonly remarks?: readonly string[];
}

const HEAD_KEY_WIDTH = 14;

/** Writes a new vector map with its topology and tables. Read the inputs first. */
export class VectorWriter {
  readonly item: Item;
  readonly #links: TableLink[] = [];

  /** `overwrite` is for a command that changes a map in place; otherwise `--overwrite` decides. */
  constructor(
    private readonly store: Store,
    name: string,
    { overwrite }: { overwrite?: boolean } = {},
  ) {
    this.item = store.checkOutput("vector", name, overwrite);
    removeVector(store, this.item);
  }

  /** Makes and links the table of a layer. `columns` includes the key. */
  addTable(
    columns: readonly NewColumn[],
    { layer = 1, key = "cat", name = "" } = {},
  ): EditableTable {
    const link = { ...defaultLink(this.item.name, layer, key), ...name && { name } };
    this.addLink(link);
    return createTable(this.store, locateTable(this.store, link, this.item), columns);
  }

  /** Links a table that is made in some other way. */
  addLink(link: TableLink): void {
    this.#links.push(link);
  }

  finish(features: Features, details: VectorDetails = {}): Topology {
    this.#writeDetails(details);
    return writeFeatures(this.store, this.item, features);
  }

  /** In place of `finish`, for a map whose features stay in an outside file. */
  finishAsLink(link: VectorLink): void {
    this.#writeDetails({});
    this.store.transaction.write(`vector/${this.item.name}/frmt`, formatVectorLink(link));
  }

  #writeDetails(details: VectorDetails): void {
    const { store, item } = this;
    const head = new Map([
      ["ORGANIZATION", ""],
      ["DIGIT DATE", ""],
      ["DIGIT NAME", userName()],
      ["MAP NAME", ""],
      ["MAP DATE", formatDate(new Date())],
      ["MAP SCALE", "1"],
      ["OTHER INFO", ""],
      ["PROJ", `${store.defaultRegion().projection}`],
      ["ZONE", `${store.defaultRegion().zone}`],
      ["MAP THRESH", "0.000000"],
      ...details.head ?? [],
    ]);
    store.transaction.write(`vector/${item.name}/head`, formatKeyFile(head, HEAD_KEY_WIDTH));
    writeVectorHistory(store, item, details.history ?? "", details.remarks);
    writeLinks(store, item, this.#links);
  }
}

/** The link that GRASS gives a new table. */
export function defaultLink(mapName: string, layer = 1, key = "cat"): TableLink {
  const table = layer === 1 ? mapName : `${mapName}_${layer}`;
  return { layer, name: table, table, key, database: DEFAULT_DATABASE, driver: "sqlite" };
}

/** Replaces the geometry of a map in the current mapset, and builds all that GRASS needs to open it. */
export function writeFeatures(store: Store, item: Item, features: Features): Topology {
  const topology = buildTopology(features);
  for (const file of ["frmt", "fidx"]) store.transaction.remove(`vector/${item.name}/${file}`);
  const coor = writeBinaryPart(store, item, "coor", (file) => encodeCoor(file, features));
  writeBinaryPart(store, item, "topo", (file) => encodeTopo(file, features, topology, coor));
  writeBinaryPart(store, item, "cidx", (file) => encodeCidx(file, features, topology));
  writeBinaryPart(store, item, "sidx", (file) => encodeSidx(file, features, topology, coor.size));
  return topology;
}

export function writeLinks(store: Store, { name }: Item, links: readonly TableLink[]): void {
  store.transaction.write(`vector/${name}/dbln`, formatLinks(links));
}

/** Writes a history that ends with the running command. */
export function writeVectorHistory(
  store: Store,
  { name }: Item,
  earlier: string,
  remarks: readonly string[] = [],
): void {
  const { databasePath, projectName, name: mapset } = store.mapset;
  const lines = [
    ...earlier.trim() ? [earlier.trimEnd(), "-".repeat(81)] : [],
    `COMMAND: ${oneLine(store.settings.origin?.().line ?? "")}`,
    `GISDBASE: ${databasePath}`,
    `LOCATION: ${projectName} MAPSET: ${mapset} USER: ${userName()} DATE: ${
      formatDate(new Date())
    }`,
    ...remarks.map(oneLine),
  ];
  store.transaction.write(`vector/${name}/hist`, `${lines.join("\n")}\n`);
}

/**
 * Removes a map of the current mapset, whole or damaged, with the tables that only it uses.
 * `newMaps` are those that this command has made, and that may use them too.
 */
export function removeVector(store: Store, item: Item, newMaps: readonly string[] = []): void {
  const own = store.has(item) ? tablesOf(store, item).filter((it) => isWritable(store, it)) : [];
  // A database inside the vector's folder goes with that folder.
  const folder = `${store.mapset.path}/vector/${item.name}/`;
  for (const address of own) {
    const isShared = mapsUsing(store, address, item.name).length > 0 ||
      newMaps.some((name) => links(store, { ...item, name }, address));
    if (!isShared && !address.path.startsWith(folder)) dropTable(store, address);
  }
  store.removeFiles(item);
}

/** The maps of the current mapset that link a table, but for `except`. */
export function mapsUsing(store: Store, address: TableAddress, except?: string): string[] {
  const mapset = store.mapset.name;
  return store.dependOn(
    `table ${foldName(address.table)}`,
    `maps but ${except} in ${address.path}`,
    (store) =>
      store.list("vector", mapset)
        .filter((name) =>
          name !== except && links(store, { kind: "vector", name, mapset }, address)
        ),
  );
}

function links(store: Store, item: Item, address: TableAddress): boolean {
  return tablesOf(store, item).map(identify).includes(identify(address));
}

function identify({ path, table }: TableAddress): string {
  return `${path} ${table.toLowerCase()}`;
}

function tablesOf(store: Store, item: Item): TableAddress[] {
  try {
    const text = store.readText(item.mapset, `vector/${item.name}/dbln`) ?? "";
    return parseLinks(text, item.name).map((link) => locateTable(store, link, item));
  } catch (error) {
    if (error instanceof DamagedError) return [];
    throw error;
  }
}
