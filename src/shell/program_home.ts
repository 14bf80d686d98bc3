// What a program needs to use a session: a folder laid out as GRASS's GISBASE, with Sward's commands.
import { fileURLToPath } from "node:url";
import { COMMAND_FILES } from "../../commands/index.ts";
import { listFolder } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { quoteWords } from "../base/quote.ts";
import { GRASS_VERSION } from "../base/version.ts";
import { BASE_VARIABLE, type GrassInstallation, searchList } from "../grass/installation.ts";
import { GRASS_TOOLS } from "../grass/missing_tools.ts";
import { selfCommand } from "../session/self_command.ts";
import { clientScript, ownProcessScript } from "./serving/client.ts";

const OWN_FOLDERS = ["bin", "scripts"];

/** Fills an empty folder. An installed GRASS lends all but its tools, which are handed over. */
export function buildProgramHome(home: string, grass: GrassInstallation | undefined): void {
  for (const name of OWN_FOLDERS) Deno.mkdirSync(join(home, name));
  const writeScript = (text: string, folder: string, names: readonly string[]): void => {
    const [first, ...others] = names.map((name) => join(home, folder, name));
    if (first) Deno.writeTextFileSync(first, text, { mode: 0o755 });
    for (const other of others) Deno.linkSync(first, other);
  };
  const lacking = (grass?.toolNames() ?? GRASS_TOOLS)
    .filter((name) => !Object.hasOwn(COMMAND_FILES, name));
  writeScript(`#!/bin/sh\nexec ${quoteWords(selfCommand())} "$@"\n`, "bin", ["sward"]);
  writeScript(clientScript(), "bin", Object.keys(COMMAND_FILES));
  writeScript(ownProcessScript(), "bin", ["toolbox"]);
  // Without GRASS, its tools are there to say so, at the end of the PATH.
  writeScript(ownProcessScript(), grass ? "bin" : "scripts", lacking);
  for (const name of grass ? listFolder(grass.base) : []) {
    if (!OWN_FOLDERS.includes(name)) Deno.symlinkSync(join(grass!.base, name), join(home, name));
  }
}

export function programVariables(
  home: string,
  grass: GrassInstallation | undefined,
  environment: Readonly<Record<string, string | undefined>>,
): Record<string, string> {
  const python = grass?.pythonPath ?? fileURLToPath(new URL("../../python", import.meta.url));
  return {
    ...grass && { [BASE_VARIABLE]: grass.base, ...grass.libraryVariables((it) => environment[it]) },
    GISBASE: home,
    GISRC: join(home, "gisrc"),
    GIS_LOCK: `${Deno.pid}`,
    GRASS_VERSION,
    PATH: searchList(join(home, "bin"), environment.PATH, join(home, "scripts")),
    PYTHONPATH: searchList(environment.PYTHONPATH, python),
  };
}
