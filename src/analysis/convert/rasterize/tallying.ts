// Rasterising in which every feature counts: touched cells, statistics and shares.
import type { Log } from "../../../base/log.ts";
import { type Lists, NumberList } from "../../../base/lists.ts";
import { counted } from "../../../base/numbers.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { boundsOf, FEATURE, type Features, isPointLike } from "../../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../../geometry/ring.ts";
import type { Areas } from "../../../geometry/topology.ts";
import { bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import { type Grid, gridOf } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { ALL_LAYERS } from "../../../store/vector/vector_map.ts";
import { categoriesIn, type FeatureChoice, typeCodes } from "../../vector/feature_choice.ts";
import { BurnBuffer } from "./burn_buffer.ts";
import { type CellRule, Coverage } from "./coverage.ts";
import { levelOf, warnOfFarEdges } from "./feature_values.ts";
import { paintPoint } from "./lines.ts";
import { addStroke, type Geometry, linePainter } from "./painting.ts";
import { unwrap } from "./rings.ts";
import { type Statistic, TallyBuffer } from "./tally_buffer.ts";

export interface Tallying extends FeatureChoice {
  /** The value for a category, NaN if it has none; or the feature's height. */
  readonly value: ((category: number) => number) | "z";
  readonly rule: CellRule;
  /** Without one, shares are of all areas together. */
  readonly statistic?: Statistic;
  readonly dense: boolean;
}

interface Setup extends Pick<Tallying, "rule" | "dense"> {
  readonly statistic: Statistic;
  readonly geometry: Geometry;
  readonly areas?: Record<"outlines" | "isles" | "islesOf", Lists>;
  readonly bandRows: number;
  /** In their order: for each an area's index or the complement of a feature's, its first row and its last. */
  readonly strokes: Int32Array;
  /** For each stroke. Those in a row that have the same owner are one feature. */
  readonly owners: Float64Array;
  readonly values: Float64Array;
}

const BAND_CELLS = 1 << 18;

/** Areas go first, by rising category; then points and lines in their order. Tells if any had a value. */
export async function tallyRaster(
  map: { features(): Features; areas(): Areas },
  tallying: Tallying,
  writer: RasterWriter,
  { work, log }: { work: Work; log: Log },
): Promise<boolean> {
  const { layer, types, accepts, value, rule, statistic, dense } = tallying;
  const features = map.features(), { starts, x, y } = features, grid = gridOf(writer.grid);
  const buffer = new BurnBuffer(grid, "DCELL"), strokes = new NumberList<Int32Array>(Int32Array);
  const [owners, values] = [0, 1].map(() => new NumberList<Float64Array>(Float64Array));
  let chosen = 0, valueless = 0;
  const add = (feature: number, area?: number): void => {
    const own = layer === ALL_LAYERS ? [0] : categoriesIn(features, feature, layer);
    for (const category of new Set(accepts ? own.filter(accepts) : own)) {
      const found = value === "z" ? levelOf(features, feature) : value(category);
      chosen++;
      if (found !== found) {
        valueless++;
        continue;
      }
      const bounds = area === undefined
        ? boundsOf(features, starts[feature], starts[feature + 1])
        : boundsOf(ring.load(areas!.outlines, area), 0, ring.length);
      if (!addStroke(strokes, buffer, area ?? ~feature, bounds)) continue;
      const isUnited = rule === "share" && !statistic;
      owners.push(
        area === undefined ? Infinity : isUnited ? 0 : layer === ALL_LAYERS ? area : category,
      );
      values.push(found);
      if (isUnited) return;
    }
  };
  const hasAreas = types.includes("area") && value !== "z" &&
    features.types.includes(FEATURE.centroid);
  const [areas, ring] = [hasAreas ? map.areas() : undefined, new Ring(features)];
  areas?.centroidOf.forEach((id, area) => id && add(id - 1, area));
  const wanted = typeCodes(rule === "share" ? [] : types);
  features.types.forEach((type, i) => wanted.has(type) && add(i));
  const featureValues = new Float64Array(wanted.size && features.types.length).fill(NaN);
  for (let at = 0; at < strokes.length; at += 3) {
    if (strokes.values[at] < 0) featureValues[~strokes.values[at]] = 0;
  }
  warnOfFarEdges({ geometry: features, featureValues }, grid, log);
  if (chosen === 0) {
    log.warn(
      `No ${
        rule === "share" ? "area" : types.join(" or ")
      } has a chosen category in layer ${layer}.`,
    );
  }
  if (valueless > 0) {
    const cause = value === "z" ? "more than one height" : "no row in the table";
    log.warn(`${counted(valueless, "feature has", "features have")} ${cause}, and so no cells.`);
  }

  const order = new Int32Array(owners.length).map((_, i) => i)
    .sort((a, b) => owners.values[a] - owners.values[b] || a - b);
  const inOrder = (list: NumberList<Float64Array>) =>
    Float64Array.from(order, (i) => list.values[i]);
  const bandRows = Math.min(grid.rows, rowsPerBand(grid.cols, BAND_CELLS));
  await runBands(work, {
    kernel: tallyBands,
    settings: {
      ...{
        rule,
        dense,
        bandRows,
        statistic: statistic ?? "last",
        geometry: { types: features.types, starts, x, y },
      },
      areas: areas && { outlines: areas.outlines, isles: areas.isles, islesOf: areas.islesOf },
      strokes: strokes.view().map((_, at) => strokes.values[3 * order[at / 3 | 0] + at % 3]),
      ...{ owners: inOrder(owners), values: inOrder(values) },
    },
    ...{ grid, outputs: [writer], tasks: bandsOf(grid, bandRows), scratchArrays: 5 },
    cost: 1 + x.length / (grid.rows * grid.cols),
  });
  return chosen > valueless;
}

export const tallyBands = defineBandKernel(
  import.meta.url,
  "tallyBands",
  (setup: Setup, { grid }) => {
    const { geometry, areas, strokes, owners, values, rule } = setup,
      { types, starts, x, y } = geometry;
    const buffer = new TallyBuffer(grid, setup.statistic, rule === "share");
    const [coverage, ring] = [new Coverage(buffer, setup.bandRows, rule), new Ring(geometry)];
    const [addLine, reach] = [linePainter(setup, buffer), buffer.reach.bind(buffer)];
    const addArea = (area: number): void => {
      for (const ids of ringsOfArea(areas!, area)) {
        ring.follow(ids);
        if (buffer.latLong) unwrap(ring);
        // An edge that runs along a pole, as Antarctica's does, goes the long way round.
        if (Math.abs(ring.x[0] - ring.x[ring.length - 1]) > 180) ring.follow(ids);
        if (!buffer.latLong) coverage.addRing(ring, 0);
        else for (const shift of turnsOnto(ring, buffer.grid)) coverage.addRing(ring, shift);
      }
      coverage.sweep(reach);
    };
    return (band) => {
      buffer.begin(band);
      let last = -1;
      for (let i = 0; i < owners.length; i++) {
        if (strokes[3 * i + 1] > buffer.lastRow || strokes[3 * i + 2] < buffer.firstRow) continue;
        const shape = strokes[3 * i];
        if (last >= 0 && (shape < 0 || owners[i] !== owners[last])) buffer.endFeature(values[last]);
        last = i;
        if (shape >= 0) addArea(shape);
        else if (isPointLike(types[~shape])) {
          paintPoint(
            buffer,
            x[starts[~shape]],
            y[starts[~shape]],
          );
        } else addLine(starts[~shape], starts[~shape + 1]);
      }
      if (last >= 0) buffer.endFeature(values[last]);
      band.write(0, buffer.finish());
    };
  },
);

/** Each whole turn that brings some of a ring onto the grid. */
function turnsOnto(ring: Ring, grid: Grid): number[] {
  const { west, east } = boundsOf(ring, 0, ring.length), turns = [];
  for (let turn = 360 * Math.ceil((grid.west - east) / 360); west + turn < grid.east; turn += 360) {
    turns.push(turn);
  }
  return turns;
}
