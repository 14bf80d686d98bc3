// Starting other programs, with Sward's commands on their PATH.
import { InterruptedError, SwardError } from "../base/errors.ts";
import { isFile, removeIfPresent } from "../base/files.ts";
import { delimiter, join, resolve } from "../base/paths.ts";
import { quoteWord } from "../base/quote.ts";
import { suggest } from "../base/suggest.ts";
import { type GrassInstallation, TOOL_NAME } from "../grass/installation.ts";
import { readGisrc, writeGisrc } from "../session/gisrc.ts";
import { type ProcessCall, runProcess } from "../session/process.ts";
import type { Session } from "../session/session.ts";
import { logTo } from "../session/settings.ts";
import type { Supervisor } from "../session/supervisor.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { lineOf, readJournalFrom } from "../store/commit/journal.ts";
import { StateFolder } from "../store/commit/state_folder.ts";
import { findMapset } from "../store/project/mapset.ts";
import { buildProgramHome, programVariables } from "./program_home.ts";
import { Dispatcher } from "./serving/dispatcher.ts";

export class ProgramFailure extends SwardError {
  override name = "ProgramFailure";

  constructor(program: string, readonly status: number) {
    super(`${program} ended with status ${status}.`);
  }
}

export class ProgramRunner {
  /** For each GRASS, or none. */
  readonly #homes = new Map<string | undefined, string>();

  constructor(private readonly session: Session) {}

  async run(call: ProcessCall, surroundings: Surroundings): Promise<void> {
    const { session } = this, { words: [program], environment } = call;
    const { signal, stderr, supervisor } = surroundings;
    await this.#checkExists(program, surroundings);
    const grass = session.registry.grass(surroundings.environment);
    const home = this.#home(grass, supervisor);
    const variables = programVariables(home, grass, environment);
    writeGisrc(variables.GISRC, session.allVariables());
    const began = new Date().toISOString();
    const state = new StateFolder(session.mapset.path), journalStart = state.journalSize();
    using _ = supervisor?.tendingProcesses();
    const dispatcher = Dispatcher.start(home);
    const { success, code } = await runProcess(
      { ...call, environment: { ...environment, ...variables, ...dispatcher?.variables } },
      surroundings,
    ).finally(() => dispatcher?.stop(signal));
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

  async #checkExists(program: string, { folder, environment }: Surroundings): Promise<void> {
    const { registry } = this.session, path = environment("PATH") ?? "";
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
    if (TOOL_NAME.test(program)) throw await registry.notFound(program, environment);
    throw new SwardError(
      `There is no command or program "${program}".` +
        (suggest(program, registry.names()) || " Type help to list the commands."),
    );
  }

  /** It is made for the first program that runs. */
  #home(grass: GrassInstallation | undefined, supervisor?: Supervisor): string {
    return this.#homes.getOrInsertComputed(grass?.base, () => {
      const folder = Deno.makeTempDirSync({ prefix: "sward-" });
      this.session.onClose(() => removeIfPresent(folder));
      supervisor?.removeAtForcedEnd(folder);
      buildProgramHome(folder, grass);
      return folder;
    });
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
