import { explain, SwardError } from "../base/errors.ts";
import { exists, FileSink, isFile, isFolder, listFolder, removeIfPossible } from "../base/files.ts";
import { basename, dirname, join, resolve } from "../base/paths.ts";
import { MemorySink, type Sink, type Source, sourceOf } from "../base/streams.ts";
import { suggest } from "../base/suggest.ts";
import { decodeText, readText } from "../base/text.ts";
import type { UserFiles } from "../formats/workspace.ts";
import type { JournalEntry } from "../store/journal.ts";
import type { Store } from "../store/store.ts";
import { DRAFT_SUFFIX } from "../store/transaction.ts";
import { DraftFile } from "./draft_file.ts";
import { SmallFileCopy } from "./small_file.ts";
import type { Surroundings } from "./surroundings.ts";

/** Piped-in data up to this size goes into the journal itself. */
const JOURNALLED_INPUT_BYTES = 1 << 16;

/** The files that one command reads and writes outside the project. */
export class CommandFiles implements UserFiles {
  readonly read = new Set<string>();
  readonly #drafts: DraftFile[] = [];
  readonly #removals: string[] = [];
  readonly #scratchFolders: string[] = [];
  readonly #handles: Deno.FsFile[] = [];
  readonly #copies = new Map<string, SmallFileCopy>();
  #piped?: { bytes: number; start: MemorySink; whole?: FileSink };

  constructor(
    private readonly store: Store,
    private readonly surroundings: Surroundings,
    private readonly stdout: Sink,
    /** Whether the mapset can be written to. */
    private readonly canStage: boolean,
  ) {}

  get written(): string[] {
    return this.#drafts.map((draft) => draft.name);
  }

  get input(): JournalEntry["input"] {
    const piped = this.#piped;
    return piped &&
      (piped.bytes > JOURNALLED_INPUT_BYTES ? {} : { text: decodeText(piped.start.bytes()) });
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

  noteRead(name: string): string {
    const path = this.resolve(name);
    if (!exists(path)) {
      throw new SwardError(
        `There is no file "${name}".${suggest(basename(path), listFolder(dirname(path)))}`,
      );
    }
    this.read.add(path);
    return path;
  }

  async open(name: string): Promise<Source> {
    if (name === "-" || name === "/dev/stdin") {
      return this.#recording(await this.surroundings.stdin());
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
    return readText(await this.open(name), 1 << 16);
  }

  /** As `readText`, for a text that the journal gets in some other way. */
  async readUnrecorded(name: string): Promise<string> {
    if (name === "-") return readText(await this.surroundings.stdin());
    const wasRead = this.read.has(this.resolve(name));
    const text = await this.readText(name);
    if (!wasRead) this.read.delete(this.resolve(name));
    return text;
  }

  /** Journals a text as if it had been piped in. */
  recordInput(text: string): void {
    readText(this.#recording(sourceOf(text)));
  }

  /** Refuses a file that exists. Devices such as /dev/null may always be written. */
  checkOutput(name: string, overwrite = this.store.overwrite): void {
    if (overwrite || name === "-" || name.startsWith("/dev/") || !isFile(this.resolve(name))) {
      return;
    }
    throw new SwardError(`The file "${name}" exists. Use --overwrite to replace it.`);
  }

  create(name: string | undefined, options?: { overwrite?: boolean }): Sink {
    if (name === undefined || name === "-" || name === "/dev/stdout") return this.stdout;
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
    if (this.canStage) this.store.transaction.noteDraft(folder);
    try {
      Deno.mkdirSync(folder);
    } catch (error) {
      throw explain(error, `Cannot write "${beside}"`);
    }
    this.#scratchFolders.push(folder);
    return folder;
  }

  seal(): void {
    this.#piped?.whole?.close();
    for (const draft of this.#drafts) draft.seal();
  }

  publish(): void {
    for (const draft of this.#drafts) draft.publish();
    for (const path of this.#removals) {
      if (isFile(path) && !this.written.includes(path)) Deno.removeSync(path);
    }
  }

  close(): void {
    this.#piped?.whole?.abandon();
    for (const handle of this.#handles.splice(0)) handle.close();
    for (const draft of this.#drafts) draft.discard();
    for (const folder of this.#scratchFolders.splice(0)) removeIfPossible(folder);
  }

  #addDraft(name: string, overwrite?: boolean): DraftFile {
    this.checkOutput(name, overwrite);
    const draft = new DraftFile(this.resolve(name));
    if (this.canStage && !draft.isDirect) this.store.transaction.noteDraft(draft.path);
    this.#drafts.push(draft);
    return draft;
  }

  /** Keeps what passes, so that a replay can pipe it in again. */
  #recording(source: Source): Source {
    const piped = this.#piped ??= { bytes: 0, start: new MemorySink() };
    return {
      readSync: (into: Uint8Array): number | null => {
        const count = source.readSync(into);
        piped.bytes += count ?? 0;
        if (piped.bytes <= JOURNALLED_INPUT_BYTES) piped.start.write(into.subarray(0, count ?? 0));
        else if (this.canStage) {
          if (!piped.whole) {
            piped.whole = new FileSink(this.store.transaction.inputPath());
            piped.whole.write(piped.start.bytes());
          }
          piped.whole.write(into.subarray(0, count ?? 0));
        }
        return count;
      },
    };
  }
}
