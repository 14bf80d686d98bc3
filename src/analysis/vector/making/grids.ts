// Grids of rectangles and of hexagons, with their features in GRASS's order.
import { SwardError } from "../../../base/errors.ts";
import { RADIANS_PER_DEGREE } from "../../../grid/ellipsoid.ts";
import {
  FEATURE,
  type Features,
  FeaturesBuilder,
  type FeatureType,
} from "../../../geometry/features.ts";
import type { Grid } from "../../../grid/region.ts";

export interface GridPlan
  extends Pick<Grid, "west" | "south" | "east" | "north" | "rows" | "cols"> {
  readonly type: "point" | "line" | "area";
  /** Degrees counter-clockwise, about the middle. */
  readonly angle: number;
  /** Vertices between the corners of each side. */
  readonly breaks: number;
}

/** Takes places as steps on a lattice, so that features which meet have the very same vertex. */
class Drawing {
  readonly output = new FeaturesBuilder();
  readonly edgeType: FeatureType;
  categories = 0;
  readonly #cos: number;
  readonly #sin: number;

  constructor(
    private readonly plan: GridPlan,
    private readonly xAt: (across: number) => number,
    private readonly yAt: (up: number) => number,
  ) {
    this.edgeType = plan.type === "line" ? FEATURE.line : FEATURE.boundary;
    this.#cos = Math.cos(plan.angle * RADIANS_PER_DEGREE);
    this.#sin = Math.sin(plan.angle * RADIANS_PER_DEGREE);
  }

  vertex(across: number, up: number): void {
    const { west, south, east, north, angle } = this.plan, x = this.xAt(across), y = this.yAt(up);
    if (angle === 0) return this.output.addVertex(x, y);
    const middleX = (west + east) / 2, middleY = (south + north) / 2;
    this.output.addVertex(
      middleX + (x - middleX) * this.#cos - (y - middleY) * this.#sin,
      middleY + (x - middleX) * this.#sin + (y - middleY) * this.#cos,
    );
  }

  edge(x0: number, y0: number, x1: number, y1: number, pieces = 1): void {
    if (this.plan.type === "point") return;
    for (let i = 0; i <= pieces; i++) {
      this.vertex(x0 + (x1 - x0) * i / pieces, y0 + (y1 - y0) * i / pieces);
    }
    this.output.endFeature(this.edgeType);
  }

  centre(across: number, up: number): void {
    if (this.plan.type === "line") return;
    this.vertex(across, up);
    this.label();
    this.output.endFeature(this.plan.type === "point" ? FEATURE.point : FEATURE.centroid);
  }

  /** Gives the next feature the next category. */
  label(): void {
    this.output.addCategory(1, ++this.categories);
  }
}

/** Cells are numbered row by row from the south-west. Lines have no categories. */
export function rectangleGrid(plan: GridPlan, withDiagonals: boolean): Features {
  const { west, south, east, north, rows, cols } = plan, pieces = plan.breaks + 1;
  const [width, height] = [cols * pieces, rows * pieces];
  const drawing = new Drawing(
    plan,
    (across) => across === width ? east : west + across * ((east - west) / width),
    (up) => up === height ? north : south + up * ((north - south) / height),
  );
  for (let y = 0; y <= height; y += pieces) {
    for (let x = 0; x < width; x++) {
      drawing.edge(x, y, x + 1, y);
      if (!withDiagonals || y === height) continue;
      drawing.edge(x, y, x + 1, y + pieces);
      drawing.edge(x, y + pieces, x + 1, y);
    }
  }
  for (let x = 0; x <= width; x += pieces) {
    for (let y = 0; y < height; y++) drawing.edge(x, y, x, y + 1);
  }
  for (let y = 0; y < height; y += pieces) {
    for (let x = 0; x < width; x += pieces) drawing.centre(x + pieces / 2, y + pieces / 2);
  }
  return drawing.output.finish();
}

/** A hexagon that fits but for a rounding does fit. */
const SLACK = 1e-9;

/** As many flat-topped hexagons as fit, numbered from the north-west. Each line has a category. */
export function hexagonGrid(plan: GridPlan, mayStretch: boolean): Features {
  const width = plan.east - plan.west, height = plan.north - plan.south;
  // Across, a hexagon spans four steps and its neighbour starts three on. Down, it spans two.
  let stepX = width / (3 * plan.cols + 1), stepY = height / (2 * plan.rows);
  if (!mayStretch) {
    stepX = Math.min(stepX, stepY / Math.sqrt(3));
    stepY = stepX * Math.sqrt(3);
  }
  const cols = Math.floor((width / stepX - 1) / 3 + SLACK);
  const levels = Math.floor(height / stepY + SLACK) - 1;
  if (cols < 1 || levels < 1) throw new SwardError("No hexagon fits. Give more rows and columns.");
  const drawing = new Drawing(plan, (x) => plan.west + x * stepX, (y) => plan.north - y * stepY);
  const edges = (...path: number[]): void => {
    for (let at = 0; at + 2 < path.length; at += 2) {
      if (plan.type === "line") drawing.label();
      drawing.edge(path[at], path[at + 1], path[at + 2], path[at + 3], plan.breaks + 1);
    }
  };
  for (let top = 0; top < levels; top++) {
    for (let col = top % 2, x = 3 * col; col < cols; col += 2, x += 6) {
      const y = top + 1;
      drawing.centre(x + 2, y);
      // The even columns draw the odd ones too, but for the grid's east side.
      if (col % 2 && col + 1 === cols) edges(x + 3, y - 1, x + 4, y, x + 3, y + 1);
      if (col % 2) continue;
      edges(x + 1, y + 1, x, y, x + 1, y - 1, x + 3, y - 1, x + 4, y, x + 3, y + 1);
      if (col + 1 < cols && levels > 1) edges(x + 4, y, x + 6, y);
    }
  }
  for (let col = 0, x = 0, y = levels + levels % 2; col < cols; col += 2, x += 6) {
    edges(x + 1, y, x + 3, y);
    if (levels % 2 || col + 1 === cols) continue;
    edges(x + 3, y, x + 4, y + 1, x + 6, y + 1);
    if (col + 2 < cols) edges(x + 6, y + 1, x + 7, y);
  }
  return drawing.output.finish();
}
