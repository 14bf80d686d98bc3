// d.vect: areas first, then lines, then points, and labels over all.
import type { Color } from "../../color/colors.ts";
import { namedStops } from "../../color/named_colors.ts";
import { FEATURE } from "../../geometry/features.ts";
import { openVector } from "../../store/vector/vector_map.ts";
import { CoverageBuffer } from "../canvas/fill.ts";
import { PixelPath } from "../canvas/path.ts";
import { drawSymbol, isSolid, type SymbolName } from "../canvas/symbols.ts";
import type { Scene } from "./scene.ts";
import { drawLabels } from "./vector_labels.ts";
import { type VectorLayer, VectorStyle } from "./vector_style.ts";
import { VectorView } from "./vector_view.ts";

const PIXELS_BETWEEN_ARROWS = 90;
const ARROW_LENGTH = 7;

export async function drawVector(layer: VectorLayer, scene: Scene): Promise<void> {
  const { options } = layer, { canvas, frame, log } = scene;
  const map = openVector(scene.store, options.map);
  const heightStops = options.zcolor ? await namedStops(options.zcolor) : undefined;
  const style = new VectorStyle(map, layer, scene, heightStops);
  const { north, south, east, west } = frame.region;
  const regionSize = Math.sqrt((north - south) * (east - west));
  if (regionSize < (options.minreg ?? 0) || regionSize > (options.maxreg ?? Infinity)) {
    return log.info(`The region's size is outside minreg= and maxreg=, so nothing was drawn.`);
  }
  const views = VectorView.allOf(map, style, options.type, scene);
  if (views.length === 0) {
    log.warn(
      `No chosen feature of "${options.map}" lies in the region. To see the whole map: ` +
        `g.region vector=${options.map}`,
    );
  }
  canvas.clip = frame;
  const shows = (part: typeof options.display[number]): boolean => options.display.includes(part);
  if (shows("shape")) await fillAreas(views, style, scene);
  for (const view of views) {
    if (shows("shape")) await drawLines(view, style, scene);
    if (shows("dir")) await drawDirections(view, style, scene);
    if (shows("vert")) await drawVertices(view, style, scene);
    if (shows("shape")) await drawPoints(view, style, options.icon, scene);
  }
  await drawLabels(views, style, options, scene);
}

function colorOfFeature(view: VectorView, style: VectorStyle, feature: number): Color | undefined {
  return style.ownColor(feature, () => view.heightOf([feature + 1]));
}

async function fillAreas(views: VectorView[], style: VectorStyle, scene: Scene): Promise<void> {
  if (style.fill === undefined || views.every(({ areas }) => areas.length === 0)) return;
  const mosaic = new CoverageBuffer(scene.canvas.picture, scene.frame);
  for (const view of views) {
    await scene.work.each(view.areas, (area) => {
      const own = style.ownColor(view.centroidOf(area), () => view.heightOf(view.ringsOf(area)[0]));
      mosaic.add(view.pathOfArea(area), own ?? style.fill!);
    });
  }
  mosaic.paint();
}

async function drawLines(view: VectorView, style: VectorStyle, scene: Scene): Promise<void> {
  const { canvas, work } = scene;
  let ink: Color | undefined;
  const takeInk = (color: Color | undefined): void => {
    if (ink !== undefined && ink !== color) canvas.pen.paint(ink);
    ink = color;
  };
  const trace = (feature: number, color: Color | undefined, width: number): void => {
    if (color === undefined) return;
    takeInk(color);
    canvas.pen.trace(view.pathOf(feature), width, canvas.clip);
  };
  const isFilled = style.fill !== undefined;
  await work.each([...view.outlines()], ([boundary, centroid]) => {
    // With no fill to show an area's own colour, its outline does.
    const own = isFilled
      ? undefined
      : style.ownColor(centroid, () => view.heightOf([boundary + 1]));
    const width = style.width(centroid);
    // The finest outline is lighter between fills, or small areas would be all outline.
    const weight = isFilled && width === 0 ? 0.6 : 1;
    trace(boundary, own ?? style.line, canvas.lineWidth(width) * weight);
  });
  await work.each(view.chosen.filter((feature) => !view.isPoint(feature)), (feature) => {
    const own = colorOfFeature(view, style, feature);
    const fillsFace = isFilled && view.features.types[feature] === FEATURE.face;
    if (fillsFace) {
      takeInk(undefined);
      canvas.fill(view.pathOf(feature), own ?? style.fill!);
    }
    const color = fillsFace ? style.line : own ?? style.line;
    trace(feature, color, canvas.lineWidth(style.width(feature)));
  });
  takeInk(undefined);
}

async function drawPoints(
  view: VectorView,
  style: VectorStyle,
  icon: SymbolName,
  { canvas, work }: Scene,
): Promise<void> {
  const points = view.chosen.filter((feature) => view.isPoint(feature))
    .map((feature) => ({ feature, size: style.size(feature) }))
    .filter(({ size }) => size > 0 && size < Infinity)
    // Small symbols go on top, where large ones cannot hide them.
    .sort((a, b) => b.size - a.size);
  const showsFill = isSolid(icon) && style.fill !== undefined;
  await work.each(points, ({ feature, size }) => {
    const own = colorOfFeature(view, style, feature), vertex = view.features.starts[feature];
    drawSymbol(canvas, icon, view.x(vertex), view.y(vertex), {
      size,
      rotation: style.rotation(feature),
      width: style.width(feature),
      line: showsFill ? style.line : own ?? style.line,
      fill: showsFill ? own ?? style.fill : style.fill,
    });
  });
}

async function drawDirections(view: VectorView, style: VectorStyle, scene: Scene): Promise<void> {
  const { canvas } = scene;
  await scene.work.each(view.chosen.filter((feature) => !view.isPoint(feature)), (feature) => {
    const color = colorOfFeature(view, style, feature) ?? style.line ?? 0;
    const half = (ARROW_LENGTH + 2 * style.width(feature)) * canvas.scale / 2;
    for (const spot of view.spotsAlong(feature, PIXELS_BETWEEN_ARROWS * canvas.scale)) {
      const { x, y } = spot, dx = spot.dx * half, dy = spot.dy * half;
      const head = PixelPath.through(x + dx, y + dy, x - dx - 0.8 * dy, y - dy + 0.8 * dx);
      canvas.fill(head.add(x - dx + 0.8 * dy, y - dy - 0.8 * dx), color);
    }
  });
}

async function drawVertices(view: VectorView, style: VectorStyle, scene: Scene): Promise<void> {
  const { starts } = view.features;
  const look = { size: 5, line: style.line ?? 0 };
  await scene.work.each([...view.chosen, ...view.outlines().keys()], (feature) => {
    for (let at = starts[feature]; !view.isPoint(feature) && at < starts[feature + 1]; at++) {
      drawSymbol(scene.canvas, "basic/cross1", view.x(at), view.y(at), look);
    }
  });
}
