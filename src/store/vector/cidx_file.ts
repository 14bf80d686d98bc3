// The `cidx` file: for each layer, the features and areas of each category.
import { BinaryWriter } from "../../base/binary.ts";
import { NumberList } from "../../base/lists.ts";
import type { Features } from "../../geometry/features.ts";
import type { Areas } from "../../geometry/topology.ts";

const AREA_TYPE = 7;

interface LayerEntries {
  /** Category, type and id of each entry in turn. */
  readonly entries: NumberList<Int32Array>;
  readonly countsByType: Map<number, number>;
}

export function encodeCidx(features: Features, areas: Areas): Uint8Array {
  const layers = [...gatherEntries(features, areas)].sort(([a], [b]) => a - b);
  const writer = new BinaryWriter();
  writer.append([5, 0, 5, 0, 0]);
  writer.int32(9);
  writer.int32(layers.length);
  const sections = layers.map(([layer, { entries: { values, length }, countsByType }]) => {
    const order = new Int32Array(length / 3).map((_, entry) => 3 * entry);
    // Entries of one type were gathered by rising id, so their places break the last tie.
    const compare = (a: number, b: number): number =>
      values[a] - values[b] || values[a + 1] - values[b + 1] || a - b;
    if (order.some((at, i) => i > 0 && compare(order[i - 1], at) > 0)) order.sort(compare);
    const distinct = order.filter((at, i) => i === 0 || values[at] !== values[order[i - 1]]).length;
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
  }
  return writer.bytes();
}

function gatherEntries(features: Features, { centroidOf }: Areas): Map<number, LayerEntries> {
  const { types, categoryStarts, layers, categories } = features;
  const byLayer = new Map<number, LayerEntries>();
  const add = (layer: number, category: number, type: number, id: number): void => {
    let found = byLayer.get(layer);
    if (!found) {
      found = { entries: new NumberList<Int32Array>(Int32Array), countsByType: new Map() };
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
