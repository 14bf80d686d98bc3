// Reading a session file before any task runs: its mistakes, and what it makes.
import { SwardError } from "../base/errors.ts";
import { isFile } from "../base/files.ts";
import { delimiter, join } from "../base/paths.ts";
import type { AnyCommand } from "../interface/command.ts";
import type { LooseArguments } from "../interface/declaration.ts";
import { checkRequest } from "../interface/parser.ts";
import { parseStatements } from "../mapcalc/parser.ts";
import type { Statement } from "../mapcalc/syntax.ts";
import { Registry } from "../session/registry.ts";
import type { BatchHost, OutlinedCommand } from "../session/surroundings.ts";
import type { Item } from "../store/project/names.ts";

export interface ReviewedCommand extends LooseArguments {
  /** `file:line`. */
  readonly place: string;
  readonly command: AnyCommand;
  /** For map algebra, if its text is in the session file. */
  readonly statements?: readonly Statement[];
}

const LIKE_A_COMMAND = /^(d|db|g|i|m|ps|r|r3|t|v)\.[a-z]/;

/** Sward's commands among these, with their arguments. A mistake in any is an error. */
export async function reviewCommands(
  commands: readonly OutlinedCommand[],
  fileName: string,
  host: BatchHost,
): Promise<ReviewedCommand[]> {
  const registry = new Registry();
  const steps: ReviewedCommand[] = [];
  for (const { line, words: [name, ...words], input } of commands) {
    const place = `${fileName}:${line}`;
    try {
      if (!registry.has(name) && isProgram(name, host)) continue;
      const { command, request } = await registry.resolve(
        name,
        words,
        host.surroundings.environment,
      );
      if (request.action !== "run") continue;
      if ((command.traits?.switchesMapset || command.traits?.runsScript) && request.texts.size) {
        throw new SwardError(`A task cannot run ${name}: it must stay in its own mapset.`);
      }
      const args = checkRequest(command, request);
      const text = command.takesExpression && (args.options.expression ?? input);
      const statements = text ? statementsIn(`${text}`) : undefined;
      steps.push({ place, command, ...args, statements });
    } catch (error) {
      if (error instanceof SwardError) error.message = `${place}: ${error.message}`;
      throw error;
    }
  }
  return steps;
}

/** False for what can only be a misspelt command. */
function isProgram(name: string, { registry, surroundings }: BatchHost): boolean {
  if (registry.hasOwn(name)) {
    throw new SwardError(`${name} is defined by this script, and tasks do not have it.`);
  }
  const { programRefusal, environment } = surroundings;
  if (programRefusal) {
    throw new SwardError(`"${name}" is not a command of Sward. ${programRefusal}`);
  }
  return !LIKE_A_COMMAND.test(name) ||
    (environment("PATH") ?? "").split(delimiter).some((folder) => isFile(join(folder, name)));
}

/** How an expression reads can depend on which maps exist, so its faults are left to the task. */
function statementsIn(text: string): Statement[] | undefined {
  try {
    return parseStatements(text, () => false);
  } catch (error) {
    if (!(error instanceof SwardError)) throw error;
  }
}

/** The maps that a step's options, or its statements, name as its inputs or outputs. */
export function mapsOf(step: ReviewedCommand, role: "reads" | "writes"): Omit<Item, "mapset">[] {
  const named = Object.entries(step.command.options).flatMap(([option, spec]) => {
    const kind = spec[role];
    if (!kind || kind === "file") return [];
    return [step.options[option] ?? []].flat().map((name) => ({ kind, name: `${name}` }));
  });
  const kind = step.command.name.startsWith("r3.") ? "raster_3d" as const : "raster" as const;
  const bound = (role === "writes" && step.statements || []).flatMap(({ expression }) =>
    expression.kind === "binding" ? [{ kind, name: expression.name }] : []
  );
  return [...named, ...bound];
}
