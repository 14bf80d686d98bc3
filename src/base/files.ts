import { isSystemError } from "./errors.ts";
import { BufferedSink, type Sink, sinkTo, toBytes, writeAll } from "./streams.ts";
import { decodeText } from "./text.ts";
import type { WriteBehind } from "./write_behind.ts";

function isAbsent(error: unknown): boolean {
  return error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory;
}

/** The result of `action`, or undefined if its file is not there. */
export function ifPresent<T>(action: () => T): T | undefined {
  // A small command looks for dozens of absent files, and their errors' stacks are costly.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return action();
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Whether anything has this name, a dangling link included. */
export function exists(path: string): boolean {
  return ifPresent(() => Deno.lstatSync(path)) !== undefined;
}

export function isFile(path: string): boolean {
  return ifPresent(() => Deno.statSync(path).isFile) ?? false;
}

export function isFolder(path: string): boolean {
  return ifPresent(() => Deno.statSync(path).isDirectory) ?? false;
}

export function readTextIfPresent(path: string): string | undefined {
  return ifPresent(() => decodeText(Deno.readFileSync(path)));
}

/** Undefined if the file is not there, or is damaged. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(Deno.readTextFileSync(path));
  } catch {
    return undefined;
  }
}

/** The names in a folder, sorted; none if it is not there. */
export function listFolder(path: string): string[] {
  return ifPresent(() => Array.from(Deno.readDirSync(path), (entry) => entry.name).sort()) ?? [];
}

export function removeIfPresent(path: string): void {
  ifPresent(() => Deno.removeSync(path, { recursive: true }));
}

/** For clearing up, which must not change the outcome of the work or stop the rest of the clearing. */
export function removeIfPossible(path: string): void {
  try {
    removeIfPresent(path);
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}

/**
 * Copies a file, or a folder with all in it. The copies can be written to. When the original is
 * about to go, `isMove` has large files linked where the file system can, which takes no time.
 */
export function copyTree(from: string, to: string, isMove = false): void {
  const { isDirectory, size } = Deno.statSync(from);
  if (isDirectory) {
    Deno.mkdirSync(to, { recursive: true });
    for (const name of listFolder(from)) copyTree(`${from}/${name}`, `${to}/${name}`, isMove);
    return;
  }
  if (isMove && size >= BYTES_WORTH_LINKING && tryToLink(from, to)) return;
  Deno.copyFileSync(from, to);
  const { mode } = Deno.statSync(to);
  if (mode !== null && !(mode & 0o200)) Deno.chmodSync(to, mode | 0o200);
}

const BYTES_WORTH_LINKING = 1 << 20;

export function tryToLink(from: string, to: string): boolean {
  try {
    Deno.linkSync(Deno.realPathSync(from), to);
    return true;
  } catch {
    return false;
  }
}

/** Makes a file's content, or a folder's list of names, survive a power cut. */
export function syncPath(path: string): void {
  using file = Deno.openSync(path);
  file.syncSync();
}

/** `syncPath` for many paths at once, which lets the disk group them. */
export async function syncPaths(paths: readonly string[]): Promise<void> {
  const AT_ONCE = 32;
  for (let first = 0; first < paths.length; first += AT_ONCE) {
    await Promise.all(
      paths.slice(first, first + AT_ONCE).map(async (path) => {
        using file = Deno.openSync(path);
        await file.sync();
      }),
    );
  }
}

/** For a temporary name. A process id will not do, since several hosts may share the folder. */
export function uniqueWord(): string {
  return crypto.getRandomValues(new Uint8Array(6)).toHex();
}

/** Writes a small file so that a reader finds the old or the new content, and never a part. */
export function replaceFile(path: string, data: Uint8Array | string, mode?: number): void {
  const temporary = `${path}.${uniqueWord()}.tmp`;
  try {
    Deno.writeFileSync(temporary, toBytes(data), { mode });
    syncPath(temporary);
    Deno.renameSync(temporary, path);
  } catch (error) {
    removeIfPresent(temporary);
    throw error;
  }
}

const BYTES_BETWEEN_SYNCS = 4 << 20;
const BYTES_WORTH_SYNCING_EARLY = 1 << 18;

/** A new file that is written from start to end. */
export class FileSink implements Sink {
  readonly #file: Deno.FsFile;
  readonly #buffer: BufferedSink;
  #isOpen = true;
  #unsent = 0;

  constructor(readonly path: string, private readonly writeBehind?: WriteBehind) {
    this.#file = Deno.openSync(path, { write: true, create: true, truncate: true });
    this.#buffer = new BufferedSink(sinkTo(this.#file));
  }

  write(data: Uint8Array | string): void {
    this.#buffer.write(data);
    this.#unsent += data.length;
    this.#sendAfter(BYTES_BETWEEN_SYNCS);
  }

  /** Fills in bytes that were written as placeholders, such as a table of offsets. */
  writeAt(position: number, bytes: Uint8Array): void {
    this.#buffer.flush();
    this.#file.seekSync(position, Deno.SeekMode.Start);
    writeAll(this.#file, bytes);
    this.#file.seekSync(0, Deno.SeekMode.End);
  }

  close(): void {
    if (this.#isOpen) this.#buffer.flush();
    this.abandon();
    this.#sendAfter(BYTES_WORTH_SYNCING_EARLY);
  }

  /** Closes the file without writing what is still buffered. */
  abandon(): void {
    if (this.#isOpen) this.#file.close();
    this.#isOpen = false;
  }

  #sendAfter(bytes: number): void {
    if (this.#unsent < bytes) return;
    this.#unsent = 0;
    this.writeBehind?.start(this.path);
  }
}
