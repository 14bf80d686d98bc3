import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readGroup, subgroupsOf, writeGroup } from "../../src/store/project/groups.ts";
import { fullName, splitName } from "../../src/store/project/names.ts";

const RULE = "-------------";
const LINE_WIDTH = 78;

export default defineCommand({
  name: "i.group",
  summary: "Makes, changes or lists a group of rasters that are the bands of one image.",
  keywords: ["imagery", "group", "bands"],
  notes: [
    "Maps are added after those that the group has, and a subgroup's maps go into the group too. " +
    "With subgroup=, -r takes them out of the subgroup only.",
  ],
  options: {
    group: { summary: "Imagery group", required: true },
    subgroup: { summary: "Part of the group" },
    input: { summary: "Raster maps to add or remove", multiple: true },
    file: {
      ...standard.fileInput,
      required: false,
      summary: "File with a map's name on each line",
    },
  },
  flags: {
    r: "Remove the maps from the group",
    l: "List the maps",
    s: "List the subgroups",
    g: "List one name on each line",
  },
  rules: [
    oneRequired("input", "file", "-l", "-s", "-g"),
    exclusive("input", "file"),
    excludes("-l", "-r", "-s", "input", "file"),
    excludes("-s", "-r", "input", "file", "subgroup"),
    excludes("-g", "-r", "input", "file"),
  ],
  examples: [{
    summary: "Two maps as the bands of one image",
    line: "i.group group=ground input=elevation.dem,aspect && i.group -l ground",
  }],

  async run({ options: { group, subgroup, input, file }, flags }, { store, files, log }) {
    if (subgroup !== undefined && !/^\w[\w.-]*$/.test(subgroup)) {
      throw new SwardError(`"${subgroup}" cannot name a subgroup. Use letters, digits and _.`);
    }
    if (flags.l || flags.s || flags.g || flags.r) {
      const item = flags.r ? store.requireOwn("group", group) : store.require("group", group);
      if (flags.s) return { names: subgroupsOf(store, item).toSorted() };
      if (subgroup !== undefined && !subgroupsOf(store, item).includes(subgroup)) {
        throw new SwardError(`The group "${group}" has no subgroup "${subgroup}".`);
      }
      if (!flags.r) return { names: readGroup(store, item, subgroup) };
    }
    const names = input ??
      (await files.readText(file!)).split("\n").map((line) => line.trim()).filter(Boolean);
    if (names.length === 0) throw new SwardError(`"${file}" names no map.`);
    const item = store.checkOutput("group", group, true);
    if (store.has(item)) store.noteRead(item);
    if (flags.r) {
      let members = readGroup(store, item, subgroup);
      for (const name of names) {
        const kept = members.filter((it) => it !== name && splitName(it).name !== name);
        if (kept.length === members.length) log.warn(`"${name}" is not there to remove.`);
        members = kept;
      }
      return writeGroup(store, group, members, subgroup);
    }
    const added = names.map((name) => fullName(store.require("raster", name)));
    for (const part of new Set([undefined, subgroup])) {
      writeGroup(store, group, [...new Set([...readGroup(store, item, part), ...added])], part);
    }
  },

  print(result, { options: { group, subgroup }, flags }) {
    if (!result || flags.g) return result?.names ?? [];
    const { names } = result;
    const part = subgroup === undefined || flags.s ? "" : `subgroup <${subgroup}> of `;
    const subject = `${part}group <${splitName(group).name}>`;
    if (names.length === 0) {
      return [`${subject} ${flags.s ? "does not contain any subgroup." : "is empty"}`];
    }
    return [
      `${subject} references the following ${flags.s ? "subgroups" : "raster maps"}`,
      RULE,
      ...inColumns(flags.s ? names : names.map((name) => `<${name}>`)),
      RULE,
    ];
  },
});

function inColumns(words: readonly string[]): string[] {
  const width = Math.max(...words.map(({ length }) => length)) + 4;
  const perLine = Math.max(1, Math.floor(LINE_WIDTH / width));
  return Array.from(
    { length: Math.ceil(words.length / perLine) },
    (_, line) =>
      words.slice(line * perLine, (line + 1) * perLine).map((word) => word.padEnd(width)).join(""),
  );
}
