import type { Environment } from "../base/environment.ts";
import { COMMAND_FILES } from "../../commands/index.ts";
import { SwardError } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { suggest } from "../base/suggest.ts";
import { findGrass, type GrassInstallation, TOOL_NAME } from "../grass/installation.ts";
import type { AnyCommand } from "../interface/command.ts";
import { type Traits, traitsOf } from "../interface/declaration.ts";
import { hasOnlyAllowedValues } from "../interface/option_values.ts";
import { readWords, type Request } from "../interface/parser.ts";
import type { JournalEntry } from "../store/commit/journal.ts";

export interface DeclaredEntry extends JournalEntry {
  readonly traits: Traits;
  /** Whether what was piped in is map algebra or commands, and not data. */
  readonly inputNamesMaps: boolean;
}

export interface Invocation {
  readonly command: AnyCommand;
  readonly request: Request;
}

const PROCESS_ENVIRONMENT: Environment = (name) => Deno.env.get(name);

/** The commands of a session, and the tools of an installed GRASS. Each is loaded when it is first used. */
export class Registry {
  readonly #loaded = new Map<string, AnyCommand>();
  /** By the value of SWARD_GRASS. */
  readonly #installations = new Map<string, GrassInstallation | undefined>();

  /** Whether it is built in, or a script has declared it. */
  hasOwn(name: string): boolean {
    return this.#loaded.has(name) || Object.hasOwn(COMMAND_FILES, name);
  }

  has(name: string, environment: Environment = PROCESS_ENVIRONMENT): boolean {
    return this.hasOwn(name) || this.#grassWith(name, environment) !== undefined;
  }

  grass(environment: Environment = PROCESS_ENVIRONMENT): GrassInstallation | undefined {
    const choice = ["SWARD_GRASS", "GRASS_ADDON_BASE", "GRASS_ADDON_PATH"].map(environment).join();
    return this.#installations.getOrInsertComputed(choice, () => findGrass(environment));
  }

  /** The tools that only GRASS has. */
  grassNames(environment?: Environment): string[] {
    return this.grass(environment)?.toolNames().filter((name) => !this.hasOwn(name)).sort() ?? [];
  }

  names(): string[] {
    return [...new Set([...Object.keys(COMMAND_FILES), ...this.#loaded.keys()])].sort();
  }

  /** Adds a command that a script has declared. */
  add(command: AnyCommand): void {
    if (!/^[a-z][\w.-]*$/i.test(command.name)) {
      throw new SwardError(`"${command.name}" cannot be the name of a command.`);
    }
    this.#loaded.set(command.name, command);
  }

  async load(name: string, environment: Environment = PROCESS_ENVIRONMENT): Promise<AnyCommand> {
    if (!this.hasOwn(name)) {
      const grass = this.#grassWith(name, environment);
      if (!grass) throw await this.notFound(name, environment);
      return await toolOf(grass, name);
    }
    if (!this.#loaded.has(name)) {
      const file = new URL(`../../commands/${COMMAND_FILES[name]}`, import.meta.url);
      this.#loaded.set(name, (await import(file.href)).default);
    }
    return this.#loaded.get(name)!;
  }

  /** The command that is to run: Sward's, unless the words ask for what only GRASS's has. */
  async resolve(
    name: string,
    words: readonly string[],
    environment: Environment,
  ): Promise<Invocation> {
    const command = await this.load(name, environment), request = readWords(command, words);
    const own = { command, request };
    if (request.action !== "run" || offersAll(own)) return own;
    return await this.inGrass(command, words, environment) ?? own;
  }

  /** GRASS's version of a built-in command, if there is one that takes these words. */
  async inGrass(
    own: AnyCommand,
    words: readonly string[],
    environment: Environment,
  ): Promise<Invocation | undefined> {
    const { name, grassVersion, takesExpression, passesRest } = own;
    const { isReplayed, switchesMapset } = traitsOf(own);
    // Those that act on the session would act on GRASS's.
    if (grassVersion || passesRest || switchesMapset || !isReplayed) return undefined;
    const grass = Object.hasOwn(COMMAND_FILES, name) && this.#grassWith(name, environment);
    if (!grass) return undefined;
    const command = { ...await toolOf(grass, name), takesExpression };
    const theirs = { command, request: readWords(command, words) };
    return offersAll(theirs) ? theirs : undefined;
  }

  async notFound(name: string, environment: Environment): Promise<SwardError> {
    const { explainMissingTool } = await lazy<typeof import("../grass/missing_tools.ts")>(
      import.meta.resolve("../grass/missing_tools.ts"),
    );
    const grass = this.grass(environment),
      names = [...this.names(), ...this.grassNames(environment)];
    return new SwardError(
      explainMissingTool(name, grass, environment("SWARD_GRASS")) ??
        `There is no command "${name}".${suggest(name, names) || " Type help to list them."}`,
    );
  }

  /** Adds to each entry what its command declares. One that this session lacks has its family's traits. */
  withTraits(entries: readonly JournalEntry[]): Promise<DeclaredEntry[]> {
    return Promise.all(entries.map(async (entry) => {
      const command = this.hasOwn(entry.command) ? await this.load(entry.command) : undefined;
      const traits = traitsOf(command ?? { name: entry.command });
      return {
        ...entry,
        traits,
        inputNamesMaps: Boolean(command?.takesExpression || traits.runsScript),
      };
    }));
  }

  loadAll(): Promise<AnyCommand[]> {
    return Promise.all(this.names().map((name) => this.load(name)));
  }

  #grassWith(name: string, environment: Environment): GrassInstallation | undefined {
    const grass = TOOL_NAME.test(name) ? this.grass(environment) : undefined;
    return grass?.toolPath(name) ? grass : undefined;
  }
}

async function toolOf(grass: GrassInstallation, name: string): Promise<AnyCommand> {
  const url = import.meta.resolve("../grass/tool_command.ts");
  return (await lazy<typeof import("../grass/tool_command.ts")>(url)).toolCommand(grass, name);
}

/** Whether the command has every option, flag and listed value of the request. */
function offersAll({ command: { options }, request: { faults, texts } }: Invocation): boolean {
  return faults.length === 0 &&
    texts.entries().every(([name, text]) => hasOnlyAllowedValues(options[name], text));
}
