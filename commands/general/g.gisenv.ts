import { singleQuoted } from "../../src/base/assignments.ts";
import { SwardError } from "../../src/base/errors.ts";
import { join } from "../../src/base/paths.ts";
import { suggest } from "../../src/base/suggest.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { formatKeyFile, parseKeyFile } from "../../src/store/project/key_file.ts";
import { findMapset, isMapset } from "../../src/store/project/mapset.ts";

const PLACE = ["GISDBASE", "LOCATION_NAME", "MAPSET"];

export default defineCommand({
  name: "g.gisenv",
  summary: "Prints or sets the session's variables, such as MAPSET.",
  keywords: ["general", "settings", "variables", "scripts"],
  options: {
    get: { summary: "Variables to print", multiple: true },
    set: { summary: "Variable to set, as NAME=value" },
    unset: { summary: "Variables to remove", multiple: true },
    store: {
      summary: "Where the variables are",
      values: { gisrc: "in this session", mapset: "in the mapset, for every session" },
      default: "gisrc",
    },
    separator: { ...standard.separator, default: "newline" },
    format: { summary: "Form of the output", values: ["plain", "json"], isNew: true },
  },
  flags: { s: "Print as shell assignments, for eval", n: "Print without quotes" },
  rules: [exclusive("get", "set", "unset"), exclusive("-s", "-n")],
  traits: { isReplayed: false },
  examples: [{ summary: "The current mapset", line: "g.gisenv get=MAPSET" }],

  run({ options, flags }, { store, session, log, stdout, isPrinting, isTerminal }) {
    const inMapset = options.store === "mapset";
    const variables = new Map(
      inMapset ? parseKeyFile(store.readText(store.mapset.name, "VAR") ?? "") : session.variables(),
    );
    const [, setName, setValue] = /^([^=]*)=?(.*)$/s.exec(options.set ?? "")!;
    const changed = (options.set === undefined ? options.unset ?? [] : [setName]).map((name) =>
      name.trim().toUpperCase()
    );
    for (const name of changed) {
      if (!/^\w+$/.test(name)) throw new SwardError(`"${name}" cannot be the name of a variable.`);
      if (PLACE.includes(name) && !setValue) throw new SwardError(`${name} cannot be removed.`);
      if (setValue) variables.set(name, setValue);
      else if (!variables.delete(name) && options.unset) {
        log.warn(`The variable ${name} is not set, so it was not removed.`);
      }
      if (inMapset) store.transaction.write("VAR", formatKeyFile(variables));
      else if (!PLACE.includes(name)) session.setVariable(name, setValue || undefined);
      else {
        const [database, project, mapset] = PLACE.map((part) => variables.get(part)!);
        const path = join(database, project, mapset);
        // Scripts name the project first, and its mapset in the next call.
        const isHalfway = name !== "MAPSET" && !isMapset(path);
        session.switchMapset(findMapset(isHalfway ? join(database, project) : path));
        if (isHalfway) log.warn(`"${project}" has no mapset "${mapset}", so this is PERMANENT.`);
      }
    }
    const names = changed.length
      ? []
      : options.get?.map((name) => name.toUpperCase()) ?? [...variables.keys()];
    const missing = names.find((name) => !variables.has(name));
    if (missing) {
      throw new SwardError(
        `The variable ${missing} is not set.${suggest(missing, variables.keys())}`,
      );
    }
    const found = Object.fromEntries(names.map((name) => [name, variables.get(name)!]));
    if (isPrinting && options.format !== "json") {
      // As in GRASS, the form follows from whether a person or a script is reading.
      const isQuoted = flags.s || (!flags.n && !isTerminal);
      const line = (name: string): string =>
        isQuoted ? `${singleQuoted(name, found[name])};\n` : `${name}=${found[name]}\n`;
      const separator = separatorText(options.separator);
      const values = names.map((name) => found[name]).join(separator) +
        (separator !== "\n" || isTerminal ? "\n" : "");
      stdout.write(options.get ? values : names.map(line).join(""));
    }
    return found;
  },
});
