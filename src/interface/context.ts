import type { Log } from "../base/log.ts";
import type { Sink, Source } from "../base/streams.ts";
import type { Region, VolumeGrid } from "../grid/region.ts";
import type { Work } from "../parallel/work.ts";
import type { Mapset } from "../store/mapset.ts";
import type { Stack } from "../store/steps.ts";
import type { Store } from "../store/store.ts";
import type { BatchOutcome, BatchRequest } from "./batch_request.ts";
import type { OptionValue } from "./command.ts";

/** All that a command may touch. What it writes is committed only if it ends without an error. */
export interface Context {
  readonly store: Store;
  readonly log: Log;
  readonly work: Work;
  readonly files: UserFiles;
  readonly session: SessionControl;
  /** The current region, refused if its 2D grid is past the limits. */
  readonly region: Region;
  /** The current region's 3D grid, refused if it is past the limits. */
  readonly volumeGrid: VolumeGrid;
  readonly overwrite: boolean;
  /** For data that is too long to be a result. Messages go to `log`. */
  readonly stdout: Sink;
  /** Whether standard output is the user's terminal. */
  readonly isTerminal: boolean;
  /** False when a program wants the result and no text, as in `gis.run`. */
  readonly isPrinting: boolean;
  /** Whether messages are turned off, as by `--quiet`. */
  readonly isQuiet: boolean;
  /** Aborted when the user stops the command. */
  readonly signal?: AbortSignal;
  /** A variable of the environment, with those that the session file set. */
  environment(name: string): string | undefined;
  /** Journals a choice that the command made, such as a seed, in place of the flags that asked it to. */
  recordOption(name: string, value: OptionValue, replacedFlags?: string): void;
  /** Runs another command inside this one's transaction, and gives its result. */
  run(command: string, parameters?: Readonly<Record<string, unknown>>): Promise<unknown>;
}

/** Files outside the project, by the names that the user gave. `-` is standard input or output. */
export interface UserFiles {
  /** The full path, from the session's working folder. */
  resolve(name: string): string;
  /** The file is closed when the command ends. */
  open(name: string): Promise<Source>;
  /** A whole text file, in any usual encoding, with `\n` line ends. */
  readText(name: string): Promise<string>;
  /** Journals a file that is read in some other way, and gives its full path. */
  noteRead(name: string): string;
  /** A file that takes its name only at the commit. With no name, standard output. */
  create(name: string | undefined, options?: { overwrite?: boolean }): Sink;
  /** As `create`, for code that writes by path: the temporary path to write to. */
  draft(name: string, options?: { overwrite?: boolean }): string;
  /** Removes a file at the commit if it is there, such as a sidecar that describes the old output. */
  remove(name: string): void;
  /** A new folder on the same disk as this file. It lasts as long as the command. */
  scratchFolder(beside: string): string;
}

/** For the few commands that act on the session and not on maps. */
export interface SessionControl {
  /** GRASS's variables, as `g.gisenv` shows them. */
  variables(): ReadonlyMap<string, string>;
  setVariable(name: string, value: string | undefined): void;
  switchMapset(mapset: Mapset): void;
  /** Undoes or redoes steps, and gives their command lines. */
  turnSteps(stack: Stack, count: number): string[];
  /** The journal as a replay file; with `maps`, only what those need. */
  exportReplay(maps?: readonly string[]): Promise<string>;
  /** Runs a batch, whose maps join this command's transaction. A dry run gives nothing. */
  runBatch(request: BatchRequest): Promise<BatchOutcome | undefined>;
  /** Removes what unfinished batches have left, and gives their number. */
  clearBatches(): Promise<number>;
}
