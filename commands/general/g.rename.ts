import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { renameItem } from "../../src/store/project/managing.ts";
import { describe, ITEM_KINDS } from "../../src/store/project/names.ts";
import { pairOptions, pairsOf } from "../_shared/item_options.ts";

export default defineCommand({
  name: "g.rename",
  summary: "Renames maps, saved regions or groups of the current mapset.",
  keywords: ["general", "manage", "move"],
  notes: [
    "A vector's tables are renamed with it. Reclass maps and groups of the current mapset follow " +
    "a raster to its new name.",
  ],
  options: pairOptions("rename"),
  rules: [oneRequired(...ITEM_KINDS)],
  unsupported: { options: ["label"] },
  examples: [{ summary: "Keep a result", line: "g.rename raster=trial_3,slope" }],

  async run({ options }, { store, log }) {
    for (const [kind, oldName, newName] of pairsOf(options)) {
      const from = oldName === newName
        ? store.require(kind, oldName)
        : store.requireOwn(kind, oldName);
      if (oldName === newName || from.name === store.checkOutput(kind, newName, true).name) {
        log.warn(`The ${describe(from)} already has that name.`);
        continue;
      }
      // A disk that ignores case finds the map itself under its new name.
      const isRespelling = from.name.toLowerCase() === newName.toLowerCase() &&
        !store.list(kind, from.mapset).includes(newName);
      await renameItem(
        store,
        from,
        store.checkOutput(kind, newName, store.overwrite || isRespelling),
      );
      log.info(`Renamed ${describe(from)} to "${newName}".`);
    }
  },
});
