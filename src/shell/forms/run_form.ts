// Fills in a form, and runs the line that it built as if it had been typed.
import { InterruptedError, SwardError } from "../../base/errors.ts";
import { quoteWords } from "../../base/quote.ts";
import type { Declaration } from "../../interface/declaration.ts";
import type { Request } from "../../interface/parser.ts";
import { FormAnswers } from "../../toolbox/answers.ts";
import { formOfCommand, ON } from "../../toolbox/form.ts";
import { Prompter } from "../prompts.ts";
import { type Caller, runFor, workplaceOf } from "./caller.ts";
import { FormFiller } from "./fill_form.ts";

/** `COMMAND --ui`. What else was typed fills in the form. */
export async function runCommandForm(
  command: Declaration,
  { texts, flags, overwrite, verbosity, faults }: Request,
  caller: Caller,
): Promise<void> {
  if (faults.length) throw new SwardError(faults.join("\n"));
  const answers = new FormAnswers(formOfCommand(command), workplaceOf(caller));
  for (const [key, text] of texts) answers.set(key, text);
  for (const letter of flags) answers.set(`-${letter}`, ON);
  Object.assign(answers, { overwrite, verbosity });
  const prompter = new Prompter(caller.surroundings.signal);
  if (!await runForm(answers, prompter, caller)) throw new InterruptedError();
}

/** False if the user left it. If the command refuses the answers, they can be mended. */
export async function runForm(
  answers: FormAnswers,
  prompter: Prompter,
  caller: Caller,
): Promise<boolean> {
  const { name, title, fields } = answers.form;
  const typed = fields.filter((it) => !it.followsVector && answers.get(it.key) !== it.answer);
  const filler = new FormFiller(answers, prompter);
  const { overwrite } = answers;
  prompter.open(name, title);
  const isFilled = await filler.askInTurn(new Set(typed.map(({ key }) => key)));
  while (isFilled && await filler.review()) {
    const words = answers.words();
    prompter.close(quoteWords(words));
    try {
      await runFor(caller, words);
      return true;
    } catch (error) {
      if (!(error instanceof SwardError) || error instanceof InterruptedError) throw error;
      caller.surroundings.stderr.write(`ERROR: ${error.message}\n`);
      answers.overwrite = overwrite;
      prompter.open(name, title);
    }
  }
  return false;
}
