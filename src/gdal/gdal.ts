import { SwardError, UnsupportedError } from "../base/errors.ts";
import { Places } from "./archives/places.ts";
import { OWN_DRIVERS } from "./drivers/driver.ts";
import { DAMAGED, Messages } from "./messages.ts";
import { MEMORY_FOLDER, Runtime } from "./runtime.ts";

export type DatasetKind = "raster" | "vector";

export interface Driver {
  readonly name: string;
  readonly title: string;
  readonly extensions: readonly string[];
  /** Can make a data set from nothing, as every vector writer must. */
  readonly canCreate: boolean;
  readonly canCopy: boolean;
}

/** One instance of GDAL. Nothing is shared between two, so each command has its own, from `startGdal`. */
export class Gdal implements Disposable {
  isAlive = true;
  readonly places = new Places();
  #memoryFiles = 0;

  constructor(readonly runtime: Runtime, private readonly messages: Messages) {}

  /** Where PROJ finds datum shift grids and geoids. */
  get gridFolders(): readonly string[] {
    return this.runtime.gridFolders;
  }

  /** Sets configuration options, each given as `KEY=VALUE`. */
  configure(settings: readonly string[]): void {
    for (const setting of settings) {
      const [, key, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(setting) ?? [];
      if (!key) throw new SwardError(`"${setting}" is not a GDAL setting. Write it as KEY=VALUE.`);
      this.runtime.call("CPLSetConfigOption", key, value);
    }
  }

  /** Makes relative paths, such as those inside `GPKG:file:table`, start from this folder. */
  workIn(folder: string): void {
    this.attempt(`Cannot enter "${folder}"`, () => this.runtime.files.chdir(folder));
  }

  /** Where relative paths start. */
  get folder(): string {
    return this.runtime.files.cwd();
  }

  drivers(kind: DatasetKind): Driver[] {
    const { runtime } = this;
    const drivers: Driver[] = [];
    for (let index = 0, count = runtime.call("GDALGetDriverCount"); index < count; index++) {
      const driver = runtime.call("GDALGetDriver", index);
      const item = (key: string) => runtime.callForText("GDALGetMetadataItem", driver, key, 0);
      if (!item(`DCAP_${kind.toUpperCase()}`)) continue;
      drivers.push({
        name: runtime.callForText("GDALGetDriverShortName", driver),
        title: item("DMD_LONGNAME"),
        extensions: item("DMD_EXTENSIONS").split(" ").filter(Boolean),
        canCreate: item("DCAP_CREATE") !== "",
        canCopy: item("DCAP_CREATECOPY") !== "",
      });
    }
    for (const [name, known] of kind === "raster" ? Object.entries(OWN_DRIVERS) : []) {
      if (drivers.some((driver) => driver.name === name)) continue;
      drivers.push({ name, ...known, canCreate: false, canCopy: false });
    }
    return drivers;
  }

  /** An item of a driver's metadata, such as `DMD_CREATIONDATATYPES`; empty if it has none. */
  driverItem(name: string, key: string): string {
    const { runtime } = this;
    const driver = runtime.call("GDALGetDriverByName", name);
    return driver ? runtime.callForText("GDALGetMetadataItem", driver, key, 0) : "";
  }

  /** A new path, ending in `name`, that only GDAL sees. Its folder holds nothing else. */
  memoryPath(name: string, content?: Uint8Array | string): string {
    const folder = `${MEMORY_FOLDER}/${this.#memoryFiles++}`;
    this.runtime.files.mkdir(folder);
    if (content !== undefined) this.runtime.files.writeFile(`${folder}/${name}`, content);
    return `${folder}/${name}`;
  }

  /** Lends `write` a `memoryPath` whose file is these very bytes, and never grows or is copied. */
  fill(bytes: Uint8Array, name: string, write: (path: string) => void): void {
    const path = this.memoryPath(name, "");
    const { files } = this.runtime, { node } = files.lookupPath(path);
    Object.assign(node, { contents: bytes, usedBytes: bytes.length });
    node.node_ops = { ...node.node_ops, setattr() {} };
    node.stream_ops = {
      ...node.stream_ops,
      write(_: unknown, heap: Int8Array, at: number, length: number, position: number): number {
        const into = bytes.subarray(position, position + length);
        into.set(new Uint8Array(heap.buffer, heap.byteOffset + at, into.length));
        return length;
      },
    };
    write(path);
    if (files.lookupPath(path).node !== node) throw new Error("GDAL replaced the file to fill");
    this.forget(path);
  }

  /** The bytes of a file at a `memoryPath`, without a copy. They stay valid after `forget`. */
  readMemory(path: string): Uint8Array {
    const { contents, usedBytes } = this.runtime.files.lookupPath(path).node;
    return contents
      ? new Uint8Array(contents.buffer, contents.byteOffset, usedBytes)
      : new Uint8Array();
  }

  /** Removes the file at a `memoryPath`, with its sidecar files. */
  forget(path: string): void {
    const { files } = this.runtime;
    const folder = path.slice(0, path.lastIndexOf("/"));
    for (const name of files.readdir(folder)) {
      if (name !== "." && name !== "..") files.unlink(`${folder}/${name}`);
    }
    files.rmdir(folder);
  }

  /** Runs calls into GDAL. If it reports an error, that is thrown after the words `failure`. */
  attempt<T>(failure: string, action: () => T): T {
    const { result, error } = this.#run(failure, action);
    if (error?.startsWith("Sward cannot")) throw new UnsupportedError(`${failure}: ${error}`);
    if (error) throw new SwardError(`${failure}: ${error}`);
    return result;
  }

  /** As `attempt`, for a call that fails by giving no handle. Errors other than damage are only warnings. */
  handle(failure: string, action: () => number): number {
    const { result, error } = this.#run(failure, action);
    if (!result || error?.startsWith(DAMAGED)) {
      throw new SwardError(`${failure}: ${error ?? "GDAL gives no reason."}`);
    }
    if (error) this.messages.warn(error);
    return result;
  }

  /** Runs calls whose errors the caller expects, and tells by their result. */
  quietly<T>(action: () => T): T {
    return this.messages.muted(() => this.#run("GDAL failed", action).result);
  }

  /** Runs calls, and passes on what PROJ says of its choices meanwhile. */
  withProjNotes<T>(listen: (note: string) => void, action: () => T): T {
    this.configure(["CPL_DEBUG=PROJ"]);
    this.messages.onProjNote = listen;
    const result = action();
    this.messages.onProjNote = undefined;
    this.configure(["CPL_DEBUG=OFF"]);
    return result;
  }

  /** Warns, unless this is done `quietly`. */
  remark(text: string): void {
    this.messages.remark(text);
  }

  /** Closes the system's files. They are opened again when GDAL next reads or writes them. */
  rest(): void {
    this.runtime.host.closeAll();
  }

  [Symbol.dispose](): void {
    this.isAlive = false;
    this.runtime.host.closeAll();
  }

  #run<T>(failure: string, action: () => T): { result: T; error?: string } {
    this.messages.takeError();
    let result: T;
    try {
      result = action();
    } catch (error) {
      // A C++ exception arrives as its address, and running out of stack as a RangeError.
      const isCrash = !(error instanceof Error) || error instanceof WebAssembly.RuntimeError ||
        error instanceof RangeError || error.name === "ErrnoError";
      if (!isCrash) throw error;
      this.isAlive = false;
      const cause = this.messages.takeError() ?? "GDAL gave up on it; it may be damaged.";
      throw new SwardError(`${failure}: ${cause}`, { cause: error });
    }
    const error = this.messages.takeError();
    const { writeFailure } = this.runtime.host;
    if (writeFailure) throw new SwardError(`${failure}: ${writeFailure}.`);
    return { result, error };
  }
}
