// Scripts pass rules through temporary files, which are gone or rewritten by the time of an export.
import { isFile, readTextIfPresent } from "../../base/files.ts";
import { resolve } from "../../base/paths.ts";
import { toBytes } from "../../base/streams.ts";
import { decodeText } from "../../base/text.ts";
import type { DeclaredEntry } from "../registry.ts";

/** The journal, as if each such file had been piped in. A command can have one piped input. */
export function withLostFilesPiped(entries: readonly DeclaredEntry[]): DeclaredEntry[] {
  const exported = new Set<string>();
  return entries.map((entry) => {
    const piped = pipeLostFile(entry, exported);
    for (const path of entry.filesWritten) exported.add(path);
    return piped;
  });
}

function pipeLostFile(entry: DeclaredEntry, exported: ReadonlySet<string>): DeclaredEntry {
  if (entry.input) return entry;
  for (const { name, text } of entry.smallFiles ?? []) {
    const path = resolve(entry.folder, name);
    const isAsRead = (): boolean =>
      isFile(path) && readTextIfPresent(path) === decodeText(toBytes(text));
    const words = entry.arguments.filter((word) => word.slice(word.indexOf("=") + 1) === name);
    if (exported.has(path) || words.length !== 1 || isAsRead()) continue;
    return {
      ...entry,
      // Unlike -, every tool of GRASS takes this name too.
      arguments: entry.arguments.map((word) =>
        word === words[0] ? word.replace(/=.*/s, "=/dev/stdin") : word
      ),
      filesRead: entry.filesRead.filter((it) => it !== path),
      input: { text },
    };
  }
  return entry;
}
