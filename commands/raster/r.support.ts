import { refreshStatistics } from "../../src/analysis/raster/statistics/stored_statistics.ts";
import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { formatHistory, newHistory } from "../../src/store/raster/history.ts";
import {
  writeLabelsHeading,
  writeRasterLabels,
  writeRasterNotes,
} from "../../src/store/raster/raster_details.ts";
import { openRaster, RasterMap } from "../../src/store/raster/raster_map.ts";
import { editedHistory, historyFileOptions, sourceOptions } from "../_shared/history_options.ts";

export default defineCommand({
  name: "r.support",
  summary: "Sets a raster's title, units, sources and history.",
  keywords: ["raster", "metadata", "title", "history", "units"],
  options: {
    map: { ...standard.rasterInput, summary: "Raster map to change" },
    title: { summary: "Title of the map" },
    history: { summary: "Comment to add to the history" },
    units: { summary: "Units of the values" },
    vdatum: { summary: "Vertical datum" },
    ...sourceOptions,
    raster: {
      ...standard.rasterInput,
      required: false,
      summary: "Raster to take the labels and title from",
    },
    ...historyFileOptions,
    semantic_label: { summary: "Name of the band, such as S2_8A" },
  },
  flags: {
    b: "Remove the semantic label",
    s: "Work out the range, the histogram and the number of categories again",
  },
  rules: [exclusive("-b", "semantic_label"), exclusive("raster", "title")],
  unsupported: { flags: "nd" },
  traits: { reach: 0, colors: "keeps" },
  examples: [{
    summary: "Describe a new map",
    line: 'r.mapcalc "feet = elevation.dem / 0.3048" && r.support feet title=Heights units=feet',
  }],

  async run({ options, flags }, { store, files, work }) {
    const { title, raster, semantic_label } = options;
    if (semantic_label && !/^[\w-]+$/.test(semantic_label)) {
      throw new SwardError(
        `A semantic label has only letters, digits, _ and -: "${semantic_label}".`,
      );
    }
    const item = store.requireOwn("raster", options.map);
    const map = new RasterMap(store, item);
    const count = flags.s ? { highest: await refreshStatistics(store, map, work) ?? 0 } : undefined;
    if (raster) {
      writeRasterLabels(store, item, map.type, { ...openRaster(store, raster).labels(), ...count });
    } else if (title || count) writeLabelsHeading(store, item, { title: title?.trim(), ...count });

    const { units, vdatum } = options;
    writeRasterNotes(store, item, { units, vertical_datum: vdatum, semantic_label });
    if (flags.b) store.transaction.remove(`cell_misc/${item.name}/semantic_label`);

    const old = map.history() ?? newHistory(store, item.name, "raster", { comments: [] });
    const history = formatHistory(await editedHistory(old, options, files));
    if (history !== formatHistory(old)) store.transaction.write(`hist/${item.name}`, history);
  },
});
