// Where PROJ looks for datum shift grids and geoids, which are too large to ship.
import { isFolder } from "../base/files.ts";
import type { Environment } from "../base/environment.ts";
import { join, resolve } from "../base/paths.ts";

const SYSTEM_FOLDERS = ["/usr/local/share/proj", "/opt/homebrew/share/proj", "/usr/share/proj"];

/** The folder that `projsync` fills. */
function userGridFolder(environment: Environment): string {
  const data = Deno.build.os === "darwin" ? "Library/Application Support" : ".local/share";
  return join(environment("XDG_DATA_HOME") || join(environment("HOME") ?? "/", data), "proj");
}

export function gridFoldersOf(environment: Environment): string[] {
  const listed = ["PROJ_DATA", "PROJ_LIB"].flatMap((name) => environment(name)?.split(":") ?? []);
  return [...listed, userGridFolder(environment), ...SYSTEM_FOLDERS]
    .filter((folder) => folder && isFolder(folder)).map((folder) => resolve(folder));
}
