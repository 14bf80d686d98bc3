// The only file that knows the prompt library. Ctrl-C or Escape at any prompt interrupts.
import { isCancel, select, text } from "npm:@clack/prompts@1.9.0";
import { InterruptedError } from "../base/errors.ts";

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly hint?: string;
}

export async function askChoice(message: string, choices: readonly Choice[]): Promise<string> {
  return answered(await select({ message, options: [...choices] }));
}

export async function askText(message: string, { initial = "" } = {}): Promise<string> {
  return answered(await text({ message, initialValue: initial }));
}

function answered(answer: string | symbol): string {
  if (isCancel(answer)) throw new InterruptedError();
  return answer as string;
}
