import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { VERTICAL_UNITS } from "../../src/reports/raster/volume_info.ts";
import { emptySummary } from "../../src/stats/summary.ts";
import { formatKeyFile, oneLine, parseKeyFile } from "../../src/store/project/key_file.ts";
import { formatHistory, newHistory } from "../../src/store/raster/history.ts";
import { formatLabels } from "../../src/store/raster/labels.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { encodeRealRange, measureRange } from "../../src/store/raster/value_range.ts";
import { blocksOf, slabsIn } from "../../src/store/volume/volume_blocks.ts";
import { VolumeMap } from "../../src/store/volume/volume_map.ts";
import { editedHistory, historyFileOptions, sourceOptions } from "../_shared/history_options.ts";

const OTHER_SPELLINGS: Readonly<Record<string, number>> = { foot: 6, foot_us: 9, units: 0 };

export default defineCommand({
  name: "r3.support",
  summary: "Sets a 3D raster's title, units, sources and history.",
  keywords: ["raster3d", "metadata", "title", "history", "units", "voxel"],
  options: {
    map: { ...standard.volumeInput, summary: "3D raster map to change" },
    title: { summary: "Title of the map" },
    history: { summary: "Comment to add to the history" },
    unit: { summary: "Unit of the values" },
    vunit: { summary: "Unit of the vertical axis, such as meters, feet or days" },
    ...sourceOptions,
    raster: { ...standard.rasterInput, required: false, summary: "Raster to take the labels from" },
    ...historyFileOptions,
  },
  flags: { s: "Work out the range again" },
  examples: [{
    summary: "Describe a map",
    line: "r3.support map3d title=Grade unit=ppm vunit=meters",
  }],

  async run({ options, flags }, { store, files }) {
    const { title, unit, vunit, raster } = options;
    const item = store.requireOwn("raster_3d", options.map), map = new VolumeMap(store, item);
    const path = (file: string): string => `grid3/${item.name}/${file}`;
    if (unit || vunit) {
      const header = new Map(parseKeyFile(store.readText(item.mapset, path("cellhd"))!));
      if (unit) header.set("Units", oneLine(unit));
      if (vunit) header.set("VerticalUnits", `${verticalUnitCode(vunit)}`);
      store.transaction.write(path("cellhd"), formatKeyFile([...header]));
    }
    if (raster) {
      store.transaction.write(
        path("cats"),
        formatLabels(openRaster(store, raster).labels(), false),
      );
    }
    if (flags.s) {
      const reader = map.reader(map.grid), slabs = blocksOf(map.grid, reader.view).flatMap(slabsIn);
      const range = measureRange(slabs.values().map((slab) => reader.read(slab)));
      store.transaction.write(
        path("range"),
        encodeRealRange({ ...emptySummary(), ...range, count: range ? 1 : 0 }),
      );
    }
    const old = map.history() ?? newHistory(store, item.name, "raster3d", { comments: [] });
    const edited = await editedHistory(old, options, files);
    const history = formatHistory({ ...edited, title: title?.trim() ?? old.title });
    if (history !== formatHistory(old)) store.transaction.write(path("hist"), history);
  },
});

function verticalUnitCode(name: string): number {
  const word = name.toLowerCase().replace("metre", "meter");
  if (Object.hasOwn(OTHER_SPELLINGS, word)) return OTHER_SPELLINGS[word];
  const known = Object.entries(VERTICAL_UNITS)
    .findLast(([, unit]) => [word, `${word}s`].includes(unit.toLowerCase()));
  if (known) return Number(known[0]);
  const names = [...new Set(Object.values(VERTICAL_UNITS))].join(", ");
  throw new SwardError(`vunit= takes one of ${names}, not "${name}".`);
}
