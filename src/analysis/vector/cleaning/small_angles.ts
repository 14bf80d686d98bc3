// Paths that leave a node in the same direction, which keeps areas from being built there.
import { listAt } from "../../../base/lists.ts";
import {
  categoriesAt,
  type Category,
  type Features,
  type FeaturesBuilder,
  type FeatureType,
} from "../../../geometry/features.ts";
import { buildNodes, NO_ANGLE, type Nodes } from "../../../geometry/nodes.ts";
import { PointIndex } from "../../../geometry/point_index.ts";
import { builderLike, copyFeature, copyVertex, distinctCategories } from "../feature_copy.ts";
import { featureOf } from "./network.ts";
import { isChosenPath, type Step } from "./step.ts";

/** A path that is being changed. With one vertex left, it is gone. */
interface Piece {
  readonly type: FeatureType;
  readonly vertices: number[];
  /** What is left of it runs from this place in `vertices` to their end. */
  first: number;
  readonly categories: readonly Category[];
}

interface End {
  readonly piece: Piece;
  readonly isStart: boolean;
}

/** The shorter of their first segments becomes a path with the categories of both, and they go on from it. */
export function removeSmallAngles(features: Features, step: Step): Features {
  const nodes = buildNodes(features), { ends: { starts }, angles } = nodes;
  const waiting: number[] = [];
  for (let node = 0; node + 1 < starts.length; node++) {
    for (let at = starts[node] + 1; at < starts[node + 1]; at++) {
      if (angles[at] === angles[at - 1] && angles[at] !== NO_ANGLE) waiting.push(node);
    }
  }
  if (waiting.length === 0) return features;
  const zipper = new Zipper(features, nodes, step);
  for (const node of waiting) {
    for (let next; (next = zipper.closeOneAngle(node)) !== undefined;) waiting.push(next);
  }
  step.note("Closed", zipper.stems.length, "small angle");
  return zipper.stems.length ? zipper.finish() : features;
}

class Zipper {
  readonly stems: Piece[] = [];
  readonly #pieces = new Map<number, Piece>();
  /** By node. A list may still have the ends of pieces that are gone. */
  readonly #ends = new Map<number, End[]>();
  readonly #changed = new Set<Piece>();
  readonly #places: PointIndex;

  constructor(
    private readonly features: Features,
    private readonly nodes: Nodes,
    private readonly step: Step,
  ) {
    this.#places = new PointIndex(nodes.x.length);
    nodes.x.forEach((x, node) => this.#places.numberOf(x, nodes.y[node]));
  }

  /** Gives the node at which the two paths now part, or nothing if no angle is small. */
  closeOneAngle(node: number): number | undefined {
    const { x, y } = this.features;
    const rays = this.#endsAt(node).filter(({ piece }) => !isGone(piece)).map((end) => {
      const [root, tip] = [vertexOf(end, 0), vertexOf(end, 1)];
      const dx = x[tip] - x[root], dy = y[tip] - y[root];
      const angle = Math.fround(Math.atan2(dy, dx));
      return { ...end, end, root, tip, angle, length: Math.hypot(dx, dy) };
    }).reverse().sort((a, b) =>
      a.piece.type - b.piece.type || a.angle - b.angle || a.length - b.length
    );
    const at = rays.findIndex(({ piece, angle }, i) =>
      rays[i + 1]?.angle === angle && rays[i + 1].piece.type === piece.type
    );
    if (at < 0) return undefined;
    const [shorter, longer] = rays.splice(at, 2), { root, tip } = shorter;
    const stem = {
      type: shorter.piece.type,
      vertices: [root, tip],
      first: 0,
      categories: distinctCategories([...shorter.piece.categories, ...longer.piece.categories]),
    };
    this.stems.push(stem);
    if (this.step.errors) this.#write(this.step.errors, stem);
    this.#ends.set(node, [...rays.map(({ end }) => end), { piece: stem, isStart: true }]);
    const fork = this.#places.numberOf(x[tip], y[tip]);
    this.#endsAt(fork).push({ piece: stem, isStart: false }, shorter.end, longer.end);
    for (const { piece, isStart, tip: own } of [shorter, longer]) {
      this.#changed.add(piece);
      if (x[own] !== x[tip] || y[own] !== y[tip]) {
        piece.vertices[isStart ? piece.first : piece.vertices.length - 1] = tip;
      } else if (isStart) piece.first++;
      else piece.vertices.pop();
    }
    return fork;
  }

  finish(): Features {
    const { features } = this, output = builderLike(features);
    for (let i = 0; i < features.types.length; i++) {
      const piece = this.#pieces.get(i);
      if (piece && this.#changed.has(piece)) this.#write(output, piece);
      else copyFeature(output, features, i);
    }
    for (const stem of this.stems) this.#write(output, stem);
    return output.finish();
  }

  #write(output: FeaturesBuilder, piece: Piece): void {
    if (isGone(piece)) return;
    const { type, vertices, first, categories } = piece;
    for (const vertex of vertices.slice(first)) copyVertex(output, this.features, vertex);
    for (const [layer, category] of categories) output.addCategory(layer, category);
    output.endFeature(type);
  }

  #endsAt(node: number): End[] {
    if (!this.#ends.has(node)) {
      const ids = node < this.nodes.x.length ? [...listAt(this.nodes.ends, node)] : [];
      const ends = ids.filter((id) => isChosenPath(this.step, this.features.types[featureOf(id)]))
        .map((id) => ({ piece: this.#pieceOf(featureOf(id)), isStart: id > 0 }));
      this.#ends.set(node, ends);
    }
    return this.#ends.get(node)!;
  }

  #pieceOf(feature: number): Piece {
    if (!this.#pieces.has(feature)) {
      const { types, starts, x, y } = this.features, vertices = [starts[feature]];
      for (let at = starts[feature] + 1; at < starts[feature + 1]; at++) {
        if (x[at] !== x[at - 1] || y[at] !== y[at - 1]) vertices.push(at);
      }
      const categories = categoriesAt(this.features, feature);
      this.#pieces.set(feature, {
        type: types[feature] as FeatureType,
        vertices,
        first: 0,
        categories,
      });
    }
    return this.#pieces.get(feature)!;
  }
}

function isGone({ vertices, first }: Piece): boolean {
  return vertices.length - first < 2;
}

function vertexOf({ piece: { vertices, first }, isStart }: End, stepsIn: number): number {
  return vertices[isStart ? first + stepsIn : vertices.length - 1 - stepsIn];
}
