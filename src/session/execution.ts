import { explain, InterruptedError, NegativeAnswer, SwardError } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import type { Log } from "../base/log.ts";
import { BufferedSink, type Sink } from "../base/streams.ts";
import {
  checkGridSize,
  gridOf,
  type Region,
  type VolumeGrid,
  volumeGridOf,
} from "../grid/region.ts";
import type { AnyCommand, LooseArguments, OptionValue } from "../interface/command.ts";
import type { Context, SessionControl } from "../interface/context.ts";
import { checkRequest, readWords, type Request, wordsOfParameters } from "../interface/parser.ts";
import { Secrets } from "../interface/secrets.ts";
import { Work } from "../parallel/work.ts";
import { type JournalEntry, lineOf } from "../store/journal.ts";
import { findMask, findVolumeMask } from "../store/masks.ts";
import { fullName } from "../store/names.ts";
import { commitTransaction, type Stack } from "../store/steps.ts";
import { Store, type StoreSettings } from "../store/store.ts";
import type { BatchHost } from "./batch/host.ts";
import type { Session } from "./session.ts";
import { logTo, storeSettingsFrom, threadCount, verbosityFrom } from "./settings.ts";
import type { Surroundings } from "./surroundings.ts";
import { turnSteps } from "./undo.ts";
import { CommandFiles } from "./user_files.ts";

export interface ExecutionSettings
  extends Pick<StoreSettings, "region" | "maskName" | "extraMapsets"> {
  /** Whether the result is printed as well as returned. */
  readonly isPrinting: boolean;
}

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
  #isJournalled = false;
  readonly #enders: ((isCommitted: boolean) => void)[] = [];

  constructor(
    private readonly owner: Session,
    private readonly command: AnyCommand,
    private readonly request: Request,
    private readonly surroundings: Surroundings,
    { isPrinting, ...overrides }: ExecutionSettings,
  ) {
    const { environment, signal, stderr, onProgress } = surroundings;
    const settings = storeSettingsFrom(environment);
    this.overwrite = request.overwrite ||= settings.overwrite ||
      owner.variables.get("OVERWRITE") === "1";
    this.store = new Store(owner.mapset, {
      ...settings,
      ...overrides,
      overwrite: this.overwrite,
      origin: () => ({ command: command.name, line: this.#line }),
    });
    const verbosity = request.verbosity ?? verbosityFrom(environment);
    this.#secrets = new Secrets(command, request);
    this.log = this.#secrets.hideInLog(logTo(stderr, verbosity));
    this.isQuiet = verbosity <= 0;
    this.work = new Work({
      files: this.store.files,
      threads: threadCount(Number(request.texts.get("nprocs")) || 0, environment),
      signal,
      onProgress: verbosity > 0 ? (fraction) => onProgress?.(fraction, command.name) : undefined,
    });
    this.stdout = new BufferedSink(surroundings.stdout);
    this.files = new CommandFiles(this.store, surroundings, this.stdout, owner.isWritable);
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
    const { owner } = this;
    const batches = () =>
      lazy<typeof import("./batch/batch.ts")>(import.meta.resolve("./batch/batch.ts"));
    return {
      variables: () => owner.allVariables(),
      setVariable: (name, value) => owner.setVariable(name, value),
      switchMapset: (mapset) => owner.switchMapset(mapset, this.log),
      turnSteps: (stack, count) => this.#turnSteps(stack, count),
      exportReplay: async (maps) =>
        (await lazy<typeof import("./replay/export.ts")>(import.meta.resolve("./replay/export.ts")))
          .exportReplay(this, maps),
      runBatch: async (request) => (await batches()).runBatch(this.#host, request),
      clearBatches: async () => (await batches()).clearBatches(this.#host),
    };
  }

  environment(name: string): string | undefined {
    return this.surroundings.environment(name);
  }

  recordOption(name: string, value: OptionValue, replacedFlags = ""): void {
    this.request.texts.set(name, `${value}`);
    for (const letter of replacedFlags) this.request.flags.delete(letter);
  }

  async run(name: string, parameters: Readonly<Record<string, unknown>> = {}): Promise<unknown> {
    const command = await this.owner.registry.load(name);
    const request = readWords(command, wordsOfParameters(parameters));
    const args = checkRequest(command, request);
    const inner: Partial<Context> = {
      isPrinting: false,
      overwrite: this.overwrite || request.overwrite === true,
      recordOption: (option) =>
        this.log.warn(`${name} chose its own ${option}=, so a replay will differ.`),
    };
    const context = new Proxy(this, {
      get: (outer, key: keyof Context) => {
        const value = inner[key] ?? outer[key];
        return typeof value === "function" ? value.bind(outer) : value;
      },
    });
    return await this.store.withOverwrite(inner.overwrite!, async () => {
      this.#checkOutputs(command, args);
      const result = await command.run(args as never, context);
      this.#print(command, args, result, false);
      return result;
    });
  }

  /** Runs the command, commits what it wrote, and prints and gives its result. */
  async perform(): Promise<unknown> {
    const { command, store, files } = this;
    let isCommitted = false;
    try {
      if (this.signal?.aborted) throw new InterruptedError();
      store.whileReading(store.mapset.name, () => this.#noteStartingState());
      const args = checkRequest(command, this.#secrets.revealed(this.surroundings.environment));
      this.#checkOutputs(command, args);
      const result = await command.run(args as never, this);
      this.#print(command, args, result, this.isPrinting);
      this.stdout.flush();
      store.transaction.seal();
      files.seal();
      await this.work.checkpoint();
      await this.#commit();
      isCommitted = true;
      return result;
    } catch (caught) {
      const error = this.#secrets.hideInError(explain(caught));
      this.#journalFailure(error);
      if (error instanceof NegativeAnswer) this.stdout.flush();
      throw error;
    } finally {
      files.close();
      store.close();
      for (const end of this.#enders.toReversed()) end(isCommitted);
    }
  }

  get #host(): BatchHost {
    const { files, surroundings } = this;
    return {
      ...{ context: this, registry: this.owner.registry, surroundings },
      readUnrecorded: (name) => files.readUnrecorded(name),
      recordInput: (text) => files.recordInput(text),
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

  #print(command: AnyCommand, args: LooseArguments, result: unknown, isPrinting: boolean): void {
    const file = `${args.options[command.printsTo ?? ""] ?? "-"}`;
    if (!isPrinting && file === "-") return;
    const shaped = (): unknown =>
      command.json ? command.json(result as never, args as never) : result;
    const lines = args.options.format === "json" && result !== undefined
      ? [jsonText(shaped())]
      : command.print?.(result as never, args as never) ?? [];
    let sink: Sink | undefined = file === "-" ? this.stdout : undefined;
    // A command that streams to the file has made it already, and has no lines left to print.
    if (!this.files.written.includes(this.files.resolve(file))) sink ??= this.files.create(file);
    for (const line of lines) sink?.write(`${line}\n`);
  }

  async #commit(): Promise<void> {
    const { transaction } = this.store;
    if (transaction.isEmpty) await transaction.writeBehind.finish();
    else {
      await commitTransaction(transaction, this.#line, (step) => this.#entry({ step }));
      this.#isJournalled = true;
    }
    this.files.publish();
    if (!this.#isJournalled) this.#journal({});
  }

  #turnSteps(stack: Stack, count: number): string[] {
    const field = stack === "undo" ? "undid" : "redid";
    const lines = turnSteps(this.store, stack, count, (id) => this.#entry({ [field]: id }));
    this.#isJournalled = true;
    return lines;
  }

  #journalFailure(error: unknown): void {
    if (this.#isJournalled) return;
    const outcome = error instanceof InterruptedError ? "interrupted" : "failed";
    const message = error instanceof Error ? error.message : `${error}`;
    this.#journal({ outcome, error: message, writes: [], filesWritten: [] });
  }

  /** For a command that changed no map. Its work stands even if the journal cannot be written. */
  #journal(fields: Partial<JournalEntry>): void {
    if (!this.owner.isWritable) return;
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
      folder: this.surroundings.folder,
      outcome: "ok",
      milliseconds: Math.round(performance.now() - this.#clock),
      ...this.#found,
      newRegion: fields.error ? undefined : this.store.newRegion,
      reads: this.store.reads,
      writes: this.store.writes,
      filesRead: [...this.files.read],
      filesWritten: this.files.written,
      input: this.files.input,
      smallFiles: fields.error ? undefined : this.files.smallFiles,
      ...fields,
    };
    return JSON.stringify(entry);
  }
}

function jsonText(value: unknown): string {
  const plain = (_: string, part: unknown): unknown =>
    typeof part === "bigint"
      ? `${part}`
      : ArrayBuffer.isView(part)
      ? Array.from(part as Float64Array)
      : part;
  return JSON.stringify(value, plain, 4);
}
