import type { Log } from "../base/log.ts";
import type { Sink } from "../base/streams.ts";
import type { Work } from "../parallel/work.ts";
import type { Store } from "../store/store.ts";

/** What drawing needs of a command's context. */
export interface DisplayContext {
  readonly store: Store;
  readonly log: Log;
  readonly work: Work;
  readonly stdout: Sink;
  readonly isTerminal: boolean;
  readonly files: {
    resolve(name: string): string;
    create(name: string, options?: { overwrite?: boolean }): Sink;
  };
  environment(name: string): string | undefined;
}
