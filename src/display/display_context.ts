import type { IoContext } from "../store/io_context.ts";

/** What drawing needs of a command's context. */
export interface DisplayContext extends IoContext {
  readonly isTerminal: boolean;
}
