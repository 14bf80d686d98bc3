// Closed curves that wind round a path's buffer, and round nothing else.
//
// The buffer is a rectangle along each segment and a sector outside each corner. Their outlines add up
// to one curve, whose winding number counts the pieces over a point. Inside a corner, that curve runs
// in to the vertex and out again. These spokes cross much, so two short cuts leave them out. Each takes
// 1 from the count only where the pieces before and after the corner both add 1, so it makes no hole
// unless it is taken all the way round a ring.
import { PART, type ShapesBuilder } from "../../../geometry/shapes.ts";
import type { Cap, Pen } from "./pen.ts";

/** An outer corner that turns less than this gets one vertex. */
const SLIGHT_TURN = 1e-3;
/** A stretch ends when its curves have piled up to this length, in radii, in about one place. */
const MAX_PILE = 24;
/** How much of the pile is left behind with each radius along the path. */
const PILE_DECAY = 4;

/** One object serves path after path. Curves run counter-clockwise, with the path on their left. */
export class OffsetCurves {
  /** The index of the path's last vertex, which is the number of its segments. */
  last = 0;
  #x = new Float64Array();
  #y = new Float64Array();
  /** For each segment, its right normal and its length, where the pen is a circle of radius 1. */
  #normalX = new Float64Array();
  #normalY = new Float64Array();
  #lengths = new Float64Array();
  #radius = 1;

  constructor(private readonly pen: Pen, public output: ShapesBuilder) {}

  /** Takes the vertices from `first` up to `end`, without repeats. */
  load(
    path: { x: Float64Array; y: Float64Array },
    first: number,
    end: number,
    radius: number,
  ): void {
    if (end - first > this.#x.length) {
      [this.#x, this.#y, this.#normalX, this.#normalY, this.#lengths] = [0, 1, 2, 3, 4]
        .map(() => new Float64Array(2 * (end - first)));
    }
    const x = this.#x, y = this.#y, { xx, xy, yy } = this.pen, scale = radius * (xx * yy - xy * xy);
    let last = 0;
    x[0] = path.x[first], y[0] = path.y[first];
    for (let at = first + 1; at < end; at++) {
      const dx = path.x[at] - x[last], dy = path.y[at] - y[last];
      const east = yy * dx - xy * dy, north = xx * dy - xy * dx;
      const length = Math.sqrt(east * east + north * north);
      if (length === 0) continue;
      this.#normalX[last] = north / length, this.#normalY[last] = -east / length;
      this.#lengths[last++] = length / scale;
      x[last] = path.x[at], y[last] = path.y[at];
    }
    this.last = last;
    this.#radius = radius;
  }

  get isClosed(): boolean {
    return this.#x[0] === this.#x[this.last] && this.#y[0] === this.#y[this.last];
  }

  /** The vertices at which to cut the path so that no stretch's curve crosses itself very often. */
  cuts(hasSpokes: boolean): number[] {
    const nx = this.#normalX, ny = this.#normalY, lengths = this.#lengths, cuts = [];
    for (let at = 1, pile = 0; at < this.last; at++) {
      const turn = Math.sqrt((nx[at] - nx[at - 1]) ** 2 + (ny[at] - ny[at - 1]) ** 2);
      const spokes = hasSpokes && turn > Math.min(lengths[at - 1], lengths[at]) ? 1 : 0;
      pile = Math.max(0, pile - PILE_DECAY * lengths[at - 1]) + turn + spokes;
      if (pile < MAX_PILE) continue;
      cuts.push(at);
      pile = 0;
    }
    return cuts;
  }

  /** Round the first vertex. */
  addPoint(): void {
    const { outline } = this.pen;
    for (let at = 0; at < outline.length; at += 2) this.#add(0, outline[at], outline[at + 1]);
    this.output.endPart(PART.shell);
  }

  /** Along the right of a closed path, or with -1, back along its left. */
  addSide(way: 1 | -1): void {
    const { last } = this;
    this.#addCorner(0, way > 0 ? last - 1 : 0, way > 0 ? 0 : last - 1, way, 0, false);
    this.#addCorners(0, last, way, 0);
    this.output.endPart(PART.shell);
  }

  /** Round the stretch between two vertices. */
  addStroke(first: number, last: number, firstCap: Cap, lastCap: Cap): void {
    const spokeEnd = firstCap === "flat" || lastCap === "flat" ? 0 : this.pen.chordRadius;
    this.#addCorners(first, last, 1, spokeEnd);
    this.#addCap(last, this.#normalX[last - 1], this.#normalY[last - 1], lastCap);
    this.#addCorners(first, last, -1, spokeEnd);
    this.#addCap(first, -this.#normalX[first], -this.#normalY[first], firstCap);
    this.output.endPart(PART.shell);
  }

  #addCorners(first: number, last: number, way: number, spokeEnd: number): void {
    for (let i = 1; i < last - first; i++) {
      if (way > 0) this.#addCorner(first + i, first + i - 1, first + i, way, spokeEnd, true);
      else this.#addCorner(last - i, last - i, last - i - 1, way, spokeEnd, true);
    }
  }

  #addCorner(
    vertex: number,
    before: number,
    after: number,
    way: number,
    spokeEnd: number,
    mayCut: boolean,
  ): void {
    const ax = way * this.#normalX[before], ay = way * this.#normalY[before];
    const bx = way * this.#normalX[after], by = way * this.#normalY[after];
    const sin = ax * by - ay * bx, cos = ax * bx + ay * by;
    // The first short cut: to where the sides of the two rectangles cross.
    const isMitred = sin >= 0 ? cos > 0 && sin < SLIGHT_TURN : mayCut && cos > -1e-9 &&
      -sin <= Math.min(this.#lengths[before], this.#lengths[after]);
    if (isMitred) return this.#add(vertex, (ax + bx) / (1 + cos), (ay + by) / (1 + cos));
    if (sin >= 0) this.#addArc(vertex, ax, ay, Math.atan2(Math.abs(sin), cos));
    else {
      // The second: from spoke to spoke, well within the reach of the nearer parts on either side.
      this.#add(vertex, ax, ay);
      this.#add(vertex, spokeEnd * ax, spokeEnd * ay);
      this.#add(vertex, spokeEnd * bx, spokeEnd * by);
    }
    this.#add(vertex, bx, by);
  }

  #addCap(vertex: number, x: number, y: number, cap: Cap): void {
    const reach = cap === "square" ? 1 : 0;
    if (cap === "round") this.#addArc(vertex, x, y, Math.PI);
    else this.#add(vertex, x - reach * y, y + reach * x);
    this.#add(vertex, -x - reach * y, -y + reach * x);
  }

  /** All of it but its last vertex. */
  #addArc(vertex: number, x: number, y: number, angle: number): void {
    const chords = this.pen.chordsIn(angle);
    const cos = Math.cos(angle / chords), sin = Math.sin(angle / chords);
    for (let i = 0; i < chords; i++) {
      this.#add(vertex, x, y);
      const turned = x * cos - y * sin;
      y = x * sin + y * cos, x = turned;
    }
  }

  #add(vertex: number, x: number, y: number): void {
    const { xx, xy, yy } = this.pen;
    this.output.addVertex(
      this.#x[vertex] + this.#radius * (xx * x + xy * y),
      this.#y[vertex] + this.#radius * (xy * x + yy * y),
    );
  }
}
