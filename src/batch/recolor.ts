// r.colors fits a table to a map's values, so for a joined map it is run again on the whole.
import { isFile } from "../base/files.ts";
import { resolve } from "../base/paths.ts";
import type { Context } from "../interface/context.ts";
import { checkRequest, readWords } from "../interface/parser.ts";
import { keyOf } from "../session/replay/lineage.ts";
import type { BatchHost } from "../session/surroundings.ts";
import { type JournalEntry, readJournal } from "../store/commit/journal.ts";
import { StateFolder } from "../store/commit/state_folder.ts";
import type { Resource } from "../store/project/names.ts";
import type { TaskResult } from "./batch_folder.ts";

/** Repeats each r.colors of one task that had the last word on an output. Gives those outputs. */
export async function recolor(host: BatchHost, task: TaskResult): Promise<Set<string>> {
  const { context, registry } = host;
  const state = new StateFolder(context.store.mapset.sibling(task.mapset).path);
  const journal = (await registry.withTraits(readJournal(state)))
    .filter(({ outcome, traits }) => outcome === "ok" && traits.colors !== "keeps");
  const same = (a: Resource) => (b: Resource) => keyOf(a) === keyOf(b);
  const lastWriters = new Set(
    task.outputs.map((output) => journal.findLast(({ writes }) => writes.some(same(output)))),
  );
  const isOutput = (map: Resource): boolean => task.outputs.some(same(map));
  const canBeRepeated = ({ reads, writes, filesRead, input }: JournalEntry): boolean =>
    writes.every(isOutput) && filesRead.every(isFile) && (!input || input.text !== undefined) &&
    reads.every((map) => map.mapset !== task.mapset || map.name === "MASK" || isOutput(map));

  const recolored = new Set<string>();
  for (const entry of journal) {
    if (entry.traits.colors !== "fits" || !lastWriters.has(entry) || !canBeRepeated(entry)) {
      continue;
    }
    const command = await registry.load(entry.command);
    const words = entry.arguments.map((word) => word.replaceAll(`@${task.mapset}`, ""));
    const request = readWords(command, words);
    request.flags.delete("w");
    await command.run(checkRequest(command, request) as never, withFilesOf(entry, host));
    for (const { name } of entry.writes) recolored.add(name);
  }
  return recolored;
}

/** The context, reading rules as the task did. */
function withFilesOf({ input, folder }: JournalEntry, host: BatchHost): Context {
  const { store, log, work } = host.context;
  const readText = (name: string): Promise<string> =>
    name === "-" ? Promise.resolve(input?.text ?? "") : host.readUnrecorded(resolve(folder, name));
  return { store, log, work, files: { readText } } as Context;
}
