import { SwardError } from "../../src/base/errors.ts";
import { suggest } from "../../src/base/suggest.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { namesWithFiles, removeItem } from "../../src/store/project/managing.ts";
import { describe, fullName, type Item, splitName } from "../../src/store/project/names.ts";
import { reclassesOf } from "../../src/store/raster/raster_details.ts";
import type { Store } from "../../src/store/store.ts";
import {
  kindsOf,
  nameFilter,
  onePatternSyntax,
  patternFlags,
  typeOption,
} from "../_shared/item_options.ts";

export default defineCommand({
  name: "g.remove",
  summary: "Removes maps, saved regions or groups from the current mapset.",
  keywords: ["general", "manage", "delete", "erase"],
  notes: [
    "Without -f it only lists what it would remove. Damaged and half-written maps can be " +
    "removed too. g.undo brings back what was removed.",
  ],
  options: {
    type: typeOption,
    name: { summary: "Names to remove", multiple: true },
    ignore: { summary: "Names to keep", multiple: true },
    pattern: { summary: "Remove the names that match this, as in tmp_*" },
    exclude: { summary: "Keep the names that match this" },
  },
  flags: {
    ...patternFlags,
    f: "Really remove them",
    b: "Remove rasters even if reclass maps depend on them",
  },
  rules: [
    oneRequired("name", "pattern"),
    exclusive("name", "pattern"),
    onePatternSyntax,
  ],
  examples: [{ summary: "Clear up", line: 'g.remove -f type=raster,vector pattern="tmp_*"' }],

  async run({ options, flags }, context) {
    const { store, log } = context;
    const mapset = store.mapset.name;
    const [names, ignored] = [options.name, options.ignore].map((it) => ownNames(store, it));
    const isSame = (a: string) => (b: string): boolean =>
      flags.i ? a.toLowerCase() === b.toLowerCase() : a === b;
    const matches = nameFilter(options, flags);
    const all = kindsOf(options.type).flatMap((kind) =>
      namesWithFiles(store, kind).map((name): Item => ({ kind, name, mapset }))
    );
    const chosen = all.filter(({ name }) =>
      (names?.some(isSame(name)) ?? true) && !ignored?.some(isSame(name)) && matches(name)
    );
    const present = all.map(({ name }) => name);
    for (const name of names?.filter((name) => !present.some(isSame(name))) ?? []) {
      log.warn(`There is no "${name}" to remove in mapset "${mapset}".${suggest(name, present)}`);
    }
    if (chosen.length === 0) {
      const isSpared = present.some((name) =>
        names?.some(isSame(name)) ?? nameFilter({ pattern: options.pattern }, flags)(name)
      );
      if (isSpared) log.warn("All that matches is excluded or ignored, so nothing was removed.");
      else if (!names) log.warn(`Nothing matches "${options.pattern}".`);
    }
    if (!flags.f) {
      if (chosen.length) log.warn("Nothing was removed. Add -f to remove these.");
      return chosen;
    }
    const rasters = new Set(chosen.filter(({ kind }) => kind === "raster").map(fullName));
    const removed = chosen.filter((item) => {
      const dependent = item.kind === "raster" && !flags.b &&
        reclassesOf(store, item).map(fullName).find((name) => !rasters.has(name));
      if (dependent) {
        log.warn(`"${item.name}" is kept: it is the base of "${dependent}". -b removes it anyway.`);
      }
      return !dependent;
    });
    // A replay may lack the reclass map that protected these.
    const kept = chosen.filter((item) => !removed.includes(item)).map(({ name }) => name);
    if (kept.length) context.recordOption("ignore", [...ignored ?? [], ...kept]);
    for (const item of removed) {
      await removeItem(store, item);
      log.info(`Removed ${describe(item)}.`);
    }
    return removed;
  },

  print: (items, { flags }) => flags.f ? [] : items.map((item) => `${item.kind}/${fullName(item)}`),
});

function ownNames(store: Store, typed: readonly string[] | undefined): string[] | undefined {
  return typed?.map((text) => {
    const { name, mapset = store.mapset.name } = splitName(text);
    if (mapset === store.mapset.name) return name;
    throw new SwardError(`"${text}" is not in the current mapset, so it cannot be removed.`);
  });
}
