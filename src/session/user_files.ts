import { ConflictError, explain, SwardError } from "../base/errors.ts";
import {
  exists,
  ifPresent,
  isFile,
  isFolder,
  listFolder,
  removeIfPossible,
} from "../base/files.ts";
import type { Log } from "../base/log.ts";
import { fileVersion } from "../base/open_files.ts";
import { basename, dirname, join, resolve } from "../base/paths.ts";
import { type Sink, type Source, sourceOf } from "../base/streams.ts";
import { suggest } from "../base/suggest.ts";
import { readText, tellingOfGuess } from "../base/text.ts";
import type { JournalEntry } from "../store/commit/journal.ts";
import { DRAFT_SUFFIX } from "../store/commit/transaction.ts";
import type { UserFiles } from "../store/io_context.ts";
import type { Store } from "../store/store.ts";
import { DraftFile } from "./draft_file.ts";
import { PipedInput } from "./piped_input.ts";
import { SmallFileCopy } from "./small_file.ts";
import type { Surroundings } from "./surroundings.ts";

/** The files that one command reads and writes outside the project. */
export class CommandFiles implements UserFiles {
  readonly read = new Set<string>();
  readonly #drafts: DraftFile[] = [];
  readonly #removals: string[] = [];
  readonly #scratchFolders: string[] = [];
  readonly #handles: Deno.FsFile[] = [];
  readonly #copies = new Map<string, SmallFileCopy>();
  /** Of the files that the command has read, or has counted on not being there. */
  readonly #versions = new Map<string, string>();
  readonly #leftovers = new DisposableStack();
  #piped?: PipedInput;
  #stdin?: Source;
  #hasReadStream = false;

  constructor(
    private readonly store: Store,
    private readonly surroundings: Surroundings,
    private readonly stdout: Sink,
    /** Whether the mapset can be written to. */
    private readonly canStage: boolean,
    private readonly log: Log,
  ) {}

  get written(): string[] {
    return this.#drafts.map((draft) => draft.name);
  }

  get input(): JournalEntry["input"] {
    return this.#piped?.entry;
  }

  /** The size and time of each file that was read. */
  get versions(): JournalEntry["fileVersions"] {
    const known = [...this.read].map((
      path,
    ) => [path, this.#versions.get(path)?.replace(/^\d+:/, "")]);
    return known.length ? Object.fromEntries(known) : undefined;
  }

  /** False once it has used a pipe or a device that a second attempt could not use again. */
  get canRepeat(): boolean {
    return !this.#hasReadStream && (this.#piped?.isKept ?? true) &&
      !this.#drafts.some(({ isDirect, name }) => isDirect && name !== "/dev/null");
  }

  /** Standard input from its start, if any was read. */
  inputAgain(): (Source & Disposable) | undefined {
    return this.#stdin && this.#piped?.again(this.#stdin);
  }

  get smallFiles(): JournalEntry["smallFiles"] {
    const kept = [...this.#copies].flatMap(([path, copy]) => {
      const text = this.read.has(path) ? copy.text() : undefined;
      return text === undefined ? [] : [{ name: copy.name, text }];
    });
    return kept.length ? kept : undefined;
  }

  resolve(name: string): string {
    return resolve(this.surroundings.folder, name);
  }

  exists(name: string): boolean {
    const path = this.resolve(name);
    if (!this.#versions.has(path)) this.#versions.set(path, versionAt(path));
    return exists(path);
  }

  noteRead(name: string): string {
    const path = this.resolve(name);
    this.surroundings.supervisor?.expectLongWork();
    if (!this.exists(path)) {
      throw new SwardError(
        `There is no file "${name}".${suggest(basename(path), listFolder(dirname(path)))}`,
      );
    }
    this.#hasReadStream ||= !this.#versions.get(path) && !isFolder(path);
    this.read.add(path);
    return path;
  }

  async open(name: string): Promise<Source> {
    if (name === "-" || name === "/dev/stdin") {
      this.surroundings.supervisor?.expectLongWork();
      return this.#recording(this.#stdin = await this.surroundings.stdin());
    }
    const path = this.noteRead(name);
    if (isFolder(path)) throw new SwardError(`Cannot read "${name}": it is a folder.`);
    try {
      this.#handles.push(Deno.openSync(path));
    } catch (error) {
      throw explain(error, `Cannot read "${name}"`);
    }
    this.#copies.set(path, new SmallFileCopy(name, this.#handles.at(-1)!));
    return this.#copies.get(path)!;
  }

  async readText(name: string): Promise<string> {
    const onGuess = tellingOfGuess(
      name === "-" ? "the input" : `"${name}"`,
      "save it as UTF-8",
      this.log,
    );
    return readText(await this.open(name), 1 << 16, { onGuess });
  }

  /** As `readText`, for a text that the journal gets in some other way. */
  async readUnrecorded(name: string): Promise<string> {
    if (name === "-") {
      this.#hasReadStream = true;
      return readText(await this.surroundings.stdin());
    }
    const wasRead = this.read.has(this.resolve(name));
    const text = await this.readText(name);
    if (!wasRead) this.read.delete(this.resolve(name));
    return text;
  }

  noteStreamUse(): void {
    this.#hasReadStream = true;
  }

  /** Journals a text as if it had been piped in. */
  recordInput(text: string): void {
    readText(this.#recording(sourceOf(text)));
  }

  /** Refuses a file that exists. Devices such as /dev/null may always be written. */
  checkOutput(name: string, overwrite = this.store.overwrite): void {
    if (overwrite || name === "-" || name.startsWith("/dev/")) return;
    if (!this.exists(name) || !isFile(this.resolve(name))) return;
    throw new SwardError(`The file "${name}" exists. Use --overwrite to replace it.`);
  }

  create(name: string | undefined, options?: { overwrite?: boolean }): Sink {
    if (name === undefined || name === "-" || name === "/dev/stdout") return this.stdout;
    if (name === "/dev/stderr") return this.surroundings.stderr;
    return this.#addDraft(name, options?.overwrite).open(this.store.transaction.writeBehind);
  }

  draft(name: string, options?: { overwrite?: boolean }): string {
    return this.#addDraft(name, options?.overwrite).path;
  }

  remove(name: string): void {
    this.#removals.push(this.resolve(name));
  }

  scratchFolder(beside: string): string {
    const parent = dirname(this.resolve(beside));
    if (!isFolder(parent)) {
      throw new SwardError(`Cannot write "${beside}": there is no folder "${parent}".`);
    }
    const folder = join(parent, `.${crypto.randomUUID().slice(0, 13)}${DRAFT_SUFFIX}`);
    this.#noteDraft(folder);
    try {
      Deno.mkdirSync(folder);
    } catch (error) {
      throw explain(error, `Cannot write "${beside}"`);
    }
    this.#scratchFolders.push(folder);
    return folder;
  }

  seal(): void {
    this.#piped?.seal();
    for (const draft of this.#drafts) draft.seal();
  }

  /** Throws if a file that is about to be replaced is no longer as the command found it. */
  confirm(): void {
    for (const { name } of this.#drafts.filter((draft) => !draft.isDirect)) {
      const seen = this.#versions.get(name);
      if (seen !== undefined && seen !== versionAt(name)) {
        throw new ConflictError(`the file ${name}`);
      }
    }
  }

  publish(): void {
    for (const draft of this.#drafts) draft.publish();
    for (const path of this.#removals) {
      if (isFile(path) && !this.written.includes(path)) Deno.removeSync(path);
    }
  }

  close(): void {
    this.#piped?.close();
    for (const handle of this.#handles.splice(0)) handle.close();
    for (const draft of this.#drafts) draft.discard();
    for (const folder of this.#scratchFolders.splice(0)) removeIfPossible(folder);
    this.#leftovers.dispose();
  }

  #addDraft(name: string, overwrite?: boolean): DraftFile {
    this.checkOutput(name, overwrite);
    const draft = new DraftFile(this.resolve(name));
    if (draft.isDirect) this.surroundings.supervisor?.expectLongWork();
    else this.#noteDraft(draft.path);
    this.#drafts.push(draft);
    return draft;
  }

  #noteDraft(path: string): void {
    if (this.canStage) this.store.transaction.noteDraft(path);
    this.#leftovers.use(this.surroundings.supervisor?.removeAtForcedEnd(path));
  }

  #recording(source: Source): Source {
    const { transaction } = this.store;
    this.#piped ??= new PipedInput(this.canStage ? () => transaction.inputPath() : undefined);
    return this.#piped.recording(source);
  }
}

/** Empty for all but a plain file. */
function versionAt(path: string): string {
  return fileVersion(ifPresent(() => Deno.statSync(path)));
}
