// Starting other programs, with Sward's commands on their PATH.
import { explain, InterruptedError, SwardError } from "../base/errors.ts";
import { isFile, removeIfPresent, uniqueWord } from "../base/files.ts";
import { delimiter, join, resolve } from "../base/paths.ts";
import { quoteWord } from "../base/quote.ts";
import { chunksOf, type Sink } from "../base/streams.ts";
import { suggest } from "../base/suggest.ts";
import { readGisrc, writeGisrc } from "../session/gisrc.ts";
import type { Session } from "../session/session.ts";
import { logTo } from "../session/settings.ts";
import type { Supervisor } from "../session/supervisor.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { lineOf, readJournalFrom } from "../store/commit/journal.ts";
import { StateFolder } from "../store/commit/state_folder.ts";
import { findMapset } from "../store/project/mapset.ts";
import { endProgram, RUN_VARIABLE } from "./process_tree.ts";
import { buildProgramHome, programVariables } from "./program_home.ts";
import { SIGNALS } from "./watchdog_state.ts";

export class ProgramFailure extends SwardError {
  override name = "ProgramFailure";

  constructor(program: string, readonly status: number) {
    super(`${program} ended with status ${status}.`);
  }
}

export interface ProgramCall {
  readonly words: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
  /** Which streams are still the process's own, and so can be handed over as they are. */
  readonly inherits: {
    readonly stdin: boolean;
    readonly stdout: boolean;
    readonly stderr: boolean;
  };
}

export class ProgramRunner {
  #folder?: string;

  constructor(private readonly session: Session) {}

  async run(
    { words: [program, ...args], environment, inherits }: ProgramCall,
    surroundings: Surroundings,
  ): Promise<void> {
    const { session } = this;
    const { folder, signal, stdout, stderr, supervisor } = surroundings;
    this.#checkExists(program, environment.PATH ?? "", folder);
    const variables = programVariables(this.#home(environment, supervisor), environment);
    writeGisrc(variables.GISRC, session.allVariables());
    const mode = (isOwn: boolean): "inherit" | "piped" => isOwn ? "inherit" : "piped";
    const [mark, began] = [uniqueWord(), new Date().toISOString()];
    const state = new StateFolder(session.mapset.path), journalStart = state.journalSize();
    using tending = supervisor?.tendingProcesses();
    let child: Deno.ChildProcess;
    try {
      child = new Deno.Command(program, {
        args,
        cwd: folder,
        clearEnv: true,
        env: { ...environment, ...variables, PWD: folder, [RUN_VARIABLE]: mark },
        stdin: mode(inherits.stdin),
        stdout: mode(inherits.stdout),
        stderr: mode(inherits.stderr),
      }).spawn();
    } catch (error) {
      throw explain(error, `Cannot start "${program}"`);
    }
    let hasEnded = false, ending: Promise<void> | undefined;
    const status = child.status.finally(() => hasEnded = true);
    const end = (): Promise<void> => {
      const name = SIGNALS.find((name) => name === signal?.reason) ?? "SIGTERM";
      const target = { pid: child.pid, mark, hasEnded: () => hasEnded };
      return ending ??= endProgram(target, name, logTo(stderr, 2), tending?.impatience);
    };
    signal?.addEventListener("abort", end);
    try {
      await Promise.all([
        status,
        inherits.stdin || feed(child.stdin, surroundings),
        inherits.stdout || drain(child.stdout, stdout),
        inherits.stderr || drain(child.stderr, stderr),
      ]);
      // Ctrl-C may end the program before this process hears of it.
      if ((await status).signal === "SIGINT") {
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    } finally {
      signal?.removeEventListener("abort", end);
      if (signal?.aborted || !hasEnded) await end();
    }
    const { success, code } = await status;
    const states = [state];
    const { mapsetPath, variables: changed } = readGisrc(variables.GISRC);
    session.variables = changed;
    if (mapsetPath !== session.mapset.path) {
      session.switchMapset(findMapset(mapsetPath), logTo(stderr, 0));
      states.push(new StateFolder(mapsetPath));
    }
    for (
      const entry of states.flatMap((it) => readJournalFrom(it, it === state ? journalStart : 0))
    ) {
      const hasEffect = entry.order !== undefined || entry.filesWritten.length > 0;
      if (hasEffect && entry.time >= began) supervisor?.noteCommit(lineOf(entry));
    }
    if (signal?.aborted) throw new InterruptedError();
    if (!success) throw new ProgramFailure(program, code);
  }

  #checkExists(program: string, path: string, folder: string): void {
    const { registry } = this.session;
    const isPath = program.includes("/");
    if (program === "sward") return;
    if (!isPath && path.split(delimiter).some((it) => isFile(join(it, program)))) return;
    const file = resolve(folder, program);
    if (isFile(file)) {
      const isExecutable = ((Deno.statSync(file).mode ?? 0) & 0o111) !== 0;
      if (isPath && isExecutable) return;
      throw new SwardError(
        `"${program}" is a file, but ${isExecutable ? "not on the PATH" : "not executable"}. ` +
          wayToRun(program, isExecutable),
      );
    }
    if (registry.has(program.split(" ")[0])) {
      throw new SwardError(`"${program}" is one word. Leave out the quotes around the whole line.`);
    }
    if (isPath) throw new SwardError(`There is no program "${program}".`);
    const looksLikeGrass = /^(d|db|g|i|m|ps|r|r3|t|v)\.[a-z]/.test(program);
    const hint = looksLikeGrass
      ? " Sward has only some of GRASS's commands, and help lists them."
      : " Type help to list the commands.";
    throw new SwardError(
      `There is no ${looksLikeGrass ? "command" : "command or program"} "${program}".` +
        (suggest(program, registry.names()) || hint),
    );
  }

  /** It is made for the first program that runs. */
  #home(environment: ProgramCall["environment"], supervisor?: Supervisor): string {
    if (this.#folder) return this.#folder;
    const folder = Deno.makeTempDirSync({ prefix: "sward-" });
    this.session.onClose(() => removeIfPresent(folder));
    supervisor?.removeAtForcedEnd(folder);
    buildProgramHome(folder, environment);
    return this.#folder = folder;
  }
}

function wayToRun(file: string, isExecutable: boolean): string {
  const word = quoteWord(file);
  if (isExecutable) return `Write: ${quoteWord(`./${file}`)}`;
  if (/\.gis$/i.test(file)) return `A session file is run by: sward MAPSET --exec ${word}`;
  if (file.endsWith(".ts")) return `Write: deno run -A ${word}`;
  if (file.endsWith(".py")) return `Write: python3 ${word}`;
  if (file.endsWith(".sh")) return `Write: bash ${word}`;
  return "Put bash or python3 before a script, or end a session file's name in .gis.";
}

async function feed(target: WritableStream<Uint8Array>, { stdin }: Surroundings): Promise<void> {
  const writer = target.getWriter();
  try {
    for (const chunk of chunksOf(await stdin())) await writer.write(chunk);
    await writer.close();
  } catch (error) {
    // A program such as `head` need not read all of its input.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

async function drain(source: ReadableStream<Uint8Array>, sink: Sink): Promise<void> {
  for await (const chunk of source) sink.write(chunk);
}
