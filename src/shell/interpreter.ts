import { explain, InterruptedError, SwardError } from "../base/errors.ts";
import { removeIfPresent } from "../base/files.ts";
import { lazy } from "../base/lazy.ts";
import { BufferedSink, sinkTo } from "../base/streams.ts";
import type { ExecutionSettings } from "../session/execution.ts";
import type { Session } from "../session/session.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { BUILTINS } from "./builtins.ts";
import { expandToFields, expandToText, isFilePattern } from "./expansion.ts";
import type { ProgramRunner } from "./programs.ts";
import { redirected } from "./redirection.ts";
import { parseScript } from "./script_parser.ts";
import type { Shell } from "./shell.ts";
import {
  type Pipeline,
  ScriptSyntaxError,
  type SimpleCommand,
  type Statement,
  WAY_OUT,
} from "./syntax.ts";
import { Variables } from "./variables.ts";

export interface InterpreterSettings {
  /** The process's own streams, which programs may take over. */
  readonly ownStreams?: Pick<Surroundings, "stdin" | "stdout" | "stderr">;
  /** Why programs may not be started, if they may not. */
  readonly programRefusal?: string;
}

/** Runs the session-file language in a session. */
export class Interpreter implements Shell {
  readonly variables: Variables = new Variables();
  /** A region, mask or search path that stands in for the mapset's. */
  overrides: Omit<ExecutionSettings, "isPrinting"> = {};
  #programs?: ProgramRunner;

  constructor(
    readonly session: Session,
    /** The working folder. `cd` changes it here, and never for the process. */
    public folder: string,
    private readonly settings: InterpreterSettings = {},
  ) {}

  /** What commands get from this shell, to run session files as it would. */
  offers(
    assigned: Readonly<Record<string, string>> = {},
  ): Pick<Surroundings, "programRefusal" | "ownStdin" | "shell"> {
    const batches = () =>
      lazy<typeof import("../batch/batch.ts")>(import.meta.resolve("../batch/batch.ts"));
    return {
      programRefusal: this.settings.programRefusal,
      ownStdin: this.settings.ownStreams?.stdin,
      shell: {
        environment: () => ({ ...this.variables.environment(), ...assigned }),
        outlineScript: async (...args) =>
          (await lazy<typeof import("./script_outline.ts")>(
            import.meta.resolve("./script_outline.ts"),
          )).outlineScript(...args),
        runWords: (...args) => this.runWords(...args),
        runBatch: async (...args) => (await batches()).runBatch(...args),
        clearBatches: async (host) => (await batches()).clearBatches(host),
      },
    };
  }

  /** Runs a whole text up to its first error. With a file name, errors say `name:line`. */
  async runScript(text: string, surroundings: Surroundings, fileName?: string): Promise<void> {
    let line = 0;
    try {
      await this.runStatements(parseScript(text), surroundings, (command) => line = command.line);
    } catch (error) {
      throw located(error, fileName, line);
    }
  }

  /** Finds bad syntax, and programs that may not be started, before anything has run. */
  checkScript(text: string, fileName: string): void {
    let line = 0;
    try {
      for (const command of parseScript(text).flat(2)) {
        const [first] = command.words;
        line = command.line;
        if (first?.every((part) => "text" in part)) {
          this.#checkAllowed(expandToText(first, () => undefined));
        }
      }
    } catch (error) {
      throw located(error, fileName, line);
    }
  }

  async runStatements(
    statements: readonly Statement[],
    surroundings: Surroundings,
    onCommand?: (command: SimpleCommand) => void,
  ): Promise<void> {
    for (const pipeline of statements.flat()) {
      if (surroundings.signal?.aborted) throw new InterruptedError();
      try {
        await this.#runPipeline(pipeline, surroundings, onCommand);
      } catch (error) {
        if (!(error instanceof Deno.errors.BrokenPipe)) throw explain(error);
        throw new SwardError("Standard output was closed, so nothing from here on was run.");
      }
    }
  }

  /** Runs one command, builtin or program. `assigned` adds to its environment. */
  async runWords(
    [name, ...args]: readonly string[],
    outer: Surroundings,
    assigned: Readonly<Record<string, string>> = {},
  ): Promise<void> {
    const { session, variables } = this;
    const surroundings: Surroundings = {
      ...outer,
      ...this.offers(assigned),
      folder: this.folder,
      environment: (name) =>
        Object.hasOwn(assigned, name) ? assigned[name] : variables.getExported(name),
    };
    if (session.registry.has(name, surroundings.environment)) {
      const { command, request } = await session.registry.resolve(
        name,
        args,
        surroundings.environment,
      );
      if (request.action === "form" && this.mayAsk(surroundings)) {
        const { runCommandForm } = await lazy<typeof import("./forms/run_form.ts")>(
          import.meta.resolve("./forms/run_form.ts"),
        );
        return await runCommandForm(command, request, { shell: this, surroundings, assigned });
      }
      await surroundings.supervisor?.hearSignals();
      await session.perform(command, request, surroundings, {
        isPrinting: true,
        ...this.overrides,
      });
    } else if (Object.hasOwn(BUILTINS, name)) {
      await BUILTINS[name](args, surroundings, this, assigned);
    } else await this.#runProgram([name, ...args], surroundings, assigned);
  }

  /** Whether a person is at the terminal, with nothing piped in, to answer a form. */
  mayAsk({ stdin, stderr }: Surroundings): boolean {
    const { ownStreams } = this.settings;
    return stdin === ownStreams?.stdin && stderr === ownStreams.stderr &&
      Deno.stdin.isTerminal() && Deno.stderr.isTerminal();
  }

  /** The stages run in turn, through a temporary file, so that memory stays bounded. */
  async #runPipeline(
    pipeline: Pipeline,
    surroundings: Surroundings,
    onCommand?: (command: SimpleCommand) => void,
  ): Promise<void> {
    using cleanup = new DisposableStack();
    let { stdin } = surroundings;
    for (const command of pipeline.slice(0, -1)) {
      const path = cleanup.adopt(Deno.makeTempFileSync({ prefix: "sward-pipe-" }), removeIfPresent);
      cleanup.use(surroundings.supervisor?.removeAtForcedEnd(path));
      const pipe = cleanup.use(Deno.openSync(path, { read: true, write: true }));
      const stdout = new BufferedSink(sinkTo(pipe));
      onCommand?.(command);
      await this.#runCommand(command, { ...surroundings, stdin, stdout, isTerminal: false });
      stdout.flush();
      pipe.seekSync(0, Deno.SeekMode.Start);
      stdin = () => pipe;
    }
    onCommand?.(pipeline.at(-1)!);
    await this.#runCommand(pipeline.at(-1)!, { ...surroundings, stdin });
  }

  async #runCommand(
    { assignments, words, redirects }: SimpleCommand,
    surroundings: Surroundings,
  ): Promise<void> {
    const lookup = (name: string): string | undefined =>
      name === "PWD" ? this.folder : this.variables.get(name);
    const isExport = words.length > 0 && expandToText(words[0], lookup) === "export";
    const fields = words.flatMap((word) =>
      isExport ? expandToText(word, lookup) : expandToFields(word, lookup)
    );
    const assigned: Record<string, string> = {};
    for (const { name, value } of assignments) {
      assigned[name] = expandToText(value, lookup);
      if (fields.length === 0) this.variables.set(name, assigned[name]);
    }
    const isCommand = this.session.registry.has(fields[0], (it) => this.variables.getExported(it));
    const pattern = isCommand ? undefined : words.find(isFilePattern);
    if (pattern) {
      throw new SwardError(
        `Session files do not match files to "${expandToText(pattern, lookup)}". ${WAY_OUT}`,
      );
    }
    await redirected(redirects, { ...surroundings, folder: this.folder }, lookup, async (inner) => {
      if (fields.length) await this.runWords(fields, inner, assigned);
    });
  }

  async #runProgram(
    words: readonly string[],
    surroundings: Surroundings,
    assigned: Readonly<Record<string, string>>,
  ): Promise<void> {
    const { ownStreams } = this.settings;
    this.#checkAllowed(words[0]);
    this.#programs ??=
      new (await lazy<typeof import("./programs.ts")>(import.meta.resolve("./programs.ts")))
        .ProgramRunner(this.session);
    const { stdin, stdout, stderr } = surroundings;
    await this.#programs.run({
      words,
      environment: { ...this.variables.environment(), ...assigned },
      stdin: stdin === ownStreams?.stdin ? "inherit" : stdin,
      stdout: stdout === ownStreams?.stdout ? "inherit" : stdout,
      stderr: stderr === ownStreams?.stderr ? "inherit" : stderr,
    }, surroundings);
  }

  #checkAllowed(name: string): void {
    const { programRefusal } = this.settings;
    if (!programRefusal || this.session.registry.hasOwn(name) || Object.hasOwn(BUILTINS, name)) {
      return;
    }
    throw new SwardError(`"${name}" is not a command of Sward. ${programRefusal}`);
  }
}

function located(error: unknown, fileName: string | undefined, line: number): unknown {
  if (fileName !== undefined && error instanceof SwardError) {
    error.message = `${fileName}:${
      error instanceof ScriptSyntaxError ? error.line : line
    }: ${error.message}`;
  }
  return error;
}
