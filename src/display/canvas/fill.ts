// The exact share of each pixel that lies inside some rings. Each edge adds to the pixels that it
// crosses the change in cover that it causes, so a running sum along a row gives the cover.
import type { Color } from "../../color/colors.ts";
import { summarize } from "../../stats/summary.ts";
import type { PixelPath } from "./path.ts";
import { mixed, type Picture, type Rect } from "./picture.ts";

/** Less cover than this is rounding error. */
const FAINTEST = 1e-4;

export class Filler {
  #changes = new Float32Array(0);

  constructor(private readonly picture: Picture) {}

  /** Visits each pixel that the rings cover. A hole must run the other way than its outer ring. */
  cover(path: PixelPath, clip: Rect, visit: (pixel: number, cover: number) => void): void {
    const [left, right] = pixelSpan(path.x.view(), clip.left, clip.right);
    const [top, bottom] = pixelSpan(path.y.view(), clip.top, clip.bottom);
    const width = right - left, height = bottom - top;
    if (!(width > 0 && height > 0)) return;
    const stride = width + 2;
    if (this.#changes.length < stride * height) this.#changes = new Float32Array(stride * height);
    const changes = this.#changes;
    path.eachSegment(
      true,
      (x0, y0, x1, y1) => addEdge(changes, width, height, x0 - left, y0 - top, x1 - left, y1 - top),
    );
    for (let row = 0; row < height; row++) {
      const start = (top + row) * this.picture.width + left;
      for (let col = 0, sum = 0; col < width; col++) {
        sum += changes[row * stride + col];
        const cover = Math.abs(sum);
        if (cover > FAINTEST) visit(start + col, Math.min(1, cover));
      }
    }
    changes.fill(0, 0, stride * height);
  }
}

/**
 * Areas that do not overlap. Their shares of a pixel add up before they are laid on the picture,
 * so that no background shows through the seam between two neighbours.
 */
export class CoverageBuffer {
  readonly #cover: Float32Array;
  readonly #colors: Int32Array;
  readonly #filler: Filler;

  constructor(private readonly picture: Picture, private readonly clip: Rect) {
    this.#cover = new Float32Array(picture.width * picture.height);
    this.#colors = new Int32Array(this.#cover.length);
    this.#filler = new Filler(picture);
  }

  add(path: PixelPath, color: Color): void {
    const total = this.#cover, colors = this.#colors;
    this.#filler.cover(path, this.clip, (pixel, cover) => {
      total[pixel] += cover;
      colors[pixel] = mixed(colors[pixel], color, cover / total[pixel]);
    });
  }

  paint(): void {
    const total = this.#cover;
    for (let pixel = 0; pixel < total.length; pixel++) {
      if (total[pixel]) this.picture.blend(pixel, this.#colors[pixel], Math.min(1, total[pixel]));
    }
  }
}

function pixelSpan(values: Float64Array, from: number, to: number): [number, number] {
  const { min, max } = summarize(values);
  return [Math.max(from, Math.floor(min)), Math.min(to, Math.ceil(max))];
}

function addEdge(
  changes: Float32Array,
  width: number,
  height: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
): void {
  const slope = (x1 - x0) / (y1 - y0), sign = y1 > y0 ? 1 : -1;
  if (!Number.isFinite(slope)) return;
  const end = Math.min(height, Math.max(y0, y1));
  for (let y = Math.max(0, Math.min(y0, y1)); y < end; y = Math.floor(y) + 1) {
    const next = Math.min(end, Math.floor(y) + 1);
    const start = Math.floor(y) * (width + 2), rise = sign * (next - y);
    const a = x0 + (y - y0) * slope, b = x0 + (next - y0) * slope;
    const from = Math.min(a, b), to = Math.max(a, b);
    if (from >= width) continue;
    if (to <= 0) changes[start] += rise;
    else if (to - from < 1e-9) spread(changes, start, Math.max(0, from), Math.max(0, from), rise);
    else {
      const risePerPixel = rise / (to - from), last = Math.min(to, width);
      if (from < 0) changes[start] -= from * risePerPixel;
      for (let x = Math.max(0, from); x < last; x = Math.floor(x) + 1) {
        const stop = Math.min(last, Math.floor(x) + 1);
        spread(changes, start, x, stop, (stop - x) * risePerPixel);
      }
    }
  }
}

/** A piece of an edge within one pixel covers what lies to its right. */
function spread(changes: Float32Array, start: number, from: number, to: number, rise: number) {
  const col = Math.floor(from), leftShare = (from + to) / 2 - col;
  changes[start + col] += rise * (1 - leftShare);
  changes[start + col + 1] += rise * leftShare;
}
