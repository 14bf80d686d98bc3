// The forms in which g.list prints.
import type { ItemKind } from "../store/project/names.ts";

export interface ListedItem {
  readonly type: ItemKind;
  readonly name: string;
  readonly mapset: string;
  readonly title?: string;
}

const HEADINGS: Readonly<Record<ItemKind, string>> = {
  raster: "raster",
  raster_3d: "3D raster",
  vector: "vector",
  region: "region definition",
  group: "imagery group",
};
const RULE = "-".repeat(46);
const LINE_WIDTH = 80;
const NAME_WIDTH = 18;

/** Sorted by kind, name and mapset. The mapset is always shown where a name would be ambiguous. */
export function plainListing(
  items: readonly ListedItem[],
  { withType, withMapset }: { withType: boolean; withMapset: boolean },
): string[] {
  const key = ({ type, name, mapset }: ListedItem): string => `${type}\0${name}\0${mapset}`;
  const sorted = items.toSorted((a, b) => key(a) < key(b) ? -1 : 1);
  return sorted.map(({ type, name, mapset }, index) => {
    const isRepeated = [sorted[index - 1], sorted[index + 1]]
      .some((other) => other?.type === type && other.name === name);
    return `${withType ? `${type}/` : ""}${name}${withMapset || isRepeated ? `@${mapset}` : ""}`;
  });
}

export function* listingByMapset(
  items: readonly ListedItem[],
  kinds: readonly ItemKind[],
): Generator<string> {
  for (const kind of kinds) {
    yield RULE;
    const byMapset = Map.groupBy(items.filter(({ type }) => type === kind), (it) => it.mapset);
    for (const [index, [mapset, members]] of [...byMapset].entries()) {
      if (index > 0 && members[0].title !== undefined) yield RULE;
      yield `${HEADINGS[kind]} files available in mapset <${mapset}>:`;
      yield* members[0].title === undefined
        ? inColumns(members.map(({ name }) => name))
        : members.map(({ name, title }) => `${name.padEnd(NAME_WIDTH)} ${title}`);
      yield "";
    }
  }
}

/** Down, then across, as ls does. */
function inColumns(names: readonly string[]): string[] {
  const longest = names.reduce((most, name) => Math.max(most, name.length), 0);
  const columns = Math.max(1, Math.floor(LINE_WIDTH / (longest + 1)));
  const lines = new Array<string>(Math.ceil(names.length / columns)).fill("");
  names.forEach((name, index) => {
    lines[index % lines.length] += name.padEnd(Math.floor(LINE_WIDTH / columns));
  });
  return lines.map((line) => line.trimEnd());
}
