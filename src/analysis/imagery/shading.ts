// Drapes the colours of one raster over the light and shade of another.
import { cellColors } from "../../color/cell_colors.ts";
import type { Color, ColorTable } from "../../color/colors.ts";
import { paletteLookup, shaded, USUAL_PALETTE } from "../../color/palette.ts";
import { defineBandKernel } from "../../engine/band_driver.ts";
import { hideMasked } from "../../grid/cells.ts";
import { greyOf } from "../../mapcalc/modifiers.ts";

interface ShadeSettings {
  readonly shadeColors: ColorTable;
  readonly colors: ColorTable;
  /** Per cent. */
  readonly brighten: number;
  /** What a cell gets where either map is null: a colour, or what the tables give null. */
  readonly nulls?: Color | "tables";
}

/** Its inputs are the shade, the colour and any mask, which hides cells that `nulls` would fill. */
export const shadeBands = defineBandKernel(
  import.meta.url,
  "shadeBands",
  ({ shadeColors, colors, brighten, nulls }: ShadeSettings, { inputs }) => {
    const [shadeOf, colorOf] = [cellColors(shadeColors), cellColors(colors)];
    const valueOf = paletteLookup(USUAL_PALETTE), gain = 1 + brighten / 100;
    const lightOf = brighten
      ? (shade: Color) => Math.min(255, Math.trunc(gain * greyOf(shade)))
      : (shade: Color) => shade >> 16;
    return (band) => {
      const shades = band.readDoubles(0), values = band.readDoubles(1), output = band.output(0);
      for (let i = 0; i < output.length; i++) {
        const shade = shades[i], value = values[i];
        if (nulls === "tables" || (shade === shade && value === value)) {
          output[i] = valueOf(shaded(colorOf(value), lightOf(shadeOf(shade))));
        } else if (nulls !== undefined) output[i] = valueOf(nulls);
      }
      if (inputs.length > 2) hideMasked(output, band.readIntegers(2));
    };
  },
);
