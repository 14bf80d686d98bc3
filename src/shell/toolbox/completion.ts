// What Tab offers after `toolbox`.
import type { Declaration } from "../../interface/declaration.ts";
import { declarationOfForm } from "../../toolbox/tool_arguments.ts";
import { formOfTool } from "../../toolbox/tool_form.ts";
import type { Shell } from "../shell.ts";
import { splitFolders } from "./builtin.ts";
import { openToolbox } from "./open_tool.ts";
import { TOOLBOX_ACTIONS } from "./usage.ts";

/** Whole words, or else the tool that is named and its arguments so far. Tab starts no script. */
export async function toolboxCompletions(
  args: readonly string[],
  { session: { registry }, folder, variables }: Shell,
): Promise<string[] | { command: Declaration; args: string[] }> {
  const { folders, words } = splitFolders(args);
  const environment = (name: string): string | undefined => variables.getExported(name);
  const toolbox = openToolbox(folders, registry, { folder, environment });
  if (words.length === 0) return [...TOOLBOX_ACTIONS, ...toolbox.names(), "--dir"];
  if (words[0] === "list") {
    return words.at(-1) === "--format" ? ["plain", "json"] : ["--dir", "--format"];
  }
  if (words[0] === "catalog") return ["--dir", "--output"];
  const [name, ...rest] = words[0] === "run" ? words.slice(1) : words;
  if (name === undefined) return [...toolbox.names(), "--dir"];
  const tool = toolbox.has(name) ? toolbox.get(name).tool : undefined;
  if (!tool || !registry.has(tool.module)) return ["--dir"];
  return {
    command: declarationOfForm(formOfTool(tool, await registry.load(tool.module))),
    args: rest,
  };
}
