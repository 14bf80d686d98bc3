// The places and values in a vector map that a surface is made from.
import { SwardError } from "../../../base/errors.ts";
import { NumberList, sharedDoubles } from "../../../base/lists.ts";
import { counted } from "../../../base/numbers.ts";
import { categoryFilter, columnByCategory } from "../../../engine/attribute_lookup.ts";
import { featureName, type FeatureTypeName, firstCategory } from "../../../geometry/features.ts";
import { type Grid, isLatLong } from "../../../grid/region.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { ALL_LAYERS, openVector, type VectorMap } from "../../../store/vector/vector_map.ts";

/** In memory that threads share. */
export interface Samples {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly smoothing: Float64Array;
}

export type AddSample = (x: number, y: number, z: number, smoothing: number) => void;

export class SamplesBuilder {
  readonly x = new NumberList<Float64Array>(Float64Array);
  readonly y = new NumberList<Float64Array>(Float64Array);
  readonly #z = new NumberList<Float64Array>(Float64Array);
  readonly #smoothing = new NumberList<Float64Array>(Float64Array);

  /** Gives the sample's number. */
  add(x: number, y: number, z: number, smoothing: number): number {
    this.x.push(x);
    this.y.push(y);
    this.#z.push(z);
    this.#smoothing.push(smoothing);
    return this.x.length - 1;
  }

  finish(order?: readonly number[]): Samples {
    const [x, y, z, smoothing] = [this.x, this.y, this.#z, this.#smoothing].map((list) => {
      const shared = sharedDoubles(list.length);
      for (let i = 0; i < list.length; i++) shared[i] = list.values[order ? order[i] : i];
      return shared;
    });
    return { x, y, z, smoothing };
  }
}

export interface SampleSource {
  readonly input: string;
  readonly layer: string;
  readonly types: readonly FeatureTypeName[];
  /** Without it, the values are the heights of a 3D map, or else the categories. */
  readonly column?: string;
  readonly where?: string;
  /** A number, or the name of a column. */
  readonly smoothing?: number | string;
  /** A piece of a line that is longer gets more samples. */
  readonly maxSpacing?: number;
  /** Whether a place is in the region. */
  readonly isInside: (x: number, y: number) => boolean;
}

const FEATURES_BETWEEN_CHECKPOINTS = 4096;
/** Of the samples along a line, in each `maxSpacing` of it. */
const MAX_DENSITY = 1000;

/** Gives `add` each sample in the region, warns of the others, and fails if there is none. */
export async function readSamples(
  { store, log, work, region }: IoContext,
  source: SampleSource,
  add: AddSample,
): Promise<void> {
  const { input, column, where, smoothing = 0, maxSpacing = Infinity } = source;
  const map = openVector(store, input), layer = map.layerNumber(source.layer);
  const features = map.features(), { types, starts, x, y, categories, categoryStarts } = features;
  const heights = column === undefined ? features.z : undefined;
  const values = column === undefined ? undefined : numbersOf(map, layer, column);
  const smoothings = typeof smoothing === "string" ? numbersOf(map, layer, smoothing) : undefined;
  const isChosen = categoryFilter(map, layer, { where }, log);
  const counts = { inside: 0, outside: 0, unlabelled: 0, empty: 0 };
  const offer: AddSample = (x, y, z, smoothing) => {
    x = turnedInto(region, x);
    if (!Number.isFinite(z)) counts.empty++;
    else if (!source.isInside(x, y)) counts.outside++;
    else counts.inside++, add(x, y, z, smoothing);
  };
  const offerFeature = (first: number, end: number, value: number, smoothing: number): void => {
    const valueAt = (at: number): number => heights ? heights[at] : value;
    for (let at = first; at < end; at++) offer(x[at], y[at], valueAt(at), smoothing);
    for (let at = first; at + 1 < end; at++) {
      const [dx, dy, dz] = [x[at + 1] - x[at], y[at + 1] - y[at], valueAt(at + 1) - valueAt(at)];
      const parts = partsOfPiece(Math.hypot(dx, dy) / maxSpacing);
      for (let part = parts - 1; part > 0; part--) {
        const share = part / parts;
        offer(x[at] + share * dx, y[at] + share * dy, valueAt(at) + share * dz, smoothing);
      }
    }
  };

  for (let i = 0; i < types.length; i++) {
    if (i % FEATURES_BETWEEN_CHECKPOINTS === 0 || starts[i + 1] > starts[i] + 1) {
      await work.checkpoint();
    }
    if (!source.types.includes(featureName(types[i]))) continue;
    const category = layer === ALL_LAYERS
      ? categories.subarray(categoryStarts[i], categoryStarts[i + 1]).at(0)
      : firstCategory(features, i, layer, isChosen);
    if (category === undefined && isChosen) continue;
    if (category === undefined && (!heights || smoothings)) {
      counts.unlabelled++;
      continue;
    }
    const value = values ? values.get(category!) : category ?? 0;
    const own = smoothings ? smoothings.get(category!) : smoothing as number;
    if (value === undefined || own === undefined) counts.empty++;
    else if (own < 0) {
      throw new SwardError(`Smoothing cannot be negative, but category ${category} has ${own}.`);
    } else offerFeature(starts[i], starts[i + 1], value, own);
  }

  const { inside, outside, unlabelled, empty } = counts;
  if (unlabelled) {
    log.warn(`Left out ${counted(unlabelled, "feature")} with no category in layer ${layer}.`);
  }
  if (empty) log.warn(`Left out ${counted(empty, "feature")} with a NULL value, or none.`);
  if (inside === 0) {
    throw new SwardError(
      outside
        ? `No point of "${input}" is in the region. To cover them: g.region vector=${input} grow=1`
        : `"${input}" has no ${source.types.join(" or ")} with a value` +
          `${where === undefined ? "" : " that where= chooses"}.`,
    );
  }
  if (outside) log.warn(`Left out ${counted(outside, "point")} outside the region.`);
}

/** GRASS squares the ratio. The points decide the spline's scale, so this does too. */
function partsOfPiece(spacings: number): number {
  return Math.round(spacings * Math.min(spacings, MAX_DENSITY));
}

/** In lat/long, the same longitude as near to the grid's middle as it can be. */
function turnedInto(grid: Grid, x: number): number {
  if (!isLatLong(grid) || (x >= grid.west && x <= grid.east)) return x;
  return x + 360 * Math.round(((grid.west + grid.east) / 2 - x) / 360);
}

function numbersOf(map: VectorMap, layer: number, column: string): Map<number, number> {
  if (layer === ALL_LAYERS) throw new SwardError("A column needs one layer, not layer=-1.");
  return columnByCategory(map.table(layer), column, (value) => {
    if (value === null || value === "") return undefined;
    if (typeof value !== "number" && typeof value !== "bigint") {
      throw new SwardError(`The column "${column}" must hold numbers, but has "${value}".`);
    }
    return Number.isFinite(Number(value)) ? Number(value) : undefined;
  });
}
