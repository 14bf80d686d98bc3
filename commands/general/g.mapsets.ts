import { SwardError } from "../../src/base/errors.ts";
import { suggest } from "../../src/base/suggest.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";

const OPERATIONS = ["set", "add", "remove"] as const;

/** GRASS 6 took mapsets here. GRASS 8 takes the old name for operation=, so both work. */
function asOperation(operation: string): (text: string) => Record<string, string> {
  return (text): Record<string, string> =>
    OPERATIONS.some((it) => it === text) ? { operation: text } : { mapset: text, operation };
}

export default defineCommand({
  name: "g.mapsets",
  summary: "Prints or changes the mapsets in which a name without @ is looked for.",
  keywords: ["general", "settings", "search path"],
  options: {
    mapset: { summary: "Mapsets to set, add or remove", required: true, multiple: true },
    operation: {
      summary: "What to do with them",
      values: OPERATIONS,
      default: "add",
    },
    separator: { ...standard.separator, default: "space" },
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: {
    l: { summary: "List all the project's mapsets", standsAlone: true },
    p: { summary: "Print the search path", standsAlone: true },
  },
  oldOptions: { addmapset: asOperation("add"), removemapset: asOperation("remove") },
  unsupported: { flags: "s" },
  examples: [{ summary: "See a colleague's maps", line: "g.mapsets mapset=landsat" }],

  run({ options, flags }, { store, log }) {
    const current = store.mapset.name, all = store.mapset.siblingNames();
    const before = store.mapset.searchPath();
    const named = (options.mapset as readonly string[] | undefined)
      ?.map((name) => name === "." ? current : name);
    if (!named) return { mapsets: flags.l ? all : store.searchPath };
    const unknown = named.find((name) => !all.includes(name));
    if (unknown !== undefined) {
      throw new SwardError(`There is no mapset "${unknown}".${suggest(unknown, all, "Mapsets")}`);
    }
    const wanted = {
      set: named,
      add: [...before, ...named],
      remove: before.filter((name) => !named.includes(name)),
    }[options.operation];
    for (const name of options.operation === "remove" ? named : []) {
      if (name !== current && !before.includes(name)) {
        log.warn(`"${name}" is not in the search path, so it was not removed.`);
      }
    }
    if (!wanted.includes(current)) {
      log.warn(`The current mapset, "${current}", is always searched.`);
    }
    const path = [...new Set([current, ...wanted])];
    if (path.join() !== before.join()) {
      store.transaction.write("SEARCH_PATH", `${path.join("\n")}\n`);
    }
    return { mapsets: flags.l ? all : path };
  },

  print: ({ mapsets }, { options, flags }) =>
    flags.l || flags.p ? [mapsets.join(separatorText(options.separator))] : [],
});
