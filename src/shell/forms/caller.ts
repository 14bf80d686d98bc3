import type { Surroundings } from "../../session/surroundings.ts";
import type { FormContext } from "../../toolbox/answers.ts";
import type { Shell } from "../shell.ts";

/** The line that asked for a form or a tool. What they build runs in its place. */
export interface Caller {
  readonly shell: Shell;
  readonly surroundings: Surroundings;
  /** The variables that were set before the line's first word. */
  readonly assigned: Readonly<Record<string, string>>;
}

export function workplaceOf({ shell, surroundings: { environment, folder } }: Caller): FormContext {
  return { look: (read) => shell.session.look(read, environment), folder };
}

export function runFor(
  { shell, surroundings, assigned }: Caller,
  words: readonly string[],
): Promise<void> {
  return shell.runWords(words, surroundings, assigned);
}
