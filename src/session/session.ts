import type { Environment } from "../base/environment.ts";
import { explain, SwardError, UnsupportedError } from "../base/errors.ts";
import { removeIfPresent } from "../base/files.ts";
import type { Log } from "../base/log.ts";
import { dirname } from "../base/paths.ts";
import type { AnyCommand } from "../interface/command.ts";
import { type Request, wordsOf } from "../interface/parser.ts";
import { StateFolder } from "../store/commit/state_folder.ts";
import { removeAbandonedStaging } from "../store/commit/transaction.ts";
import { lockHolder, lockMapset } from "../store/project/gislock.ts";
import { findMapset, type Mapset } from "../store/project/mapset.ts";
import { Store } from "../store/store.ts";
import { performUntilDone } from "./attempts.ts";
import type { ExecutionSettings } from "./execution.ts";
import { placeVariables, readGisrc, writeGisrc } from "./gisrc.ts";
import { Registry } from "./registry.ts";
import type { SessionState } from "./session_control.ts";
import { storeSettingsFrom } from "./settings.ts";
import type { Supervisor } from "./supervisor.ts";
import type { Surroundings } from "./surroundings.ts";

/** A mapset in use, and the commands that can run in it. */
export class Session implements SessionState, Disposable {
  readonly registry: Registry = new Registry();
  /** GRASS's variables, but for the three that name the mapset. */
  variables: Map<string, string> = new Map();
  #mapset: Mapset;
  #lock?: DisposableStack;
  #isWritable = true;
  #isClosed = false;
  #temporaryFolder?: string;
  readonly #closers: (() => void)[] = [];

  private constructor(
    mapset: Mapset,
    private readonly gisrcPath?: string,
    private readonly supervisor?: Supervisor,
  ) {
    this.#mapset = mapset;
  }

  /** Takes a mapset, which no other session may then open. */
  static open(
    mapset: Mapset,
    log: Pick<Log, "warn">,
    { force = false, supervisor }: { force?: boolean; supervisor?: Supervisor } = {},
  ): Session {
    const session = new Session(mapset, undefined, supervisor);
    session.#enter(mapset, log, force);
    return session;
  }

  /** Joins the session, Sward's or GRASS's, that a GISRC file belongs to. */
  static attach(gisrcPath: string): Session {
    const { mapsetPath, variables } = readGisrc(gisrcPath);
    const session = new Session(findMapset(mapsetPath), gisrcPath);
    session.variables = variables;
    session.#enter(session.mapset, { warn: () => {} });
    return session;
  }

  get mapset(): Mapset {
    return this.#mapset;
  }

  get isWritable(): boolean {
    return this.#isWritable;
  }

  /** Runs a command, or gives its help, and gives the result. */
  async perform(
    command: AnyCommand,
    request: Request,
    surroundings: Surroundings,
    settings: ExecutionSettings,
  ): Promise<unknown> {
    if (this.#isClosed) throw new SwardError("The session is closed.");
    switch (request.action) {
      case "run":
        return await this.#run(command, request, surroundings, settings);
      case "help":
        return surroundings.stderr.write((await import("../interface/help.ts")).helpText(command));
      case "describe": {
        const { interfaceDescription } = await import("../interface/interface_description.ts");
        return surroundings.stdout.write(interfaceDescription(command));
      }
      case "form":
        throw new SwardError("--ui needs a terminal.");
    }
  }

  async #run(
    command: AnyCommand,
    request: Request,
    surroundings: Surroundings,
    settings: ExecutionSettings,
  ): Promise<unknown> {
    const { environment, programRefusal, isTerminal } = surroundings;
    if (command.grassVersion && programRefusal) {
      throw new SwardError(`${command.name} would be handed to GRASS. ${programRefusal}`);
    }
    // These start programs, or ask the terminal what it can show.
    if (command.grassVersion || command.runsOnce || (isTerminal && /^d\./.test(command.name))) {
      surroundings.needOwnProcess?.();
    }
    const inGrass = () => this.registry.inGrass(command, wordsOf(request), environment);
    try {
      // GRASS gives text, and never the result that a program has asked for.
      const mayYield = async (): Promise<boolean> => settings.isPrinting && !!await inGrass();
      return await performUntilDone(this, command, request, surroundings, settings, mayYield);
    } catch (error) {
      if (!(error instanceof UnsupportedError && error.isReplaceable)) throw error;
      const theirs = (await inGrass())!;
      return await this.#run(theirs.command, theirs.request, surroundings, settings);
    }
  }

  /** Reads the project outside any command, as the prompt and completion do. */
  look<T>(read: (store: Store) => T, environment: Environment = () => undefined): T {
    const store = new Store(this.mapset, storeSettingsFrom({ environment, folder: "." }));
    try {
      return read(store);
    } finally {
      store.close();
    }
  }

  allVariables(): Map<string, string> {
    return new Map([...placeVariables(this.mapset), ...this.variables]);
  }

  setVariable(name: string, value: string | undefined): void {
    if (value === undefined) this.variables.delete(name);
    else this.variables.set(name, value);
    this.#share();
  }

  switchMapset(mapset: Mapset, log: Pick<Log, "warn">): void {
    if (mapset.path === this.mapset.path) return;
    // The session that was joined takes the lock when it regains control, so it must be free.
    if (this.gisrcPath && `${lockHolder(mapset)}` !== Deno.env.get("GIS_LOCK")) {
      const lock = lockMapset(mapset);
      if (lock.notice) log.warn(lock.notice);
      lock.release();
    }
    const left = this.#lock;
    this.#enter(mapset, log);
    left?.dispose();
    this.#share();
  }

  /** For files that last as long as the session. One that is joined keeps its GISRC in such a folder. */
  temporaryFolder(): string {
    if (this.gisrcPath) return dirname(this.gisrcPath);
    if (this.#temporaryFolder) return this.#temporaryFolder;
    const folder = Deno.makeTempDirSync({ prefix: "sward-" });
    this.onClose(() => removeIfPresent(folder));
    this.supervisor?.removeAtForcedEnd(folder);
    return this.#temporaryFolder = folder;
  }

  /** Has something done when the session ends, after the mapset is released. */
  onClose(close: () => void): void {
    this.#closers.push(close);
  }

  close(): void {
    this.#isClosed = true;
    this.#lock?.dispose();
    this.#lock = undefined;
    for (const close of this.#closers.splice(0).reverse()) close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #enter(mapset: Mapset, log: Pick<Log, "warn">, force = false): void {
    const state = new StateFolder(mapset.path);
    try {
      state.checkVersion();
      const isWritable = state.isWritable();
      if (isWritable) removeAbandonedStaging(state);
      const lock = isWritable && !this.gisrcPath ? lockMapset(mapset, { force }) : undefined;
      if (lock?.notice) log.warn(lock.notice);
      const held = new DisposableStack();
      if (lock) held.defer(lock.release);
      held.use(this.supervisor?.removeAtForcedEnd(...lock?.paths ?? []));
      [this.#mapset, this.#lock, this.#isWritable] = [mapset, held, isWritable];
    } catch (error) {
      throw explain(error);
    }
  }

  #share(): void {
    if (this.gisrcPath) writeGisrc(this.gisrcPath, this.allVariables());
  }
}
