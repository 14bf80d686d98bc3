// Figures: regions given by rings that may cross. They are `Shapes` in which a ring's category is the
// number of its figure, never falling, and its layer is its weight, 1 or -1. A point is in a figure
// if the weighted winding numbers of the rings add up to more than 0.
import { groupIntoLists, listCount, type Lists, ListsBuilder } from "../../../base/lists.ts";
import {
  areaOnSide,
  arrangeGraph,
  type Arrangement,
  type Pause,
  PlanarGraph,
} from "../../../geometry/planar/mod.ts";
import { Ring } from "../../../geometry/ring.ts";
import { PART, type Shapes, ShapesBuilder } from "../../../geometry/shapes.ts";

/** So few figures are always noded together. */
const FEW_FIGURES = 4;

export interface Covering extends Pick<Arrangement, "boundaries" | "topology"> {
  /** For each area id, the figures over it. 0 is the outside. */
  readonly figures: Lists;
}

export function copyRing(output: ShapesBuilder, { starts, x, y }: Shapes, ring: number): void {
  for (let at = starts[ring]; at < starts[ring + 1]; at++) output.addVertex(x[at], y[at]);
  output.endPart(PART.shell);
}

/** By `evenodd`, the rings are one figure as a file would mean it. */
export async function cover(
  shapes: Shapes,
  pause: Pause,
  fillRule: "nonzero" | "evenodd" = "nonzero",
): Promise<Covering> {
  const { starts, x, layers: weights, categories } = shapes;
  const graph = new PlanarGraph(x.length, x.length);
  for (let ring = 0; ring < weights.length; ring++) {
    graph.addPath(shapes, starts[ring], starts[ring + 1]);
  }
  const { boundaries, topology, eachWinding } = await arrangeGraph(
    graph,
    { isShell: () => true, idOf: (ring) => ring },
    { pause, fillRule, isCurved: true },
  );
  const figures = new ListsBuilder();
  let figure = 0, sum = 0;
  const endFigure = (): void => {
    if (fillRule === "evenodd" ? sum & 1 : sum > 0) figures.items.push(figure);
    sum = 0;
  };
  const count = (ring: number, winding: number): void => {
    if (categories[ring] !== figure) endFigure();
    figure = categories[ring];
    sum += weights[ring] * winding;
  };
  figures.endList();
  for (let area = 0; area < topology.centroidOf.length; area++) {
    eachWinding(area, count);
    endFigure();
    figures.endList();
  }
  return { boundaries, topology, figures: figures.finish() };
}

/** Adds rings that go clockwise round all that is covered, and do not cross. */
export function addOutline(output: ShapesBuilder, covering: Covering): void {
  const { boundaries, topology, topology: { left, right, nodes }, figures: { starts } } = covering;
  const isCovered = (side: number): number => {
    const area = areaOnSide(topology, side);
    return +(starts[area] < starts[area + 1]);
  };
  // The direction in which a boundary has the cover on its right; 0 if it is not needed, or is taken.
  const ways = new Int8Array(left.length).map((_, i) => isCovered(right[i]) - isCovered(left[i]));
  const onwardFrom = (node: number): number => {
    for (let at = nodes.ends.starts[node - 1]; at < nodes.ends.starts[node]; at++) {
      const id = nodes.ends.items[at];
      if (ways[Math.abs(id) - 1] * id > 0) return id;
    }
    return 0;
  };
  const ring = new Ring(boundaries);
  for (let first = 0; first < ways.length; first++) {
    const ids = [];
    for (let id = ways[first] * (first + 1); id !== 0;) {
      ids.push(id);
      ways[Math.abs(id) - 1] = 0;
      id = onwardFrom(id > 0 ? nodes.endOf[id - 1] : nodes.startOf[-id - 1]);
    }
    const { x, y, length } = ring.follow(ids);
    for (let at = 0; at < length; at++) output.addVertex(x[at], y[at]);
    output.endPart(PART.shell);
  }
}

/**
 * Figures with the same union, and few crossings. Where many lie over one another, noding them at
 * once takes the square of their number, so neighbours are united first, and their insides go.
 * `radius` is about that of their arcs.
 */
export function thinOut(shapes: Shapes, radius: number, pause: Pause): Promise<Shapes> {
  const { starts, x, y, categories } = shapes;
  const ringsOf = groupIntoLists(
    (categories.at(-1) ?? -1) + 1,
    (add) => categories.forEach((figure, ring) => add(figure, ring)),
  );
  const firstVertex = (figure: number): number => starts[ringsOf.starts[figure]];
  const all = new Int32Array(listCount(ringsOf)).map((_, figure) => figure)
    .filter((figure) => ringsOf.starts[figure] < ringsOf.starts[figure + 1]);
  // A vertex on its outline would tell little about where a figure is, among others that overlap it.
  const middles = [x, y].map((values) => {
    const means = new Float64Array(listCount(ringsOf));
    for (const figure of all) {
      const first = firstVertex(figure), end = firstVertex(figure + 1);
      for (let at = first; at < end; at++) means[figure] += values[at] / (end - first);
    }
    return means;
  });
  const halve = (figures: Int32Array): Int32Array[] => {
    const [width, height] = middles.map((values) =>
      figures.reduce((max, it) => Math.max(max, values[it]), -Infinity) -
      figures.reduce((min, it) => Math.min(min, values[it]), Infinity)
    );
    const values = middles[width > height ? 0 : 1], half = figures.length >> 1;
    figures.sort((a, b) => values[a] - values[b] || a - b);
    return [figures.subarray(0, half), figures.subarray(half)];
  };
  const thinned = async (figures: Int32Array): Promise<Shapes> => {
    const output = new ShapesBuilder();
    if (figures.length > FEW_FIGURES && isCrowded(shapes, ringsOf, figures, radius)) {
      for (const part of halve(figures).flatMap(halve)) {
        output.layer = -1;
        addOutline(output, await cover(await thinned(part), pause));
        output.category++;
      }
    } else if (figures === all) return shapes;
    else {
      for (const figure of figures) {
        for (let ring = ringsOf.starts[figure]; ring < ringsOf.starts[figure + 1]; ring++) {
          output.layer = shapes.layers[ring];
          copyRing(output, shapes, ring);
        }
        output.category++;
      }
    }
    return output.finish();
  };
  return thinned(all);
}

/** Curves of length L in a unit cell cross about L² / π times. Is that more than they have vertices? */
function isCrowded(
  { starts, x, y }: Shapes,
  ringsOf: Lists,
  figures: Int32Array,
  cellSize: number,
): boolean {
  const { starts: rings } = ringsOf;
  const vertices = figures.reduce((sum, it) => sum + starts[rings[it + 1]] - starts[rings[it]], 0);
  // Cells share the slots of a hash table, which is near enough.
  const shift = Math.clz32(vertices), lengths = new Float32Array(2 ** (32 - shift));
  let squares = 0;
  for (const figure of figures) {
    for (let at = starts[rings[figure]] + 1, end = starts[rings[figure + 1]]; at < end; at++) {
      const step = Math.sqrt((x[at] - x[at - 1]) ** 2 + (y[at] - y[at - 1]) ** 2) / cellSize;
      const column = Math.imul(Math.floor(x[at] / cellSize), 0x85ebca6b);
      const slot = Math.imul(column ^ Math.floor(y[at] / cellSize), 0x9e3779b1) >>> shift;
      const length = Math.min(1, step);
      squares += 2 * length * lengths[slot];
      lengths[slot] += length;
    }
  }
  return squares / Math.PI > vertices;
}
