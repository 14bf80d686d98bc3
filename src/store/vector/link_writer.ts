// The files of a linked vector. Sward reads only `frmt`; the others let GRASS open it at once.
import type { Features } from "../../geometry/features.ts";
import type { Topology } from "../../geometry/topology.ts";
import type { Item } from "../project/names.ts";
import type { Store } from "../store.ts";
import { writeBinaryPart } from "./binary_part.ts";
import { encodeCidx } from "./cidx_file.ts";
import { encodeSidx } from "./sidx_file.ts";
import { encodeTopo } from "./topo_file.ts";

export interface LinkIndex {
  readonly features: Features;
  readonly topology: Topology;
  /** For each path in turn: its feature's id, and its number in each geometry around it. */
  readonly places: Int32Array;
  /** For each feature, where its own start in `places`. */
  readonly offsets: Int32Array;
}

const FIDX_HEADER_BYTES = 9;

export function writeLinkIndex(store: Store, item: Item, index: LinkIndex): void {
  const { features, topology, places, offsets } = index, coor = { size: 0, offsets };
  writeBinaryPart(store, item, "fidx", (file) => {
    file.append([5, 0, 5, 0, 0]);
    for (const value of [FIDX_HEADER_BYTES, places.length]) file.int32(value);
    for (const place of places) file.int32(place);
  });
  writeBinaryPart(store, item, "topo", (file) => encodeTopo(file, features, topology, coor));
  // GRASS lists no areas in a link's.
  const noAreas = { ...topology, centroidOf: new Int32Array() };
  writeBinaryPart(store, item, "cidx", (file) => encodeCidx(file, features, noAreas));
  writeBinaryPart(store, item, "sidx", (file) => encodeSidx(file, features, topology, 0));
}
