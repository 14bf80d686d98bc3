import { contrastLimits } from "../../src/analysis/imagery/contrast.ts";
import { SwardError } from "../../src/base/errors.ts";
import { rampThrough, WHITE, withoutHidden } from "../../src/color/colors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { writeRasterColors } from "../../src/store/raster/raster_details.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { channelOptions } from "../_shared/channel_options.ts";

const BLACK = 0;
const DARKEST_PERCENT = 2;

export default defineCommand({
  name: "i.colors.enhance",
  summary: "Sets the greys of three bands so that their composite has good contrast.",
  keywords: ["imagery", "RGB", "satellite", "colors", "contrast", "stretch"],
  notes: [
    "Each band goes from black at its 2nd percentile in the region to white at the percentile " +
    "strength=. Only colour tables change.",
  ],
  options: {
    ...channelOptions,
    strength: {
      summary: "Percentile from which a band is white",
      type: "number",
      default: 98,
      range: [0, 100],
    },
    nprocs: standard.nprocs,
  },
  flags: {
    f: "Spread the greys over each band's whole range",
    p: "Stretch all bands alike, which keeps the balance of colours",
    r: "Go back to black at 0 and white at 255",
    s: { summary: "Take the bands one at a time", noEffect: "nprocs= sets the threads" },
  },
  traits: { reach: 0, colors: "fits" },
  examples: [{
    summary: "Balance three bands",
    line: 'r.mapcalc "b1 = row(); b2 = col(); b3 = elevation.dem" && ' +
      "i.colors.enhance red=b1 green=b2 blue=b3 strength=95",
  }],

  async run({ options: { red, green, blue, strength }, flags }, { store, log, work, region }) {
    const maps = [red, green, blue].map((name) => openRaster(store, name));
    const setGreys = (index: number, ...stops: [value: number, color: number][]): void =>
      writeRasterColors(store, maps[index].item, { rules: withoutHidden(rampThrough(stops)) });
    const ranges = maps.map((map) => {
      const range = flags.r && !flags.f ? { min: 0, max: 255 } : map.range();
      if (range && Number.isFinite(range.max - range.min)) return range;
      throw new SwardError(`"${map.item.name}" has ${range ? "infinite values" : "only nulls"}.`);
    });
    if (flags.f || flags.r) {
      return ranges.forEach(({ min, max }, i) => setGreys(i, [min, BLACK], [max, WHITE]));
    }
    const limits: number[][] = [];
    for (const map of maps) {
      const percentiles = [
        Math.min(DARKEST_PERCENT, strength),
        Math.max(DARKEST_PERCENT, strength),
      ];
      const found = await contrastLimits(map, region, percentiles, { work, log });
      if (!found) {
        const { name } = map.item;
        throw new SwardError(
          `"${name}" has only nulls in the region. To cover it: g.region raster=${name}`,
        );
      }
      limits.push(found);
    }
    ranges.forEach(({ min, max }, i) => {
      const own = flags.p ? limits.flat() : limits[i];
      const [dark, light] = [Math.min(...own), Math.max(...own)];
      setGreys(i, [min, BLACK], [dark, BLACK], [light, WHITE], [max, WHITE]);
    });
  },
});
