// Imagery groups: lists of rasters that are the bands of one image.
import type { Store } from "../store.ts";
import { type Item, splitName } from "./names.ts";

/** The members, as `name@mapset`, in band order. */
export function readGroup(store: Store, { name, mapset }: Item, subgroup?: string): string[] {
  return (store.readText(mapset, listPath(name, subgroup)) ?? "").split("\n").flatMap((line) => {
    const [map, itsMapset = mapset] = line.trim().split(/\s+/);
    return map ? [`${map}@${itsMapset}`] : [];
  });
}

/** Sets the members of a group of the current mapset, and makes the group if need be. */
export function writeGroup(
  store: Store,
  typed: string,
  members: readonly string[],
  subgroup?: string,
): void {
  const { name } = store.checkOutput("group", typed, true);
  const lines = members.map(splitName)
    .map((member) => `${member.name} ${member.mapset ?? store.mapset.name}\n`);
  store.transaction.write(listPath(name, subgroup), lines.join(""));
}

export function subgroupsOf(store: Store, { name, mapset }: Item): string[] {
  return store.listPath(mapset, `group/${name}/subgroup`);
}

function listPath(group: string, subgroup: string | undefined): string {
  return `group/${group}/${subgroup === undefined ? "" : `subgroup/${subgroup}/`}REF`;
}
