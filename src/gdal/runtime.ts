// GDAL as WebAssembly. The package's own wrapper is one instance for the whole process, which sees
// one folder at a time and cannot survive a crash, so this starts its Emscripten module directly.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
// The package is read as files. This import makes Deno fetch it.
import "npm:gdal3.js@2.8.1/package.json" with { type: "json" };
import { type EmscriptenFiles, HostFiles, type StandInFinder } from "./host_files.ts";

/** Strings, and lists that end with a null pointer, are copied for the length of the call. */
export type Argument = number | string | readonly (number | string)[];

interface EmscriptenModule {
  readonly FS: EmscriptenFiles;
  readonly ENV: Record<string, string>;
  readonly HEAPU32: Uint32Array;
  readonly HEAPF64: Float64Array;
  readonly [cFunction: `_${string}`]: (...args: number[]) => number;
  UTF8ToString(pointer: number): string;
  stringToUTF8(text: string, pointer: number, size: number): void;
  lengthBytesUTF8(text: string): number;
}

/** The package's data files are moved here, since the host has a `/usr` of its own. */
const PRIVATE_FOLDER = "/.gdal";
export const MEMORY_FOLDER = `${PRIVATE_FOLDER}/memory`;
export const PROJ_DATABASE = `${PRIVATE_FOLDER}/share/proj/proj.db`;

const packageUrl = import.meta.resolve("npm:gdal3.js@2.8.1/node.js");
const packageFile = (name: string): string => fileURLToPath(new URL(name, packageUrl));
const code = new WebAssembly.Module(
  Deno.readFileSync(packageFile("dist/package/gdal3WebAssembly.wasm")),
);
/** No instance writes to these, so all share them. */
const dataFiles = Deno.readFileSync(packageFile("dist/package/gdal3WebAssembly.data")).buffer;
/** Turns the object of settings into the module. With all its data at hand, it does so at once. */
const fillModule: (settings: object) => void = createRequire(packageUrl)(
  "./build/package/gdal3WebAssembly.js",
);

/** One instance of GDAL's C API, with a memory of its own. */
export class Runtime {
  private constructor(
    private readonly module: EmscriptenModule,
    readonly host: HostFiles,
    readonly gridFolders: readonly string[],
  ) {}

  static start(
    onOutput: (line: string) => void,
    standInFor: StandInFinder,
    gridFolders: readonly string[],
  ): Runtime {
    const settings = {
      print: onOutput,
      printErr: onOutput,
      stdin: () => null,
      getPreloadedPackage: () => dataFiles,
      instantiateWasm(
        imports: WebAssembly.Imports,
        receive: (made: WebAssembly.Instance) => object,
      ) {
        return receive(new WebAssembly.Instance(code, imports));
      },
      preRun: [({ ENV }: EmscriptenModule) => {
        ENV.PROJ_DATA = [`${PRIVATE_FOLDER}/share/proj`, ...gridFolders].join(":");
        ENV.GDAL_DATA = `${PRIVATE_FOLDER}/share/gdal`;
        ENV.CPL_TMPDIR = MEMORY_FOLDER;
        ENV.CPL_MAX_ERROR_REPORTS = "-1";
        ENV.GDAL_CACHEMAX = "256";
        // For `Gdal.withProjNotes`.
        ENV.PROJ_DEBUG = "2";
        // Emscripten reports 2 GB of free space for any disk.
        ENV.CHECK_DISK_FREE_SPACE = "NO";
        ENV.GDAL_NUM_THREADS = "1";
        ENV.OGR_GPKG_ALLOW_THREADED_RTREE = "NO";
        ENV.CPL_VSIL_GZIP_WRITE_PROPERTIES = "NO";
      }],
    };
    fillModule(settings);
    const module = settings as unknown as EmscriptenModule;
    module.FS.rename("/usr", PRIVATE_FOLDER);
    module.FS.mkdir(MEMORY_FOLDER);
    // With the package's settings, PROJ would not say that the best operation lacks a grid.
    module.FS.writeFile(`${PRIVATE_FOLDER}/share/proj/proj.ini`, "network = off\n");
    const runtime = new Runtime(module, new HostFiles(module.FS, standInFor), gridFolders);
    runtime.call("GDALAllRegister");
    return runtime;
  }

  get files(): EmscriptenFiles {
    return this.module.FS;
  }

  call(name: string, ...args: Argument[]): number {
    const copies: number[] = [];
    const pass = (arg: Argument): number => {
      if (typeof arg === "number") return arg;
      copies.push(typeof arg === "string" ? this.#copyText(arg) : this.#copyList(arg.map(pass)));
      return copies.at(-1)!;
    };
    const result = this.module[`_${name}`](...args.map(pass));
    for (const pointer of copies) this.free(pointer);
    return result;
  }

  /** For a function that gives a string which GDAL keeps. */
  callForText(name: string, ...args: Argument[]): string {
    return this.text(this.call(name, ...args));
  }

  text(pointer: number): string {
    return this.module.UTF8ToString(pointer);
  }

  /** Reads a list of strings that ends with a null pointer. */
  texts(list: number): string[] {
    const texts: string[] = [];
    for (let at = list >>> 2; list && this.module.HEAPU32[at]; at++) {
      texts.push(this.text(this.module.HEAPU32[at]));
    }
    return texts;
  }

  /** Lends `use` a copy of the array, and copies back what the call left in it. */
  withDoubles<T>(values: Float64Array, use: (pointer: number) => T): T {
    const pointer = this.#allocate(values.byteLength + 8);
    const first = pointer >>> 3;
    this.module.HEAPF64.set(values, first);
    const result = use(pointer);
    values.set(this.module.HEAPF64.subarray(first, first + values.length));
    this.free(pointer);
    return result;
  }

  free(pointer: number): void {
    this.module._free(pointer);
  }

  #allocate(bytes: number): number {
    const pointer = this.module._malloc(bytes);
    if (!pointer) throw new WebAssembly.RuntimeError("out of memory");
    return pointer;
  }

  #copyList(values: readonly number[]): number {
    const pointer = this.#allocate(4 * (values.length + 1));
    this.module.HEAPU32.set([...values, 0], pointer >>> 2);
    return pointer;
  }

  #copyText(text: string): number {
    const size = this.module.lengthBytesUTF8(text) + 1;
    const pointer = this.#allocate(size);
    this.module.stringToUTF8(text, pointer, size);
    return pointer;
  }
}
