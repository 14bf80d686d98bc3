// `sward --config`, which answers as `grass --config` does: a line for each key.
import { fileURLToPath } from "node:url";
import { SwardError } from "../base/errors.ts";
import { dirname, join } from "../base/paths.ts";
import { GRASS_VERSION, VERSION } from "../base/version.ts";
import type { Terminal } from "./terminal.ts";

const root = (): string => dirname(fileURLToPath(new URL("../../deno.json", import.meta.url)));

const KEYS: ReadonlyMap<string, () => string> = new Map([
  ["arch", () => Deno.build.target],
  ["build", () => `Sward ${VERSION} on Deno ${Deno.version.deno}`],
  ["compiler", () => `TypeScript ${Deno.version.typescript}`],
  ["path", root],
  // Never an installed GRASS's package, whose sessions would run GRASS's tools and not Sward's.
  ["python_path", () => join(root(), "python")],
  ["revision", () => VERSION],
  ["svn_revision", () => VERSION],
  ["version", () => GRASS_VERSION],
]);

export default function config(args: readonly string[], terminal: Terminal): Promise<number> {
  const known = [...KEYS.keys()];
  const lines = (args.length > 0 ? args : known).map((key) => {
    const value = KEYS.get(key);
    if (value) return `${value()}\n`;
    const reason = key === "date" ? "Sward has no build date" : `There is no key "${key}"`;
    throw new SwardError(`${reason}. --config takes: ${known.join(", ")}.`);
  });
  terminal.surroundings.stdout.write(lines.join(""));
  return Promise.resolve(0);
}
