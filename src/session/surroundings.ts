import { type Sink, sinkTo, type Source } from "../base/streams.ts";
import type { Supervisor } from "./supervisor.ts";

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
  readonly supervisor?: Supervisor;
  /** Why other programs may not be started, if they may not. */
  readonly programRefusal?: string;
  /** The shell's reading of a session file, for a command that runs one. */
  readonly outlineScript?: (
    text: string,
    fileName: string,
    variables: Readonly<Record<string, string>>,
    environment: Environment,
  ) => Promise<ScriptOutline>;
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
