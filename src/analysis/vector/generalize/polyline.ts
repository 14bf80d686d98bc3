import type { Features, FeaturesBuilder } from "../../../geometry/features.ts";

/** The one line that is being redrawn. Its heights are 0 in a 2D map. */
export class Polyline {
  readonly x: number[] = [];
  readonly y: number[] = [];
  readonly z: number[] = [];

  /** A feature's vertices, without those that repeat the one before. */
  static of({ starts, x, y, z }: Features, feature: number): Polyline {
    const line = new Polyline();
    for (let at = starts[feature]; at < starts[feature + 1]; at++) {
      line.addIfNew(x[at], y[at], z ? z[at] : 0);
    }
    return line;
  }

  get length(): number {
    return this.x.length;
  }

  add(x: number, y: number, z: number): this {
    this.x.push(x);
    this.y.push(y);
    this.z.push(z);
    return this;
  }

  addIfNew(x: number, y: number, z: number): void {
    const last = this.length - 1;
    if (last < 0 || x !== this.x[last] || y !== this.y[last] || z !== this.z[last]) {
      this.add(x, y, z);
    }
  }

  /** Adds a vertex of another line. */
  take({ x, y, z }: Polyline, at: number): this {
    return this.add(x[at], y[at], z[at]);
  }

  /** Adds the point of which `coordinate` works out each axis from that axis of another line. */
  derive({ x, y, z }: Polyline, coordinate: (values: readonly number[]) => number): this {
    return this.add(coordinate(x), coordinate(y), coordinate(z));
  }

  withoutRepeats(): Polyline {
    const line = new Polyline();
    this.x.forEach((x, at) => line.addIfNew(x, this.y[at], this.z[at]));
    return line;
  }

  equals(other: Polyline): boolean {
    return this.length === other.length &&
      this.x.every((x, at) =>
        x === other.x[at] && this.y[at] === other.y[at] && this.z[at] === other.z[at]
      );
  }

  distance(from: number, to: number): number {
    const { x, y, z } = this;
    return Math.sqrt((x[to] - x[from]) ** 2 + (y[to] - y[from]) ** 2 + (z[to] - z[from]) ** 2);
  }

  /** The squared distance of a vertex from the segment between two others, or from its endless line. */
  squaredOffset(at: number, from: number, to: number, isEndless = false): number {
    const { x, y, z } = this;
    const dx = x[to] - x[from], dy = y[to] - y[from], dz = z[to] - z[from];
    const px = x[at] - x[from], py = y[at] - y[from], pz = z[at] - z[from];
    const squared = dx * dx + dy * dy + dz * dz, along = px * dx + py * dy + pz * dz;
    if (squared === 0 || (!isEndless && along <= 0)) return px * px + py * py + pz * pz;
    if (!isEndless && along >= squared) return (px - dx) ** 2 + (py - dy) ** 2 + (pz - dz) ** 2;
    return ((px * dy - py * dx) ** 2 + (py * dz - pz * dy) ** 2 + (pz * dx - px * dz) ** 2) /
      squared;
  }

  addTo(output: FeaturesBuilder): void {
    const { x, y, z } = this;
    for (let at = 0; at < x.length; at++) output.addVertex(x[at], y[at], z[at]);
  }
}
