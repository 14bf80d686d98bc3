// The record of a commit that is under way: a checksum and a line of JSON at the start of the lock
// file. The file is overwritten in place and never shrinks, which makes it cheap to sync.
import { checksum, fillFrom, toBytes, writeAll } from "../../base/streams.ts";
import { STATE_FOLDER } from "../project/names.ts";
import { isChange, isInsidePath, type Swap } from "./swap.ts";

/**
 * Once this is on disk, and SQLite has committed any tables, the commit will be completed, by its
 * own process or by the next one.
 */
export interface CommitRecord extends Swap {
  /** Where the step's folder goes when the swap is done. */
  readonly destination: string;
  readonly journalOffset: number;
  readonly journalLine: string;
}

const LINE_END = 10;
/** After the line. The first is overwritten by the second when SQLite has committed. */
const [TABLES_PENDING, TABLES_COMMITTED] = "-+";
const MAX_BYTES = 1 << 28;

/** For a file that has just been opened. */
export function hasRecord(lock: Deno.FsFile): boolean {
  const first = Uint8Array.of(LINE_END);
  lock.readSync(first);
  return first[0] !== LINE_END;
}

export function writeRecord(lock: Deno.FsFile, record: CommitRecord): void {
  const text = JSON.stringify(record);
  lock.seekSync(0, Deno.SeekMode.Start);
  writeAll(lock, toBytes(`${checksum(toBytes(text))} ${text}\n${TABLES_PENDING}`));
  lock.syncDataSync();
}

/** Call it next after `writeRecord`. It need not be synced, since the tables tell the same. */
export function markTablesCommitted(lock: Deno.FsFile): void {
  lock.seekSync(-1, Deno.SeekMode.Current);
  writeAll(lock, toBytes(TABLES_COMMITTED));
}

export function clearRecord(lock: Deno.FsFile): void {
  try {
    lock.seekSync(0, Deno.SeekMode.Start);
    writeAll(lock, Uint8Array.of(LINE_END));
  } catch {
    // Slower, but it works on a full disk.
    lock.truncateSync(0);
  }
}

/** Undefined unless the record is whole, and stays inside the mapset. */
export function readRecord(
  lock: Deno.FsFile,
): (CommitRecord & { readonly areTablesCommitted: boolean }) | undefined {
  const bytes = new Uint8Array(Math.min(lock.statSync().size, MAX_BYTES));
  lock.seekSync(0, Deno.SeekMode.Start);
  fillFrom(lock, bytes);
  const [, sum, text, mark] = /^(\d+) ([^\n]*)\n(.?)/.exec(new TextDecoder().decode(bytes)) ?? [];
  if (text === undefined || Number(sum) !== checksum(toBytes(text))) return undefined;
  const record: CommitRecord = JSON.parse(text);
  const isOurs = [record.folder, record.destination]
    .every((path) => isInsidePath(path) && path.startsWith(`${STATE_FOLDER}/`));
  if (!isOurs || !isChange(record) || !Array.isArray(record.arrives)) return undefined;
  // In format 1, what follows the line is left from a longer one.
  const isMarked = mark === TABLES_COMMITTED && record.tables.every(({ edits }) => edits);
  return { ...record, areTablesCommitted: isMarked };
}
