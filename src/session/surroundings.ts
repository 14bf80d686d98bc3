import { type Sink, sinkTo, type Source } from "../base/streams.ts";

export type Environment = (name: string) => string | undefined;

/** Where one command runs: its streams, folder and environment, and how it is watched. */
export interface Surroundings {
  readonly stdin: () => Source | Promise<Source>;
  readonly stdout: Sink;
  readonly stderr: Sink;
  /** Whether `stdout` is the user's terminal. */
  readonly isTerminal: boolean;
  readonly folder: string;
  readonly environment: Environment;
  readonly signal?: AbortSignal;
  /** Gets the share that is done of the command's current stage. */
  readonly onProgress?: (fraction: number, command: string) => void;
}

/** The process's own streams, folder and environment. */
export function processSurroundings(): Surroundings {
  return {
    stdin: () => Deno.stdin,
    stdout: sinkTo(Deno.stdout),
    stderr: sinkTo(Deno.stderr),
    isTerminal: Deno.stdout.isTerminal(),
    folder: Deno.cwd(),
    environment: (name) => Deno.env.get(name),
  };
}
