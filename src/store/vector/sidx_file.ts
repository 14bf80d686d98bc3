// The `sidx` file: R-trees of the nodes, features, areas and isles. Sward writes it for GRASS,
// and reads only the order of its leaves.
import type { BinaryWriter } from "../../base/binary.ts";
import { groupIntoLists, release } from "../../base/lists.ts";
import { viewOf } from "../../base/streams.ts";
import { BOX_LENGTH, enclosingBoxes, featureBoxes, ringBoxes } from "../../geometry/boxes.ts";
import type { Features } from "../../geometry/features.ts";
import type { Nodes } from "../../geometry/nodes.ts";
import type { Topology } from "../../geometry/topology.ts";

const HEADER_BYTES = 113;
const TREES_AT = 33;
const MAX_LEVELS = 32;
const SLOTS = 9;
const SLOT_BYTES = 8 * BOX_LENGTH + 4;
const BLOCK_BYTES = 8 + SLOTS * SLOT_BYTES;

export function encodeSidx(
  writer: BinaryWriter,
  features: Features,
  { nodes, outlines, isles }: Topology,
  coorBytes: number,
): void {
  writer.append([5, 1, 5, 1, 0, 4]);
  writer.int32(HEADER_BYTES);
  writer.append([features.z ? 1 : 0, 2, 4]);
  for (const setting of [512, SLOTS, SLOTS, 3, 3]) writer.int32(setting);
  const treesAt = writer.reserve(4 * 16 + 12);
  writer.int32(coorBytes);
  // The boxes are large, so only one tree has them at a time.
  const trees = [
    () => nodeBoxes(nodes),
    () => featureBoxes(features),
    () => ringBoxes(features, outlines),
    () => ringBoxes(features, isles),
  ];
  trees.forEach((boxesOfTree, tree) => {
    const boxes = boxesOfTree();
    writeTree(writer, boxes).forEach((it, i) => writer.setInt32(treesAt + 16 * tree + 4 * i, it));
    release(boxes);
  });
}

function nodeBoxes({ x, y, z }: Nodes): Float64Array {
  const boxes = new Float64Array(BOX_LENGTH * x.length);
  for (let node = 0, at = 0; node < x.length; node++, at += BOX_LENGTH) {
    boxes[at] = boxes[at + 3] = x[node];
    boxes[at + 1] = boxes[at + 4] = y[node];
    boxes[at + 2] = boxes[at + 5] = z[node];
  }
  return boxes;
}

/**
 * For each feature or area, by index, its place in the order in which a search of GRASS's meets
 * them. Undefined if the file does not list exactly `count` of them, or is not understood.
 */
export function searchOrder(
  bytes: Uint8Array,
  tree: "features" | "areas",
  count: number,
): Int32Array | undefined {
  const view = viewOf(bytes), int32 = (at: number): number => view.getInt32(at, true);
  const isKnown = bytes.length >= HEADER_BYTES && bytes[4] === 0 && bytes[5] === 4 &&
    int32(17) === SLOTS && int32(21) === SLOTS;
  if (!isKnown) return undefined;
  const places = new Int32Array(count).fill(-1);
  let met = 0;
  const visit = (block: number, level: number): boolean => {
    if (block < HEADER_BYTES || block + BLOCK_BYTES > bytes.length) return false;
    const used = int32(block);
    if (int32(block + 4) !== level || used < 1 || used > SLOTS) return false;
    for (let slot = 1; slot <= used; slot++) {
      const reference = int32(block + 4 + slot * SLOT_BYTES);
      if (level > 0 ? !visit(reference, level - 1) : places[reference - 1] !== -1) return false;
      if (level === 0) places[reference - 1] = met++;
    }
    return true;
  };
  const at = TREES_AT + 16 * (tree === "features" ? 1 : 2), level = int32(at + 8);
  const isSound = level >= 0 && level <= MAX_LEVELS && visit(int32(at + 12), level);
  return isSound && met === count ? places : undefined;
}

/** Packs the tree from the leaves up. */
function writeTree(
  writer: BinaryWriter,
  leaves: Float64Array,
): [blocks: number, items: number, rootLevel: number, rootOffset: number] {
  const itemCount = leaves.length / BOX_LENGTH;
  if (itemCount === 0) return [1, 0, 0, writer.reserve(BLOCK_BYTES)];
  const start = writer.length;
  let boxes = leaves;
  let order = alongCurve(leaves);
  let referenceOf = (id: number): number => id;
  for (let level = 0;; level++) {
    const levelStart = writer.length;
    const blockCount = Math.ceil(order.length / SLOTS);
    const starts = new Uint32Array(blockCount + 1).map((_, i) => Math.min(i * SLOTS, order.length));
    for (let block = 0; block < blockCount; block++) {
      const used = starts[block + 1] - starts[block];
      writer.int32(used);
      writer.int32(level);
      for (let at = starts[block]; at < starts[block + 1]; at++) {
        const box = BOX_LENGTH * (order[at] - 1);
        for (let side = 0; side < BOX_LENGTH; side++) writer.float64(boxes[box + side]);
        writer.int32(referenceOf(order[at]));
      }
      writer.reserve((SLOTS - used) * SLOT_BYTES);
    }
    if (blockCount === 1) {
      return [(writer.length - start) / BLOCK_BYTES, itemCount, level, levelStart];
    }
    boxes = enclosingBoxes(boxes, { starts, items: order });
    order = new Int32Array(blockCount).map((_, block) => block + 1);
    referenceOf = (id) => levelStart + (id - 1) * BLOCK_BYTES;
  }
}

/** The ids of the boxes along a Z-order curve, so that neighbours share a block. */
function alongCurve(boxes: Float64Array): Int32Array {
  const count = boxes.length / BOX_LENGTH;
  const BITS = 11;
  const places = new Int32Array(count);
  for (let axis = 0; axis < 2; axis++) {
    const centreOf = (i: number): number =>
      boxes[BOX_LENGTH * i + axis] + boxes[BOX_LENGTH * i + axis + 3];
    let min = Infinity, max = -Infinity;
    for (let i = 0; i < count; i++) {
      min = Math.min(min, centreOf(i));
      max = Math.max(max, centreOf(i));
    }
    const scale = (2 ** BITS - 1) / (max - min || 1);
    for (let i = 0; i < count; i++) places[i] |= spreadBits((centreOf(i) - min) * scale) << axis;
  }
  // By counting, on the low half of the bits and then on the high half.
  const digits = 1 << BITS;
  const { items } = groupIntoLists(digits, (add) => places.forEach((it, i) => add(it % digits, i)));
  const sorted = groupIntoLists(
    digits,
    (add) => items.forEach((i) => add(places[i] >> BITS, i + 1)),
  );
  release(places, items);
  return sorted.items;
}

/** Puts a 0 before each of the 16 low bits. */
function spreadBits(bits: number): number {
  bits = (bits | bits << 8) & 0x00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f;
  bits = (bits | bits << 2) & 0x33333333;
  return (bits | bits << 1) & 0x55555555;
}
