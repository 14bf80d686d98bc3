// What d.vect draws, and how each feature looks.
import { SwardError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import { inRanges, parseRanges } from "../../base/ranges.ts";
import { colorLookup } from "../../color/color_lookup.ts";
import { type Color, type ColorStop, parseColor, rulesThrough } from "../../color/colors.ts";
import { categoryFilter, columnByCategory } from "../../engine/attribute_lookup.ts";
import { firstCategory } from "../../geometry/features.ts";
import type { SqlValue } from "../../store/table/table.ts";
import { ALL_LAYERS, type VectorMap } from "../../store/vector/vector_map.ts";
import type { SymbolName } from "../canvas/symbols.ts";
import { colorOption, type Flags, MAX_LINE_WIDTH, type Scene } from "./scene.ts";

export interface VectorLayer {
  readonly command: "d.vect";
  readonly options: {
    readonly map: string;
    readonly layer: string;
    readonly display: readonly ("shape" | "cat" | "topo" | "vert" | "dir" | "zcoor")[];
    readonly type: readonly ("point" | "line" | "boundary" | "centroid" | "area" | "face")[];
    readonly cats?: string;
    readonly where?: string;
    readonly color: string;
    readonly fill_color: string;
    readonly rgb_column?: string;
    readonly zcolor?: string;
    readonly width: number;
    readonly width_column?: string;
    readonly width_scale: number;
    readonly icon: SymbolName;
    readonly size: number;
    readonly size_column?: string;
    readonly rotation_column?: string;
    readonly label_layer?: string;
    readonly attribute_column?: string;
    readonly label_color: string;
    readonly label_bgcolor: string;
    readonly label_bcolor: string;
    readonly label_size: number;
    readonly font?: string;
    readonly xref: "left" | "center" | "right";
    readonly yref: "top" | "center" | "bottom";
    readonly minreg?: number;
    readonly maxreg?: number;
  };
  readonly flags: Flags<"c" | "i" | "r">;
}

/** Gives what a feature, by its index, has of something. */
type PerFeature<Value> = (feature: number) => Value | undefined;

export class VectorStyle {
  readonly layer: number;
  readonly line?: Color;
  readonly fill?: Color;
  /** The colour that a feature has from its table, category or height, and not from the options. */
  readonly ownColor: (feature: number, height: () => number) => Color | undefined;
  readonly width: (feature: number) => number;
  readonly size: (feature: number) => number;
  readonly rotation: PerFeature<number>;
  readonly #accepts?: (category: number) => boolean;
  readonly #acceptsId?: (id: number) => boolean;

  constructor(
    private readonly map: VectorMap,
    { options, flags }: VectorLayer,
    private readonly scene: Scene,
    /** The table that `zcolor=` names. */
    private readonly heightStops?: readonly ColorStop[],
  ) {
    this.layer = map.layerNumber(options.layer);
    this.line = colorOption("color", options.color);
    this.fill = colorOption("fill_color", options.fill_color);
    const ids = flags.i ? parseRanges(options.cats!, "cats") : undefined;
    this.#acceptsId = ids && ((id) => inRanges(ids, id));
    this.#accepts = ids ? undefined : categoryFilter(map, this.layer, options, scene.log);
    this.ownColor = this.#ownColors(options, flags.c);

    const widths = this.#numbers("width_column", options.width_column);
    this.width = (feature) => {
      const width = widths(feature);
      if (width === undefined) return options.width;
      return Math.max(0, Math.min(MAX_LINE_WIDTH, width * options.width_scale));
    };
    const sizes = this.#numbers("size_column", options.size_column);
    this.size = (feature) => {
      const size = Math.max(0, sizes(feature) ?? (options.size_column ? 0 : 1));
      return options.size * (flags.r ? Math.sqrt(size) : size);
    };
    this.rotation = this.#numbers("rotation_column", options.rotation_column);
  }

  /** Whether to draw a feature, or the area with this id whose centroid it is. */
  shows(feature: number, id = feature + 1): boolean {
    if (this.#acceptsId) return this.#acceptsId(id);
    if (this.layer === ALL_LAYERS || this.categoryOf(feature) !== undefined) return true;
    const { categoryStarts } = this.map.features();
    return !this.#accepts && categoryStarts[feature] === categoryStarts[feature + 1];
  }

  /** With all layers drawn, attributes come from layer 1. */
  categoryOf(feature: number, layer = Math.abs(this.layer)): number | undefined {
    const accepts = layer === this.layer ? this.#accepts : undefined;
    return firstCategory(this.map.features(), feature, layer, accepts);
  }

  /** A column's values, through `convert`. */
  column<Value>(
    name: string,
    convert: (value: NonNullable<SqlValue>) => Value | undefined,
    layer = Math.abs(this.layer),
  ): PerFeature<Value> {
    const values = columnByCategory(
      this.map.table(layer),
      name,
      (value) => value === null || value === "" ? undefined : convert(value),
    );
    return (feature) => values.get(this.categoryOf(feature, layer) ?? NaN);
  }

  #numbers(option: string, name: string | undefined): PerFeature<number> {
    if (name === undefined) return () => undefined;
    return this.column(name, (value) => {
      if (typeof value === "number" || typeof value === "bigint") return Number(value);
      throw new SwardError(`${option}= must be numeric, but "${name}" holds "${value}".`);
    });
  }

  #ownColors({ rgb_column }: VectorLayer["options"], isRandom: boolean) {
    const { map, heightStops, scene: { log } } = this;
    if (rgb_column !== undefined) return this.#columnColors(rgb_column);
    if (heightStops && map.features().z) {
      const { bottom, top } = map.box();
      const colorOf = colorLookup({ rules: rulesThrough(heightStops, bottom, top) });
      return (_: number, height: () => number) => colorOf(height());
    }
    if (heightStops) log.warn(`"${map.item.name}" has no heights, so zcolor= has no effect.`);
    if (isRandom && this.layer === ALL_LAYERS) {
      const { categoryStarts: starts, layers } = map.features();
      return (i: number) => starts[i] < starts[i + 1] ? distinct(layers[starts[i]]) : undefined;
    }
    const stored = isRandom ? undefined : map.storedColors();
    const colorOf = isRandom ? distinct : stored && colorLookup(stored);
    return (feature: number) => {
      const category = colorOf && this.categoryOf(feature);
      return category === undefined ? undefined : colorOf!(category);
    };
  }

  #columnColors(name: string): PerFeature<Color> {
    const unreadable: string[] = [];
    const colors = this.column(name, (value) => {
      const color = parseColor(`${value}`);
      if (color === undefined) unreadable.push(`${value}`);
      return color;
    });
    if (unreadable.length) {
      this.scene.log.warn(
        `${counted(unreadable.length, "row has", "rows have")} no R:G:B colour in "${name}", ` +
          `such as "${unreadable[0]}". Those take color= and fill_color=.`,
      );
    }
    return colors;
  }
}

/** A colour for a number. Hues step by the golden angle, so that near numbers look unlike. */
function distinct(number: number): Color {
  const hue = (Math.abs(number) * 0.381966 % 1) * 12;
  const lightness = [0.58, 0.74, 0.46][Math.abs(number) % 3];
  const spread = 0.58 * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].reduce((color, offset) => {
    const turn = (offset + hue) % 12;
    const level = lightness - spread * Math.max(-1, Math.min(turn - 3, 9 - turn, 1));
    return color << 8 | Math.round(255 * level);
  }, 0);
}
