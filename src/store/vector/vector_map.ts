import { capitalize, DamagedError, SwardError } from "../../base/errors.ts";
import { collectGarbage } from "../../base/memory.ts";
import { parseInteger } from "../../base/numbers.ts";
import type { PinnedFile } from "../../base/open_files.ts";
import { suggest } from "../../base/suggest.ts";
import type { ColorTable } from "../../color/colors.ts";
import { type Box, boxOf } from "../../geometry/boxes.ts";
import type { Features } from "../../geometry/features.ts";
import { type Areas, buildTopology, type Topology } from "../../geometry/topology.ts";
import { parseKeyFile } from "../project/key_file.ts";
import { describe, type Item } from "../project/names.ts";
import { parseColorFile } from "../raster/color_file.ts";
import type { Store } from "../store.ts";
import { locateTable, openTable, type TableAddress } from "../table/open_table.ts";
import type { Table } from "../table/table.ts";
import { CoorReader } from "./coor_file.ts";
import { type LinkedLayer, parseVectorLink, UnloadedLink, type VectorLink } from "./link_file.ts";
import { parseLinks, type TableLink } from "./links.ts";
import { searchOrder } from "./sidx_file.ts";
import { readAreas, readTopoHeader, type TopoHeader } from "./topo_file.ts";

const PARTS = ["head", "coor", "topo", "sidx", "dbln", "history", "colr", "frmt"] as const;
type Part = typeof PARTS[number];

const BATCH_BYTES = 1 << 19;
/** Past this, a map is a large share of a command's memory. */
export const MANY_VERTICES = 1 << 22;

/** The layer number that stands for every feature, with a category or not. */
export const ALL_LAYERS = -1;

/** Opens the vector `name` or `name@mapset`. */
export function openVector(store: Store, name: string): VectorMap {
  return new VectorMap(store, store.require("vector", name));
}

/** One version of a vector map. Each part is read when it is first asked for. */
export class VectorMap {
  readonly #files: Record<Part, PinnedFile | undefined>;
  #features?: Features;
  #areas?: Areas;
  #topology?: Topology;

  constructor(private readonly store: Store, readonly item: Item) {
    const paths = Object.fromEntries(
      PARTS.map((part) => [part, `vector/${item.name}/${part === "history" ? "hist" : part}`]),
    );
    this.#files = store.pin(item, paths as Record<Part, string>);
  }

  /** The `head` file: `MAP NAME` is the title, `MAP SCALE` the scale, and so on. */
  head(): Map<string, string> {
    return parseKeyFile(this.store.textOf(this.#files.head) ?? "");
  }

  history(): string {
    return this.store.textOf(this.#files.history) ?? "";
  }

  storedColors(): ColorTable | undefined {
    const text = this.store.textOf(this.#files.colr);
    return text === undefined ? undefined : parseColorFile(text);
  }

  /** Where its data is, if v.external made it. */
  get outsideLink(): VectorLink | undefined {
    const text = this.store.textOf(this.#files.frmt);
    return text === undefined ? undefined : parseVectorLink(text, describe(this.item));
  }

  features(): Features {
    if (this.#files.frmt) return this.#linkedLayer().features;
    return this.#features ??= this.#coorReader().read();
  }

  /** The features in order, some thousands at a time, for a tool that looks at one after the other. */
  *batches(): Generator<Features> {
    if (this.#files.frmt || this.#features) return yield this.features();
    const reader = this.#coorReader();
    do yield reader.read(BATCH_BYTES); while (!reader.isAtEnd);
  }

  /** Frees the geometry that has been read, unless the caller holds it. It is read again if it is asked for. */
  unload(): void {
    this.#features = this.#areas = this.#topology = undefined;
    if ((this.#files.coor?.size ?? 0) > 16 * MANY_VERTICES) collectGarbage();
  }

  box(): Box {
    return this.#topoHeader()?.box ?? boxOf(this.features());
  }

  /** The counts that `topo` states; undefined if it is stale, or counts features that were deleted. */
  storedCounts() {
    const header = this.#topoHeader();
    if (!header) return undefined;
    const { nodeCount: nodes, areaCount: areas, isleCount: islands, typeCounts } = header;
    const [points, lines, boundaries, centroids, faces, kernels] = typeCounts;
    const primitives = typeCounts.reduce((sum, count) => sum + count);
    const isSound = [nodes, areas, islands, ...typeCounts].every((count) => count >= 0) &&
      nodes <= 2 * (lines + boundaries) && areas + islands <= 2 * boundaries;
    if (!isSound || primitives !== header.featureCount) return undefined;
    const counts = { nodes, points, lines, boundaries, centroids, areas, islands, faces, kernels };
    return { ...counts, primitives, map3d: header.is3d };
  }

  /** The stored areas, or else ones built in memory. This is cheaper than `topology`. */
  areas(): Areas {
    const header = this.#areas ? undefined : this.#topoHeader();
    return this.#areas ??=
      (header && readAreas(this.store.files, this.#files.topo!, header, this.features())) ??
        this.topology();
  }

  /** The whole topology, built in memory. */
  topology(): Topology {
    return this.#topology ??= buildTopology(this.features());
  }

  /** The place of each feature or area in the stored index, which settles ties in GRASS. */
  searchOrder(tree: "features" | "areas"): Int32Array | undefined {
    const { sidx } = this.#files;
    const { length } = tree === "areas" ? this.areas().centroidOf : this.features().types;
    return sidx && this.#topoHeader() && searchOrder(this.store.files.read(sidx), tree, length);
  }

  links(): TableLink[] {
    const outside = this.outsideLink;
    if (outside) {
      const { source: database, layer: name } = outside, { key } = this.#linkedLayer().table;
      return [{ layer: 1, name, table: name, key, database, driver: "ogr" }];
    }
    return parseLinks(this.store.textOf(this.#files.dbln) ?? "", describe(this.item));
  }

  /** The number of the layer that the user gave by number or by name. */
  layerNumber(layer: string): number {
    const links = this.links();
    const number = parseInteger(layer) ?? links.find(({ name }) => name === layer)?.layer;
    if (number !== undefined && (number > 0 || number === ALL_LAYERS)) return number;
    const names = links.flatMap(({ layer, name }) => name ? [`${layer}`, name] : [`${layer}`]);
    throw new SwardError(
      `${capitalize(describe(this.item))} has no layer "${layer}".${
        suggest(layer, names, "It has")
      }`,
    );
  }

  findLink(layer: number): TableLink | undefined {
    return this.links().find((link) => link.layer === layer);
  }

  link(layer: number): TableLink {
    const link = this.findLink(layer);
    if (link) return link;
    throw new SwardError(`${capitalize(describe(this.item))} has no table in layer ${layer}.`);
  }

  addressOf(link: TableLink): TableAddress {
    return locateTable(this.store, link, this.item);
  }

  /** The attributes of a layer, which are of the same version as the geometry. */
  table(layer: number): Table {
    if (this.#files.frmt && this.link(layer)) return this.#linkedLayer().table;
    const table = openTable(this.store, this.addressOf(this.link(layer)));
    // From here on, the connection asks this whenever its database has changed.
    this.store.confirmVectors();
    return table;
  }

  #linkedLayer(): LinkedLayer {
    const link = this.outsideLink!, layer = this.store.settings.links?.layerOf?.(link);
    if (!layer) throw new UnloadedLink(link, describe(this.item));
    return layer;
  }

  #coorReader(): CoorReader {
    return new CoorReader(this.store.files.sourceOf(this.#coor()), describe(this.item));
  }

  #coor(): PinnedFile {
    if (!this.#files.coor) throw new DamagedError(describe(this.item), "its coor file is missing");
    return this.#files.coor;
  }

  #topoHeader(): TopoHeader | undefined {
    const { topo } = this.#files;
    // A link's is of simple features, and may be older than its file.
    if (this.#files.frmt) return undefined;
    return topo && readTopoHeader(this.store.files, topo, this.#coor().size);
  }
}
