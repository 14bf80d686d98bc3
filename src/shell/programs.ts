// Starting other programs, with Sward's commands on their PATH.
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { explain, InterruptedError, SwardError } from "../base/errors.ts";
import { isFile, removeIfPresent } from "../base/files.ts";
import { quoteWords } from "../base/quote.ts";
import { chunksOf, type Sink } from "../base/streams.ts";
import { suggest } from "../base/suggest.ts";
import { readGisrc, writeGisrc } from "../session/gisrc.ts";
import type { Session } from "../session/session.ts";
import { logTo } from "../session/settings.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { findMapset } from "../store/mapset.ts";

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

/** The words that start this installation of Sward. */
export function selfCommand(): string[] {
  const [main, config] = ["../main.ts", "../../deno.json"].map((path) =>
    new URL(path, import.meta.url)
  );
  const [script, settings] = main.protocol === "file:"
    ? [fileURLToPath(main), ["--config", fileURLToPath(config)]]
    : [main.href, []];
  return [Deno.execPath(), "run", "-A", "--quiet", ...settings, script];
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
    this.#checkExists(program, environment.PATH ?? "");
    const gisrc = join(this.#prepare(), "gisrc");
    writeGisrc(gisrc, session.allVariables());
    const PATH = [join(this.#prepare(), "bin"), environment.PATH].filter(Boolean).join(delimiter);
    const mode = (isOwn: boolean): "inherit" | "piped" => isOwn ? "inherit" : "piped";
    let child: Deno.ChildProcess;
    try {
      child = new Deno.Command(program, {
        args,
        cwd: folder,
        clearEnv: true,
        env: { ...environment, PATH, PWD: folder, GISRC: gisrc, GIS_LOCK: `${Deno.pid}` },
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
    const { mapsetPath, variables } = readGisrc(gisrc);
    session.variables = variables;
    if (mapsetPath !== session.mapset.path) {
      session.switchMapset(findMapset(mapsetPath), logTo(stderr, 0));
    }
    if (signal?.aborted) throw new InterruptedError();
    if (!success) throw new ProgramFailure(program, code);
  }

  #checkExists(program: string, path: string): void {
    if (/[/\\]/.test(program) || Deno.build.os === "windows" || program === "sward") return;
    const looksLikeGrass = /^(d|db|g|i|m|ps|r|r3|t|v)\.[a-z]/.test(program);
    if (path.split(delimiter).some((folder) => isFile(join(folder, program)))) return;
    throw new SwardError(
      `There is no ${looksLikeGrass ? "command" : "command or program"} "${program}".` +
        (suggest(program, this.session.registry.names()) || " Type help to list the commands."),
    );
  }

  /** A folder with an executable for each command. It is made for the first program that runs. */
  #prepare(): string {
    if (this.#folder) return this.#folder;
    const folder = Deno.makeTempDirSync({ prefix: "sward-" });
    this.session.onClose(() => removeIfPresent(folder));
    const bin = join(folder, "bin");
    Deno.mkdirSync(bin);
    const script = (name: string, tail: string): void =>
      Deno.writeTextFileSync(
        join(bin, name),
        `#!/bin/sh\nexec ${quoteWords(selfCommand())} ${tail}\n`,
        { mode: 0o755 },
      );
    script("sward", '"$@"');
    script(".command", '--attached "${0##*/}" "$@"');
    for (const name of this.session.registry.names()) {
      Deno.linkSync(join(bin, ".command"), join(bin, name));
    }
    return this.#folder = folder;
  }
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
