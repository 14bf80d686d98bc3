// The interpreter, as the words that it runs see it.
import type { Session } from "../session/session.ts";
import type { Surroundings } from "../session/surroundings.ts";
import type { Variables } from "./variables.ts";

export interface Shell {
  readonly session: Session;
  readonly variables: Variables;
  folder: string;
  runWords(
    words: readonly string[],
    surroundings: Surroundings,
    assigned?: Readonly<Record<string, string>>,
  ): Promise<void>;
  mayAsk(surroundings: Surroundings): boolean;
}

/** Thrown by `exit`, to end the script or the REPL. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super("exit");
  }
}
