// Starting other programs, with Sward's commands on their PATH.
import { explain, InterruptedError, SwardError } from "../base/errors.ts";
import { isFile, removeIfPresent } from "../base/files.ts";
import { delimiter, join, resolve } from "../base/paths.ts";
import { quoteWord } from "../base/quote.ts";
import { chunksOf, type Sink } from "../base/streams.ts";
import { suggest } from "../base/suggest.ts";
import { readGisrc, writeGisrc } from "../session/gisrc.ts";
import type { Session } from "../session/session.ts";
import { logTo } from "../session/settings.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { findMapset } from "../store/mapset.ts";
import { buildProgramHome, programVariables } from "./program_home.ts";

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
    const { folder, signal, stdout, stderr } = surroundings;
    this.#checkExists(program, environment.PATH ?? "", folder);
    const variables = programVariables(this.#home(environment), environment);
    writeGisrc(variables.GISRC, session.allVariables());
    const mode = (isOwn: boolean): "inherit" | "piped" => isOwn ? "inherit" : "piped";
    let child: Deno.ChildProcess;
    try {
      child = new Deno.Command(program, {
        args,
        cwd: folder,
        clearEnv: true,
        env: { ...environment, ...variables, PWD: folder },
        stdin: mode(inherits.stdin),
        stdout: mode(inherits.stdout),
        stderr: mode(inherits.stderr),
        signal,
      }).spawn();
    } catch (error) {
      throw explain(error, `Cannot start "${program}"`);
    }
    const [{ success, code }] = await Promise.all([
      child.status,
      inherits.stdin || feed(child.stdin, surroundings),
      inherits.stdout || drain(child.stdout, stdout),
      inherits.stderr || drain(child.stderr, stderr),
    ]);
    const { mapsetPath, variables: changed } = readGisrc(variables.GISRC);
    session.variables = changed;
    if (mapsetPath !== session.mapset.path) {
      session.switchMapset(findMapset(mapsetPath), logTo(stderr, 0));
    }
    if (signal?.aborted) throw new InterruptedError();
    if (!success) throw new ProgramFailure(program, code);
  }

  #checkExists(program: string, path: string, folder: string): void {
    const { registry } = this.session;
    const isPath = program.includes("/");
    if (["sward", "g.tempfile"].includes(program)) return;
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
  #home(environment: ProgramCall["environment"]): string {
    if (this.#folder) return this.#folder;
    const folder = Deno.makeTempDirSync({ prefix: "sward-" });
    this.session.onClose(() => removeIfPresent(folder));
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
