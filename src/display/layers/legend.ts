// d.legend. The parts are laid out first, since the background must fit them and go beneath.
import { SwardError } from "../../base/errors.ts";
import type { Color } from "../../color/colors.ts";
import { type Anchor, haloFor, Lettering } from "../canvas/lettering.ts";
import { grown, holds, moved, type Rect } from "../canvas/picture.ts";
import { LabelSpace, movedInto } from "./label_space.ts";
import { LegendContent, type LegendLayer } from "./legend_content.ts";
import { colorOption, type Scene } from "./scene.ts";

interface Part {
  readonly box: Rect;
  draw(box: Rect): void;
}

const DEFAULT_FONT_SIZE = 10;
const MIN_FONT_SIZE = 7;
const HISTOGRAM_COLOR = 0x8c8c8c;

export async function drawLegend(layer: LegendLayer, scene: Scene): Promise<void> {
  const { options, flags } = layer, { canvas, frame } = scene;
  const [color = 0, border, background] = (["color", "border_color", "bgcolor"] as const)
    .map((name) => colorOption(name, options[name]));
  // Text grows with a large picture, as the legend does.
  const height = (canvas.window.bottom - canvas.window.top) / canvas.scale;
  const size = options.fontsize ?? Math.max(DEFAULT_FONT_SIZE, Math.round(height / 56));
  const lettering = await Lettering.on(canvas, {
    size,
    color,
    font: options.path ?? options.font,
    background: flags.b ? background : undefined,
  });
  const layout = new LegendLayout(layer, scene, lettering, size, color);
  const parts = await layout.parts();
  const whole = grown(enclosing(parts), canvas.isCoarse ? 1 : Math.round(lettering.height / 2));
  // A legend that the user placed stays there. Any other is brought wholly into view.
  const placed = options.at ? whole : movedInto(whole, grown(canvas.window, -layout.margin));
  const shift = (distance: number): number =>
    canvas.isCoarse ? 2 * Math.round(distance / 2) : distance;
  const [x, y] = [placed.left - whole.left, shift(placed.top - whole.top)];
  const plate = moved(whole, x, y);
  const { left, top, right, bottom } = placed;
  const liesOnMap = holds(frame, (left + right) / 2, (top + bottom) / 2);
  if (flags.b && background !== undefined) canvas.fillRect(plate, background);
  else if (!options.at && background !== undefined && liesOnMap) {
    // The legend's colours would be lost among the same colours on the map.
    canvas.fillRect(plate, haloFor(color), 0.8);
  }
  if (flags.b && border !== undefined) canvas.outline(plate, border);
  for (const { box, draw } of parts) draw(moved(box, x, y));
}

function enclosing(parts: readonly Part[]): Rect {
  const edges = (side: keyof Rect): number[] => parts.map(({ box }) => box[side]);
  return {
    left: Math.min(...edges("left")),
    top: Math.min(...edges("top")),
    right: Math.max(...edges("right")),
    bottom: Math.max(...edges("bottom")),
  };
}

class LegendLayout {
  /** Between the legend and the edge of the picture. */
  readonly margin: number;
  readonly #content: LegendContent;
  readonly #parts: Part[] = [];
  /** Where the colours go: the bar of a scale, or the column of swatches. */
  readonly #box: Rect;
  readonly #gap: number;
  readonly #isFlipped: boolean;

  constructor(
    private readonly layer: LegendLayer,
    private readonly scene: Scene,
    private readonly lettering: Lettering,
    private readonly fontSize: number,
    private readonly ink: Color,
  ) {
    const { at, range } = layer.options, { window, isCoarse } = scene.canvas;
    this.#content = new LegendContent(layer, scene);
    this.#gap = isCoarse ? 1 : Math.round(lettering.height / 3);
    this.margin = isCoarse ? 0 : this.#gap;
    const [bottom, top, left, right] = at ?? [15, 85, 0, 0];
    const x = (share: number) =>
      Math.round(window.left + (window.right - window.left) * share / 100);
    const y = (share: number) =>
      Math.round(window.bottom - (window.bottom - window.top) * share / 100);
    if (at && (bottom === top || left === right)) {
      throw new SwardError(`at= takes bottom,top,left,right, and ${at} has no area.`);
    }
    const [west, north] = [x(Math.min(left, right)), y(Math.max(bottom, top))];
    this.#box = {
      left: west,
      top: north,
      right: Math.max(west + 1, at ? x(Math.max(left, right)) : west + lettering.height),
      bottom: Math.max(north + 1, y(Math.min(bottom, top))),
    };
    const reversals = [layer.flags.f, bottom > top, range !== undefined && range[0] > range[1]];
    this.#isFlipped = reversals.filter(Boolean).length % 2 === 1;
  }

  async parts(): Promise<Part[]> {
    const { options } = this.layer, box = this.#box, { window } = this.scene.canvas;
    const isLevel = box.right - box.left > box.bottom - box.top && !options.use;
    const room = options.at ? box.bottom - box.top : 0.85 * (window.bottom - window.top);
    const smallest = this.lettering.resized(options.fontsize ?? MIN_FONT_SIZE);
    const isSingle = this.#content.min === this.#content.max;
    const list = isLevel && !isSingle
      ? undefined
      : this.#content.categories(Math.max(1, Math.floor(room / smallest.height)));
    if (list) this.#addList(list.values, list.total, room);
    else await this.#addScale(isLevel);
    const headings = [
      [list ? undefined : this.#content.units, this.fontSize],
      [options.title, options.title_fontsize ?? this.fontSize],
    ] as const;
    for (const [text, size] of headings) {
      if (!text) continue;
      const { left, top } = enclosing(this.#parts), lettering = this.lettering.resized(size);
      const x = isLevel ? (box.left + box.right) / 2 : left;
      const y = top - (this.scene.canvas.isCoarse ? 0 : this.#gap);
      this.#addText(text, x, y, [isLevel ? 0.5 : 0, 1], lettering);
    }
    return this.#parts;
  }

  #addList(values: number[], total: number, room: number): void {
    const { options } = this.layer, { canvas } = this.scene, box = this.#box;
    const roomy = canvas.isCoarse ? 2 : Math.round(1.3 * this.lettering.height);
    const fitting = Math.max(1, Math.floor(room / values.length));
    const pitch = options.at && !canvas.isCoarse ? fitting : Math.min(roomy, Math.max(2, fitting));
    const lettering = options.fontsize === undefined && pitch < this.lettering.height
      ? this.lettering.resized(this.fontSize * pitch / this.lettering.height)
      : this.lettering;
    const side = Math.min(pitch - (canvas.isCoarse ? 0 : Math.ceil(pitch / 6)), roomy);
    const right = options.at ? box.right : box.left + Math.round(1.3 * side);
    const start = canvas.isCoarse ? box.top + box.top % 2 : box.top;
    (this.#isFlipped ? values.toReversed() : values).forEach((value, row) => {
      const top = start + row * pitch;
      this.#parts.push({
        box: { left: box.left, top, right, bottom: top + side },
        draw: (swatch) => {
          canvas.fillRect(swatch, this.#content.colorOf(value));
          if (!canvas.isCoarse) canvas.outline(swatch, this.ink);
        },
      });
      const text = this.#content.categoryText(value);
      this.#addText(text, right + this.#gap, top + side / 2, [0, 0.5], lettering);
    });
    if (values.length === total) return;
    const note = `${values.length} of ${total} categories`;
    this.#addText(note, box.left, start + values.length * pitch, [0, 0], lettering);
  }

  async #addScale(isLevel: boolean): Promise<void> {
    const { flags } = this.layer, { canvas } = this.scene;
    const box = this.#box, content = this.#content;
    const length = isLevel ? box.right - box.left : box.bottom - box.top;
    // A scale rises to the right or upwards.
    const isRising = isLevel !== this.#isFlipped;
    const turned = (share: number): number => isRising ? share : 1 - share;
    /** The part of a rectangle from `from` to `to` pixels along the scale. */
    const slice = (rect: Rect, from: number, to: number): Rect =>
      isLevel
        ? { ...rect, left: rect.left + from, right: rect.left + to }
        : { ...rect, top: rect.top + from, bottom: rect.top + to };
    /** A strip along the scale, from `from` to `to` pixels past its labelled side. */
    const beside = (from: number, to: number): Rect =>
      isLevel
        ? { ...box, top: box.bottom + from, bottom: box.bottom + to }
        : { ...box, left: box.right + from, right: box.right + to };
    const thickness = isLevel ? box.bottom - box.top : box.right - box.left;

    if (flags.d) {
      const counts = await content.histogram(Math.ceil(length / Math.max(1, 2 * canvas.scale)));
      const most = Math.max(...counts) || 1, depth = Math.round(2.5 * this.lettering.height);
      const draw = (strip: Rect): void => {
        for (let i = 0; i < length; i++) {
          const count = counts[Math.floor(turned((i + 0.5) / length) * counts.length)];
          const bar = slice(strip, i, i + 1), unused = depth * (1 - count / most);
          const cut = isLevel ? { top: bar.top + unused } : { left: bar.left + unused };
          canvas.fillRect({ ...bar, ...cut }, HISTOGRAM_COLOR);
        }
      };
      this.#parts.push({ box: beside(-thickness - depth, -thickness), draw });
    }
    this.#parts.push({
      box,
      draw: (bar) => {
        for (let i = 0; i < length; i++) {
          const value = content.valueAt(turned((i + 0.5) / length));
          canvas.fillRect(slice(bar, i, i + 1), content.colorOf(value));
        }
        if (!canvas.isCoarse) canvas.outline(bar, this.ink);
      },
    });
    const tickLength = flags.t && !canvas.isCoarse ? this.#gap : 0;
    const tickWidth = Math.max(1, Math.round(canvas.scale));
    const space = new LabelSpace();
    for (const { value, text } of content.marks()) {
      const along = Math.round(turned(content.shareOf(value)) * (length - tickWidth));
      const tick = slice(beside(0, tickLength), along, along + tickWidth);
      const label = isLevel
        ? this.lettering.box(text, tick.left, tick.bottom + this.#gap / 2, [0.5, 0])
        : this.lettering.box(text, tick.right + this.#gap, tick.top + 0.5, [0, 0.5]);
      if (!space.claim(grown(label, this.#gap / 2, 0))) continue;
      this.#parts.push(
        { box: tick, draw: (rect) => canvas.fillRect(rect, this.ink) },
        { box: label, draw: (rect) => this.lettering.write(text, rect) },
      );
    }
  }

  #addText(text: string, x: number, y: number, anchor: Anchor, lettering: Lettering): void {
    const box = lettering.box(text, x, y, anchor);
    if (text) this.#parts.push({ box, draw: (rect) => lettering.write(text, rect) });
  }
}
