// Which of the journal's commands a replay needs, and what those take from outside.
import { SwardError } from "../../base/errors.ts";
import { ifPresent } from "../../base/files.ts";
import { type JournalEntry, SCRIPT_WRITE, undoneSteps } from "../../store/commit/journal.ts";
import { PERMANENT } from "../../store/project/mapset.ts";
import { describe, type Resource } from "../../store/project/names.ts";
import type { DeclaredEntry } from "../registry.ts";

/** A map or table that no chosen command makes, as it was just before entry `readAt`. */
export interface OutsideInput {
  readonly resource: Resource;
  readonly readAt: number;
}

export interface Lineage {
  /** Indexes of the journal's entries, in order. */
  readonly chosen: readonly number[];
  readonly inputs: readonly OutsideInput[];
  /** The files that no chosen command makes, each with the first entry that read it. */
  readonly inputFiles: ReadonlyMap<string, number>;
}

/** A batch that ran has its session file as its input. One without was a dry run or a clean-up. */
function isRepeated({ traits, input }: DeclaredEntry): boolean {
  return traits.runsScript ? input !== undefined : traits.isReplayed !== false;
}

export function keyOf({ kind, name, mapset }: Resource): string {
  return `${kind} ${name}@${mapset}`;
}

/** When a file was last written, in milliseconds. It is NaN if the file has gone. */
export function writtenAt(path: string): number {
  return ifPresent(() => Deno.statSync(path))?.mtime?.getTime() ?? NaN;
}

export function endOf({ time, milliseconds }: JournalEntry): number {
  // Both were rounded.
  return Date.parse(time) + milliseconds + 2;
}

/** What may be a table in a subquery, as in where=. Format 1 has only the map's own table. */
function tablesInQueries(entry: DeclaredEntry, mapset: string): Resource[] {
  if (entry.mapset !== undefined) return [];
  return entry.arguments
    .flatMap((word) =>
      /\bselect\b.*?\bfrom\b(.*)/s.exec(word.toLowerCase())?.[1].match(/\w+/g) ?? []
    )
    .map((name) => ({ kind: "table", name, mapset }));
}

/** GRASS's tools also keep signatures, temporal datasets and the like, each in a folder of the mapset. */
function foldersUsed({ grass, order }: JournalEntry): { read: string[]; changed: string[] } {
  const foldersOf = (keys: readonly string[] = []): string[] =>
    keys.flatMap((key) => grass && /^file (?!WIND|VAR|SEARCH_PATH)[^/@]+/.exec(key)?.[0] || []);
  const changed = foldersOf(order?.changed);
  return { read: [...foldersOf(order?.observed), ...changed], changed };
}

/** The successful entries that still stand: those not undone, nor built on what was undone. */
export function standingEntries(entries: readonly DeclaredEntry[]): Set<number> {
  const undone = undoneSteps(entries);
  /** What undone steps had written, while they were in place. */
  const withdrawn = new Map<number, Set<string>>();
  const inPlace = new Set<number>();
  const standing = new Set<number>();
  for (const [index, entry] of entries.entries()) {
    const { step, undid, redid, outcome, reads, writes } = entry;
    if (undid !== undefined) inPlace.delete(undid);
    if (redid !== undefined && undone.has(redid)) inPlace.add(redid);
    if (step !== undefined && undone.has(step)) {
      withdrawn.set(step, new Set(writes.map(keyOf)));
      inPlace.add(step);
    } else if (outcome === "ok" && isRepeated(entry)) {
      const isWithdrawn = (read: Resource): boolean =>
        inPlace.values().some((id) => withdrawn.get(id)?.has(keyOf(read)));
      // A command that found nothing to do, as g.remove may, could find something after the undo.
      const wasIdle = inPlace.size > 0 && step === undefined && entry.filesWritten.length === 0;
      if (!wasIdle && !reads.some(isWithdrawn)) standing.add(index);
    }
  }
  return standing;
}

/** With `wanted`, only the commands that those results come from. */
export function traceLineage(
  entries: readonly DeclaredEntry[],
  mapset: string,
  wanted?: readonly Resource[],
): Lineage {
  const lastWriter = new Map<string, number>();
  /** For each entry, the entry that wrote each thing that it read. */
  const sources = new Map<number, Map<string, number | undefined>>();
  /** Exports whose file another program went on to edit. To repeat one would destroy an input. */
  const superseded = new Set<number>();
  const pathChanges: number[] = [];
  for (const index of standingEntries(entries)) {
    const { command, step, reads, filesRead, writes, filesWritten } = entries[index];
    if (command === "g.mapsets" && step !== undefined) pathChanges.push(index);
    for (const path of filesRead) {
      const writer = lastWriter.get(path);
      if (writer === undefined) continue;
      const time = writtenAt(path);
      if (time > endOf(entries[writer]) && time <= endOf(entries[index])) {
        lastWriter.delete(path);
        if (entries[writer].writes.length === 0) superseded.add(writer);
      }
    }
    const used = [...reads, ...tablesInQueries(entries[index], mapset)].map(keyOf);
    const folders = foldersUsed(entries[index]);
    sources.set(
      index,
      new Map([...used, ...filesRead, ...folders.read].map((key) => [key, lastWriter.get(key)])),
    );
    const own = writes.filter((resource) => resource.mapset === mapset).map(keyOf);
    for (const key of [...own, ...filesWritten, ...folders.changed]) lastWriter.set(key, index);
  }
  const canRun = (index: number | undefined): index is number =>
    index !== undefined && entries[index].command !== SCRIPT_WRITE && !superseded.has(index);

  const needed = new Set(
    (wanted?.map((it) => lastWriter.get(keyOf(it))) ?? [...sources.keys()]).filter(canRun),
  );
  for (const index of needed) {
    for (const source of sources.get(index)!.values().filter(canRun)) needed.add(source);
    // The search path says which mapset a bare name was found in.
    if (entries[index].reads.some((it) => it.mapset !== mapset && it.mapset !== PERMANENT)) {
      for (const change of pathChanges) if (change < index) needed.add(change);
    }
  }
  const chosen = [...needed].sort((a, b) => a - b);

  const inputs = new Map<string, OutsideInput & { source?: number }>();
  const inputFiles = new Map<string, number>();
  for (const readAt of chosen) {
    for (const resource of entries[readAt].reads) {
      const [key, source] = [keyOf(resource), sources.get(readAt)!.get(keyOf(resource))];
      if (canRun(source)) continue;
      if (!inputs.has(key)) inputs.set(key, { resource, readAt, source });
      else if (inputs.get(key)!.source !== source) {
        throw new SwardError(
          `A script wrote ${describe(resource)} from its own data more than once, so a replay ` +
            "cannot have each version. Export less, with map=.",
        );
      }
    }
    for (const path of entries[readAt].filesRead) {
      if (canRun(sources.get(readAt)!.get(path)) || inputFiles.has(path)) continue;
      inputFiles.set(path, readAt);
    }
  }
  return { chosen, inputs: [...inputs.values()], inputFiles };
}
