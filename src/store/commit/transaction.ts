import { isSystemError, SwardError } from "../../base/errors.ts";
import {
  copyTree,
  exists,
  FileSink,
  ifPresent,
  listFolder,
  readTextIfPresent,
  removeIfPresent,
} from "../../base/files.ts";
import { dirname } from "../../base/paths.ts";
import { WriteBehind } from "../../base/write_behind.ts";
import { LegacyText } from "../project/legacy_text.ts";
import { STATE_FOLDER } from "../project/names.ts";
import type { TableChange } from "../table/table_change.ts";
import { claimFile, claimTurn, holdFile, isClaimedHere, isHeld } from "./file_locks.ts";
import { isReadOnlyError, type StateFolder, type TableCommit } from "./state_folder.ts";
import { type Change, isInsidePath } from "./swap.ts";
import { type Blocker, waitFor, type WaitSettings } from "./waiting.ts";

/** Ends the name of an export that is not yet complete. */
export const DRAFT_SUFFIX = ".sward-draft";

export const STEP_INPUT = "input";

/** In the staging folder: what is being deleted under the commit lock. */
export const TRASH = "trash";

/** In the state folder: the file that each transaction holds for as long as it has staged anything. */
const WRITERS = "writers";
/** In the state folder: the file that the one transaction that is changing tables holds. */
const TABLE_TURN = "tables";
const DAYS_BEFORE_FOREIGN_STAGING_IS_DROPPED = 30;

/** A SQLite database that a transaction has open, and that commits with it. */
export interface Participant extends Disposable {
  /** Takes the write lock, if there is anything to write. */
  tryToLock(): Blocker | undefined;
  /** Ends the writing. The rows go to files whose paths start with `stem()`. */
  describeChange(stem: () => string, keepsNewRows: boolean): TableChange | undefined;
  tryToCommit(): Blocker | undefined;
  rollBack(): void;
}

/**
 * What one command has written so far. Nothing here is seen by others until it is committed.
 * Paths are relative to the mapset, and each is replaced as a whole, be it a file or a folder.
 */
export class Transaction implements TableCommit {
  readonly writeBehind: WriteBehind = new WriteBehind();
  readonly legacyText: LegacyText = new LegacyText();
  /** By the full path of the database. */
  readonly participants: Map<string, Participant> = new Map();
  /** For each path, the number under which its new content is staged. */
  readonly #slots = new Map<string, number>();
  /** The slots in which something may have been made, and the folders above any slot. */
  readonly #filled = new Set<string>();
  readonly #parents = new Set<string>();
  readonly #tables: TableChange[] = [];
  readonly #changed: Participant[] = [];
  readonly #sinks: FileSink[] = [];
  readonly #closers: (() => void)[] = [];
  #folder?: string;
  #presence?: Deno.FsFile;
  #tableTurn?: Disposable;
  #scratchCount = 0;

  constructor(readonly state: StateFolder) {}

  /** Tables count once the transaction is sealed. */
  get isEmpty(): boolean {
    return this.#slots.size === 0 && this.#tables.length === 0;
  }

  /** The staging folder, relative to the mapset. It is made on first use. */
  get folder(): string {
    if (this.#folder) return this.#folder;
    const name = [Deno.pid, Math.random().toString(36).slice(2, 10), Deno.hostname()].join("_");
    const folder = `${STATE_FOLDER}/staging/${name}`;
    try {
      if (!exists(`${this.state.path}/commit`)) this.state.whileWriting(() => {});
      this.#presence ??= holdFile(`${this.state.path}/${WRITERS}`);
      Deno.mkdirSync(`${this.state.mapsetPath}/${folder}`, { recursive: true });
    } catch (error) {
      if (!isReadOnlyError(error)) throw error;
      throw new SwardError(
        `The mapset ${this.state.mapsetPath} is read-only. Write in a mapset of your own.`,
      );
    }
    return this.#folder = folder;
  }

  get change(): Change {
    return { paths: [...this.#slots.keys()], tables: this.#tables };
  }

  isStaged(path: string): boolean {
    return this.#slotOf(path) !== undefined;
  }

  /** Where to read a path: its staged content if this transaction changed it, or else the mapset's. */
  resolve(path: string): string {
    return this.#stagedPath(path) ?? `${this.state.mapsetPath}/${path}`;
  }

  /** Removes the path, and gives the place at which new content for it may be made. */
  stage(path: string): string {
    this.remove(path);
    const staged = this.#stagedPath(path)!;
    const slot = this.#slotOf(path)!;
    if (slot !== path) Deno.mkdirSync(dirname(staged), { recursive: true });
    this.#filled.add(slot);
    return staged;
  }

  remove(path: string): void {
    if (!isInsidePath(path)) throw new SwardError(`"${path}" is not inside the mapset.`);
    const slot = this.#slotOf(path);
    if (slot === undefined) {
      if (this.#parents.has(path)) this.#dropSlotsUnder(path);
      this.#slots.set(path, this.#slots.size);
      for (const parent of foldersAbove(path)) this.#parents.add(parent);
    } else if (this.#filled.has(slot)) removeIfPresent(this.#stagedPath(path)!);
  }

  write(path: string, data: Uint8Array | string): void {
    Deno.writeFileSync(
      this.stage(path),
      typeof data === "string" ? this.legacyText.encode(data) : data,
    );
  }

  /** A file to write piece by piece. It is closed at the commit, if not before. */
  create(path: string): FileSink {
    const sink = new FileSink(this.stage(path), this.writeBehind);
    this.#sinks.push(sink);
    return sink;
  }

  /** Stages a copy of a file or folder, given by its full path. */
  copy(from: string, path: string, isMove = false): void {
    const copy = this.scratchPath();
    copyTree(from, copy, isMove);
    Deno.renameSync(copy, this.stage(path));
  }

  /** A free name for a file or folder that lasts only as long as the command. */
  scratchPath(): string {
    const folder = this.#inFolder("scratch");
    if (this.#scratchCount === 0) Deno.mkdirSync(folder);
    return `${folder}/${this.#scratchCount++}`;
  }

  /** The place for what was piped into the command, which stays with its undo step. */
  inputPath(): string {
    return this.#inFolder(STEP_INPUT);
  }

  /** Has an unfinished export outside the mapset removed if this process dies. */
  noteDraft(path: string): void {
    Deno.writeTextFileSync(this.#inFolder("drafts"), `${path}\n`, { append: true });
  }

  /** One transaction at a time changes a mapset's tables, so that no two wait for each other. */
  takeTableTurn(): boolean {
    void this.folder;
    return (this.#tableTurn ??= claimTurn(this.#turnPath)) !== undefined;
  }

  get hasTableTurn(): boolean {
    return this.#tableTurn !== undefined;
  }

  /** By another transaction. */
  get isTableTurnTaken(): boolean {
    try {
      return !this.#tableTurn && exists(this.#turnPath) && isHeld(this.#turnPath);
    } catch (error) {
      if (isReadOnlyError(error)) return false;
      throw error;
    }
  }

  get isTableTurnTakenHere(): boolean {
    return !this.#tableTurn && isClaimedHere(this.#turnPath);
  }

  commitTables(): Blocker | undefined {
    // Those that changed come first, in their order.
    const place = (participant: Participant): number => this.#changed.indexOf(participant) >>> 0;
    const [first, ...others] = [...this.participants.values()].sort((a, b) => place(a) - place(b));
    try {
      const blocker = first?.tryToCommit();
      if (blocker) return blocker;
      const late = others.map((it) => it.tryToCommit()).find(Boolean);
      if (late) throw new SwardError(`Another program is using ${late.path}.`);
    } catch (error) {
      for (const participant of this.participants.values()) participant.rollBack();
      throw error;
    }
  }

  /** Has something closed before the commit, or before the staging is thrown away. */
  beforeEnd(close: () => void): void {
    this.#closers.push(close);
  }

  /** Ends the writing, so that the staging folder holds the change and nothing else. */
  async seal(settings: WaitSettings): Promise<void> {
    for (const participant of this.participants.values()) {
      await waitFor(() => participant.tryToLock(), settings);
      const index = this.#tables.length;
      // SQLite commits each database apart, so after a crash the later ones may need their new rows.
      const change = participant.describeChange(() => this.#inFolder(`tables${index}`), index > 0);
      if (!change) continue;
      this.#tables.push(change);
      this.#changed.push(participant);
    }
    for (const sink of this.#sinks.splice(0)) sink.close();
    for (const close of this.#closers.splice(0)) close();
    if (this.#scratchCount) removeIfPresent(this.#inFolder("scratch"));
  }

  /** Throws away what is still staged. */
  discard(): void {
    this.writeBehind.cancel();
    using _ = this.#presence;
    this.#presence = undefined;
    for (const sink of this.#sinks.splice(0)) sink.abandon();
    for (const close of this.#closers.splice(0)) close();
    for (const participant of this.participants.values()) participant[Symbol.dispose]();
    this.participants.clear();
    this.#tableTurn?.[Symbol.dispose]();
    this.#tableTurn = undefined;
    const path = this.#folder && `${this.state.mapsetPath}/${this.#folder}`;
    // Under the lock, since a commit that could be neither finished nor taken back needs the folder.
    try {
      if (path && exists(path)) this.state.whileWriting(() => removeIfPresent(path));
    } catch (error) {
      // The command's outcome stands, and a later session removes the folder.
      if (!isSystemError(error)) throw error;
    }
  }

  get #turnPath(): string {
    return `${this.state.path}/${TABLE_TURN}`;
  }

  #inFolder(name: string): string {
    return `${this.state.mapsetPath}/${this.folder}/${name}`;
  }

  /** The changed path that is this one, or holds it. */
  #slotOf(path: string): string | undefined {
    return this.#slots.has(path) ? path : foldersAbove(path).find((it) => this.#slots.has(it));
  }

  #stagedPath(path: string): string | undefined {
    const slot = this.#slotOf(path);
    return slot && this.#inFolder(`${this.#slots.get(slot)}.new`) + path.slice(slot.length);
  }

  /** Forgets what was staged inside a folder that is now replaced, and closes the gaps. */
  #dropSlotsUnder(folder: string): void {
    const prefix = `${folder}/`;
    const slots = [...this.#slots];
    this.#slots.clear();
    for (const [path, slot] of slots) {
      const staged = this.#inFolder(`${slot}.new`);
      if (path.startsWith(prefix)) {
        removeIfPresent(staged);
        continue;
      }
      if (exists(staged)) Deno.renameSync(staged, this.#inFolder(`${this.#slots.size}.new`));
      this.#slots.set(path, this.#slots.size);
    }
  }
}

function foldersAbove(path: string): string[] {
  const steps = path.split("/");
  return steps.slice(1).map((_, index) => steps.slice(0, index + 1).join("/"));
}

/**
 * Removes what dead processes had staged, and the exports that they had not finished. While any
 * process is staging, that is left to a later session.
 */
export function removeAbandonedStaging(state: StateFolder): void {
  const staging = `${state.path}/staging`;
  if (listFolder(staging).length === 0) return;
  state.whileWriting(() => {
    using alone = claimFile(`${state.path}/${WRITERS}`);
    if (!alone) return;
    for (const name of listFolder(staging).filter((name) => isAbandoned(staging, name))) {
      for (const draft of readTextIfPresent(`${staging}/${name}/drafts`)?.split("\n") ?? []) {
        if (draft.endsWith(DRAFT_SUFFIX)) removeIfPresent(draft);
      }
      removeIfPresent(`${staging}/${name}`);
    }
  });
}

/** Some mounts keep each host's locks to itself, so another host's work must also be long still. */
function isAbandoned(staging: string, name: string): boolean {
  if (name === TRASH || name.split("_").slice(2).join("_") === Deno.hostname()) return true;
  const age = Date.now() - lastChange(`${staging}/${name}`);
  return age > DAYS_BEFORE_FOREIGN_STAGING_IS_DROPPED * 86_400_000;
}

function lastChange(path: string): number {
  const info = ifPresent(() => Deno.lstatSync(path));
  return (info?.isDirectory ? listFolder(path) : []).reduce(
    (last, name) => Math.max(last, lastChange(`${path}/${name}`)),
    info?.mtime?.getTime() ?? Date.now(),
  );
}
