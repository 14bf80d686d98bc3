// A tool of GRASS as a command.
import { isSystemError, SwardError } from "../base/errors.ts";
import { readJson, replaceFile } from "../base/files.ts";
import { lazy } from "../base/lazy.ts";
import { fileVersion } from "../base/open_files.ts";
import { dirname, join } from "../base/paths.ts";
import { checksum, toBytes } from "../base/streams.ts";
import { VERSION } from "../base/version.ts";
import type { AnyCommand } from "../interface/command.ts";
import type { Declaration } from "../interface/declaration.ts";
import type { GrassInstallation } from "./installation.ts";

export async function toolCommand(grass: GrassInstallation, name: string): Promise<AnyCommand> {
  const declaration = await cachedDeclaration(grass, name);
  return {
    ...declaration,
    grassVersion: grass.version,
    // GRASS judges the values, and whether an output may be replaced.
    async runRequest(request, context) {
      if (request.faults.length > 0) throw new SwardError(request.faults.join("\n"));
      const { handOver } = await lazy<typeof import("./hand_over.ts")>(
        import.meta.resolve("./hand_over.ts"),
      );
      return await handOver(grass, declaration, request, context);
    },
    run() {
      throw new SwardError(`${name} is GRASS's, and cannot run inside another command.`);
    },
  };
}

/** To ask a tool takes as long as to run it. */
async function cachedDeclaration(grass: GrassInstallation, name: string): Promise<Declaration> {
  const tool = grass.toolPath(name)!;
  const key = [VERSION, tool, fileVersion(Deno.statSync(tool)), Deno.env.get("LANG")].join();
  const cache = Deno.env.get("XDG_CACHE_HOME") || join(Deno.env.get("HOME") ?? "/", ".cache");
  const path = join(cache, "sward", checksum(toBytes(dirname(tool))).toString(36), `${name}.json`);
  const kept = readJson(path) as { key?: string; text: string } | undefined;
  // JSON has no word for the open end of a range.
  const withInfinity = (key: string, value: unknown): unknown =>
    value === null ? key === "0" ? -Infinity : Infinity : value;
  if (kept?.key === key) return JSON.parse(kept.text, withInfinity);
  const declaration = (await lazy<typeof import("./tool_declaration.ts")>(
    import.meta.resolve("./tool_declaration.ts"),
  )).describeTool(grass, name);
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    replaceFile(path, JSON.stringify({ key, text: JSON.stringify(declaration) }));
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
  return declaration;
}
