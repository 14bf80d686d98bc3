// The journal as a replay needs it: in serial order, and under the name that the mapset has now.
import type { Mapset } from "../../store/project/mapset.ts";
import type { Resource } from "../../store/project/names.ts";
import type { DeclaredEntry } from "../registry.ts";
import { withLostFilesPiped } from "./kept_files.ts";
import { keyOf } from "./lineage.ts";

const MAX_NAME_LENGTH = 256;

export function recordedEntries(
  entries: readonly DeclaredEntry[],
  mapset: Mapset,
): DeclaredEntry[] {
  let home = entries.map(mapsetOf).find((name) => name !== undefined) ?? mapset.name;
  const renamed = entries.map((entry) =>
    inMapset(entry, home = mapsetOf(entry) ?? home, mapset.name)
  );
  return withLostFilesPiped(inSerialOrder(renamed));
}

/** Rewrites the names of maps in an entry's words, and in the input that holds such words. */
export function withNames(entry: DeclaredEntry, rewrite: (text: string) => string): DeclaredEntry {
  const { inputNamesMaps, input, maskOverride } = entry;
  const namesMaps = input?.text !== undefined && inputNamesMaps;
  return {
    ...entry,
    arguments: entry.arguments.map(rewrite),
    maskOverride: maskOverride && rewrite(maskOverride),
    input: namesMaps ? { text: rewrite(input.text!) } : input,
  };
}

/** Replaces `name@mapset` with `name` and the suffix, for each of the names. */
export function replacingMapset(
  mapset: string,
  names: Pick<ReadonlySet<string>, "has">,
  suffix: string,
): (text: string) => string {
  const pattern = new RegExp(`@${RegExp.escape(mapset)}(?![\\w.])`, "g");
  return (text) =>
    text.replace(pattern, (whole, at: number) => {
      // In a-b, the name may be b, or all of it.
      const before = text.slice(Math.max(0, at - MAX_NAME_LENGTH), at);
      const starts = before.matchAll(/(?<![\w.])/g);
      return starts.some(({ index }) => names.has(before.slice(index))) ? suffix : whole;
    });
}

/** Format 1 does not name the mapset, but what a command makes is in it. */
function mapsetOf({ mapset, reads, writes }: DeclaredEntry): string | undefined {
  if (mapset !== undefined) return mapset;
  const read = new Set(reads.map(keyOf));
  return writes.find((it) => !read.has(keyOf(it)))?.mapset;
}

function inMapset(entry: DeclaredEntry, from: string, to: string): DeclaredEntry {
  if (from === to) return entry;
  const move = (it: Resource): Resource => it.mapset === from ? { ...it, mapset: to } : it;
  const own = [...entry.reads, ...entry.writes].filter(({ mapset }) => mapset === from);
  return {
    ...withNames(entry, replacingMapset(from, new Set(own.map(({ name }) => name)), `@${to}`)),
    reads: entry.reads.map(move),
    writes: entry.writes.map(move),
  };
}

function inSerialOrder(entries: readonly DeclaredEntry[]): DeclaredEntry[] {
  const ordered: DeclaredEntry[] = [];
  for (const entry of entries) {
    const place = entry.order?.place;
    const at = place === undefined
      ? -1
      : ordered.findIndex(({ order }) => order && (order.place ?? order.offset) >= place);
    ordered.splice(at < 0 ? ordered.length : at, 0, entry);
  }
  return ordered;
}
