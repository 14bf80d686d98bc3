// Vectors as plain objects, for scripts.
import { SwardError } from "../base/errors.ts";
import { listAt } from "../base/lists.ts";
import { counted } from "../base/numbers.ts";
import {
  categoriesAt,
  type Category,
  FEATURE,
  featureAt,
  featureName,
  FeaturesBuilder,
  type FeatureTypeName,
  isPointLike,
} from "../geometry/features.ts";
import { featuresFromShapes } from "../geometry/planar/mod.ts";
import { Ring } from "../geometry/ring.ts";
import { PART, type Shapes, ShapesBuilder } from "../geometry/shapes.ts";
import type { IoContext } from "../store/io_context.ts";
import type { Store } from "../store/store.ts";
import { quoteName } from "../store/table/sql.ts";
import type { SqlValue } from "../store/table/table.ts";
import { openVector, type VectorMap } from "../store/vector/vector_map.ts";
import { VectorWriter } from "../store/vector/vector_writer.ts";
import { rowsByCategory } from "./attribute_lookup.ts";

export type Attributes = Readonly<Record<string, SqlValue>>;

export interface VectorFeature {
  readonly type: FeatureTypeName;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly z?: ArrayLike<number>;
  readonly categories?: readonly Category[];
  /** The row of the first category in layer 1. */
  readonly attributes?: Attributes;
}

export interface VectorArea extends Pick<VectorFeature, "categories" | "attributes"> {
  /** The outline, and then the holes. Each ends where it starts. */
  readonly rings: readonly { readonly x: Float64Array; readonly y: Float64Array }[];
}

/** What `features` and `areas` give, or any mix of those. */
export type FeatureSource =
  | Iterable<VectorFeature | VectorArea>
  | AsyncIterable<VectorFeature | VectorArea>;

export function* vectorFeatures(store: Store, name: string): Generator<VectorFeature> {
  const map = openVector(store, name);
  const [features, attributesOf] = [map.features(), attributeLookup(map)];
  for (let i = 0; i < features.types.length; i++) {
    const { type, x, y, z, categories } = featureAt(features, i);
    const [east, north, up] = [x, y, z].map((values) => values && Float64Array.from(values));
    yield {
      type: featureName(type),
      x: east!,
      y: north!,
      z: up,
      categories,
      attributes: attributesOf(categories),
    };
  }
}

export function* vectorAreas(store: Store, name: string): Generator<VectorArea> {
  const map = openVector(store, name);
  const [features, areas, attributesOf] = [map.features(), map.areas(), attributeLookup(map)];
  const ring = new Ring(features);
  const copy = ({ x, y, length }: Ring) => ({ x: x.slice(0, length), y: y.slice(0, length) });
  for (const [area, centroid] of areas.centroidOf.entries()) {
    if (centroid === 0) continue;
    const holes = Array.from(
      listAt(areas.islesOf, area),
      (isle) => copy(ring.load(areas.isles, isle - 1)),
    );
    const categories = categoriesAt(features, centroid - 1);
    yield {
      rings: [copy(ring.load(areas.outlines, area)), ...holes],
      categories,
      attributes: attributesOf(categories),
    };
  }
}

function attributeLookup(
  map: VectorMap,
): (categories: readonly Category[]) => Attributes | undefined {
  if (!map.findLink(1)) return () => undefined;
  const table = map.table(1);
  const names = table.columns().map((column) => column.name);
  const rows = rowsByCategory(table, names.map(quoteName), (row) => row);
  return (categories) => {
    const row = rows.get(categories.find(([layer]) => layer === 1)?.[1] ?? NaN);
    return row && Object.fromEntries(names.map((name, index) => [name, row[index]]));
  };
}

export async function writeVector(
  { store, work, log }: IoContext,
  name: string,
  source: FeatureSource,
): Promise<void> {
  const items = await Array.fromAsync(source);
  const polygons = new ShapesBuilder(), categoriesOfPolygon: (readonly Category[])[] = [];
  const builder = new FeaturesBuilder(items.some((it) => "z" in it && it.z !== undefined));
  const rows = new Map<number, Attributes>();
  let lastCategory = items.flatMap(({ categories = [] }) => categories).reduce(
    (max, [, it]) => Math.max(max, it),
    0,
  );
  for (const [index, item] of items.entries()) {
    const isBare = "type" in item && item.type === "boundary" && !item.attributes;
    const { attributes, categories = isBare ? [] : [[1, ++lastCategory] as const] } = item;
    if ("rings" in item) {
      polygons.category = categoriesOfPolygon.push(categories) - 1;
      if (item.rings.length === 0) throw new SwardError(`Feature ${index + 1} has no ring.`);
      item.rings.forEach(({ x, y }, ring) => {
        checkFeature({ type: "boundary", x, y, categories }, index);
        for (let i = 0; i < x.length; i++) polygons.addVertex(x[i], y[i]);
        polygons.endPart(ring === 0 ? PART.shell : PART.hole);
      });
    } else {
      checkFeature(item, index);
      builder.add({ ...item, type: FEATURE[item.type], categories });
    }
    const category = categories.find(([layer]) => layer === 1)?.[1];
    if (attributes && category === undefined) {
      throw new SwardError(`Feature ${index + 1} has attributes, but no category in layer 1.`);
    }
    if (attributes) rows.set(category!, attributes);
    if (index % 4096 === 0) await work.checkpoint(index, items.length);
  }
  if (categoriesOfPolygon.length > 0) {
    await addAreas(builder, polygons.finish(), categoriesOfPolygon, { work, log });
  }
  const writer = new VectorWriter(store, name);
  if (rows.size > 0) {
    const names = [...new Set(rows.values().flatMap(Object.keys))].filter((name) => name !== "cat");
    const columns = names.map((name) => ({
      name,
      declared: declaredType(Array.from(rows.values(), (row) => row[name])),
    }));
    writer.addTable([{ name: "cat", declared: "integer" }, ...columns])
      .insert(
        rows.entries().map((
          [category, row],
        ) => [category, ...names.map((name) => row[name] ?? null)]),
      );
  }
  writer.finish(builder.finish());
}

/** Neighbours come to share their boundaries. Where polygons overlap, an area has the categories of all. */
async function addAreas(
  builder: FeaturesBuilder,
  shapes: Shapes,
  categoriesOfPolygon: readonly (readonly Category[])[],
  { work, log }: Pick<IoContext, "work" | "log">,
): Promise<void> {
  const { features, report } = await featuresFromShapes(
    shapes,
    { overlapLayer: 2 },
    () => work.checkpoint(),
  );
  const lost = report.smallRings + report.lostPolygons;
  if (lost > 0) {
    log.warn(`${counted(lost, "ring encloses", "rings enclose")} nothing, and made no area.`);
  }
  for (let i = 0; i < features.types.length; i++) {
    const feature = featureAt(features, i);
    const all = feature.categories.flatMap(([layer, polygon]) =>
      layer === 1 ? categoriesOfPolygon[polygon] : []
    );
    builder.add({ ...feature, categories: [...new Map(all.map((it) => [`${it}`, it])).values()] });
  }
}

function checkFeature({ type, x, y, z = x, categories = [] }: VectorFeature, index: number): void {
  const refuse = (cause: string): never => {
    throw new SwardError(`Feature ${index + 1} ${cause}.`);
  };
  if (!Object.hasOwn(FEATURE, type)) refuse(`has the unknown type "${type}"`);
  if (x.length !== y.length || x.length !== z.length) {
    refuse("has lists of coordinates of different lengths");
  }
  if (x.length === 0 || (isPointLike(FEATURE[type]) && x.length > 1)) {
    refuse(`is a ${type} with ${x.length} vertices`);
  }
  if (![x, y, z].every((values) => Array.from(values).every(Number.isFinite))) {
    refuse("has a coordinate that is not a number");
  }
  if (
    categories.some(([layer, it]) =>
      layer !== (layer | 0) || layer < 1 || it !== (it | 0) || it < 0
    )
  ) {
    refuse("has a layer below 1, or a category that is not a whole number from 0 to 2147483647");
  }
}

function declaredType(values: readonly (SqlValue | undefined)[]): string {
  const present = values.filter((value) => value !== null && value !== undefined);
  if (present.some((value) => typeof value !== "number" && typeof value !== "bigint")) {
    return "text";
  }
  return present.every((value) => typeof value === "bigint" || Number.isSafeInteger(value))
    ? "integer"
    : "double precision";
}
