import type { ByteSource } from "./binary.ts";
import { ConflictError, DamagedError, SwardError } from "./errors.ts";
import { ifPresent } from "./files.ts";
import { LIMITS } from "./limits.ts";
import { formatCount } from "./numbers.ts";
import { fillFrom } from "./streams.ts";

/** One version of a file, as plain data that can be sent to a worker. */
export interface PinnedFile {
  readonly path: string;
  readonly size: number;
  readonly version: string;
  /** What the file belongs to, for messages: `raster map "dem"`. */
  readonly subject: string;
}

/** With the workers' shares, this stays under the common limit of 1,024 for a process. */
const MAX_OPEN_FILES = 400;

export function fileVersion(info: Deno.FileInfo | undefined): string {
  return info?.isFile ? `${info.ino}:${info.size}:${info.mtime?.getTime()}` : "";
}

/**
 * The files that one command, or one worker, reads. A pinned file stays open, so that it can be
 * read to the end even when another process replaces it. Past `capacity` the oldest are closed, and
 * are opened again when they are needed.
 */
export class OpenFiles {
  readonly #handles = new Map<string, Deno.FsFile>();

  constructor(private readonly capacity: number = MAX_OPEN_FILES) {}

  /** Opens the file as it is now; undefined if it is not there. */
  pin(path: string, subject: string): PinnedFile | undefined {
    const handle = ifPresent(() => Deno.openSync(path));
    if (!handle) return undefined;
    const info = handle.statSync();
    const file = { path, size: info.size, version: fileVersion(info), subject };
    if (!info.isFile || this.#handles.has(idOf(file))) handle.close();
    else this.#handles.set(idOf(file), handle);
    if (this.#handles.size > this.capacity) {
      const [[id, oldest]] = this.#handles;
      oldest.close();
      this.#handles.delete(id);
    }
    return info.isFile ? file : undefined;
  }

  /** Fills `into` with the bytes from `position` on. */
  readInto(file: PinnedFile, position: number, into: Uint8Array): Uint8Array {
    const handle = this.#handle(file);
    if (!(position >= 0 && position + into.length <= file.size)) throw truncated(file);
    handle.seekSync(position, Deno.SeekMode.Start);
    if (fillFrom(handle, into) < into.length) throw truncated(file);
    return into;
  }

  read(file: PinnedFile, position = 0, length: number = file.size - position): Uint8Array {
    if (!(length >= 0 && position + length <= file.size)) throw truncated(file);
    checkLength(file, length);
    return this.readInto(file, position, new Uint8Array(length));
  }

  sourceOf(file: PinnedFile): ByteSource {
    checkLength(file, file.size);
    return { size: file.size, readInto: (position, into) => this.readInto(file, position, into) };
  }

  close(): void {
    for (const handle of this.#handles.values()) handle.close();
    this.#handles.clear();
  }

  #handle(file: PinnedFile): Deno.FsFile {
    if (!this.#handles.has(idOf(file))) this.pin(file.path, file.subject);
    const handle = this.#handles.get(idOf(file));
    if (!handle) throw new ConflictError(file.subject);
    return handle;
  }
}

function idOf({ path, version }: PinnedFile): string {
  return `${path}:${version}`;
}

function checkLength({ subject }: PinnedFile, length: number): void {
  if (length <= LIMITS.wholeFileBytes) return;
  throw new SwardError(
    `Cannot read ${subject}: its ${formatCount(length)} bytes pass the limit of 2 GiB.`,
  );
}

function truncated(file: PinnedFile): DamagedError {
  return new DamagedError(file.subject, `the file ${file.path} is cut short`);
}
