// Maps as typed arrays and plain objects, for scripts.
import { SwardError } from "../base/errors.ts";
import { listAt } from "../base/lists.ts";
import { formatCount } from "../base/numbers.ts";
import { rowsByCategory } from "../engine/attribute_lookup.ts";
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
import { Ring } from "../geometry/ring.ts";
import { type Band, bandsOf, type Slab, slabsOf } from "../grid/bands.ts";
import {
  allocateCells,
  type Cells,
  type CellType,
  type FloatCells,
  type FloatType,
  typeOfCells,
} from "../grid/cells.ts";
import { checkGridSize, type Grid, gridOf, type VolumeGrid, volumeGridOf } from "../grid/region.ts";
import type { Context } from "../interface/context.ts";
import { openRaster } from "../store/raster/raster_map.ts";
import { RasterWriter } from "../store/raster/raster_writer.ts";
import type { Store } from "../store/store.ts";
import { quoteName } from "../store/table/sql.ts";
import type { SqlValue } from "../store/table/table.ts";
import { openVector, type VectorMap } from "../store/vector/vector_map.ts";
import { VectorWriter } from "../store/vector/vector_writer.ts";
import { openVolume } from "../store/volume/volume_map.ts";
import { VolumeWriter } from "../store/volume/volume_writer.ts";

/** Rows from the north-west. Null is `NULL_CELL` in an Int32Array, and NaN otherwise. */
export interface RasterData {
  readonly grid: Grid;
  readonly type: CellType;
  readonly cells: Cells;
}

/** Depths from the bottom, each as a raster. Null is NaN. */
export interface VolumeData {
  readonly grid: VolumeGrid;
  readonly type: FloatType;
  readonly cells: FloatCells;
}

export interface ReadSettings {
  /** Read on the map's own grid, and not on the region's. */
  readonly ownGrid?: boolean;
  /** Whether the mask applies. As in GRASS, it does to a raster and does not to a volume. */
  readonly masked?: boolean;
}

/** All cells at once, or in pieces: whole rows for a raster, any length for a volume. */
export type CellSource<Values> = Values | Iterable<Values> | AsyncIterable<Values>;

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

const MOST_CELLS_AT_ONCE = 2 ** 31;

export function* rasterBands(
  store: Store,
  name: string,
  { ownGrid, masked }: ReadSettings,
): Generator<RasterData & Band> {
  const map = openRaster(store, name);
  const grid = gridOf(ownGrid ? map.grid : store.region);
  checkGridSize(grid, "The region");
  const reader = map.reader(grid, { masked });
  for (const band of bandsOf(grid)) {
    yield { ...band, grid, type: map.type, cells: reader.read(band).slice() };
  }
}

export function* volumeSlabs(
  store: Store,
  name: string,
  { ownGrid, masked }: ReadSettings,
): Generator<VolumeData & Slab> {
  const map = openVolume(store, name);
  const grid = ownGrid ? map.grid : volumeGridOf(store.region);
  checkGridSize(grid, "The 3D region");
  const reader = map.reader(grid, { masked });
  for (const slab of slabsOf(grid)) {
    yield { ...slab, grid, type: map.type, cells: reader.read(slab).slice() };
  }
}

/** Joins the pieces of a map into one array. */
export async function joined<Data extends RasterData | VolumeData>(
  pieces: AsyncIterable<Data>,
): Promise<Data> {
  let whole: RasterData | undefined;
  let filled = 0;
  for await (const { grid, type, cells } of pieces) {
    if (cellCount(grid) > MOST_CELLS_AT_ONCE) {
      throw new SwardError(
        `${formatCount(cellCount(grid))} cells do not fit in one array. Read them by band.`,
      );
    }
    whole ??= { grid, type, cells: allocateCells(type, cellCount(grid)) };
    whole.cells.set(cells, filled);
    filled += cells.length;
  }
  return whole as Data;
}

export async function writeRaster(
  context: Context,
  name: string,
  source: CellSource<Cells>,
  grid: Grid = context.region,
): Promise<void> {
  let writer: RasterWriter | undefined;
  for await (const cells of piecesOf(source, gridOf(grid), context)) {
    writer ??= new RasterWriter(context.store, name, grid, typeOfCells(cells));
    if (cells.length % grid.cols !== 0 || typeOfCells(cells) !== writer.type) {
      throw new SwardError(`Each band must be whole rows of ${grid.cols} cells, all of one type.`);
    }
    for (
      const { firstRow, rowCount } of bandsOf({ rows: cells.length / grid.cols, cols: grid.cols })
    ) {
      writer.write(cells.subarray(firstRow * grid.cols, (firstRow + rowCount) * grid.cols));
      await context.work.checkpoint();
    }
  }
  writer!.finish();
}

export async function writeVolume(
  context: Context,
  name: string,
  source: CellSource<FloatCells>,
  grid: VolumeGrid = context.volumeGrid,
): Promise<void> {
  let writer: VolumeWriter | undefined;
  for await (const cells of piecesOf(source, grid, context)) {
    const type = typeOfCells(cells);
    if (type === "CELL") throw new SwardError("A 3D raster holds floats or doubles, not integers.");
    (writer ??= new VolumeWriter(context.store, name, grid, type)).write(cells);
  }
  writer!.finish();
}

/** The pieces, which must add up to the grid. */
async function* piecesOf<Values extends Cells>(
  source: CellSource<Values>,
  grid: Grid | VolumeGrid,
  { work }: Context,
): AsyncGenerator<Values> {
  const expected = cellCount(grid);
  let count = 0;
  const isPieces = !ArrayBuffer.isView(source) &&
    (Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source));
  for await (const cells of (isPieces ? source : [source]) as AsyncIterable<Values>) {
    if (
      !(cells instanceof Int32Array || cells instanceof Float32Array ||
        cells instanceof Float64Array)
    ) {
      throw new SwardError("Cells must be an Int32Array, a Float32Array or a Float64Array.");
    }
    if ((count += cells.length) > expected) break;
    yield cells;
    await work.checkpoint(count, expected);
  }
  if (count !== expected) {
    throw new SwardError(
      `The grid has ${formatCount(expected)} cells, but ${formatCount(count)} were given.`,
    );
  }
}

function cellCount(grid: Grid | VolumeGrid): number {
  return grid.rows * grid.cols * ("depths" in grid ? grid.depths : 1);
}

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
  { store, work }: Context,
  name: string,
  source: Iterable<VectorFeature> | AsyncIterable<VectorFeature>,
): Promise<void> {
  const features: VectorFeature[] = await Array.fromAsync(source);
  const builder = new FeaturesBuilder(features.some(({ z }) => z !== undefined));
  const rows = new Map<number, Attributes>();
  let lastCategory = features.flatMap(({ categories = [] }) => categories).reduce(
    (max, [, it]) => Math.max(max, it),
    0,
  );
  for (const [index, feature] of features.entries()) {
    checkFeature(feature, index);
    const {
      type,
      attributes,
      categories = type === "boundary" && !attributes ? [] : [[1, ++lastCategory]],
    } = feature;
    builder.add({ ...feature, type: FEATURE[type], categories });
    const category = categories.find(([layer]) => layer === 1)?.[1];
    if (attributes && category === undefined) {
      throw new SwardError(`Feature ${index + 1} has attributes, but no category in layer 1.`);
    }
    if (attributes) rows.set(category!, attributes);
    if (index % 4096 === 0) await work.checkpoint(index, features.length);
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
