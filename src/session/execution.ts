import {
  ConflictError,
  explain,
  InterruptedError,
  isDiskFull,
  NegativeAnswer,
  RestartError,
  SwardError,
  UnfinishedCommitError,
  UnsupportedError,
} from "../base/errors.ts";
import { lazy, lazySync } from "../base/lazy.ts";
import type { Log } from "../base/log.ts";
import { explainExhaustion } from "../base/memory.ts";
import { BufferedSink, type Sink, type Source } from "../base/streams.ts";
import type { MapAccess } from "../engine/map_access.ts";
import { memoryBudget } from "../engine/memory_budget.ts";
import {
  checkGridSize,
  gridOf,
  type Region,
  type VolumeGrid,
  volumeGridOf,
} from "../grid/region.ts";
import type { AnyCommand } from "../interface/command.ts";
import type { Context, SessionControl } from "../interface/context.ts";
import type { LooseArguments, OptionValue } from "../interface/declaration.ts";
import { checkRequest, readWords, type Request, wordsOfParameters } from "../interface/parser.ts";
import { Secrets } from "../interface/secrets.ts";
import { Work } from "../parallel/work.ts";
import { type CommitSettings, commitTransaction } from "../store/commit/commit.ts";
import { type JournalEntry, lineOf } from "../store/commit/journal.ts";
import { listSteps, megabytesOf } from "../store/commit/steps.ts";
import { waitFor } from "../store/commit/waiting.ts";
import { findMask, findVolumeMask } from "../store/project/masks.ts";
import { fullName } from "../store/project/names.ts";
import { type LinkedLayer, UnloadedLink, type VectorLink } from "../store/vector/link_file.ts";
import { Store } from "../store/store.ts";
import type { StoreSettings } from "../store/store_settings.ts";
import { printResult } from "./printing.ts";
import { sessionControl, type SessionState } from "./session_control.ts";
import { logTo, storeSettingsFrom, threadCount, verbosityFrom } from "./settings.ts";
import type { BatchHost, Surroundings } from "./surroundings.ts";
import { CommandFiles } from "./user_files.ts";

const PIPE_BYTES = 1 << 16;

export interface ExecutionSettings
  extends Pick<StoreSettings, "region" | "maskName" | "extraMapsets" | "contended"> {
  /** Whether the result is printed as well as returned. */
  readonly isPrinting: boolean;
}

export type Outcome =
  | { readonly result: unknown }
  /** Nothing was changed or printed. `input` is for the next attempt to read as standard input. */
  | { readonly obstacle: ConflictError | UnloadedLink; readonly input?: Source & Disposable };

/** One run of one command: its context, its transaction and its line in the journal. */
export class Execution implements Context {
  readonly store: Store;
  readonly log: Log;
  readonly work: Work;
  readonly files: CommandFiles;
  readonly stdout: BufferedSink;
  readonly overwrite: boolean;
  readonly isTerminal: boolean;
  readonly isPrinting: boolean;
  readonly isQuiet: boolean;
  readonly signal?: AbortSignal;
  readonly #secrets: Secrets;
  readonly #began = new Date();
  readonly #clock = performance.now();
  #found: Pick<JournalEntry, "region" | "mask" | "maskOverride" | "volumeMask"> = {};
  #grassOptions: JournalEntry["grassOptions"];
  #isJournalled = false;
  #isCommitted = false;
  #hasPrinted = false;
  readonly #linkedLayers = new Map<string, LinkedLayer>();
  readonly #enders: ((isCommitted: boolean) => void)[] = [];

  constructor(
    private readonly owner: SessionState,
    private readonly command: AnyCommand,
    private readonly request: Request,
    private readonly surroundings: Surroundings,
    { isPrinting, ...overrides }: ExecutionSettings,
  ) {
    const { environment, signal, stderr, onProgress } = surroundings;
    const settings = storeSettingsFrom(surroundings);
    this.overwrite = request.overwrite ||= settings.overwrite ||
      owner.variables.get("OVERWRITE") === "1";
    this.store = new Store(owner.mapset, {
      ...settings,
      ...overrides,
      overwrite: this.overwrite,
      links: {
        ...settings.links!,
        noteFile: (path) => this.files.noteRead(path),
        layerOf: (link) => this.#linkedLayers.get(JSON.stringify(link)),
      },
      signal,
      onWait: (text) => this.log.info(text),
      onLongWork: () => surroundings.supervisor?.expectLongWork(),
      origin: () => ({ command: command.name, line: this.#line }),
    });
    const verbosity = request.verbosity ?? verbosityFrom(environment);
    this.#secrets = new Secrets(command, request);
    this.log = this.#secrets.hideInLog(logTo(stderr, verbosity));
    this.isQuiet = verbosity <= 0;
    this.work = new Work({
      files: this.store.files,
      threads: threadCount(Number(request.texts.get("nprocs")) || 0, environment),
      memory: () => memoryBudget(Number(request.texts.get("memory")) || undefined),
      signal,
      onLongTask: () => surroundings.supervisor?.expectLongWork(),
      onProgress: verbosity > 0 ? (fraction) => onProgress?.(fraction, command.name) : undefined,
    });
    this.stdout = new BufferedSink({
      write: (data) => {
        this.#hasPrinted = true;
        // A pipe that is full keeps the thread waiting.
        if (data.length >= PIPE_BYTES) surroundings.supervisor?.expectLongWork();
        surroundings.stdout.write(data);
      },
    });
    this.files = new CommandFiles(
      this.store,
      surroundings,
      this.stdout,
      owner.isWritable,
      this.log,
    );
    [this.isTerminal, this.isPrinting, this.signal] = [surroundings.isTerminal, isPrinting, signal];
  }

  get region(): Region {
    checkGridSize(gridOf(this.store.region), "The region");
    return this.store.region;
  }

  get volumeGrid(): VolumeGrid {
    const grid = volumeGridOf(this.store.region);
    checkGridSize(grid, "The 3D region");
    return grid;
  }

  get session(): SessionControl {
    return sessionControl(this.owner, this.#host, (id, field): Omit<CommitSettings, "line"> => ({
      journalLine: (order) => this.#entry({ [field]: id, order }),
      around: (commit) => this.#uninterrupted(() => this.#isJournalled = commit()),
      warn: this.log.warn,
    }));
  }

  get stderr(): Sink {
    return this.surroundings.stderr;
  }

  get maps(): MapAccess {
    const url = import.meta.resolve("../engine/map_access.ts");
    return new (lazySync<typeof import("../engine/map_access.ts")>(url).MapAccess)(this);
  }

  readonly environment = (name: string): string | undefined => this.surroundings.environment(name);

  recordOption(name: string, value: OptionValue, replacedFlags = ""): void {
    this.request.texts.set(name, `${value}`);
    for (const letter of replacedFlags) this.request.flags.delete(letter);
  }

  recordGrassSpelling(options: Readonly<Record<string, string | null>>): void {
    this.#grassOptions = options;
  }

  async run(name: string, parameters: Readonly<Record<string, unknown>> = {}): Promise<unknown> {
    const command = await this.owner.registry.load(name);
    const request = readWords(command, wordsOfParameters(parameters));
    const args = checkRequest(command, request);
    const inner: Partial<Context> = {
      isPrinting: false,
      overwrite: this.overwrite || request.overwrite === true,
      recordGrassSpelling: () => {},
      recordOption: (option) =>
        this.log.warn(`${name} chose its own ${option}=, so a replay will differ.`),
    };
    const context = new Proxy(this, {
      get: (outer, key: keyof Context) => {
        const value = inner[key] ?? outer[key];
        return typeof value === "function" ? value.bind(outer) : value;
      },
    });
    return await this.store
      .withOverwrite(inner.overwrite!, () => this.#runChecked(command, args, context));
  }

  async #runChecked(command: AnyCommand, args: LooseArguments, context: Context): Promise<unknown> {
    for (const warning of args.warnings ?? []) this.log.warn(warning);
    this.#checkOutputs(command, args);
    const result = await command.run(args as never, context);
    printResult(command, args, result, context, this.files);
    return result;
  }

  /** Runs the command, commits what it wrote, and prints its result. `mayYield` says if GRASS could do it. */
  async perform(
    links: readonly VectorLink[],
    mayRepeat: () => boolean,
    mayYield: () => Promise<boolean>,
  ): Promise<Outcome> {
    const { command, store, files } = this;
    try {
      if (this.signal?.aborted) throw new InterruptedError();
      store.whileReading(store.mapset.name, () => this.#noteStartingState());
      for (const link of links) {
        const url = import.meta.resolve("../formats/links/linked_layer.ts");
        const { loadLinkedLayer } = await lazy<typeof import("../formats/links/linked_layer.ts")>(
          url,
        );
        this.#linkedLayers.set(JSON.stringify(link), await loadLinkedLayer(link, this));
      }
      const request = this.#secrets.revealed(this.surroundings.environment);
      const result = await (command.runRequest?.(request, this) ??
        this.#runChecked(command, checkRequest(command, request), this));
      await store.transaction.seal(store.settings);
      files.seal();
      const changes = !store.transaction.isEmpty || files.written.length > 0;
      // Otherwise it waits, so that a second attempt does not print it again.
      if (!changes) this.stdout.flush();
      await this.work.checkpoint();
      await this.#commit();
      this.stdout.flush();
      return { result };
    } catch (caught) {
      const error = this.#secrets.hideInError(this.#explain(caught));
      this.#isJournalled ||= error instanceof UnfinishedCommitError;
      const canRepeat = !command.runsOnce && !this.#hasPrinted && !this.#isJournalled &&
        files.canRepeat;
      if (error instanceof RestartError) throw error;
      if (
        error instanceof UnloadedLink && canRepeat &&
        !this.#linkedLayers.has(JSON.stringify(error.link))
      ) {
        return { obstacle: error, input: files.inputAgain() };
      }
      if (error instanceof UnsupportedError && canRepeat && !files.input && await mayYield()) {
        throw Object.assign(error, { isReplaceable: true });
      }
      const conflict = canRepeat && mayRepeat() ? this.#conflictBehind(error) : undefined;
      if (conflict) {
        const isLong = performance.now() - this.#clock > 1000;
        this.log[isLong ? "info" : "detail"](
          `Running ${command.name} again: another command or program has used ${conflict.subject}.`,
        );
        return { obstacle: conflict, input: files.inputAgain() };
      }
      this.#journalFailure(error);
      if (error instanceof NegativeAnswer) this.stdout.flush();
      throw error;
    } finally {
      this.work[Symbol.dispose]();
      files.close();
      store.close();
      for (const end of this.#enders.toReversed()) end(this.#isCommitted);
    }
  }

  /** A command may also fail because what it had just found has gone. */
  #conflictBehind(error: unknown): ConflictError | undefined {
    if (error instanceof ConflictError) return error;
    if (!(error instanceof SwardError) || error instanceof InterruptedError) return undefined;
    try {
      this.store.readSet.confirm();
    } catch (cause) {
      if (cause instanceof ConflictError) return cause;
    }
  }

  #explain(caught: unknown): unknown {
    const error = explainExhaustion(explain(caught));
    if (error instanceof Deno.errors.BrokenPipe && !this.#isCommitted && this.#meansToWrite) {
      return new SwardError(
        `Standard output was closed before ${this.command.name} had ended, so nothing was changed.`,
      );
    }
    if (!(error instanceof SwardError)) return error;
    if (this.#isCommitted) error.message += " The command itself has taken effect.";
    const { state } = this.store.transaction;
    const kept = isDiskFull(error)
      ? megabytesOf([...listSteps(state, "undo"), ...listSteps(state, "redo")])
      : 0;
    if (kept >= 1) {
      error.message += ` Undo steps hold ${Math.round(kept)} MB, which g.undo limit=0 frees.`;
    }
    return error;
  }

  get #meansToWrite(): boolean {
    const { store: { transaction }, files, command, request } = this;
    return !transaction.isEmpty || transaction.hasTableTurn || files.written.length > 0 ||
      request.texts.entries().some(([name, text]) => command.options[name]?.writes && text !== "-");
  }

  get #host(): BatchHost {
    const { files, surroundings } = this;
    return {
      ...{ context: this, registry: this.owner.registry, surroundings },
      readUnrecorded: (name) => files.readUnrecorded(name),
      recordInput: (text) => files.recordInput(text),
      noteStreamUse: () => files.noteStreamUse(),
      onEnd: (action) => this.#enders.push(action),
    };
  }

  get #line(): string {
    return lineOf({ command: this.command.name, arguments: this.#secrets.recordedWords });
  }

  #noteStartingState(): void {
    const { store } = this;
    const mask = findMask(store);
    const masks = {
      mask: mask && fullName(mask),
      maskOverride: store.settings.maskName,
      volumeMask: findVolumeMask(store) && true,
    };
    this.#found = masks;
    try {
      this.#found = { region: store.region, ...masks };
    } catch (error) {
      // A damaged region must not stop the commands that could mend it.
      if (!(error instanceof SwardError)) throw error;
    }
  }

  #checkOutputs(command: AnyCommand, { options }: LooseArguments): void {
    for (const [name, { writes, isPrefix }] of Object.entries(command.options)) {
      if (!writes || isPrefix) continue;
      for (const value of [options[name] ?? []].flat()) {
        if (writes === "file") this.files.checkOutput(`${value}`);
        else this.store.checkOutput(writes, `${value}`);
      }
    }
  }

  async #commit(): Promise<void> {
    const { store, files, store: { transaction } } = this;
    const withFiles = (commit: () => boolean): void =>
      this.#uninterrupted(() => {
        files.confirm();
        if (!commit()) return false;
        files.publish();
        return this.#isCommitted = true;
      });
    if (!transaction.isEmpty) {
      return await commitTransaction(store, {
        line: this.#line,
        journalLine: (order) => this.#entry({ step: order.offset, order }),
        around: (commit) => withFiles(() => this.#isJournalled = commit()),
        warn: this.log.warn,
      });
    }
    await transaction.writeBehind.finish();
    // Statements such as ANALYZE change a database, and no table.
    await waitFor(() => transaction.commitTables(), store.settings);
    if (files.written.length === 0) files.publish();
    else if (!this.owner.isWritable) withFiles(() => true);
    else transaction.state.whileWriting(() => withFiles(() => true));
    if (!this.#isJournalled) this.#journal({});
    this.#isCommitted = true;
  }

  #uninterrupted(commit: () => boolean): void {
    const { supervisor } = this.surroundings;
    if (supervisor) supervisor.committing(this.#line, commit);
    else commit();
  }

  #journalFailure(error: unknown): void {
    if (this.#isJournalled) return;
    const outcome = error instanceof InterruptedError ? "interrupted" : "failed";
    const message = error instanceof Error ? error.message : `${error}`;
    this.#journal({ outcome, error: message, writes: [], filesWritten: [] });
  }

  /** For a command that changed no map. Its work stands even if the journal cannot be written. */
  #journal(fields: Partial<JournalEntry>): void {
    if (!this.owner.isWritable || this.command.traits?.isJournalled === false) return;
    try {
      this.store.transaction.state.appendToJournal(this.#entry(fields));
    } catch (error) {
      if (!fields.error) {
        this.log.warn(`The journal was not written: ${(explain(error) as Error).message}`);
      }
    }
  }

  #entry(fields: Partial<JournalEntry>): string {
    const entry: JournalEntry = {
      time: this.#began.toISOString(),
      command: this.command.name,
      arguments: this.#secrets.recordedWords,
      grassOptions: fields.error ? undefined : this.#grassOptions,
      grass: this.command.grassVersion,
      folder: this.surroundings.folder,
      mapset: this.store.mapset.name,
      outcome: "ok",
      milliseconds: Math.round(performance.now() - this.#clock),
      ...this.#found,
      newRegion: fields.error ? undefined : this.store.newRegion,
      reads: this.store.reads,
      writes: fields.writes ?? this.store.writes,
      filesRead: [...this.files.read],
      fileVersions: this.files.versions,
      filesWritten: this.files.written,
      input: this.files.input,
      smallFiles: fields.error ? undefined : this.files.smallFiles,
      ...fields,
    };
    return JSON.stringify(entry);
  }
}
