// The rings of areas, repaired where they cross, since a buffer must know which side is inside.
import type { Features } from "../../../geometry/features.ts";
import { nodeGraph, type Pause, PlanarGraph } from "../../../geometry/planar/mod.ts";
import { Ring } from "../../../geometry/ring.ts";
import { partsWhere, type Shapes, ShapesBuilder } from "../../../geometry/shapes.ts";
import type { Areas } from "../../../geometry/topology.ts";
import { addOutline, copyRing, cover } from "./figures.ts";

/** Each ring has its area on the right, and the index of the area's centroid as its category. */
export async function soundRings(
  features: Features,
  areas: Areas,
  isChosen: (centroid: number) => boolean,
  pause: Pause,
): Promise<{ rings: Shapes; repaired: number }> {
  const builder = new ShapesBuilder(), ring = new Ring(features);
  areas.centroidOf.forEach((id, area) => {
    builder.category = id - 1;
    if (id > 0 && isChosen(id - 1)) builder.addArea(ring, areas, area);
  });
  const rings = builder.finish(), { starts, categories } = rings;
  const { paths } = await nodeGraph(PlanarGraph.of(rings, partsWhere(rings, () => true)), {
    pause,
    isCurved: true,
  });
  const crossed = new Set(
    categories.filter((_, i) =>
      paths.starts[i + 1] - paths.starts[i] !== starts[i + 1] - starts[i]
    ),
  );
  if (crossed.size === 0) return { rings, repaired: 0 };

  const output = new ShapesBuilder();
  for (const [first, end] of ringRuns(rings)) {
    output.category = categories[first];
    const target = crossed.has(categories[first]) ? new ShapesBuilder() : output;
    for (let i = first; i < end; i++) copyRing(target, rings, i);
    if (target !== output) addOutline(output, await cover(target.finish(), pause, "evenodd"));
  }
  return { rings: output.finish(), repaired: crossed.size };
}

/** The first ring of each area, and the one after its last. */
export function* ringRuns({ categories }: Shapes): Generator<[first: number, end: number]> {
  for (let first = 0, end = 1; first < categories.length; first = end++) {
    while (categories[end] === categories[first]) end++;
    yield [first, end];
  }
}
