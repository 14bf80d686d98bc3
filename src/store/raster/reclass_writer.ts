import { SwardError } from "../../base/errors.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { fullName, type Item } from "../project/names.ts";
import type { Store } from "../store.ts";
import {
  clearRaster,
  type RasterDetails,
  reclassesOf,
  setReclassesOf,
  writeRasterDetails,
} from "./raster_details.ts";
import type { RasterMap } from "./raster_map.ts";
import { applyReclass, formatReclassHeader, type ReclassTable } from "./reclass_table.ts";

/** Writes a map that shows `input` through a table, and stores no cells of its own. */
export function writeReclass(
  store: Store,
  name: string,
  input: RasterMap,
  table: ReclassTable,
  details: RasterDetails = {},
): Item {
  const item = store.checkOutput("raster", name);
  const base = (input.base ?? input).item;
  if (fullName(base) === fullName(item)) {
    throw new SwardError(
      `"${item.name}" holds the cells of the reclass, so it cannot be the output.`,
    );
  }
  const [dependent] = reclassesOf(store, item);
  if (dependent) {
    throw new SwardError(
      `"${item.name}" cannot become a reclass map: it is the base of "${fullName(dependent)}".`,
    );
  }
  if (input.reclass) {
    const values = input.reclass.values.slice();
    applyReclass(table, values);
    table = { first: input.reclass.first, values };
  }
  clearRaster(store, item);
  const { transaction } = store;
  transaction.write(`cellhd/${item.name}`, formatReclassHeader({ ...table, base }));
  transaction.write(`cell/${item.name}`, "");
  const values = table.values.filter((value) => value !== NULL_CELL).sort();
  const range = values.length ? `${values[0]} ${values.at(-1)}\n` : "";
  transaction.write(`cell_misc/${item.name}/range`, range);
  writeRasterDetails(store, item, "CELL", {
    labels: { title: reclassTitle(input), entries: [] },
    ...details,
    history: {
      mapType: "reclass",
      source1: "Reclassified map based on:",
      source2: `  Map [${base.name}] in mapset [${base.mapset}]`,
      ...details.history,
    },
  });
  setReclassesOf(store, base, [...reclassesOf(store, base), item]);
  return item;
}

export function reclassTitle({ item }: RasterMap): string {
  return `Reclass of ${item.name} in ${item.mapset}`;
}
