// The menu at the terminal: Enter goes in, Escape goes out, and typing searches all the tools.
import { InterruptedError, SwardError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import { FormAnswers } from "../../toolbox/answers.ts";
import {
  isSection,
  search,
  type Section,
  type Toolbox,
  type ToolListing,
  toolsUnder,
} from "../../toolbox/toolbox.ts";
import { type Caller, workplaceOf } from "../forms/caller.ts";
import type { Choice } from "../forms/combo_box.ts";
import { runForm } from "../forms/run_form.ts";
import { Prompter } from "../prompts.ts";
import { openTool } from "./open_tool.ts";

/** Ends when a tool has run, or when the user leaves. */
export async function browse(toolbox: Toolbox, query: string, caller: Caller): Promise<void> {
  const prompter = new Prompter(caller.surroundings.signal);
  const root = toolbox.menu();
  const path = [root];
  for (let focus: string | undefined;;) {
    const section = path.at(-1)!;
    const [value] = await prompter.ask({
      title: path.map(({ label }) => label).join(" › "),
      typed: query,
      choices: (typed) => {
        // The search is still there after a look at a form.
        query = typed;
        return (typed.trim() ? search(root, typed) : section.children).map(choiceOf);
      },
      focus,
      judge: ([value = ""]) => ({
        problem: toolbox.has(value) ? toolbox.get(value).hindrance : undefined,
      }),
      escape: path.length > 1 ? "back" : "leave",
    }) ?? [];
    const inner = section.children.filter(isSection).find((it) => choiceOf(it).value === value);
    focus = value;
    if (value === undefined) {
      if (path.length === 1) return;
      [focus, query] = [choiceOf(path.pop()!).value, ""];
    } else if (inner) path.push(inner);
    else if (await tryTool(toolbox, value, prompter, caller)) return;
  }
}

async function tryTool(
  toolbox: Toolbox,
  name: string,
  prompter: Prompter,
  caller: Caller,
): Promise<boolean> {
  try {
    const form = await openTool(toolbox, toolbox.get(name), caller);
    const hasRun = await runForm(new FormAnswers(form, workplaceOf(caller)), prompter, caller);
    if (!hasRun) prompter.close("Nothing was run.");
    return hasRun;
  } catch (error) {
    if (!(error instanceof SwardError) || error instanceof InterruptedError) throw error;
    caller.surroundings.stderr.write(`ERROR: ${error.message}\n`);
    return false;
  }
}

/** A tool is named after a file, so a slash sets a section's value apart. */
function choiceOf(child: Section | ToolListing): Choice {
  const { label } = child;
  if (isSection(child)) {
    return {
      value: `/${label}`,
      label: `${label} ›`,
      hint: counted(toolsUnder(child).size, "tool"),
    };
  }
  return { value: child.name, label, hint: child.name + (child.hindrance ? ", unavailable" : "") };
}
