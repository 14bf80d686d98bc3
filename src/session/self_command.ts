import { fileURLToPath } from "node:url";

/** What Sward asks of Deno. `bin/sward` and docs/install.md have the same list. */
export const PERMISSIONS: readonly string[] = ["-RWE", "--allow-run", "--allow-net", "--allow-sys"];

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
  return [Deno.execPath(), "run", ...hasAll ? ["-A"] : PERMISSIONS, "--quiet", ...settings, script];
}
