// Which cells are in a moving window, and what each weighs.

export type WindowShape =
  | { readonly kind: "square" | "circle" }
  | { readonly kind: "gaussian" | "exponential"; readonly factor: number }
  /** The weights row by row from the north-west. */
  | { readonly kind: "matrix"; readonly weights: readonly number[] };

/** It is plain data. */
export interface Footprint {
  readonly kind: WindowShape["kind"];
  /** Cells from the centre to a side. */
  readonly reach: number;
  /** Row by row, with 0 for a cell that is left out. */
  readonly weights: Float64Array;
  /** If each weight is the product of one for its row and one for its column: those. */
  readonly profile?: Float64Array;
}

/** The part of a window of `size` cells a side that is within `reach` of its centre. */
export function footprintOf(shape: WindowShape, size: number, reach: number): Footprint {
  const side = 2 * reach + 1, weights = new Float64Array(side * side);
  for (let y = -reach, at = 0; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) weights[at++] = weightAt(shape, size, x, y);
  }
  // Weights that are too small for a double leave their cells out, which no product would.
  if (shape.kind !== "gaussian" || weights[0] === 0) return { kind: shape.kind, reach, weights };
  const profile = weights.slice(reach * side, (reach + 1) * side)
    .map((weight, _, middle) => weight / Math.sqrt(middle[reach]));
  return { kind: shape.kind, reach, weights, profile };
}

function weightAt(shape: WindowShape, size: number, x: number, y: number): number {
  const radius = (size - 1) / 2, squared = x * x + y * y;
  switch (shape.kind) {
    case "square":
      return 1;
    case "circle":
      return squared <= radius * radius ? 1 : 0;
    case "gaussian": {
      const variance = shape.factor * shape.factor;
      return Math.exp(-squared / (2 * variance)) / (2 * Math.PI * variance);
    }
    case "exponential":
      return Math.exp(shape.factor * Math.sqrt(squared));
    case "matrix":
      return shape.weights[(y + radius) * size + x + radius];
  }
}

/** The window's cells, by how far each is from its north-west corner in an array of rows. */
export function membersOf(
  { reach, weights }: Footprint,
  stride: number,
): { offsets: Int32Array; weights: Float64Array } {
  const side = 2 * reach + 1, kept = weights.filter((weight) => weight !== 0);
  const offsets = new Int32Array(kept.length);
  for (let i = 0, count = 0; i < weights.length; i++) {
    if (weights[i] !== 0) offsets[count++] = Math.floor(i / side) * stride + i % side;
  }
  return { offsets, weights: kept };
}
