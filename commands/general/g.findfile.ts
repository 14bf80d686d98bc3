import { singleQuoted } from "../../src/base/assignments.ts";
import { NegativeAnswer, SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { isPathStep, ITEM_KINDS, KIND_FOLDERS, splitName } from "../../src/store/project/names.ts";

export default defineCommand({
  name: "g.findfile",
  summary: "Finds the mapset and the file of a map, for scripts.",
  keywords: ["general", "scripts", "exists", "path"],
  notes: ["If there is no such file, the values are empty and the command fails."],
  options: {
    element: {
      summary: "Kind of data, or a folder of the mapset, such as cell, grid3 or windows",
      required: true,
    },
    file: { summary: "Name to look for", required: true },
    mapset: { summary: "Mapset to look in, not the search path; . is the current one" },
    format: standard.format,
  },
  flags: {
    n: "Print the values without quotes",
    l: { summary: "List the kinds of data", standsAlone: true },
  },
  examples: [{ summary: "Where a raster is", line: "g.findfile element=cell file=elevation" }],

  run({ options, flags }, { store, stdout, isPrinting }) {
    if (flags.l) return { elements: ITEM_KINDS };
    const given = options.mapset === "." ? store.mapset.name : options.mapset;
    const { name, mapset: only = given } = splitName(options.file);
    if (given !== undefined && only !== given) {
      throw new SwardError(`file= names the mapset "${only}", but mapset= is "${given}".`);
    }
    const kind = ITEM_KINDS.find((kind) => kind === options.element);
    const folder = kind ? KIND_FOLDERS[kind][0] : options.element;
    const path = folder === "." ? name : `${folder}/${name}`;
    const mapset = (only === undefined ? store.searchPath : [only]).find((mapset) =>
      [mapset, ...path.split("/")].every(isPathStep) &&
      store.hasPath(mapset, path)
    );
    if (mapset !== undefined) {
      return { name, mapset, fullname: `${name}@${mapset}`, file: store.path(mapset, path) };
    }
    // Scripts read these empty values as well as the exit status.
    const isJson = options.format === "json";
    const nothing = { name: null, mapset: null, fullname: null, file: null };
    if (isPrinting) {
      stdout.write(
        isJson ? `${JSON.stringify(nothing, null, 4)}\n` : "name=\nmapset=\nfullname=\nfile=\n",
      );
    }
    throw new NegativeAnswer(`There is no "${options.file}" in ${options.element}.`);
  },

  print: (found, { flags }) =>
    found.elements ??
      (["name", "mapset", "fullname", "file"] as const).map((key) =>
        flags.n ? `${key}=${found[key]}` : singleQuoted(key, found[key])
      ),
});
