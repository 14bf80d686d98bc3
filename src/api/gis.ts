import { SwardError } from "../base/errors.ts";
import { resolve } from "../base/paths.ts";
import { quoteWords } from "../base/quote.ts";
import { MemorySink, type Sink, sourceOf } from "../base/streams.ts";
import type { Band, Slab } from "../grid/bands.ts";
import type { Cells, FloatCells } from "../grid/cells.ts";
import type { Grid, Region, VolumeGrid } from "../grid/region.ts";
import { type AnyCommand, defineCommand } from "../interface/command.ts";
import type { Context } from "../interface/context.ts";
import { readWords, wordsOfParameters } from "../interface/parser.ts";
import type { Session } from "../session/session.ts";
import { storeSettingsFrom } from "../session/settings.ts";
import { Supervisor } from "../session/supervisor.ts";
import { NO_INPUT, processSurroundings, type Surroundings } from "../session/surroundings.ts";
import { Interpreter } from "../shell/interpreter.ts";
import type { ReplayOutcome } from "../shell/replay.ts";
import { Exit } from "../shell/shell.ts";
import { SCRIPT_WRITE } from "../store/commit/journal.ts";
import { fullName, type ItemKind } from "../store/project/names.ts";
import { asStored } from "../store/project/region_file.ts";
import { Store } from "../store/store.ts";
import type { CommandName, CommandOf, ParametersOf, ResultOf } from "./parameters.ts";
import * as data from "../engine/cell_data.ts";
import * as vectors from "../engine/feature_data.ts";

/** Where a session's text goes, and its working folder. The defaults are the process's. */
export interface SessionSettings {
  readonly stdout?: Sink;
  readonly stderr?: Sink;
  readonly folder?: string;
}

/** How one call is fed, watched and stopped. */
export interface Control {
  /** Standard input, for `input=-` and the like. */
  readonly input?: string | Uint8Array;
  readonly stdout?: Sink;
  /** Aborting it rejects the call with an `InterruptedError`, and nothing is changed. */
  readonly signal?: AbortSignal;
  /** Gets the share that is done of the command's current stage, from 0 to 1. */
  readonly onProgress?: (fraction: number, command: string) => void;
}

export interface WriteSettings<Shape = never> extends Pick<Control, "signal" | "onProgress"> {
  readonly overwrite?: boolean;
  /** The current region's, if not given. */
  readonly grid?: Shape;
}

/** An open mapset. Close it, or declare it with `await using`. */
export class Gis implements AsyncDisposable, Disposable {
  readonly #session: Session;
  readonly #shell: Interpreter;
  readonly #surroundings: Surroundings;

  /** Use `open`, `create` or `temporary`. */
  constructor(session: Session, { stdout, stderr, folder = "." }: SessionSettings) {
    const own = processSurroundings();
    this.#session = session;
    this.#shell = new Interpreter(session, resolve(folder), { ownStreams: own });
    this.#surroundings = {
      ...own,
      ...this.#shell.offers(),
      stdin: NO_INPUT,
      stdout: stdout ?? own.stdout,
      stderr: stderr ?? own.stderr,
      isTerminal: own.isTerminal && !stdout,
      environment: (name) => this.#shell.variables.getExported(name),
    };
  }

  /** The mapset's folder. */
  get path(): string {
    return this.#session.mapset.path;
  }

  /** Runs a command and gives its result. Reports are returned, and not printed. */
  async run<Named extends CommandName | AnyCommand>(
    command: Named,
    ...[parameters, control]: Record<never, never> extends ParametersOf<CommandOf<Named>>
      ? [parameters?: ParametersOf<CommandOf<Named>>, control?: Control]
      : [parameters: ParametersOf<CommandOf<Named>>, control?: Control]
  ): Promise<ResultOf<CommandOf<Named>>> {
    if (typeof command === "string" && /\s/.test(command)) {
      throw new SwardError(`run takes a command's name, not "${command}". For a line, use exec.`);
    }
    const declared: AnyCommand = typeof command === "string"
      ? await this.#session.registry.load(command, this.#surroundings.environment)
      : command;
    const result = await this.#perform(declared, { ...parameters }, control);
    return result as ResultOf<CommandOf<Named>>;
  }

  /**
   * Runs any command or tool of GRASS by its name, and gives its standard output. The compiler does
   * not check the options.
   */
  tool(
    name: string,
    parameters: Readonly<Record<string, unknown>> = {},
    control?: Omit<Control, "stdout">,
  ): Promise<string> {
    return this.read(quoteWords([name, ...wordsOfParameters(parameters)]), control);
  }

  /** Runs lines as they would be typed in the REPL, and prints what they print. */
  async exec(lines: string, control?: Control): Promise<void> {
    const supervisor = new Supervisor();
    try {
      await this.#shell.runScript(lines, { ...this.#around(control), supervisor });
    } catch (error) {
      if (!(error instanceof Exit)) throw supervisor.explain(error);
      if (error.status !== 0) throw new SwardError(`The lines ended with exit ${error.status}.`);
    }
  }

  /** As `exec`, but gives the standard output. */
  async read(lines: string, control?: Omit<Control, "stdout">): Promise<string> {
    const stdout = new MemorySink();
    await this.exec(lines, { ...control, stdout });
    return stdout.text();
  }

  /** Runs a replay file here. It rejects, with the name, if an input or a result differs. */
  async replay(
    file: string,
    control: Control & { readonly allowRun?: boolean } = {},
  ): Promise<ReplayOutcome> {
    const { readReplay, runReplay } = await import("../shell/replay.ts");
    return await runReplay(
      readReplay(file, this.#shell.folder),
      this.#session,
      this.#around(control),
      control,
    );
  }

  /** Makes a command of your own known to `exec`, `help` and replay files. */
  define(command: AnyCommand): void {
    this.#session.registry.add(command);
  }

  /** Changes the region for this session alone, until the result is disposed. Takes `g.region`'s options. */
  async useRegion(parameters: ParametersOf<CommandOf<"g.region">>): Promise<Region & Disposable> {
    const region = asStored(
      await this.run("g.region", { ...parameters, flags: `${parameters.flags ?? ""}u` }),
    );
    return { ...region, ...this.#override({ region }) };
  }

  /** Makes a raster the mask for this session alone, until the result is disposed. Null is no mask. */
  useMask(raster: string | null): Disposable {
    const maskName = raster === null
      ? null
      : this.#session.look((store) => fullName(store.require("raster", raster)));
    return this.#override({ maskName });
  }

  readRaster(name: string, settings: data.ReadSettings = {}): Promise<data.RasterData> {
    return data.joined<data.RasterData>(this.rasterBands(name, settings));
  }

  /** A raster a few rows at a time, from the north. */
  rasterBands(
    name: string,
    settings: data.ReadSettings = {},
  ): AsyncGenerator<data.RasterData & Band> {
    return this.#reading((store) => data.rasterBands(store, name, settings));
  }

  /** Writes a raster whose type follows from the array's. Pieces must be whole rows. */
  writeRaster(
    name: string,
    cells: data.CellSource<Cells>,
    settings: WriteSettings<Grid> = {},
  ): Promise<void> {
    return this.#write(
      "raster",
      name,
      cells,
      settings,
      (context) => data.writeRaster(context, name, cells, settings.grid),
    );
  }

  readVolume(name: string, settings: data.ReadSettings = {}): Promise<data.VolumeData> {
    return data.joined<data.VolumeData>(this.volumeSlabs(name, settings));
  }

  /** A volume a few rows at a time, from the bottom depth and from the north. */
  volumeSlabs(
    name: string,
    settings: data.ReadSettings = {},
  ): AsyncGenerator<data.VolumeData & Slab> {
    return this.#reading((store) => data.volumeSlabs(store, name, settings));
  }

  writeVolume(
    name: string,
    cells: data.CellSource<FloatCells>,
    settings: WriteSettings<VolumeGrid> = {},
  ): Promise<void> {
    return this.#write(
      "raster_3d",
      name,
      cells,
      settings,
      (context) => data.writeVolume(context, name, cells, settings.grid),
    );
  }

  /** A vector's points, lines, boundaries and centroids, in their stored order. */
  features(name: string): AsyncGenerator<vectors.VectorFeature> {
    return this.#reading((store) => vectors.vectorFeatures(store, name));
  }

  /** A vector's areas that have a centroid, as polygons. */
  areas(name: string): AsyncGenerator<vectors.VectorArea> {
    return this.#reading((store) => vectors.vectorAreas(store, name));
  }

  /**
   * Writes a vector from features, polygons or both, with a table if any has attributes. Those without
   * `categories` are numbered, but for boundaries. Boundaries must meet only at their ends.
   */
  writeVector(
    name: string,
    features: vectors.FeatureSource,
    settings: WriteSettings = {},
  ): Promise<void> {
    return this.#write(
      "vector",
      name,
      features,
      settings,
      (context) => vectors.writeVector(context, name, features),
    );
  }

  /** Releases the mapset. A temporary one is removed. */
  close(): void {
    this.#session.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return Promise.resolve(this.close());
  }

  #around({ input, stdout, signal, onProgress }: Control = {}): Surroundings {
    const source = sourceOf(input ?? "");
    return {
      ...this.#surroundings,
      ...stdout && { stdout, isTerminal: false },
      folder: this.#shell.folder,
      stdin: input === undefined ? NO_INPUT : () => source,
      signal,
      onProgress,
    };
  }

  #perform(
    command: AnyCommand,
    parameters: Record<string, unknown>,
    control?: Control,
  ): Promise<unknown> {
    const request = readWords(
      { ...command, takesExpression: false },
      wordsOfParameters(parameters),
    );
    return this.#session.perform(command, request, this.#around(control), {
      isPrinting: false,
      ...this.#shell.overrides,
    });
  }

  /** A write is a command like any other, so that it is journalled and can be undone. */
  async #write(
    kind: ItemKind,
    output: string,
    source: object,
    settings: WriteSettings<unknown>,
    write: (context: Context) => Promise<void>,
  ): Promise<void> {
    const command = defineCommand({
      name: SCRIPT_WRITE,
      summary: "Writes a map from a script's own data.",
      options: { output: { summary: "Map to write", required: true, writes: kind } },
      // An iterator cannot be read twice.
      runsOnce: !Array.isArray(source) && !ArrayBuffer.isView(source),
      run: (_, context) => write(context),
    });
    await this.#perform(command, { output, overwrite: settings.overwrite }, settings);
  }

  async *#reading<Piece>(read: (store: Store) => Iterable<Piece>): AsyncGenerator<Piece> {
    const settings = {
      ...storeSettingsFrom(this.#surroundings),
      ...this.#shell.overrides,
    };
    const store = new Store(this.#session.mapset, settings);
    try {
      yield* read(store);
    } finally {
      store.close();
    }
  }

  #override(change: Interpreter["overrides"]): Disposable {
    const shell = this.#shell;
    const before = shell.overrides;
    const during = shell.overrides = { ...before, ...change };
    return {
      [Symbol.dispose]: () => {
        if (shell.overrides !== during) {
          throw new SwardError(
            "Regions and masks must be released in the reverse order of their use.",
          );
        }
        shell.overrides = before;
      },
    };
  }
}
