// Shows the whole disk to GDAL under its real paths, so that a VRT's absolute paths, sidecar files
// and symbolic links all work, and no file is copied into memory.
import { causeOf } from "../base/errors.ts";
import { writeAll } from "../base/streams.ts";
import type { Bytes } from "./archives/bytes.ts";
import type { ReadAt } from "./tiff_directory.ts";

interface Node {
  name: string;
  parent: Node;
  node_ops: object;
  stream_ops: object;
}

interface Stream {
  readonly node: Node;
  readonly flags: number;
  readonly position: number;
}

/** What is used of Emscripten's `FS`. */
export interface EmscriptenFiles {
  readonly root: Node;
  readonly ErrnoError: new (code: number) => Error;
  createNode(parent: Node, name: string, mode: number): Node;
  mkdir(path: string): void;
  rmdir(path: string): void;
  rename(from: string, to: string): void;
  unlink(path: string): void;
  chdir(path: string): void;
  cwd(): string;
  readdir(path: string): string[];
  writeFile(path: string, data: Uint8Array | string, options?: { canOwn: boolean }): void;
  lookupPath(path: string): { node: Node & { contents: Uint8Array | null; usedBytes: number } };
}

/** What GDAL is shown in place of a file's own bytes. */
export interface StandIn {
  readonly size: number;
  /** Some of the bytes from here on; none at the end. */
  bytesFrom(position: number): Uint8Array;
}

/** Looks at each file that is opened for reading. */
export type StandInFinder = (readAt: ReadAt) => StandIn | undefined;

/** With no locks and no shared memory, GDAL would reset these under a program that is using them. */
const SQLITE_LOG = /\.\w+-(wal|shm)$/;
const FOLDER = 0o040777;
const FILE = 0o100666;
const ACCESS_BITS = 3;
const APPEND_BIT = 1024;
/** Emscripten's numbers for the system's errors. */
const ERRNO: Readonly<Record<string, number>> = {
  EACCES: 2,
  EEXIST: 20,
  EIO: 29,
  EISDIR: 31,
  ENOENT: 44,
  ENOSPC: 51,
  ENOTDIR: 54,
  ENOTEMPTY: 55,
  EROFS: 69,
};

export class HostFiles {
  /** Why a write failed. Some drivers do not check, and would leave a short file with no error. */
  writeFailure?: string;
  readonly #open = new Map<Stream, Deno.FsFile>();
  readonly #standIns = new WeakMap<Stream, StandIn | undefined>();

  constructor(private readonly files: EmscriptenFiles, private readonly standInFor: StandInFinder) {
    for (const folder of ["/tmp", "/home/web_user", "/home"]) files.rmdir(folder);
    const lookup = (parent: Node, name: string): Node => this.#nodeOps.lookup(parent, name);
    files.root.node_ops = { ...files.root.node_ops, lookup };
    // Emscripten's own /dev stays for its devices, but /dev/shm is a usual place for data.
    const devices = files.lookupPath("/dev").node;
    for (const folder of ["/dev/shm/tmp", "/dev/shm"]) files.rmdir(folder);
    devices.node_ops = { ...devices.node_ops, lookup };
  }

  closeAll(): void {
    for (const file of this.#open.values()) file.close();
    this.#open.clear();
  }

  /** Makes a file in GDAL's memory show these bytes, or their stand-in, as they are asked for. */
  show(path: string, file: Bytes): void {
    const standIn = this.standInFor(file.readAt);
    this.files.writeFile(path, "");
    const { node } = this.files.lookupPath(path);
    node.usedBytes = (standIn ?? file).size;
    node.stream_ops = {
      ...node.stream_ops,
      read: (_: Stream, heap: Int8Array, at: number, length: number, position: number) =>
        this.#attempt(() => {
          const bytes = standIn?.bytesFrom(position).subarray(0, length) ??
            file.readAt(position, length);
          new Uint8Array(heap.buffer, heap.byteOffset + at, length).set(bytes);
          return bytes.length;
        }),
    };
  }

  readonly #nodeOps = {
    lookup: (parent: Node, name: string): Node => {
      if (SQLITE_LOG.test(name)) throw new this.files.ErrnoError(ERRNO.EACCES);
      const info = this.#attempt(() => Deno.statSync(pathOf(parent, name)));
      // Reading a pipe or a device could wait for ever.
      if (!info.isDirectory && !info.isFile) throw new this.files.ErrnoError(ERRNO.EACCES);
      return this.#node(parent, name, info.isDirectory ? FOLDER : FILE);
    },
    getattr: (node: Node) => {
      const { isDirectory, size, mtime, ino } = this.#attempt(() => Deno.statSync(pathOf(node)));
      const time = mtime ?? new Date(0);
      const mode = isDirectory ? FOLDER : FILE;
      return { dev: 1, ino, mode, nlink: 1, size, atime: time, mtime: time, ctime: time };
    },
    setattr: (node: Node, { size }: { size?: number }): void => {
      if (size !== undefined) this.#writing(() => Deno.truncateSync(pathOf(node), size));
    },
    mknod: (parent: Node, name: string, mode: number): Node => {
      const isFolder = (mode & 0o170000) === 0o040000;
      const path = pathOf(parent, name);
      this.#attempt(() => isFolder ? Deno.mkdirSync(path) : Deno.createSync(path).close());
      return this.#node(parent, name, isFolder ? FOLDER : FILE);
    },
    rename: (node: Node, parent: Node, name: string): void => {
      this.#attempt(() => Deno.renameSync(pathOf(node), pathOf(parent, name)));
      node.name = name;
      node.parent = parent;
    },
    unlink: (parent: Node, name: string) =>
      this.#attempt(() => Deno.removeSync(pathOf(parent, name))),
    rmdir: (parent: Node, name: string) =>
      this.#attempt(() => Deno.removeSync(pathOf(parent, name))),
    // Emscripten gives up on a listing if one entry cannot be looked up, as for a dangling link.
    readdir: (node: Node): string[] =>
      this.#attempt(() => Array.from(Deno.readDirSync(pathOf(node))))
        .filter(({ name }) => !SQLITE_LOG.test(name))
        .filter(({ name, isFile, isDirectory }) => isFile || isDirectory || this.#has(node, name))
        .map(({ name }) => name),
  };

  readonly #streamOps = {
    open: (stream: Stream): void =>
      this.#attempt(() => {
        const { isFile, size } = Deno.statSync(pathOf(stream.node));
        if (!isFile) return;
        this.#fileOf(stream);
        if (stream.flags & ACCESS_BITS) return;
        const readAt: ReadAt = (position, length) => {
          const bytes = new Uint8Array(Math.max(0, Math.min(length, size - position)));
          return bytes.subarray(0, bytes.length && this.#read(stream, bytes, position));
        };
        this.#standIns.set(stream, this.standInFor(readAt));
      }),
    close: (stream: Stream): void => {
      this.#open.get(stream)?.close();
      this.#open.delete(stream);
    },
    read: (stream: Stream, heap: Int8Array, at: number, length: number, position: number) =>
      this.#attempt(() => {
        const into = new Uint8Array(heap.buffer, heap.byteOffset + at, length);
        const bytes = this.#standIns.get(stream)?.bytesFrom(position).subarray(0, length);
        if (!bytes) return this.#read(stream, into, position);
        into.set(bytes);
        return bytes.length;
      }),
    write: (stream: Stream, heap: Int8Array, at: number, length: number, position: number) =>
      this.#writing(() => {
        const file = this.#fileOf(stream);
        file.seekSync(position, Deno.SeekMode.Start);
        writeAll(file, new Uint8Array(heap.buffer, heap.byteOffset + at, length));
        return length;
      }),
    llseek: (stream: Stream, offset: number, whence: number): number => {
      const size = () =>
        this.#standIns.get(stream)?.size ??
          this.#attempt(() => this.#fileOf(stream).statSync().size);
      const target = offset + (whence === 1 ? stream.position : whence === 2 ? size() : 0);
      if (target < 0) throw new this.files.ErrnoError(ERRNO.EIO);
      return target;
    },
  };

  #read(stream: Stream, into: Uint8Array, position: number): number {
    const file = this.#fileOf(stream);
    file.seekSync(position, Deno.SeekMode.Start);
    return file.readSync(into) ?? 0;
  }

  #fileOf(stream: Stream): Deno.FsFile {
    return this.#open.getOrInsertComputed(stream, ({ node, flags }) => {
      const access = flags & ACCESS_BITS, append = (flags & APPEND_BIT) !== 0;
      return Deno.openSync(pathOf(node), { read: access !== 1, write: access !== 0, append });
    });
  }

  #has(parent: Node, name: string): boolean {
    try {
      const info = Deno.statSync(pathOf(parent, name));
      return info.isFile || info.isDirectory;
    } catch {
      return false;
    }
  }

  #node(parent: Node, name: string, mode: number): Node {
    const node = this.files.createNode(parent, name, mode);
    node.node_ops = this.#nodeOps;
    node.stream_ops = this.#streamOps;
    return node;
  }

  #attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      const { code = "" } = error as { code?: string };
      const known = error instanceof Deno.errors.NotFound ? ERRNO.ENOENT : ERRNO[code];
      throw new this.files.ErrnoError(known ?? ERRNO.EIO);
    }
  }

  #writing<T>(action: () => T): T {
    return this.#attempt(() => {
      try {
        return action();
      } catch (error) {
        this.writeFailure ??= causeOf(error);
        throw error;
      }
    });
  }
}

function pathOf(node: Node, child?: string): string {
  const steps = child === undefined ? [] : [child];
  for (let at = node; at.parent !== at; at = at.parent) steps.unshift(at.name);
  return `/${steps.join("/")}`;
}
