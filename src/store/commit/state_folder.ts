// MAPSET/.sward: the commit lock and record, the journal, staging and undo steps.
import { causeOf, SwardError, UnfinishedCommitError } from "../../base/errors.ts";
import {
  exists,
  ifPresent,
  readTextIfPresent,
  removeIfPresent,
  replaceFile,
  syncPath,
} from "../../base/files.ts";
import { lazySync } from "../../base/lazy.ts";
import { dirname } from "../../base/paths.ts";
import { toBytes, writeAll } from "../../base/streams.ts";
import { STATE_FOLDER } from "../project/names.ts";
import {
  clearRecord,
  type CommitRecord,
  hasRecord,
  markTablesCommitted,
  readRecord,
  writeRecord,
} from "./commit_record.ts";
import { lockFile } from "./file_locks.ts";
import { applySwap, prepareSwap, revertSwap } from "./swap.ts";
import type { Blocker } from "./waiting.ts";

export const STATE_VERSION = 2;

export function isReadOnlyError(error: unknown): boolean {
  return error instanceof Deno.errors.PermissionDenied || /^Read-only file/.test(causeOf(error));
}

/** The open SQLite transactions of a commit. */
export interface TableCommit {
  /** With a blocker, nothing was committed and all is still open. After an error, nothing is open. */
  commitTables(): Blocker | undefined;
}

export class StateFolder {
  readonly path: string;
  readonly journalPath: string;
  readonly #lockPath: string;
  /** The locked file, which also holds the record of a commit that is under way. */
  #held?: Deno.FsFile;
  #isShared = false;

  constructor(readonly mapsetPath: string) {
    this.path = `${mapsetPath}/${STATE_FOLDER}`;
    this.journalPath = `${this.path}/journal.jsonl`;
    this.#lockPath = `${this.path}/commit`;
  }

  /** Runs `read` while no commit is under way. It must not await. */
  whileReading<T>(read: () => T): T {
    if (this.#held || this.#isShared) return read();
    using lock = this.#openToRead();
    if (!lock) {
      const result = read();
      // The very first commit to this mapset may have begun meanwhile.
      using late = this.#openToRead();
      return late ? this.whileReading(read) : result;
    }
    lockFile(lock, this.#lockPath, false);
    if (!hasRecord(lock)) return this.#sharing(read);
    lock.unlockSync();
    try {
      return this.whileWriting(read);
    } catch (error) {
      if (!isReadOnlyError(error)) throw error;
      throw new SwardError(
        `A change to ${this.mapsetPath} was cut short. Its owner must open it once to complete it.`,
      );
    }
  }

  /** Runs `write` alone, after completing any commit that a crash cut short. It must not await. */
  whileWriting<T>(write: () => T): T {
    if (this.#held) return write();
    if (this.#isShared) throw new Error("A writer would wait for its own read lock");
    const options = { read: true, write: true };
    using lock = ifPresent(() => Deno.openSync(this.#lockPath, options)) ?? this.#create();
    lockFile(lock, this.#lockPath, true);
    this.#held = lock;
    try {
      if (hasRecord(lock)) this.#recover(lock);
      return write();
    } finally {
      this.#held = undefined;
    }
  }

  /** Whether this user may change the mapset. */
  isWritable(): boolean {
    try {
      return this.whileWriting(() => true);
    } catch (error) {
      if (isReadOnlyError(error)) return false;
      throw error;
    }
  }

  /** Refuses state that a later release wrote. */
  checkVersion(): void {
    const version = Number(readTextIfPresent(`${this.path}/version`) ?? STATE_VERSION);
    if (!(version > STATE_VERSION)) return;
    throw new SwardError(
      `${this.path} has format ${version}, and this Sward reads up to ${STATE_VERSION}. Upgrade ` +
        "Sward, or delete that folder: it holds the journal and undo steps, and no map.",
    );
  }

  /** Where the next journal line will start. Call it in `whileWriting`. */
  journalSize(): number {
    return ifPresent(() => Deno.statSync(this.journalPath).size) ?? 0;
  }

  appendToJournal(line: string): void {
    this.whileWriting(() => this.#writeJournal(line, this.journalSize()));
  }

  /**
   * Commits the tables, swaps the files and appends the journal line: all, or none. It does not wait
   * for a reader of the database, who may be waiting for this lock, but gives it as a blocker.
   */
  commit(record: CommitRecord, tables: TableCommit): Blocker | undefined {
    return this.whileWriting(() => {
      const lock = this.#held!, hasTables = record.tables.length > 0;
      let mayRetreat = true;
      try {
        if (hasTables) this.#raiseVersion();
        writeRecord(lock, record);
        this.#prepare(record);
        try {
          const blocker = tables.commitTables();
          if (blocker) {
            this.#retreat(lock, record);
            return blocker;
          }
        } catch (error) {
          mayRetreat = false;
          mayRetreat = !hasTables || !this.#completeTables(record);
          if (mayRetreat) throw error;
        }
        mayRetreat = !hasTables;
        if (hasTables) markTablesCommitted(lock);
        this.#finish(record);
      } catch (error) {
        if (mayRetreat && this.#triesToRetreat(lock, record)) throw error;
        throw new UnfinishedCommitError(error);
      }
      clearRecord(lock);
    });
  }

  /** All that takes space comes first, while a full disk is still easy to retreat from. */
  #prepare(record: CommitRecord): void {
    const stack = dirname(`${this.mapsetPath}/${record.destination}`);
    if (!exists(stack)) Deno.mkdirSync(stack);
    this.#writeJournal(record.journalLine, record.journalOffset);
    prepareSwap(this.mapsetPath, record);
  }

  #completeTables({ folder, tables, incoming }: CommitRecord): boolean {
    if (tables.length === 0) return true;
    const { completeTables } = lazySync<typeof import("../table/table_recovery.ts")>(
      import.meta.resolve("../table/table_recovery.ts"),
    );
    return completeTables(this.mapsetPath, `${this.mapsetPath}/${folder}`, tables, incoming);
  }

  #finish(record: CommitRecord): void {
    applySwap(this.mapsetPath, record);
    Deno.renameSync(
      `${this.mapsetPath}/${record.folder}`,
      `${this.mapsetPath}/${record.destination}`,
    );
  }

  /** Format 1 has all that format 2 has, but for steps that hold only the changed rows of a table. */
  #raiseVersion(): void {
    const [path, text] = [`${this.path}/version`, `${STATE_VERSION}\n`];
    if (readTextIfPresent(path) !== text) replaceFile(path, text);
  }

  #sharing<T>(read: () => T): T {
    this.#isShared = true;
    try {
      return read();
    } finally {
      this.#isShared = false;
    }
  }

  #retreat(lock: Deno.FsFile, record: CommitRecord): void {
    // With tables, no file has moved yet.
    if (record.tables.length === 0) revertSwap(this.mapsetPath, record);
    if (this.journalSize() > record.journalOffset) {
      Deno.truncateSync(this.journalPath, record.journalOffset);
    }
    lock.truncateSync(0);
    lock.syncDataSync();
  }

  #triesToRetreat(lock: Deno.FsFile, record: CommitRecord): boolean {
    try {
      this.#retreat(lock, record);
      return true;
    } catch {
      // Recovery leaves out a change whose tables were not committed, and finishes any other.
      return record.tables.length > 0;
    }
  }

  #recover(lock: Deno.FsFile): void {
    // A record that is not whole was never acted on, and one whose folder has gone is complete.
    const record = readRecord(lock);
    if (record && exists(`${this.mapsetPath}/${record.folder}`)) {
      if (!record.areTablesCommitted && !this.#completeTables(record)) {
        return this.#retreat(lock, record);
      }
      this.#prepare(record);
      this.#finish(record);
    }
    clearRecord(lock);
  }

  #writeJournal(line: string, offset: number): void {
    using journal = Deno.openSync(this.journalPath, { read: true, write: true, create: true });
    const start = Math.min(offset, journal.statSync().size);
    // A crash may have left half a line, which must not swallow this one.
    const last = Uint8Array.of(10);
    journal.seekSync(Math.max(0, start - 1), Deno.SeekMode.Start);
    if (start > 0) journal.readSync(last);
    writeAll(journal, toBytes(`${last[0] === 10 ? "" : "\n"}${line}\n`));
  }

  #openToRead(): Deno.FsFile | undefined {
    try {
      return ifPresent(() => Deno.openSync(this.#lockPath));
    } catch (error) {
      if (isReadOnlyError(error)) return undefined;
      throw error;
    }
  }

  #create(): Deno.FsFile {
    if (!exists(this.mapsetPath)) throw new SwardError(`The mapset ${this.mapsetPath} has gone.`);
    Deno.mkdirSync(`${this.path}/staging`, { recursive: true });
    if (!exists(`${this.path}/version`)) replaceFile(`${this.path}/version`, `${STATE_VERSION}\n`);
    const lock = Deno.openSync(this.#lockPath, { read: true, write: true, create: true });
    try {
      syncPath(this.path);
      syncPath(this.mapsetPath);
      return lock;
    } catch (error) {
      lock.close();
      removeIfPresent(this.#lockPath);
      throw error;
    }
  }
}
