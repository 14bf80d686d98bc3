import { COMMAND_FILES } from "../../commands/index.ts";
import { SwardError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import type { AnyCommand } from "../interface/command.ts";
import { type Traits, traitsOf } from "../interface/declaration.ts";
import type { JournalEntry } from "../store/commit/journal.ts";

export interface DeclaredEntry extends JournalEntry {
  readonly traits: Traits;
  /** Whether what was piped in is map algebra or commands, and not data. */
  readonly inputNamesMaps: boolean;
}

/** The commands of a session. A built-in one is loaded when it is first used. */
export class Registry {
  readonly #loaded = new Map<string, AnyCommand>();

  has(name: string): boolean {
    return this.#loaded.has(name) || Object.hasOwn(COMMAND_FILES, name);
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

  async load(name: string): Promise<AnyCommand> {
    if (!this.has(name)) {
      throw new SwardError(`There is no command "${name}".${suggest(name, this.names())}`);
    }
    if (!this.#loaded.has(name)) {
      const file = new URL(`../../commands/${COMMAND_FILES[name]}`, import.meta.url);
      this.#loaded.set(name, (await import(file.href)).default);
    }
    return this.#loaded.get(name)!;
  }

  /** Adds to each entry what its command declares. One that this session lacks has its family's traits. */
  withTraits(entries: readonly JournalEntry[]): Promise<DeclaredEntry[]> {
    return Promise.all(entries.map(async (entry) => {
      const command = this.has(entry.command) ? await this.load(entry.command) : undefined;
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
}
