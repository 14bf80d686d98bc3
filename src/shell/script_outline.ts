// The commands that a session file would run, found without running any. The language has neither
// conditions nor command substitution, so this is exact.
import type { Environment } from "../base/environment.ts";
import { SwardError } from "../base/errors.ts";
import type { OutlinedCommand, ScriptOutline } from "../session/surroundings.ts";
import { BUILTINS } from "./builtins.ts";
import { expandToFields, expandToText } from "./expansion.ts";
import { parseScript } from "./script_parser.ts";
import { type Pipeline, ScriptSyntaxError } from "./syntax.ts";

export function outlineScript(
  text: string,
  fileName: string,
  given: Readonly<Record<string, string>>,
  environment: Environment,
): ScriptOutline {
  const own = new Map<string, string | undefined>(Object.entries({ PWD: ".", ...given }));
  const inherited = new Map<string, string | undefined>();
  const used = new Set<string>();
  const lookup = (name: string): string | undefined => {
    used.add(name);
    if (own.has(name) || /^\d/.test(name)) return own.get(name);
    return inherited.set(name, environment(name)).get(name);
  };
  const commands: OutlinedCommand[] = [];
  const pipelines = pipelinesIn(text, fileName);
  const outline = { commands, inherited, used, isEmpty: pipelines.length === 0 };
  for (const pipeline of pipelines) {
    let piped: string | undefined;
    for (const { line, assignments, words, redirects } of pipeline) {
      const isExport = words.length > 0 && expandToText(words[0], lookup) === "export";
      const [name, ...args] = words.flatMap((word) =>
        isExport ? expandToText(word, lookup) : expandToFields(word, lookup)
      );
      for (const assignment of assignments) {
        const value = expandToText(assignment.value, lookup);
        if (name === undefined) own.set(assignment.name, value);
      }
      let input = piped;
      for (const { operator, target } of redirects) {
        const text = expandToText(target, lookup);
        if (operator === "<<") input = text;
      }
      piped = name === "echo" ? args.join(" ") : name === "cat" ? input : undefined;
      if (name === "exit" || name === "quit") return outline;
      for (const arg of name === "export" || name === "unset" ? args : []) {
        const [, key, value] = /^([^=]*)(?:=(.*))?$/s.exec(arg)!;
        if (name === "unset" || value !== undefined) own.set(key, value);
      }
      if (name !== undefined && !Object.hasOwn(BUILTINS, name)) {
        commands.push({ line, words: [name, ...args], input });
      }
    }
  }
  return outline;
}

function pipelinesIn(text: string, fileName: string): Pipeline[] {
  try {
    return parseScript(text).flat();
  } catch (error) {
    if (!(error instanceof ScriptSyntaxError)) throw error;
    throw new SwardError(`${fileName}:${error.line}: ${error.message}`);
  }
}
