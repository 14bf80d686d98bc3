// Changes that the journal does not have, which a replay therefore cannot repeat.
import { capitalize, SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import type { JournalEntry } from "../../store/commit/journal.ts";
import { versionOf } from "../../store/commit/stamps.ts";
import { listSteps } from "../../store/commit/steps.ts";
import { describe, type Resource } from "../../store/project/names.ts";
import { Store } from "../../store/store.ts";
import { rewindTables } from "./earlier_state.ts";
import { endOf, keyOf, writtenAt } from "./lineage.ts";
import type { ReplaySelection } from "./selection.ts";

const MAX_WARNINGS = 5;

export function warnOfOutsideChanges(selection: ReplaySelection, log: Log): void {
  const changes = [
    ...changedFiles(selection),
    ...changedMaps(selection),
    ...changedTables(selection),
  ];
  for (const change of changes.slice(0, MAX_WARNINGS)) log.warn(change);
  if (changes.length > MAX_WARNINGS) {
    log.warn(`The same holds for ${counted(changes.length - MAX_WARNINGS, "other change")}.`);
  }
}

function* changedFiles({ lineage, entries }: ReplaySelection): Generator<string> {
  for (const [path, readAt] of lineage.inputFiles) {
    if (!(writtenAt(path) > endOf(entries[readAt]))) continue;
    yield `"${path}" has been written since ${
      entries[readAt].command
    } read it. If it has changed, ` +
      "the replay will not match.";
  }
}

function* changedMaps(selection: ReplaySelection): Generator<string> {
  const { store, entries, lineage, standing } = selection;
  const chosen = new Set(lineage.chosen);
  const versioned = (it: Resource): string => `${keyOf(it)} ${it.version}`;
  // Beside a parallel writer, a command may have read the version before the last.
  const journalled = new Set(entries.flatMap(({ writes }) => writes.map(versioned)));
  const lastSeen = new Map<string, { resource: Resource; entry: JournalEntry }>();
  const differs = (seen: Resource, now: Resource): boolean =>
    seen.version !== undefined && seen.version !== now.version && !journalled.has(versioned(now));
  for (const index of standing) {
    const entry = entries[index];
    if (!chosen.has(index)) {
      for (const resource of entry.writes) lastSeen.delete(keyOf(resource));
      continue;
    }
    for (const resource of entry.reads) {
      const seen = lastSeen.get(keyOf(resource));
      if (seen && differs(seen.resource, resource)) yield message(resource, seen.entry, entry);
    }
    for (const resource of [...entry.reads, ...entry.writes]) {
      lastSeen.set(keyOf(resource), { resource, entry });
    }
  }
  const checked = [...selection.results, ...lineage.inputs.map(({ resource }) => resource)];
  for (const key of new Set(checked.map(keyOf))) {
    const { resource, entry } = lastSeen.get(key) ?? {};
    if (!resource || resource.kind === "table") continue;
    const item = { ...resource, kind: resource.kind };
    const version = versionOf(item, (path) => store.path(item.mapset, path));
    if (store.has(item) && differs(item, { ...item, version })) yield message(item, entry!);
  }
}

/** A table has no version, so its undo steps are taken back, to see if each finds what it left. */
function changedTables(selection: ReplaySelection): string[] {
  const { mapset, settings } = selection.store;
  const chosen = new Set(selection.chosen);
  const open = new Set(
    selection.made.values().filter(({ kind }) => kind === "table").map(({ name }) => name),
  );
  const found: string[] = [];
  using store = new Store(mapset, { ...settings, contended: undefined });
  const steps = new Map(listSteps(store.transaction.state, "undo").map((step) => [step.id, step]));
  try {
    for (const entry of selection.standing.map((index) => selection.entries[index]).toReversed()) {
      const tables = entry.writes.filter(({ kind, name }) => kind === "table" && open.has(name));
      if (tables.length === 0) continue;
      const step = steps.get(entry.step ?? -1);
      if (!step) break;
      rewindTables(store, step, (edit, swap) => {
        if (!open.has(edit.table)) return false;
        const isAsLeft = swap.isAt(edit, "new");
        if (!isAsLeft && chosen.has(entry)) {
          found.push(message({ kind: "table", name: edit.table, mapset: mapset.name }, entry));
        }
        // Before a command that made the table anew, it was another one.
        const isMadeHere = edit.scope === "whole" &&
          !entry.reads.some((it) => it.kind === "table" && it.name === edit.table);
        if (!isAsLeft || isMadeHere) open.delete(edit.table);
        return open.has(edit.table);
      });
    }
  } catch (error) {
    // As in a read-only mapset. The replay itself will still tell.
    if (!(error instanceof SwardError)) throw error;
  }
  return found;
}

function message(resource: Resource, before: JournalEntry, after?: JournalEntry): string {
  const when = after ? `between ${before.command} and ${after.command}` : `after ${before.command}`;
  return `${capitalize(describe(resource))} was changed ${when} by something that is not in the ` +
    "journal, so the replay may not match.";
}
