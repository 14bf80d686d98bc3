import { fileURLToPath } from "node:url";

/** What Sward asks of Deno. `bin/sward` and docs/install.md have the same list. */
export const PERMISSIONS: readonly string[] = ["-RWE", "--allow-run", "--allow-net", "--allow-sys"];

/** So that the machine's memory runs out first, which the watchdog can explain, and not V8's heap. */
export const HEAP_FLAG = "--v8-flags=--max-old-space-size=1000000";

/** The words that start this installation of Sward. */
export function selfCommand(): string[] {
  const [main, config] = ["../main.ts", "../../deno.json"].map((path) =>
    new URL(path, import.meta.url)
  );
  const [script, settings] = main.protocol === "file:"
    ? [fileURLToPath(main), ["--config", fileURLToPath(config)]]
    : [main.href, []];
  // Sward never asks for FFI, so a process that has it was given everything, and passes that on.
  const hasAll = Deno.permissions.querySync({ name: "ffi" }).state === "granted";
  const flags = [
    ...hasAll ? ["-A"] : PERMISSIONS,
    ...Deno.env.get("DENO_V8_FLAGS") ? [] : [HEAP_FLAG],
  ];
  return [Deno.execPath(), "run", ...flags, "--quiet", ...settings, script];
}
