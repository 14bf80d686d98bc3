import { SwardError } from "../../src/base/errors.ts";
import { suggest } from "../../src/base/suggest.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { listingByMapset, plainListing } from "../../src/reports/item_listing.ts";
import { fullName, type Item } from "../../src/store/project/names.ts";
import type { Store } from "../../src/store/store.ts";
import {
  kindsOf,
  nameFilter,
  onePatternSyntax,
  patternFlags,
  typeOption,
} from "../_shared/item_options.ts";

export default defineCommand({
  name: "g.list",
  summary: "Lists maps, saved regions and groups.",
  keywords: ["general", "manage", "search", "find"],
  notes: [
    "Wildcards are *, ?, [a-z] and {one,two}. A name that is in several of the mapsets is " +
    "printed as name@mapset.",
  ],
  options: {
    type: typeOption,
    pattern: { summary: "Only names that match this, as in lsat*" },
    exclude: { summary: "No names that match this" },
    mapset: {
      summary: "Mapsets to list, not the search path; . is the current one, and * all",
      multiple: true,
    },
    separator: { ...standard.separator, default: "newline" },
    region: { summary: "Only maps that meet this saved region; . is the current, * the default" },
    output: standard.fileOutput,
    format: standard.format,
  },
  flags: {
    ...patternFlags,
    t: "Print the kind before each name",
    m: "Print the mapset after each name",
    p: "Print in columns, by kind and mapset",
    f: "Print with titles, by kind and mapset",
  },
  rules: [
    onePatternSyntax,
    exclusive("-p", "-f"),
    excludes("-p", "-t", "-m"),
    excludes("-f", "-t", "-m"),
  ],
  printsTo: "output",
  examples: [
    { summary: "Everything in the current mapset", line: "g.list type=all mapset=. -t" },
    {
      summary: "A list for another command",
      line: 'g.list raster pattern="lsat*" separator=comma',
    },
  ],

  async run({ options, flags }, { store }) {
    const matches = nameFilter(options, flags);
    const mapsets = chosenMapsets(store, options.mapset);
    let items = kindsOf(options.type).flatMap((kind) =>
      mapsets.flatMap((mapset) =>
        store.list(kind, mapset).filter(matches).map((name): Item => ({ kind, name, mapset }))
      )
    );
    let titles: (string | undefined)[] = [];
    if (options.region !== undefined || flags.f) {
      const { meetsRegion, titleOf } = await import("../../src/store/project/item_facts.ts");
      const region = options.region === "."
        ? store.region
        : options.region === "*"
        ? store.defaultRegion()
        : options.region && store.savedRegion(options.region);
      if (region) items = items.filter((item) => meetsRegion(store, item, region));
      if (flags.f) titles = items.map((item) => titleOf(store, item));
    }
    return items.map((item, index) => ({
      name: item.name,
      mapset: item.mapset,
      type: item.kind,
      fullname: fullName(item),
      ...flags.f && { title: titles[index] },
    }));
  },

  print(items, { options, flags }) {
    if (flags.p || flags.f) return listingByMapset(items, kindsOf(options.type));
    const names = plainListing(items, { withType: flags.t, withMapset: flags.m });
    return names.length ? [names.join(separatorText(options.separator))] : [];
  },
});

function chosenMapsets(store: Store, typed: readonly string[] | undefined): readonly string[] {
  const all = store.mapset.siblingNames();
  const names = typed?.flatMap((name) => {
    if (name === "*") return all;
    if (name === "." || all.includes(name)) return name === "." ? store.mapset.name : name;
    throw new SwardError(`There is no mapset "${name}".${suggest(name, all, "Mapsets")}`);
  });
  return names ? [...new Set(names)] : store.searchPath;
}
