// Starts the WebAssembly of the decoders' packages. Each is wrapped in promises, but files are read
// in kernels and in the middle of calls into GDAL, where nothing can be awaited.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

/** Never called: these make Deno fetch the packages, which are then read as files. */
export const fetchPackages = (): Promise<unknown>[] => [
  import("npm:h5wasm@0.10.3"),
  import("npm:lerc@4.2.0"),
  import("npm:@cornerstonejs/codec-openjpeg@1.3.6"),
];

type Loader = (settings: object) => unknown;

const beside = (url: string, name: string): string => fileURLToPath(new URL(name, url));
const SILENT = { print() {}, printErr() {} };

/** No instance changes these, so all share them. */
let hdf5Loader: Loader | undefined, hdf5Code: WebAssembly.Module | undefined;

/** Emscripten's module of the HDF5 library. */
export function startHdf5<Module>(): Module {
  const path = beside(import.meta.resolve("npm:h5wasm@0.10.3"), "hdf5_util.js");
  hdf5Loader ??= withoutAwaiting(Deno.readTextFileSync(path), [
    ["async function Module(", "return function("],
    ["import.meta.url", '""'],
    ["async function createWasm(", "function createWasm("],
    ["wasmBinaryFile??=findWasmBinary();", ""],
    [
      "await instantiateAsync(wasmBinary,wasmBinaryFile,info)",
      "Module.instantiate(findWasmBinary,info)",
    ],
    ["await (createWasm())", "createWasm()"],
    ["export default Module;", ""],
  ]);
  return hdf5Loader({
    ...SILENT,
    noInitialRun: true,
    instantiate(binary: () => Uint8Array<ArrayBuffer>, imports: WebAssembly.Imports) {
      const module = hdf5Code ??= new WebAssembly.Module(binary());
      return { module, instance: new WebAssembly.Instance(module, imports) };
    },
  }) as Module;
}

/** What the package `lerc` exports, ready for use. */
export function startLerc<Module>(): Module {
  const url = import.meta.resolve("npm:lerc@4.2.0");
  const code = new WebAssembly.Module(Deno.readFileSync(beside(url, "lerc-wasm.wasm")));
  return withoutAwaiting(Deno.readTextFileSync(beside(url, "LercDecode.es.js")), [
    ["async function Module(", "function Module("],
    ['await import(/*webpackIgnore:true*/"module")', "{createRequire(){}}"],
    ["t(import.meta.url)", "()=>{}"],
    ["l=import.meta.url", 'l=""'],
    ["import.meta.url", '""'],
    ["S=await async function(){", "function(){"],
    ["await R(f,g,r)", "0"],
    [
      "export{decode,getBandCount,getBlobInfo,isLoaded,load};",
      "return (settings)=>(initLercLib(Module(settings)),{decode,getBlobInfo})",
    ],
  ])({ ...SILENT, instantiateWasm: instantiator(code) }) as Module;
}

/** Emscripten's module of OpenJPEG. It fills the object of settings at once. */
export function startOpenJpeg<Module>(printErr: (line: string) => void): Module {
  const url = import.meta.resolve("npm:@cornerstonejs/codec-openjpeg@1.3.6");
  const code = new WebAssembly.Module(Deno.readFileSync(beside(url, "openjpegwasm_decode.wasm")));
  const settings = { print: printErr, printErr, instantiateWasm: instantiator(code) };
  createRequire(url)("./openjpegwasm_decode.js")(settings);
  return settings as Module;
}

function instantiator(code: WebAssembly.Module) {
  return (imports: WebAssembly.Imports, receive: (made: WebAssembly.Instance) => object) =>
    receive(new WebAssembly.Instance(code, imports));
}

/** The versions are pinned, so each edit finds its place. */
function withoutAwaiting(
  program: string,
  edits: readonly (readonly [from: string, to: string])[],
): Loader {
  for (const [from, to] of edits) {
    if (!program.includes(from)) throw new Error(`A package's loader has no "${from}"`);
    program = program.replace(from, () => to);
  }
  return new Function(`"use strict";${program}`)();
}
