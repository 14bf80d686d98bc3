import type { Sink, Source } from "../base/streams.ts";
import type { MapAccess } from "../engine/map_access.ts";
import type { VolumeGrid } from "../grid/region.ts";
import type { StepStack } from "../store/commit/steps.ts";
import type { IoContext } from "../store/io_context.ts";
import type { Mapset } from "../store/project/mapset.ts";
import type { BatchOutcome, BatchRequest } from "./batch_request.ts";
import type { OptionValue } from "./declaration.ts";

/** All that a command may touch. What it writes is committed only if it ends without an error. */
export interface Context extends IoContext {
  readonly session: SessionControl;
  /** Cells, voxels and features as arrays and objects, and kernels over bands. */
  readonly maps: MapAccess;
  /** For text that is no message, such as help. Messages go to `log`. */
  readonly stderr: Sink;
  /** The current region's 3D grid, refused if it is past the limits. */
  readonly volumeGrid: VolumeGrid;
  /** Whether standard output is the user's terminal. */
  readonly isTerminal: boolean;
  /** False when a program wants the result and no text, as in `gis.run`. */
  readonly isPrinting: boolean;
  /** Whether messages are turned off, as by `--quiet`. */
  readonly isQuiet: boolean;
  /** Aborted when the user stops the command. */
  readonly signal?: AbortSignal;
  /** Journals a choice that the command made, such as a seed, in place of the flags that asked it to. */
  recordOption(name: string, value: OptionValue, replacedFlags?: string): void;
  /** Journals options that make GRASS do the same, for a replay file. Null leaves one out. */
  recordGrassSpelling(options: Readonly<Record<string, string | null>>): void;
  /** Runs another command inside this one's transaction, and gives its result. */
  run(command: string, parameters?: Readonly<Record<string, unknown>>): Promise<unknown>;
}

export interface ProcessSettings {
  /** Over the command's own environment. Undefined takes one out. */
  readonly variables: Readonly<Record<string, string | undefined>>;
  /** Without it, the program has the session's own standard input. */
  readonly input?: Source;
  /** Whether it may read from that, so that it cannot be run twice. */
  readonly mayRead: boolean;
  readonly stdout: Sink;
  readonly stderr: Sink;
}

/** For the few commands that act on the session and not on maps. */
export interface SessionControl {
  /** GRASS's variables, as `g.gisenv` shows them. */
  variables(): ReadonlyMap<string, string>;
  setVariable(name: string, value: string | undefined): void;
  switchMapset(mapset: Mapset): void;
  /** For files that are to last as long as the session. */
  temporaryFolder(): string;
  /** Runs a program, with more variables in its environment. What it changes is no part of this command. */
  runProgram(words: readonly string[], variables: Readonly<Record<string, string>>): Promise<void>;
  /** Whether standard input is a pipe, a file or a text that was given to this very command. */
  readonly isInputPiped: boolean;
  /** Runs a program as a part of this command. */
  runProcess(words: readonly string[], settings: ProcessSettings): Promise<Deno.CommandStatus>;
  /** Undoes or redoes steps, and gives their command lines. */
  turnSteps(stack: StepStack, count: number): string[];
  /** The journal as a replay file; with `maps`, only what those need. */
  exportReplay(maps?: readonly string[]): Promise<string>;
  /** Runs a batch, whose maps join this command's transaction. A dry run gives nothing. */
  runBatch(request: BatchRequest): Promise<BatchOutcome | undefined>;
  /** Removes what unfinished batches have left, and gives their number. */
  clearBatches(): Promise<number>;
}
