// What a bare `sward` opens.
import { InterruptedError, SwardError } from "../base/errors.ts";
import { listFolder, readTextIfPresent, replaceFile } from "../base/files.ts";
import { lazy } from "../base/lazy.ts";
import { join } from "../base/paths.ts";
import { createAt } from "../session/projects.ts";
import {
  findMapset,
  isMapset,
  isProject,
  listMapsets,
  type Mapset,
} from "../store/project/mapset.ts";
import type { Terminal } from "./terminal.ts";

function homeFolder(): string {
  return Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE") ?? ".";
}

/** Where the REPL keeps its history and its last mapset. */
export function userStatePath(name: string): string {
  return join(
    Deno.env.get("XDG_STATE_HOME") || join(homeFolder(), ".local", "state"),
    "sward",
    name,
  );
}

/** Failing to remember is no reason to stop a session, so this never throws. */
export function saveUserState(name: string, text: string): void {
  try {
    Deno.mkdirSync(userStatePath(""), { recursive: true, mode: 0o700 });
    replaceFile(userStatePath(name), text);
  } catch {
    return;
  }
}

export function rememberMapset({ path }: Mapset): void {
  saveUserState("last_mapset", `${path}\n`);
}

export async function lastOrChosenMapset(terminal: Terminal, mayAsk: boolean): Promise<Mapset> {
  const last = readTextIfPresent(userStatePath("last_mapset"))?.replace(/\n$/, "");
  if (last && isMapset(last)) return findMapset(last);
  if (!mayAsk) throw new SwardError("Name a mapset: sward PROJECT/MAPSET. See sward --help.");
  terminal.surroundings.stderr.write(
    last ? `The last mapset, ${last}, has gone.\n` : "Welcome to Sward.\n",
  );
  return await askForMapset(terminal);
}

async function askForMapset(terminal: Terminal): Promise<Mapset> {
  const { askChoice, askText } = await lazy<typeof import("./prompts.ts")>(
    import.meta.resolve("./prompts.ts"),
  );
  const database = join(homeFolder(), "grassdata");
  const known = [database, Deno.cwd()]
    .flatMap((folder) => listFolder(folder).map((name) => join(folder, name))).filter(isProject)
    .flatMap((project) => listMapsets(project).map((name) => join(project, name)));
  for (;;) {
    const choice = await askChoice("Where do you want to work?", [
      ...[...new Set(known)].map((path) => ({ value: path, label: path })),
      { value: "create", label: "In a new project" },
      { value: "type", label: "In a mapset whose path I will type" },
    ]);
    try {
      if (choice === "type") return findMapset(await askText("Path of the project or mapset"));
      if (choice !== "create") return findMapset(choice);
      const path = await askText("Folder for the project", { initial: join(database, "first") });
      return await createAt(
        path,
        await askText("Its CRS: XY, EPSG:n or a georeferenced file", { initial: "XY" }),
      );
    } catch (error) {
      if (!(error instanceof SwardError) || error instanceof InterruptedError) throw error;
      terminal.report(error);
    }
  }
}
