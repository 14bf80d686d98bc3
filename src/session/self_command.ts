import { fileURLToPath } from "node:url";

/** The words that start this installation of Sward. */
export function selfCommand(): string[] {
  const [main, config] = ["../main.ts", "../../deno.json"].map((path) =>
    new URL(path, import.meta.url)
  );
  const [script, settings] = main.protocol === "file:"
    ? [fileURLToPath(main), ["--config", fileURLToPath(config)]]
    : [main.href, []];
  return [Deno.execPath(), "run", "-A", "--quiet", ...settings, script];
}
