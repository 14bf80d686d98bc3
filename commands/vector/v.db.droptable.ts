import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { dropTable } from "../../src/store/table/edit_table.ts";
import { isWritable } from "../../src/store/table/open_table.ts";
import { openOwnVector, relink } from "../../src/store/vector/own_vector.ts";
import { mapsUsing } from "../../src/store/vector/vector_writer.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.droptable",
  summary: "Removes a vector's table and the link to it.",
  keywords: ["vector", "attribute table", "database", "remove"],
  notes: ["A table that another map links, or that is outside the mapset, is only unlinked."],
  options: {
    map: ownLayer.map,
    table: { summary: "One of the map's tables; that of the layer if not given" },
    layer: ownLayer.layer,
  },
  flags: { f: "Really remove it" },
  examples: [{ summary: "The table of layer 1", line: "v.db.droptable -f my_roads" }],

  run({ options, flags }, { store, log }) {
    const map = openOwnVector(store, options.map);
    const wanted = options.table?.toLowerCase();
    const link = wanted === undefined
      ? map.link(map.layerNumber(options.layer))
      : map.links().find(({ table }) => table.toLowerCase() === wanted);
    if (!link) {
      throw new SwardError(`"${map.item.name}" is not linked to a table "${options.table}".`);
    }
    if (!flags.f) {
      log.warn(`Nothing was removed. Add -f to remove the table "${link.table}".`);
      return { dropped: false };
    }
    const address = map.addressOf(link);
    relink(store, map, link.layer);
    const [user] = mapsUsing(store, address);
    const dropped = user === undefined && isWritable(store, address);
    if (dropped) dropTable(store, address);
    else {
      const reason = user ? `"${user}" uses it` : "it is outside the mapset";
      log.warn(`The table "${link.table}" was unlinked but kept, since ${reason}.`);
    }
    return { dropped };
  },
});
