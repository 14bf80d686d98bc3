import type { Context } from "../interface/context.ts";
import type { Registry } from "../session/registry.ts";
import type { Surroundings } from "../session/surroundings.ts";

/** The running g.batch, with what it needs beyond an ordinary command's context. */
export interface BatchHost {
  readonly context: Context;
  readonly registry: Registry;
  readonly surroundings: Surroundings;
  /** Reads a text file and leaves it out of the journal's inputs. */
  readUnrecorded(name: string): Promise<string>;
  /** Journals a text as if it had been piped in. */
  recordInput(text: string): void;
  /** Has something done when the command is over, with whether it was committed. */
  onEnd(action: (isCommitted: boolean) => void): void;
}
