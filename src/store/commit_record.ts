// The record of a commit that is under way: a checksum and a line of JSON at the start of the lock
// file. The file is overwritten in place and never shrinks, which makes it cheap to sync.
import { checksum, fillFrom, toBytes, writeAll } from "../base/streams.ts";
import { STATE_FOLDER } from "./names.ts";
import { isChange, isInsidePath, type Swap } from "./swap.ts";

/** Once this is on disk the commit will be completed, by its own process or by the next one. */
export interface CommitRecord extends Swap {
  /** Where the step's folder goes when the swap is done. */
  readonly destination: string;
  readonly journalOffset: number;
  readonly journalLine: string;
}

const LINE_END = 10;
const MOST_BYTES = 1 << 28;

/** For a file that has just been opened. */
export function hasRecord(lock: Deno.FsFile): boolean {
  const first = Uint8Array.of(LINE_END);
  lock.readSync(first);
  return first[0] !== LINE_END;
}

export function writeRecord(lock: Deno.FsFile, record: CommitRecord): void {
  const text = JSON.stringify(record);
  lock.seekSync(0, Deno.SeekMode.Start);
  writeAll(lock, toBytes(`${checksum(toBytes(text))} ${text}\n`));
  lock.syncDataSync();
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
export function readRecord(lock: Deno.FsFile): CommitRecord | undefined {
  const bytes = new Uint8Array(Math.min(lock.statSync().size, MOST_BYTES));
  lock.seekSync(0, Deno.SeekMode.Start);
  fillFrom(lock, bytes);
  const [, sum, text] = /^(\d+) ([^\n]*)\n/.exec(new TextDecoder().decode(bytes)) ?? [];
  if (text === undefined || Number(sum) !== checksum(toBytes(text))) return undefined;
  const record: CommitRecord = JSON.parse(text);
  const isOurs = [record.folder, record.destination]
    .every((path) => isInsidePath(path) && path.startsWith(`${STATE_FOLDER}/`));
  return isOurs && isChange(record) && Array.isArray(record.arrives) ? record : undefined;
}
