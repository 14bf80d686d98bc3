import { type Color, rgb } from "../../color/colors.ts";
import type { Picture } from "../canvas/picture.ts";

const MAX_COLORS = 256;

interface Cluster {
  readonly colors: Color[];
  readonly mean: Color;
  /** The channel, as a bit shift, in which the colours differ most, and the error that it causes. */
  readonly shift: number;
  readonly middle: number;
  readonly error: number;
}

/**
 * At most 256 colours for an opaque picture, and each pixel's index among them. There is no
 * dithering, which would speckle the flat colours of categories.
 */
export function reduceColors(picture: Picture): { palette: Color[]; indexes: Uint8Array } {
  const indexes = new Uint8Array(picture.width * picture.height);
  const counts = new Map<Color, number>();
  for (let pixel = 0; pixel < indexes.length; pixel++) {
    const color = picture.colorAt(pixel);
    counts.set(color, (counts.get(color) ?? 0) + 1);
  }
  const clusters = [clusterOf([...counts.keys()], counts)];
  while (clusters.length < Math.min(MAX_COLORS, counts.size)) {
    const { colors, shift, middle } = clusters.sort((a, b) => a.error - b.error).pop()!;
    clusters.push(
      clusterOf(colors.filter((color) => (color >> shift & 255) <= middle), counts),
      clusterOf(colors.filter((color) => (color >> shift & 255) > middle), counts),
    );
  }
  const indexOf = new Map(clusters.flatMap(({ colors }, i) => colors.map((color) => [color, i])));
  for (let pixel = 0; pixel < indexes.length; pixel++) {
    indexes[pixel] = indexOf.get(picture.colorAt(pixel))!;
  }
  return { palette: clusters.map(({ mean }) => mean), indexes };
}

function clusterOf(colors: Color[], counts: ReadonlyMap<Color, number>): Cluster {
  const total = (term: (color: Color) => number): number =>
    colors.reduce((sum, color) => sum + term(color) * counts.get(color)!, 0);
  const pixels = total(() => 1);
  const channels = [16, 8, 0].map((shift) => {
    const middle = total((color) => color >> shift & 255) / pixels;
    return { shift, middle, error: total((color) => ((color >> shift & 255) - middle) ** 2) };
  });
  const [red, green, blue] = channels.map(({ middle }) => Math.round(middle));
  return { colors, mean: rgb(red, green, blue), ...channels.sort((a, b) => b.error - a.error)[0] };
}
