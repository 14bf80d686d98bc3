import type { Environment } from "../base/environment.ts";
import { type Sink, sinkTo, type Source, sourceOf } from "../base/streams.ts";
import type { BatchOutcome, BatchRequest } from "../interface/batch_request.ts";
import type { Context } from "../interface/context.ts";
import type { Registry } from "./registry.ts";
import type { Supervisor } from "./supervisor.ts";

/** Where one command runs: its streams, folder and environment, and how it is watched. */
export interface Surroundings {
  readonly stdin: () => Source | Promise<Source>;
  /** What `stdin` is when nothing is piped in. A program may be handed it as it is. */
  readonly ownStdin?: Surroundings["stdin"];
  readonly stdout: Sink;
  readonly stderr: Sink;
  /** Whether `stdout` is the user's terminal. */
  readonly isTerminal: boolean;
  readonly folder: string;
  readonly environment: Environment;
  readonly signal?: AbortSignal;
  /** Gets the share that is done of the command's current stage. */
  readonly onProgress?: (fraction: number, command: string) => void;
  readonly supervisor?: Supervisor;
  /** Why other programs may not be started, if they may not. */
  readonly programRefusal?: string;
  readonly shell?: ShellServices;
  /** In a worker, which has only copies of its client's streams: throws a `RestartError`. */
  readonly needOwnProcess?: () => never;
}

/** What the shell, which is above the session, does for the commands that run scripts. */
export interface ShellServices {
  outlineScript(
    text: string,
    fileName: string,
    variables: Readonly<Record<string, string>>,
    environment: Environment,
  ): Promise<ScriptOutline>;
  runWords(
    words: readonly string[],
    surroundings: Surroundings,
    assigned: Readonly<Record<string, string>>,
  ): Promise<void>;
  /** All that a program is given, with the variables of the command's own line. */
  environment(): Record<string, string>;
  runBatch(host: BatchHost, request: BatchRequest): Promise<BatchOutcome | undefined>;
  clearBatches(host: BatchHost): Promise<number>;
}

/** The running g.batch, with what it needs beyond an ordinary command's context. */
export interface BatchHost {
  readonly context: Context;
  readonly registry: Registry;
  readonly surroundings: Surroundings;
  /** Reads a text file and leaves it out of the journal's inputs. */
  readUnrecorded(name: string): Promise<string>;
  /** Journals a text as if it had been piped in. */
  recordInput(text: string): void;
  /** Says that input was used that a second attempt would not get. */
  noteStreamUse(): void;
  /** Has something done when the command is over, with whether it was committed. */
  onEnd(action: (isCommitted: boolean) => void): void;
}

export interface ScriptOutline {
  /** In order, without the shell's own words. */
  readonly commands: readonly OutlinedCommand[];
  /** The variables that it reads, and of those the ones that come from the environment. */
  readonly used: ReadonlySet<string>;
  readonly inherited: ReadonlyMap<string, string | undefined>;
  readonly isEmpty: boolean;
}

export interface OutlinedCommand {
  readonly line: number;
  readonly words: readonly string[];
  /** What is piped in, if that is in the file. */
  readonly input?: string;
}

export const NO_INPUT = (): Source => sourceOf("");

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
