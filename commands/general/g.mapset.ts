import { SwardError } from "../../src/base/errors.ts";
import { join } from "../../src/base/paths.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { createMapset, findMapset, isMapset, listMapsets } from "../../src/store/project/mapset.ts";
import { isPathStep } from "../../src/store/project/names.ts";

export default defineCommand({
  name: "g.mapset",
  summary: "Changes to another mapset, or prints the current one.",
  keywords: ["general", "settings", "project", "location", "switch"],
  options: {
    mapset: { summary: "Mapset to work in", required: true },
    location: { summary: "Its project, if not the current one", aliases: ["project"] },
    dbase: {
      summary: "The folder that holds the project, if not the current one",
      aliases: ["gisdbase"],
      areAliasesOld: true,
    },
    format: { summary: "Form of the output", values: ["plain", "json"], isNew: true },
  },
  flags: {
    c: "Create the mapset if it does not exist",
    l: { summary: "List the project's mapsets", standsAlone: true },
    p: { summary: "Print the current mapset", standsAlone: true },
  },
  traits: { isReplayed: false, switchesMapset: true },
  examples: [{ summary: "Start a mapset for a new study", line: "g.mapset -c mapset=study" }],

  run({ options, flags }, { store, files, session, log }) {
    let { mapset } = store;
    const database = options.dbase === undefined
      ? mapset.databasePath
      : files.resolve(options.dbase);
    const project = join(database, options.location ?? mapset.projectName);
    if (!flags.l && !flags.p) {
      if (!isPathStep(options.mapset)) {
        throw new SwardError(`"${options.mapset}" cannot be the name of a mapset.`);
      }
      const path = join(project, options.mapset);
      mapset = flags.c && !isMapset(path) ? createMapset(path) : findMapset(path);
      session.switchMapset(mapset);
      log.info(`Now in ${mapset.projectName}/${mapset.name}.`);
    }
    return { project: mapset.projectName, mapset: mapset.name, mapsets: listMapsets(project) };
  },

  print: ({ mapset, mapsets }, { flags }) =>
    flags.p ? [mapset] : flags.l ? [mapsets.map((name) => `${name} `).join("")] : [],
});
