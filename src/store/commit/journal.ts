// The journal: one line of JSON for each command that ran in a mapset.
import { ifPresent } from "../../base/files.ts";
import { quoteWords } from "../../base/quote.ts";
import { hideInMessage, hideInScript, hideInWord, hidingInto } from "../../base/secrets.ts";
import { readLines } from "../../base/text.ts";
import type { Region } from "../../grid/region.ts";
import type { Resource } from "../project/names.ts";
import type { StateFolder } from "./state_folder.ts";

export interface JournalEntry {
  /** When the command began, in ISO 8601. */
  readonly time: string;
  readonly command: string;
  /** With full option names, and with any seed that the command chose. */
  readonly arguments: readonly string[];
  /** Options to use instead where GRASS would misread those. Null leaves one out. */
  readonly grassOptions?: Readonly<Record<string, string | null>>;
  /** The version of GRASS that it was handed to. */
  readonly grass?: string;
  /** The working folder. */
  readonly folder: string;
  readonly outcome: "ok" | "failed" | "interrupted";
  readonly error?: string;
  readonly milliseconds: number;
  /** The region that the command found. */
  readonly region?: Region;
  /** The region that it set. */
  readonly newRegion?: Region;
  /** The 2D mask that was active, as `name@mapset`. */
  readonly mask?: string;
  /** The raster that stood in for MASK, or null for none, if the command was told of one. */
  readonly maskOverride?: string | null;
  /** Whether there was a 3D mask. */
  readonly volumeMask?: boolean;
  readonly reads: readonly Resource[];
  readonly writes: readonly Resource[];
  readonly filesRead: readonly string[];
  /** For each file that was read, its size and its time in milliseconds, as `size:time`. */
  readonly fileVersions?: Readonly<Record<string, string>>;
  readonly filesWritten: readonly string[];
  /** What was piped in. If it was long, it is kept with the undo step, and not here. */
  readonly input?: { readonly text?: string };
  /** The short text files that it read, by the names that it was given. */
  readonly smallFiles?: readonly { readonly name: string; readonly text: string }[];
  /** The id of the undo step that the command made. */
  readonly step?: number;
  /** The id of the step that the command undid, or redid. */
  readonly undid?: number;
  readonly redid?: number;
  /** The name that the mapset had. Format 1 does not give it. */
  readonly mapset?: string;
  /** For a command that changed the mapset. */
  readonly order?: SerialOrder;
}

/** Where a commit stands among those that ran at the same time. The lists hold `Key`s. */
export interface SerialOrder {
  /** Where its line starts in the journal. */
  readonly offset: number;
  /** If it did not see some commits, it counts as having run before the line that starts here. */
  readonly place?: number;
  readonly changed: readonly string[];
  readonly observed: readonly string[];
}

/** The command under which a map that a script wrote from its own data is journalled. */
export const SCRIPT_WRITE = "script.write";

export function lineOf(entry: Pick<JournalEntry, "command" | "arguments">): string {
  return quoteWords([entry.command, ...entry.arguments.map((word) => hideInWord(word))]);
}

/** Oldest first. A line that a crash cut short is passed over. */
export function readJournal(state: StateFolder): JournalEntry[] {
  return readJournalFrom(state, 0);
}

export function readJournalFrom(state: StateFolder, offset: number): JournalEntry[] {
  return state.whileReading(() => {
    using file = ifPresent(() => Deno.openSync(state.journalPath));
    file?.seekSync(offset, Deno.SeekMode.Start);
    return file ? [...readLines(file).flatMap(parseEntry)] : [];
  });
}

function parseEntry(line: string): JournalEntry[] {
  try {
    const entry: JournalEntry = JSON.parse(line);
    const lists = [entry.arguments, entry.reads, entry.writes, entry.filesRead, entry.filesWritten];
    return typeof entry.command === "string" && lists.every(Array.isArray)
      ? [withoutSecrets(entry)]
      : [];
  } catch {
    return [];
  }
}

/** Earlier releases recorded some. */
function withoutSecrets(entry: JournalEntry): JournalEntry {
  const known = new Set<string>();
  const words = entry.arguments.map((word) => hideInWord(word, hidingInto(known)));
  const script = entry.command === "g.batch" ? entry.input?.text : undefined;
  return {
    ...entry,
    arguments: words,
    ...entry.error && { error: hideInMessage(entry.error, known) },
    ...script && { input: { text: hideInScript(script) } },
  };
}

/** The ids of the steps that are undone now. */
export function undoneSteps(entries: readonly JournalEntry[]): Set<number> {
  const undone = new Set<number>();
  for (const { undid, redid } of entries) {
    if (undid !== undefined) undone.add(undid);
    if (redid !== undefined) undone.delete(redid);
  }
  return undone;
}
