import {
  editBands,
  noCellMatched,
  type NullEdit,
  nullRanges,
} from "../../src/analysis/raster/null_editing.ts";
import { SwardError } from "../../src/base/errors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { MAX_CELL } from "../../src/grid/cells.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fullName } from "../../src/store/project/names.ts";
import { KeptDetails } from "../../src/store/raster/kept_details.ts";
import { RasterMap } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.null",
  summary: "Turns values of a raster into null, or its null cells into a value.",
  keywords: ["raster", "null", "nodata", "edit"],
  notes: [
    "The whole map changes, whatever the region and the mask. It keeps its labels, colours, " +
    "history and notes. null= fills the cells that were null before, not those of setnull=.",
  ],
  options: {
    map: { ...standard.rasterInput, summary: "Raster map to change" },
    setnull: { summary: "Values to make null, as in 0,5-9", multiple: true },
    null: { summary: "Value for the null cells", type: "number" },
    nprocs: standard.nprocs,
  },
  flags: {
    f: "Refuse unless the map holds reals",
    i: "Refuse unless the map holds integers",
    n: "Do nothing if the map has a file of null bits",
    c: "Write null bits that mark no cell, so that null cells become 0",
    r: "Remove the null bits; then 0 is null in an integer map, and null is 0 in any other",
    z: "Write the map again, with its null bits compressed",
  },
  rules: [
    exclusive("-f", "-i"),
    excludes("-c", "-r", "setnull", "null"),
    excludes("-r", "-z", "setnull", "null"),
  ],
  traits: { reach: 0, colors: "keeps" },
  examples: [{
    summary: "Make a copy with no nulls",
    line: 'r.mapcalc "rock = geology" && r.null rock null=0',
  }],

  async run({ options, flags }, { store, log, work }) {
    const item = store.requireOwn("raster", options.map);
    const map = new RasterMap(store, item);
    const { grid, type } = map;
    const isInteger = type === "CELL";
    if (map.base) {
      throw new SwardError(
        `"${item.name}" is a reclass of "${fullName(map.base.item)}" and has no cells to change. ` +
          `Copy it first: r.mapcalc "copy = ${item.name}"`,
      );
    }
    if (isInteger ? flags.f : flags.i) {
      throw new SwardError(`"${item.name}" is ${type}, so -${flags.f ? "f" : "i"} rules it out.`);
    }
    const view = map.view(grid, { masked: false });
    if (flags.n && "nulls" in view.stored && view.stored.nulls) {
      return log.warn(`"${item.name}" has null bits, so -n leaves it as it is.`);
    }
    let fill = options.null;
    if (fill !== undefined && isInteger) {
      if (Math.abs(fill) > MAX_CELL) {
        throw new SwardError(
          `"${item.name}" holds integers, so null= must be within ±${MAX_CELL}.`,
        );
      }
      if (fill % 1) log.warn(`"${item.name}" holds integers, so null is ${Math.trunc(fill)}.`);
      fill = Math.trunc(fill);
    }
    const edit: NullEdit = flags.r && isInteger
      ? { ranges: [[0, 0]] }
      : { ranges: nullRanges(options.setnull, type), fill: flags.c || flags.r ? 0 : fill };

    const kept = new KeptDetails(store, item);
    const writer = new RasterWriter(store, item.name, grid, type, { overwrite: true });
    let changed = 0;
    await runBands(work, {
      kernel: editBands,
      settings: edit,
      grid,
      inputs: [view],
      outputs: [writer],
      reduce: (count) => changed += count,
    });
    if (changed === 0 && (options.setnull || fill !== undefined)) {
      log.warn(noCellMatched(item.name, options));
    }
    const { max } = writer.finish();
    if (!(flags.c || flags.r || flags.z)) kept.setHighest(max);
    kept.restore();
    if (flags.r) store.transaction.remove(`cell_misc/${item.name}/nullcmpr`);
  },
});
