// The files of a linked vector. Sward reads only `frmt`; the others let GRASS open it at once.
import { BinaryWriter } from "../../base/binary.ts";
import type { Features } from "../../geometry/features.ts";
import type { Topology } from "../../geometry/topology.ts";
import type { Item } from "../project/names.ts";
import type { Store } from "../store.ts";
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

export function writeLinkIndex(store: Store, { name }: Item, index: LinkIndex): void {
  const { features, topology, places, offsets } = index;
  const fidx = new BinaryWriter();
  fidx.append([5, 0, 5, 0, 0]);
  for (const value of [FIDX_HEADER_BYTES, places.length]) fidx.int32(value);
  for (const place of places) fidx.int32(place);
  const files = {
    fidx: fidx.bytes(),
    topo: encodeTopo(features, topology, { size: 0, offsets }),
    // GRASS lists no areas in a link's.
    cidx: encodeCidx(features, { ...topology, centroidOf: new Int32Array() }),
    sidx: encodeSidx(topology, features.z !== undefined, 0),
  };
  for (const [file, bytes] of Object.entries(files)) {
    store.transaction.write(`vector/${name}/${file}`, bytes);
  }
}
