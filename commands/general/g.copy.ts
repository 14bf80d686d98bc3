import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { copyItem } from "../../src/store/project/managing.ts";
import { describe, fullName, ITEM_KINDS } from "../../src/store/project/names.ts";
import { pairOptions, pairsOf } from "../_shared/item_options.ts";

export default defineCommand({
  name: "g.copy",
  summary: "Copies maps, saved regions or groups into the current mapset.",
  keywords: ["general", "manage", "duplicate"],
  notes: [
    "A copy ignores the region and the mask. A vector's tables are copied too, into SQLite.",
  ],
  options: pairOptions("copy"),
  rules: [oneRequired(...ITEM_KINDS)],
  unsupported: { options: ["label"] },
  examples: [{ summary: "A vector to edit", line: "g.copy vector=roads@PERMANENT,my_roads" }],

  async run({ options }, { store, log, work }) {
    for (const [kind, oldName, newName] of pairsOf(options)) {
      const from = store.require(kind, oldName);
      if (fullName(from) === fullName(store.checkOutput(kind, newName, true))) {
        throw new SwardError(`The ${describe(from)} cannot be copied onto itself.`);
      }
      await copyItem(store, from, store.checkOutput(kind, newName));
      log.info(`Copied ${describe({ kind, name: fullName(from) })} to "${newName}".`);
      await work.checkpoint();
    }
  },
});
