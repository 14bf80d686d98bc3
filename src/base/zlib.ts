import type * as Zlib from "node:zlib";

let loaded: typeof Zlib | undefined;

/** It takes 45 ms to load. Small maps never need it, and large jobs start their workers first. */
export function zlib(): typeof Zlib {
  return loaded ??= process.getBuiltinModule("node:zlib");
}
