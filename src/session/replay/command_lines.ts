// The commands of a replay file.
import { SwardError } from "../../base/errors.ts";
import { readTextIfPresent } from "../../base/files.ts";
import { quoteWord } from "../../base/quote.ts";
import { lineOf, SCRIPT_WRITE } from "../../store/commit/journal.ts";
import { listSteps } from "../../store/commit/steps.ts";
import { STEP_INPUT } from "../../store/commit/transaction.ts";
import type { Item } from "../../store/project/names.ts";
import type { DeclaredEntry } from "../registry.ts";
import { keyOf } from "./lineage.ts";
import { replacingMapset, withNames } from "./recorded_entries.ts";
import { includes, type ReplaySelection, usesFiles } from "./selection.ts";
import {
  inGrassSpelling,
  maskCommand,
  regionCommands,
  removalCommand,
  withInput,
} from "./state_commands.ts";

/** The chosen commands, with those between them that bring region and masks to where they were. */
export async function commandLines(selection: ReplaySelection): Promise<string[]> {
  const lines = selection.masks.map(removalCommand);
  const active = new Set<Item>();
  const written = new Set<string>();
  const madeNames = new Set(selection.made.values().map(({ name }) => name));
  let [region, folder] = ["", ""];
  for (const index of selection.lineage.chosen) {
    const entry = selection.entries[index];
    for (const map of hidingMaps(selection, index)) {
      if (written.delete(keyOf(map))) lines.push(removalCommand(map));
    }
    for (const resource of entry.writes) written.add(keyOf(resource));
    lines.push(...await maskCommands(selection, index, active));
    const needed = entry.region ? regionCommands(entry.region).join("\n") : region;
    if (needed !== region) lines.push(needed);
    region = entry.newRegion ? regionCommands(entry.newRegion).join("\n") : needed;
    if (selection.folders.size > 1 && usesFiles(entry) && entry.folder !== folder) {
      lines.push(`cd ${quoteWord(folder = entry.folder)}`);
    }
    // A mask that no replayed command used is not there for r.mask to remove.
    const removesMask = entry.command === "r.mask" && entry.arguments.includes("-r");
    if (!removesMask || active.has(selection.masks[0])) {
      lines.push(replayLine(selection, entry, madeNames));
    }
    for (const mask of selection.masks) if (includes(entry.writes, mask)) active.add(mask);
    if (removesMask) active.delete(selection.masks[0]);
  }
  return lines;
}

/** Maps here, named as those an entry read elsewhere, whose last change the replay leaves out. */
function hidingMaps(selection: ReplaySelection, index: number): Item[] {
  const mapset = selection.store.mapset.name;
  return selection.entries[index].reads.flatMap(({ kind, name, mapset: where }) => {
    if (kind === "table" || where === mapset) return [];
    const own = { kind, name, mapset };
    if (!selection.makes(own)) return [];
    const last = selection.standing.findLast((it) =>
      it < index && includes(selection.entries[it].writes, own)
    );
    const isLeftOut = last !== undefined && !selection.lineage.chosen.includes(last) &&
      selection.entries[last].command !== SCRIPT_WRITE;
    return isLeftOut ? [own] : [];
  });
}

/** Removes masks that an entry did not have, and makes those that it read and no command here made. */
async function maskCommands(
  selection: ReplaySelection,
  index: number,
  active: Set<Item>,
): Promise<string[]> {
  const { mask, maskOverride, volumeMask, reads } = selection.entries[index];
  const lines: string[] = [];
  for (const item of selection.masks) {
    const wasThere = item.kind === "raster"
      ? mask !== undefined || maskOverride !== undefined
      : volumeMask;
    if (!wasThere && active.delete(item)) lines.push(removalCommand(item));
    if (active.has(item) || !includes(reads, item)) continue;
    lines.push(await selection.asBefore(index, item, (store) => maskCommand(store, item)));
    active.add(item);
  }
  return lines;
}

function replayLine(
  selection: ReplaySelection,
  recorded: DeclaredEntry,
  madeNames: ReadonlySet<string>,
): string {
  // A map that the replay makes must be read where the replay runs, and not where it first was.
  // In a command that changes a table, such a word may be a value, unless the command used the map.
  const mayBeValue = !recorded.traits.runsScript &&
    recorded.writes.some((it) => it.kind === "table");
  const used = [...recorded.reads, ...recorded.writes].filter((it) => selection.makes(it));
  const names = mayBeValue ? new Set(used.map(({ name }) => name)) : madeNames;
  const input = recorded.input && { text: recorded.input.text ?? keptInput(selection, recorded) };
  const entry = withNames(
    { ...recorded, arguments: inGrassSpelling(recorded), input },
    replacingMapset(selection.store.mapset.name, names, ""),
  );
  const mask = entry.maskOverride === undefined
    ? ""
    : `GRASS_MASK=${quoteWord(entry.maskOverride ?? "no_mask")} `;
  return entry.input ? withInput(mask + lineOf(entry), entry.input.text!) : mask + lineOf(entry);
}

function keptInput(selection: ReplaySelection, entry: DeclaredEntry): string {
  const { state } = selection.store.transaction;
  const step = listSteps(state, "undo").find(({ id }) => id === entry.step);
  const text = step && readTextIfPresent(`${state.mapsetPath}/${step.folder}/${STEP_INPUT}`);
  if (text !== undefined) return text;
  throw new SwardError(
    `What was piped into "${lineOf(entry)}" is no longer kept. Export less, with map=.`,
  );
}
