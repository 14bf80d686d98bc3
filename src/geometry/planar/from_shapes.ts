// From the points, lines and polygons of a file to the features of a map.
import { SwardError } from "../../base/errors.ts";
import {
  copyPath,
  FEATURE,
  type Features,
  FeaturesBuilder,
  type FeatureType,
} from "../features.ts";
import { innerPoint, innerPoints } from "../inner_point.ts";
import { Ring } from "../ring.ts";
import { PART, partsWhere, type Shapes } from "../shapes.ts";
import { arrange, nodeGraph } from "./arrangement.ts";
import { addLinework } from "./linework.ts";
import { type Pause, PlanarGraph } from "./planar_graph.ts";

export interface Cleaning {
  /** Whether each polygon keeps its own rings, which makes valid areas only if none touch. */
  readonly isRaw?: boolean;
  /** The distance within which vertices are joined; none unless it is above 0. */
  readonly snap?: number;
  /** The size, in square map units, below which a ring at this northing is left out. */
  readonly minAreaAt?: (north: number) => number;
  /** Centroids as `point`, rings as `line`, lines as `boundary`, points as `centroid`. */
  readonly retype?: readonly string[];
  /** The layer that gets, for an area with several categories, their number. */
  readonly overlapLayer: number;
}

export interface CleaningReport {
  polygons: number;
  /** Areas that more than one feature covers. */
  overlaps: number;
  /** Rings that enclose nothing, or less than the least area. */
  smallRings: number;
  /** Polygons that cover no area after cleaning. */
  lostPolygons: number;
}

export async function featuresFromShapes(
  shapes: Shapes,
  cleaning: Cleaning,
  pause: Pause,
): Promise<{ features: Features; report: CleaningReport }> {
  const { isRaw, snap, retype = [] } = cleaning;
  const output = new FeaturesBuilder(shapes.z !== undefined);
  const report = { polygons: 0, overlaps: 0, smallRings: 0, lostPolygons: 0 };
  const pointType = retype.includes("centroid") ? FEATURE.centroid : FEATURE.point;
  const lineType = retype.includes("boundary") ? FEATURE.boundary : FEATURE.line;
  const isLinework = lineType === FEATURE.boundary && !isRaw;
  shapes.kinds.forEach((kind, part) => {
    if (kind > PART.line || (kind === PART.line && isLinework)) return;
    output.addCategory(shapes.layers[part], shapes.categories[part]);
    copyPath(output, shapes, part, kind === PART.point ? pointType : lineType);
  });
  if (isLinework) {
    const lines = partsWhere(shapes, (kind) => kind === PART.line);
    if (lines.length > 0 && !retype.includes("line") && shapes.kinds.includes(PART.shell)) {
      throw new SwardError(
        "type=boundary cannot join lines with polygons. Import them apart, with layer= or where=.",
      );
    }
    addLinework(
      output,
      await nodeGraph(PlanarGraph.of(shapes, lines), { pause, snap }),
      shapes,
      lines,
    );
  }

  const rings = ringsToKeep(shapes, cleaning, report);
  const centroidType = retype.includes("point") ? FEATURE.point : FEATURE.centroid;
  if (isRaw || retype.includes("line")) {
    const ringType = retype.includes("line") ? FEATURE.line : FEATURE.boundary;
    addRawPolygons(output, shapes, rings, ringType, isRaw ? centroidType : undefined, report);
    return { features: output.finish(), report };
  }
  const { boundaries, topology, covers } = await arrange(shapes, rings, { pause, snap });
  boundaries.types.forEach((_, i) => copyPath(output, boundaries, i, FEATURE.boundary));
  const pointIn = innerPoints(boundaries, topology);
  const { layers, categories } = shapes;
  const isPlaced = new Uint8Array(layers.length);
  for (let area = 0; area + 1 < covers.starts.length; area++) {
    if (area % 4096 === 0) await pause();
    const first = covers.starts[area], end = covers.starts[area + 1];
    const point = first < end && pointIn(area);
    if (!point) continue;
    let count = 0;
    for (let at = first, before = -1; at < end; before = covers.items[at++]) {
      const part = covers.items[at];
      isPlaced[part] = 1;
      const isRepeat = before >= 0 && layers[part] === layers[before] &&
        categories[part] === categories[before];
      if (isRepeat) continue;
      output.addCategory(layers[part], categories[part]);
      count++;
    }
    if (count > 1) {
      output.addCategory(cleaning.overlapLayer, count);
      report.overlaps++;
    }
    output.addVertex(point[0], point[1]);
    output.endFeature(centroidType);
  }
  report.lostPolygons =
    rings.filter((it) => shapes.kinds[it] === PART.shell && !isPlaced[it]).length;
  return { features: output.finish(), report };
}

function ringsToKeep(shapes: Shapes, { minAreaAt }: Cleaning, report: CleaningReport): number[] {
  let hasShell = false;
  return partsWhere(shapes, (kind, part) => {
    if (kind < PART.shell || (kind === PART.hole && !hasShell)) return false;
    const size = sweptArea(shapes, part);
    const isKept = size > 0 && size >= (minAreaAt?.(shapes.y[shapes.starts[part]]) ?? 0);
    if (kind === PART.shell) hasShell = isKept;
    if (kind === PART.shell) report.polygons++;
    if (!isKept) report.smallRings++;
    return isKept;
  });
}

/** The area of a ring. Where that is next to nothing, as for a bow tie, that of its loops added up. */
function sweptArea({ starts, x, y }: Shapes, part: number): number {
  const first = starts[part];
  let signed = 0, swept = 0;
  for (let at = first + 2; at < starts[part + 1]; at++) {
    const twice = (x[at - 1] - x[first]) * (y[at] - y[first]) -
      (x[at] - x[first]) * (y[at - 1] - y[first]);
    signed += twice;
    swept += Math.abs(twice);
  }
  return (Math.abs(signed) > 1e-3 * swept ? Math.abs(signed) : swept) / 2;
}

function addRawPolygons(
  output: FeaturesBuilder,
  shapes: Shapes,
  rings: readonly number[],
  ringType: FeatureType,
  centroidType: FeatureType | undefined,
  report: CleaningReport,
): void {
  const outline = new Ring(shapes);
  for (let first = 0, end = 1; first < rings.length; first = end++) {
    while (shapes.kinds[rings[end]] === PART.hole) end++;
    const [shell, ...holes] = rings.slice(first, end);
    for (const part of [shell, ...holes]) copyPath(output, shapes, part, ringType);
    if (!centroidType) continue;
    const point = innerPoint(
      outline.follow([shell + 1]),
      holes.map((hole) => new Ring(shapes).follow([hole + 1])),
    );
    if (!point) report.lostPolygons++;
    if (!point) continue;
    output.addCategory(shapes.layers[shell], shapes.categories[shell]);
    output.addVertex(point[0], point[1]);
    output.endFeature(centroidType);
  }
}
