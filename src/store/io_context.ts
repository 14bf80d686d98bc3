import type { Environment } from "../base/environment.ts";
import type { Log } from "../base/log.ts";
import type { Sink, Source } from "../base/streams.ts";
import type { Region } from "../grid/region.ts";
import type { Work } from "../parallel/work.ts";
import type { Store } from "./store.ts";

/** The part of a command's context that importers and exporters use. */
export interface IoContext {
  readonly store: Store;
  readonly log: Log;
  readonly work: Work;
  readonly files: UserFiles;
  /** The current region, refused if its 2D grid is past the limits. */
  readonly region: Region;
  readonly overwrite: boolean;
  /** For data that is too long to be a result. Messages go to `log`. */
  readonly stdout: Sink;
  /** A variable of the environment, with those that the session file set. */
  readonly environment: Environment;
}

/** Files outside the project, by the names that the user gave. `-` is standard input or output. */
export interface UserFiles {
  /** The full path, from the session's working folder. */
  resolve(name: string): string;
  /** Whether anything has this name. If it is then written, that must still be so at the commit. */
  exists(name: string): boolean;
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
