// The `help` word: the list of commands, one command's page, or a search.
import { SwardError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { TOOL_NAME } from "../grass/installation.ts";
import type { Declaration } from "../interface/declaration.ts";
import { COMMAND_FAMILIES, familyOf, helpText, table } from "../interface/help.ts";
import type { Registry } from "../session/registry.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { TOOLBOX_USAGE } from "./toolbox/usage.ts";

const INTRODUCTION = `Type commands as in GRASS. Tab completes them, and Ctrl-C stops one.

  help COMMAND    its options and examples       COMMAND --ui    fill it in as a form
  help WORD       search the commands            toolbox         browse the tools by task
  g.undo, g.redo  take a command back, or not    g.history       what was run here
  exit            leave (also Ctrl-D)

`;

export async function showHelp(
  words: readonly string[],
  { stdout, isTerminal, environment }: Surroundings,
  registry: Registry,
): Promise<void> {
  const width = Math.min(100, isTerminal ? Deno.consoleSize().columns || 100 : 100);
  const print = (rows: [string, string[]][]): void =>
    stdout.write(`${table(rows, width).join("\n")}\n`);
  if (words.length === 0) {
    const byFamily = Map.groupBy(
      registry.names(),
      familyOf,
    );
    const order = Object.values(COMMAND_FAMILIES).filter((family) => byFamily.has(family));
    stdout.write(INTRODUCTION);
    print(order.map((family) => [family, [byFamily.get(family)!.join(" ")]]));
    const grass = registry.grass(environment);
    const count = registry.grassNames(environment).length;
    return stdout.write(
      grass ? `\n${count} more are handed to GRASS ${grass.version}. help grass lists them.\n` : "",
    );
  }
  if (words[0] === "toolbox") return stdout.write(TOOLBOX_USAGE);
  if (words[0] === "grass" && registry.grass(environment)) {
    const byFamily = Map.groupBy(registry.grassNames(environment), (name) => name.split(".")[0]);
    return print(Array.from(byFamily, ([prefix, names]) => [`${prefix}.*`, [names.join(" ")]]));
  }
  if (registry.has(words[0], environment)) {
    return stdout.write(helpText(await registry.load(words[0], environment), width));
  }
  const found = (await registry.loadAll()).filter((command) =>
    words.every((it) => mentions(command, it))
  );
  const theirs = registry.grassNames(environment).filter((name) =>
    words.every((it) => name.includes(it))
  );
  if (found.length + theirs.length === 0) {
    if (TOOL_NAME.test(words[0])) throw await registry.notFound(words[0], environment);
    throw new SwardError(
      `No command mentions "${words.join(" ")}".${suggest(words[0], registry.names())}`,
    );
  }
  print([
    ...found.map(({ name, summary }): [string, string[]] => [name, [summary]]),
    ...theirs.map((name): [string, string[]] => [name, ["Handed to GRASS"]]),
  ]);
}

function mentions({ name, summary, keywords = [] }: Declaration, word: string): boolean {
  return [name, summary, ...keywords].some((text) =>
    text.toLowerCase().includes(word.toLowerCase())
  );
}
