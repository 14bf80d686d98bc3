// The `cidx` file: for each layer, the features and areas of each category.
import type { BinaryWriter } from "../../base/binary.ts";
import { NumberList, release } from "../../base/lists.ts";
import type { Features } from "../../geometry/features.ts";
import type { Areas } from "../../geometry/topology.ts";

const AREA_TYPE = 7;
/** More entries than these count would not fit in the file. */
const INDEX_BITS = 28;

interface LayerEntries {
  /** Category, type and id of each entry in turn. */
  readonly entries: NumberList<Int32Array>;
  readonly countsByType: Map<number, number>;
}

export function encodeCidx(writer: BinaryWriter, features: Features, areas: Areas): void {
  const layers = [...gatherEntries(features, areas)].sort(([a], [b]) => a - b);
  writer.append([5, 0, 5, 0, 0]);
  writer.int32(9);
  writer.int32(layers.length);
  const sections = layers.map(([layer, { entries: { values, length }, countsByType }]) => {
    const order = sortedEntries(values, length / 3);
    let distinct = 0;
    for (let i = 0; i < order.length; i++) {
      if (i === 0 || values[order[i]] !== values[order[i - 1]]) distinct++;
    }
    for (
      const field of [layer, order.length, distinct, countsByType.size, ...[...countsByType].flat()]
    ) {
      writer.int32(field);
    }
    return { values, order, offsetAt: writer.reserve(4) };
  });
  for (const { values, order, offsetAt } of sections) {
    writer.setInt32(offsetAt, writer.length);
    for (const at of order) {
      for (let field = 0; field < 3; field++) writer.int32(values[at + field]);
    }
    release(values, order);
  }
}

/** The entries' places by category and type. Those of one type were gathered by rising id, and stay so. */
function sortedEntries(values: Int32Array, count: number): Int32Array {
  // The category above the type and the index, in one number that sorts natively.
  const keys = new BigInt64Array(count), words = new Int32Array(keys.buffer);
  for (let i = 0; i < count; i++) {
    words[2 * i] = values[3 * i + 1] << INDEX_BITS | i;
    words[2 * i + 1] = values[3 * i];
  }
  keys.sort();
  for (let i = 0; i < count; i++) words[i] = 3 * (words[2 * i] & (1 << INDEX_BITS) - 1);
  return words.subarray(0, count);
}

function gatherEntries(features: Features, { centroidOf }: Areas): Map<number, LayerEntries> {
  const { types, categoryStarts, layers, categories } = features;
  const byLayer = new Map<number, LayerEntries>();
  const add = (layer: number, category: number, type: number, id: number): void => {
    let found = byLayer.get(layer);
    if (!found) {
      found = {
        entries: new NumberList<Int32Array>(Int32Array, 64, true),
        countsByType: new Map(),
      };
      byLayer.set(layer, found);
    }
    found.entries.push(category);
    found.entries.push(type);
    found.entries.push(id);
    found.countsByType.set(type, (found.countsByType.get(type) ?? 0) + 1);
  };
  const addAll = (feature: number, type: number, id: number): void => {
    const first = categoryStarts[feature], end = categoryStarts[feature + 1];
    if (feature < 0 || first === end) return add(0, 0, type, id);
    for (let at = first; at < end; at++) add(layers[at], categories[at], type, id);
  };
  types.forEach((type, i) => addAll(i, type, i + 1));
  centroidOf.forEach((centroid, area) => addAll(centroid - 1, AREA_TYPE, area + 1));
  return byLayer;
}
