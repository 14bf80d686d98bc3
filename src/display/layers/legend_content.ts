// What a legend says: a list of categories, or a scale with labelled values.
import { SwardError } from "../../base/errors.ts";
import { formatFixed, formatGeneral } from "../../base/numbers.ts";
import { colorLookup } from "../../color/color_lookup.ts";
import type { Color } from "../../color/colors.ts";
import { bandsOf } from "../../grid/bands.ts";
import { volumeGridOf } from "../../grid/region.ts";
import { labelLookup, type Labels } from "../../store/raster/labels.ts";
import { openRaster, RasterMap } from "../../store/raster/raster_map.ts";
import { blocksOf, slabsIn } from "../../store/volume/volume_blocks.ts";
import { openVolume, type VolumeMap } from "../../store/volume/volume_map.ts";
import type { Flags, Scene } from "./scene.ts";

export interface LegendLayer {
  readonly command: "d.legend";
  readonly options: {
    readonly raster?: string;
    readonly raster_3d?: string;
    readonly title?: string;
    readonly title_fontsize?: number;
    readonly lines: number;
    readonly thin: number;
    readonly units?: string;
    readonly labelnum: number;
    readonly label_values?: readonly number[];
    readonly label_step?: number;
    readonly digits?: number;
    readonly at?: readonly number[];
    readonly use?: readonly number[];
    readonly range?: readonly number[];
    readonly color: string;
    readonly font?: string;
    readonly fontsize?: number;
    readonly path?: string;
    readonly border_color: string;
    readonly bgcolor: string;
  };
  readonly flags: Flags<"v" | "c" | "t" | "n" | "s" | "f" | "d" | "b" | "l">;
}

const MAX_LABELS = 1000;

export class LegendContent {
  readonly min: number;
  readonly max: number;
  readonly colorOf: (value: number) => Color;
  /** The map's own units, unless the options name some. */
  readonly units?: string;
  readonly #map: RasterMap | VolumeMap;
  readonly #labels: Labels;
  readonly #labelOf: (value: number) => string;

  constructor(private readonly layer: LegendLayer, private readonly scene: Scene) {
    const { raster, raster_3d, range, units, use } = layer.options;
    const map = raster ? openRaster(scene.store, raster) : openVolume(scene.store, raster_3d!);
    const { min, max } = range
      ? { min: Math.min(...range), max: Math.max(...range) }
      : map.range() ?? { min: NaN, max: NaN };
    if (!use && !Number.isFinite(max - min)) {
      const cause = Number.isNaN(min) ? "only nulls" : "infinite values";
      throw new SwardError(`"${map.item.name}" has ${cause}. Give the legend a range=MIN,MAX.`);
    }
    if (layer.flags.l && min <= 0) {
      throw new SwardError(`-l needs values above 0, and these start at ${min}. Give a range=.`);
    }
    [this.min, this.max, this.#map] = [min, max, map];
    this.colorOf = colorLookup(map.colors());
    this.#labels = map.labels();
    this.#labelOf = labelLookup(this.#labels);
    this.units = units === undefined && map instanceof RasterMap ? map.note("units") : undefined;
  }

  /** The values to list and the number that there are; undefined where a scale serves better. */
  categories(maxRows: number): { values: number[]; total: number } | undefined {
    const { options: { use, thin, lines }, flags } = this.layer;
    const limit = lines || Infinity, shown = Math.min(maxRows, limit);
    if (use) return { values: use.slice(0, shown), total: use.length };
    if (this.min === this.max) return { values: [this.min], total: 1 };
    if (this.#map.type !== "CELL" || flags.s || flags.l || flags.d) return undefined;
    const first = Math.ceil(this.min), count = Math.floor((this.max - first) / thin) + 1;
    const length = Math.min(count, limit);
    if (!flags.n && length <= maxRows) {
      return { values: Array.from({ length }, (_, i) => first + i * thin), total: count };
    }
    const labelled = this.#labels.entries.filter(({ text }) => text !== "").map(({ low }) => low)
      .filter((value) => value >= first && value <= this.max && (value - first) % thin === 0)
      .sort((a, b) => a - b);
    if (flags.n && labelled.length === 0) {
      throw new SwardError(`"${this.#map.item.name}" has no labels, so -n leaves nothing to show.`);
    }
    // A long run of labels, such as one for each degree of aspect, belongs to a quantity.
    const isNominal = flags.n || (labelled.length > 1 && labelled.length <= 4 * maxRows &&
      !this.#labels.template);
    return isNominal ? { values: labelled.slice(0, shown), total: labelled.length } : undefined;
  }

  categoryText(value: number): string {
    const { digits } = this.layer.options;
    return this.#text(value, digits === undefined ? `${value}` : formatFixed(value, digits), ") ");
  }

  /** The share of the scale that lies below a value. */
  shareOf(value: number): number {
    const measure = this.layer.flags.l ? Math.log : Number;
    return (measure(value) - measure(this.min)) / (measure(this.max) - measure(this.min));
  }

  valueAt(share: number): number {
    const { min, max } = this;
    if (share >= 1) return max;
    const value = this.layer.flags.l ? min * (max / min) ** share : min + (max - min) * share;
    return this.#map.type === "CELL" ? Math.round(value) : value;
  }

  /** The labels of a scale, the most wanted first. */
  marks(): { value: number; text: string }[] {
    const { options: { label_values = [], label_step, labelnum, digits }, flags } = this.layer;
    const outside = label_values.find((value) => value < this.min || value > this.max);
    if (outside !== undefined) {
      throw new SwardError(
        `label_values= has ${outside}, outside the legend's range of ${this.min} to ${this.max}.`,
      );
    }
    const chosen = [...label_values, ...label_step === undefined ? [] : this.#steps(label_step)];
    const isChosen = label_values.length > 0 || label_step !== undefined;
    const evenly = Array.from({ length: labelnum }, (_, i) => this.valueAt(i / (labelnum - 1)));
    const values = isChosen ? chosen : [evenly[0], evenly.at(-1)!, ...evenly.slice(1, -1)];
    const step = (this.max - this.min) / (labelnum - 1);
    const decimals = Math.max(0, 1 - Math.floor(Math.log10(step)));
    const numberText = (value: number): string => {
      if (digits !== undefined) return formatFixed(value, digits);
      if (isChosen || this.#map.type === "CELL") return formatGeneral(value, 12);
      if (flags.l) return formatGeneral(Number(value.toPrecision(3)), 7);
      if (decimals <= 7 && step < 1e9) return formatFixed(value, decimals);
      const magnitude = Math.log10(Math.max(-this.min, this.max) / step);
      return formatGeneral(value, Math.min(17, 2 + Math.ceil(magnitude)));
    };
    return [...new Set(values)].map((exact, i) => {
      const number = numberText(exact).replace(/^-(?=[0.]+$)/, "");
      // Between the ends, a label stands at the value that it says.
      const said = Math.max(this.min, Math.min(this.max, Number(number)));
      const value = isChosen || i < 2 ? exact : said;
      return { value, text: this.#text(value, number, " – ") };
    });
  }

  /** How many of the region's cells fall in each equal part of the scale. */
  async histogram(maxBins: number): Promise<number[]> {
    const { frame, store, work } = this.scene, map = this.#map;
    const bins = map.type === "CELL" ? Math.min(maxBins, this.max - this.min + 1) : maxBins;
    const counts = new Array<number>(Math.ceil(bins)).fill(0);
    const tally = (cells: Iterable<number>): void => {
      for (const value of cells) {
        if (!(value >= this.min && value <= this.max)) continue;
        counts[Math.min(counts.length - 1, Math.floor(this.shareOf(value) * counts.length))]++;
      }
    };
    if (map instanceof RasterMap) {
      const reader = map.reader(frame.visibleGrid);
      await work.each(bandsOf(frame.visibleGrid, 16), (band) => tally(reader.readDoubles(band)));
    } else {
      const whole = volumeGridOf(store.region), capped = (count: number) => Math.min(128, count);
      const [rows, cols, depths] = [whole.rows, whole.cols, whole.depths].map(capped);
      const reader = map.reader({ ...whole, rows, cols, depths });
      const slabs = blocksOf(reader.view.grid, reader.view).flatMap(slabsIn);
      await work.each(slabs, (slab) => tally(reader.read(slab)));
    }
    if (map.type !== "CELL" || this.layer.flags.l) return counts;
    // Some bins span one whole number more than others, which would show as a comb.
    const firstIn = (bin: number): number => Math.ceil(bin * (this.max - this.min) / counts.length);
    return counts.map((count, bin) =>
      count / Math.max(1, firstIn(bin + 1) - firstIn(bin) + Number(bin === counts.length - 1))
    );
  }

  #steps(step: number): number[] {
    const isLog = this.layer.flags.l, SLACK = 1e-9;
    const [low, high] = [this.min, this.max].map((it) => (isLog ? Math.log10(it) : it) / step);
    const first = Math.ceil(low - SLACK), length = Math.floor(high + SLACK) - first + 1;
    if (!(step > 0 && length <= MAX_LABELS)) {
      throw new SwardError(`label_step= must be above 0, and give at most ${MAX_LABELS} labels.`);
    }
    return Array.from({ length }, (_, i) => (first + i) * step).map((it) => isLog ? 10 ** it : it);
  }

  #text(value: number, number: string, separator: string): string {
    const { options: { units }, flags } = this.layer;
    const label = flags.v ? "" : this.#labelOf(value);
    if (flags.c) return label;
    // A label such as "1200 meters" has said the number already.
    if (label === number || label.startsWith(`${number} `)) {
      return units ? `${number} ${units}` : label;
    }
    const quantity = units ? `${number} ${units.trim()}` : number;
    return label ? quantity + separator + label : quantity;
  }
}
