// Areas against areas.
import { listAt, listCount } from "../../../base/lists.ts";
import { copyPath, FEATURE } from "../../../geometry/features.ts";
import { innerPoints } from "../../../geometry/inner_point.ts";
import { areaOnSide, arrange, type Pause } from "../../../geometry/planar/mod.ts";
import { Ring } from "../../../geometry/ring.ts";
import { partsWhere, ShapesBuilder } from "../../../geometry/shapes.ts";
import {
  categoriesOf,
  isKept,
  type Operator,
  type OverlayInput,
  type OverlayOutput,
} from "./overlay_output.ts";

export interface Overlay {
  readonly inputs: readonly [a: OverlayInput, b: OverlayInput];
  readonly operator: Operator;
  /** The distance over which B moves to meet A; not at all unless it is above 0. */
  readonly snap: number;
  readonly output: OverlayOutput;
  readonly pause: Pause;
}

/** Adds a map's areas as polygons. Their `layer` is `side`, and their `category` the centroid's id. */
export function addAreas(shapes: ShapesBuilder, { map }: OverlayInput, side: number): void {
  const areas = map.areas(), ring = new Ring(map.features());
  shapes.layer = side;
  areas.centroidOf.forEach((centroid, area) => {
    shapes.category = centroid;
    shapes.addArea(ring, areas, area);
  });
}

export async function overlayAreas(
  { inputs, operator, snap, output, pause }: Overlay,
): Promise<void> {
  const builder = new ShapesBuilder();
  inputs.forEach((input, side) => addAreas(builder, input, side));
  const shapes = builder.finish();
  const ringsOfA = shapes.layers.lastIndexOf(0) + 1;
  const { boundaries, topology, covers } = await arrange(
    shapes,
    partsWhere(shapes, () => true),
    { pause, snap, fixedPaths: ringsOfA },
  );
  const pointIn = innerPoints(boundaries, topology);
  const isWritten = new Uint8Array(listCount(covers) + 1);
  for (let area = 0; area < listCount(covers); area++) {
    if (area % 1024 === 0) await pause();
    const found: number[][] = [[], []];
    for (const part of listAt(covers, area)) {
      const side = shapes.layers[part];
      found[side].push(...categoriesOf(inputs[side], shapes.categories[part]));
    }
    const point = isKept(operator, found[0].length > 0, found[1].length > 0) && pointIn(area);
    if (!point) continue;
    isWritten[area + 1] = 1;
    output.label(found[0], found[1]);
    output.features.addVertex(point[0], point[1]);
    output.features.endFeature(FEATURE.centroid);
  }
  topology.left.forEach((left, i) => {
    if (
      isWritten[areaOnSide(topology, left)] || isWritten[areaOnSide(topology, topology.right[i])]
    ) {
      copyPath(output.features, boundaries, i, FEATURE.boundary);
    }
  });
}
