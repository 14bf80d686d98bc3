/**
 * Imports a module for a path that few runs take. At the start, Deno reads every file behind a
 * literal `import()`, and none behind this:
 *
 *     await lazy<typeof import("./help.ts")>(import.meta.resolve("./help.ts"))
 */
export function lazy<Module>(url: string): Promise<Module> {
  return import(url);
}

/** As `lazy`, for code that must not await. It is slower. */
export function lazySync<Module>(url: string): Module {
  const { createRequire } = process.getBuiltinModule("node:module");
  return createRequire(url)(process.getBuiltinModule("node:url").fileURLToPath(url));
}
