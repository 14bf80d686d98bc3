import type { BandCells } from "../engine/band_cells.ts";
import { defineBandKernel } from "../engine/band_driver.ts";
import type { Slab } from "../grid/bands.ts";
import { type Calculation, evaluator } from "./evaluator.ts";
import { type ModifierTable, translator } from "./modifiers.ts";

interface Settings {
  readonly calculation: Calculation;
  /** One for each of the program's inputs. */
  readonly translations: readonly (ModifierTable | undefined)[];
}

export const calculateBands = defineBandKernel(
  import.meta.url,
  "calculateBands",
  ({ calculation, translations }: Settings) => {
    let evaluate: ReturnType<typeof evaluator> | undefined;
    // Each input has its own offsets, and so is read with no common halo.
    const readerOf = (band: BandCells, index: number) => {
      const reader = band.reader(index),
        translate = translations[index] && translator(translations[index]);
      return (slab: Slab) => translate ? translate(reader.readDoubles(slab)) : reader.read(slab);
    };
    return (band) => {
      evaluate ??= evaluator(calculation, translations.map((_, index) => readerOf(band, index)));
      evaluate(band).forEach((cells, index) => band.write(index, cells));
    };
  },
);
