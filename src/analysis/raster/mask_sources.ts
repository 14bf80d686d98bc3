// The two things that r.mask can make a mask from.
import { SwardError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Log } from "../../base/log.ts";
import { formatCount, parseInteger } from "../../base/numbers.ts";
import type { ValueRange } from "../../base/ranges.ts";
import { convexHull } from "../../geometry/convex_hull.ts";
import type { Point } from "../../geometry/inner_point.ts";
import { FEATURE, FeaturesBuilder, firstCategory } from "../../geometry/features.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { quantizer } from "../../store/raster/quantization.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { ReclassTable } from "../../store/raster/reclass_table.ts";
import { ALL_LAYERS, type VectorMap } from "../../store/vector/vector_map.ts";
import { choosePainting } from "../convert/rasterize/feature_values.ts";
import type { Painting } from "../convert/rasterize/painting.ts";

/** A table that turns the listed values, such as `1 3 thru 7` or `*`, into 1. */
export function maskTable(map: RasterMap, list: string): ReclassTable {
  const { min, max } = map.range() ?? { min: 0, max: 0 };
  const toCell = quantizer(map.view(map.grid, { masked: false }).quantization);
  const ranges = list.trim() === "*"
    ? [[toCell(min), toCell(max)].sort((a, b) => a - b)]
    : parseMaskList(list);
  if (list.trim() !== "*" && map.type !== "CELL") {
    throw new SwardError(`maskcats= needs an integer map, and "${map.item.name}" is ${map.type}.`);
  }
  const first = Math.min(...ranges.flat());
  const length = Math.max(...ranges.flat()) - first + 1;
  if (length > LIMITS.reclassEntries || first === NULL_CELL) {
    throw new SwardError(
      `A mask cannot list more than ${formatCount(LIMITS.reclassEntries)} values. Make it with: ` +
        `r.mapcalc "MASK = if(isnull(${map.item.name}), null(), 1)"`,
    );
  }
  const values = new Int32Array(length).fill(NULL_CELL);
  for (const [low, high] of ranges) values.fill(1, low - first, high - first + 1);
  return { first, values };
}

export function parseMaskList(list: string): ValueRange[] {
  return list.trim().replace(/\s*thru\s*/g, "..").split(/[\s,]+/).map((item) => {
    const ends = item.split("..").map(parseInteger);
    if (ends.length <= 2 && ends.every((end) => end !== undefined)) {
      return [Math.min(...ends), Math.max(...ends)];
    }
    throw new SwardError(`maskcats= takes whole numbers, as in "1 3 thru 7", not "${list}".`);
  });
}

/** The map's chosen areas; for a map of points, the convex hull of the chosen ones. */
export function maskPainting(
  map: VectorMap,
  { layer, accepts }: { layer: number; accepts?: (category: number) => boolean },
  log: Log,
): Painting {
  if (map.areas().centroidOf.length > 0) {
    return choosePainting(map, { layer, accepts, types: ["area"], value: () => 1 }, log);
  }
  const features = map.features();
  const points: Point[] = [];
  features.types.forEach((type, i) => {
    const [x, y] = [features.x[features.starts[i]], features.y[features.starts[i]]];
    const isChosen = !accepts || layer === ALL_LAYERS ||
      firstCategory(features, i, layer, accepts) !== undefined;
    if (type === FEATURE.point && isChosen) points.push([x, y]);
  });
  const hull = convexHull(points);
  if (hull.length < 3) {
    throw new SwardError(
      `"${map.item.name}" has no areas, and too few points to enclose one.`,
    );
  }
  log.warn(`"${map.item.name}" has no areas, so the mask is the convex hull of its points.`);
  const outline = new FeaturesBuilder();
  for (const [x, y] of [...hull, hull[0]]) outline.addVertex(x, y);
  outline.endFeature(FEATURE.boundary);
  const outlines = { starts: Uint32Array.of(0, 1), items: Int32Array.of(1) };
  return { geometry: outline.finish(), areas: { outlines, values: Float64Array.of(1) } };
}
