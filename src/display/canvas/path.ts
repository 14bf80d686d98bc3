import { NumberList } from "../../base/lists.ts";

/** Lines or rings in pixels. One object serves shape after shape. */
export class PixelPath {
  readonly x = new NumberList<Float64Array>(Float64Array);
  readonly y = new NumberList<Float64Array>(Float64Array);
  /** The first vertex of each part. */
  readonly #starts: number[] = [];

  /** A path of one part, from x, y, x, y and so on. */
  static through(...coordinates: number[]): PixelPath {
    const path = new PixelPath().begin();
    for (let i = 0; i < coordinates.length; i += 2) path.add(coordinates[i], coordinates[i + 1]);
    return path;
  }

  clear(): this {
    this.x.length = this.y.length = this.#starts.length = 0;
    return this;
  }

  /** Starts another part. */
  begin(): this {
    this.#starts.push(this.x.length);
    return this;
  }

  add(x: number, y: number): this {
    this.x.push(x);
    this.y.push(y);
    return this;
  }

  /** Visits each segment; if `isClosed`, also the one that joins the ends of each part. */
  eachSegment(
    isClosed: boolean,
    visit: (x0: number, y0: number, x1: number, y1: number) => void,
  ): void {
    const x = this.x.values, y = this.y.values, starts = this.#starts;
    for (let part = 0; part < starts.length; part++) {
      const first = starts[part];
      const last = (part + 1 < starts.length ? starts[part + 1] : this.x.length) - 1;
      for (let i = first; i < last; i++) visit(x[i], y[i], x[i + 1], y[i + 1]);
      if (first === last || (isClosed && first < last)) visit(x[last], y[last], x[first], y[first]);
    }
  }
}
