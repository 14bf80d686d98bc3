import { categoriesIn } from "../../analysis/vector/feature_choice.ts";
import { counted, formatGeneral, formatTrimmed } from "../../base/numbers.ts";
import { type Anchor, Lettering } from "../canvas/lettering.ts";
import { grown, holds } from "../canvas/picture.ts";
import { LabelSpace, movedInto } from "./label_space.ts";
import { colorOption, type Scene } from "./scene.ts";
import type { VectorLayer, VectorStyle } from "./vector_style.ts";
import type { VectorView } from "./vector_view.ts";

type Options = VectorLayer["options"];

interface Label {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  /** The radius of the symbol that the label must keep clear of. */
  readonly clearance: number;
}

const SHARES = { left: 0, top: 0, center: 0.5, right: 1, bottom: 1 } as const;
const MAX_LABEL_LENGTH = 200;

export async function drawLabels(
  views: readonly VectorView[],
  style: VectorStyle,
  options: Options,
  scene: Scene,
): Promise<void> {
  const { canvas, frame, log, work } = scene;
  const look = {
    size: options.label_size,
    color: colorOption("label_color", options.label_color) ?? 0,
    background: colorOption("label_bgcolor", options.label_bgcolor),
    border: colorOption("label_bcolor", options.label_bcolor),
    font: options.font,
  };
  const labels: Label[] = [];
  for (const view of views) await gatherLabels(view, style, options, scene, labels);
  if (labels.length === 0) return;
  const lettering = await Lettering.on(canvas, look);
  const anchor: Anchor = [SHARES[options.xref], SHARES[options.yref]];
  const space = new LabelSpace();
  let crowded = 0;
  await work.each(labels, ({ text, x, y, clearance }) => {
    const away = clearance && clearance + Math.max(1, 3 * canvas.scale);
    const boxAt = ([acrossX, acrossY]: Anchor) => {
      const shiftY = acrossX === 0.5 ? away * (1 - 2 * acrossY) : 0;
      return lettering.box(text, x + away * (1 - 2 * acrossX), y + shiftY, [acrossX, acrossY]);
    };
    // At the edge of the map, a label changes sides and does not slide over its symbol.
    const first = boxAt(anchor), isCut = first.left < frame.left || first.right > frame.right;
    const box = movedInto(isCut ? boxAt([1 - anchor[0], anchor[1]]) : first, frame);
    if (space.claim(grown(box, Math.max(0.5, 2 * canvas.scale), 0))) lettering.write(text, box);
    else crowded++;
  });
  if (crowded) log.info(`Left out ${counted(crowded, "label")} that would cover others.`);
}

async function gatherLabels(
  view: VectorView,
  style: VectorStyle,
  options: Options,
  { canvas, frame, log, work }: Scene,
  labels: Label[],
): Promise<void> {
  const { features, map } = view, { display, attribute_column } = options;
  const layer = options.label_layer ? map.layerNumber(options.label_layer) : style.layer;
  const parts: ((feature: number) => string | undefined)[] = [];
  if (display.includes("topo")) parts.push((feature) => `${feature + 1}`);
  if (display.includes("cat")) {
    parts.push((feature) => categoriesIn(features, feature, layer).join("/"));
  }
  if (attribute_column !== undefined) {
    const asText = (value: unknown): string =>
      typeof value === "number" ? formatGeneral(value, 15) : `${value}`.slice(0, MAX_LABEL_LENGTH);
    parts.push(style.column(attribute_column, asText, Math.abs(layer)));
  }
  if (display.includes("zcoor") && features.z) {
    parts.push((feature) => formatTrimmed(view.heightOf([feature + 1]), 2));
  } else if (display.includes("zcoor")) log.warn(`"${options.map}" has no heights to show.`);
  if (parts.length === 0) return;

  const drawn = new Set(view.chosen);
  const centroids = view.areas.map((area) => view.centroidOf(area));
  const outlines = display.includes("topo") ? [...view.outlines().keys()] : [];
  const labelled = [...new Set([...drawn, ...centroids, ...outlines])];
  await work.each(labelled, (feature) => {
    const text = parts.map((part) => part(feature)).filter(Boolean).join(" ");
    const [spot] = text ? view.spotsAlong(feature) : [];
    const hasSymbol = view.isPoint(feature) && drawn.has(feature) && display.includes("shape");
    const clearance = hasSymbol ? style.size(feature) * canvas.scale / 2 : 0;
    if (spot) labels.push({ text, x: spot.x, y: spot.y, clearance });
  });
  if (!display.includes("topo")) return;
  const { startOf, endOf } = map.topology().nodes;
  const vertexOfNode = new Map<number, number>();
  for (const feature of labelled.filter((feature) => startOf[feature])) {
    vertexOfNode.set(startOf[feature], features.starts[feature]);
    vertexOfNode.set(endOf[feature], features.starts[feature + 1] - 1);
  }
  for (const [node, vertex] of vertexOfNode) {
    const [x, y] = [view.x(vertex), view.y(vertex)];
    if (holds(frame, x, y)) labels.push({ text: `n${node}`, x, y, clearance: canvas.scale });
  }
}
