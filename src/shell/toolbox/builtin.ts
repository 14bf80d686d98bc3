// The `toolbox` word of the REPL and of session files.
import { InterruptedError, SwardError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { interfaceDescription } from "../../interface/interface_description.ts";
import { FormAnswers } from "../../toolbox/answers.ts";
import { declarationOfForm, helpOfForm, takeArguments } from "../../toolbox/tool_arguments.ts";
import { search, type Toolbox } from "../../toolbox/toolbox.ts";
import { type Caller, runFor, workplaceOf } from "../forms/caller.ts";
import { Exit } from "../shell.ts";
import { menuText } from "./menu_text.ts";
import { markObstacles, openTool, openToolbox } from "./open_tool.ts";
import { TOOLBOX_ACTIONS, TOOLBOX_USAGE } from "./usage.ts";

export async function runToolbox(args: readonly string[], caller: Caller): Promise<void> {
  const { shell, surroundings } = caller;
  const { folders, words } = splitFolders(args);
  const [first, ...rest] = words;
  if (["list", "check", "catalog"].includes(first)) return await inspect(args, caller);
  if (/^(--help|-h|help)$/.test(first === "run" ? rest[0] : first)) {
    return surroundings.stdout.write(TOOLBOX_USAGE);
  }
  const toolbox = openToolbox(folders, shell.session.registry, surroundings);
  const mayAsk = shell.mayAsk(surroundings);
  if (first === "run") {
    if (rest.length === 0) throw new SwardError("Name the tool: toolbox run NAME key=value...");
    return await runTool(toolbox, rest, caller);
  }
  if (toolbox.has(first) && (mayAsk || rest.length > 0)) {
    return await runTool(toolbox, [first, "--ui", ...rest], caller);
  }
  const stray = words.find((word) => /^-|=/.test(word) && word !== "--ui");
  if (stray) {
    const hint = suggest(first, [...TOOLBOX_ACTIONS, ...toolbox.names()]);
    throw new SwardError(`toolbox did not expect "${stray}".${hint || " See toolbox --help."}`);
  }
  const query = (first === "search" ? rest : words).filter((word) => word !== "--ui").join(" ");
  await markObstacles(toolbox, shell.session.registry, surroundings.environment);
  const found = query ? search(toolbox.menu(), query) : toolbox.menu().children;
  if (found.length === 0) {
    throw new SwardError(`No tool mentions "${query}".${suggest(query, toolbox.names())}`);
  }
  for (const { message } of toolbox.failures) surroundings.stderr.write(`WARNING: ${message}\n`);
  if (mayAsk && surroundings.isTerminal && first !== "search") {
    return await (await import("./browser.ts")).browse(toolbox, query, caller);
  }
  surroundings.stdout.write(menuText(found));
}

/** Takes `--dir FOLDER` and `--dir=FOLDER` out from among the words. */
export function splitFolders(args: readonly string[]): { folders: string[]; words: string[] } {
  const [folders, words]: string[][] = [[], []];
  for (let i = 0; i < args.length; i++) {
    if (!/^--dir(=|$)/.test(args[i])) words.push(args[i]);
    else folders.push(args[i] === "--dir" ? args[++i] : args[i].slice("--dir=".length));
  }
  if (!folders.every(Boolean)) throw new SwardError("--dir needs a folder.");
  return { folders, words };
}

async function runTool(
  toolbox: Toolbox,
  [name, ...words]: readonly string[],
  caller: Caller,
): Promise<void> {
  const { shell, surroundings } = caller;
  const form = await openTool(toolbox, toolbox.get(name), caller);
  const answers = new FormAnswers(form, workplaceOf(caller));
  switch (takeArguments(answers, words)) {
    case "help":
      return surroundings.stderr.write(helpOfForm(form));
    case "describe":
      return surroundings.stdout.write(interfaceDescription(declarationOfForm(form)));
    case "form": {
      if (!shell.mayAsk(surroundings)) {
        throw new SwardError(
          `A form needs a terminal. In a script, use: toolbox run ${name} key=value...`,
        );
      }
      const [{ Prompter }, { runForm }] = await Promise.all([
        import("../prompts.ts"),
        import("../forms/run_form.ts"),
      ]);
      if (await runForm(answers, new Prompter(surroundings.signal), caller)) return;
      throw new InterruptedError();
    }
    case "run": {
      const problems = answers.fieldProblems().map(({ problem }) => problem).join("\n") ||
        answers.lineProblem();
      if (problems) throw new SwardError(problems);
      await runFor(caller, answers.words());
    }
  }
}

async function inspect(args: readonly string[], caller: Caller): Promise<void> {
  const { inspectToolbox } = await import("./inspect.ts");
  const { shell: { session: { registry } }, surroundings } = caller;
  try {
    await inspectToolbox(args, { registry, surroundings, caller: () => Promise.resolve(caller) });
  } catch (error) {
    // `--help` ends the subcommand, and must not end the session.
    if (!(error instanceof Exit)) throw error;
  }
}
