// The `help` word: the list of commands, one command's page, or a search.
import { SwardError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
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
  { stdout, isTerminal }: Surroundings,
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
    return print(order.map((family) => [family, [byFamily.get(family)!.join(" ")]]));
  }
  if (words[0] === "toolbox") return stdout.write(TOOLBOX_USAGE);
  if (registry.has(words[0])) return stdout.write(helpText(await registry.load(words[0]), width));
  const found = (await registry.loadAll()).filter((command) =>
    words.every((it) => mentions(command, it))
  );
  if (found.length === 0) {
    throw new SwardError(
      `No command mentions "${words.join(" ")}".${suggest(words[0], registry.names())}`,
    );
  }
  print(found.map(({ name, summary }) => [name, [summary]]));
}

function mentions({ name, summary, keywords = [] }: Declaration, word: string): boolean {
  return [name, summary, ...keywords].some((text) =>
    text.toLowerCase().includes(word.toLowerCase())
  );
}
