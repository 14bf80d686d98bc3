// Imagery groups: lists of rasters that are the bands of one image.
import { type Item, splitName } from "./names.ts";
import type { Store } from "./store.ts";

/** The members, as `name@mapset`, in band order. */
export function readGroup(store: Store, { name, mapset }: Item, subgroup?: string): string[] {
  const path = `group/${name}/${subgroup === undefined ? "" : `subgroup/${subgroup}/`}REF`;
  return (store.readText(mapset, path) ?? "").split("\n").flatMap((line) => {
    const [map, itsMapset = mapset] = line.trim().split(/\s+/);
    return map ? [`${map}@${itsMapset}`] : [];
  });
}

/** Sets the members of a group of the current mapset, and makes the group if need be. */
export function writeGroup(store: Store, typed: string, members: readonly string[]): void {
  const { name } = store.checkOutput("group", typed, true);
  const lines = members.map(splitName)
    .map((member) => `${member.name} ${member.mapset ?? store.mapset.name}\n`);
  store.transaction.write(`group/${name}/REF`, lines.join(""));
}
