// Finding an installed GRASS, and its tools.
import type { Environment } from "../base/environment.ts";
import { SwardError } from "../base/errors.ts";
import { ifPresent, isFile, listFolder, readTextIfPresent } from "../base/files.ts";
import { delimiter, dirname, join } from "../base/paths.ts";

/** Set for programs, whose GISBASE is Sward's own. */
export const BASE_VARIABLE = "SWARD_GISBASE";
export const TOOL_NAME = /^[a-z][a-z0-9]*(\.\w+)+$/;

const USUAL_PLACES = ["/usr/lib", "/usr/lib64", "/usr/local", "/opt", "/opt/local/lib"];
const TOOL_FOLDERS = ["bin", "scripts"];

export class GrassInstallation {
  readonly version: string;
  readonly pythonPath: string;
  readonly #addOnBase: string;
  readonly #toolFolders: readonly string[];

  /** `base` is its GISBASE. */
  constructor(readonly base: string, environment: Environment) {
    [this.version] = readTextIfPresent(join(base, "etc/VERSIONNUMBER"))!.split(/\s/);
    this.pythonPath = join(base, "etc/python");
    this.#addOnBase = environment("GRASS_ADDON_BASE") ||
      join(environment("HOME") ?? "/", `.grass${parseInt(this.version)}`, "addons");
    this.#toolFolders = [
      ...[base, this.#addOnBase].flatMap((top) => TOOL_FOLDERS.map((it) => join(top, it))),
      ...environment("GRASS_ADDON_PATH")?.split(delimiter).filter(Boolean) ?? [],
    ];
  }

  toolPath(name: string): string | undefined {
    if (!TOOL_NAME.test(name)) return undefined;
    return this.#toolFolders.map((folder) => join(folder, name)).find(isFile);
  }

  toolNames(): string[] {
    return [...new Set(this.#toolFolders.flatMap(listFolder))].filter((it) => TOOL_NAME.test(it));
  }

  /** What a program needs to load GRASS's libraries. */
  libraryVariables(environment: Environment): Record<string, string> {
    const name = Deno.build.os === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";
    return {
      [name]: searchList(join(this.base, "lib"), environment(name)),
      GRASS_ADDON_BASE: this.#addOnBase,
    };
  }

  /** What its launcher would set for a tool, but for GISRC. */
  toolVariables(environment: Environment): Record<string, string> {
    return {
      ...this.libraryVariables(environment),
      GISBASE: this.base,
      GIS_LOCK: `${Deno.pid}`,
      GRASS_PAGER: "cat",
      GRASS_PYTHON: environment("GRASS_PYTHON") || "python3",
      GRASS_VERSION: this.version,
      PATH: searchList(...this.#toolFolders, environment("PATH")),
      PYTHONPATH: searchList(this.pythonPath, environment("PYTHONPATH")),
    };
  }
}

/** Folders as in PATH. */
export function searchList(...folders: (string | undefined)[]): string {
  return folders.filter(Boolean).join(delimiter);
}

/** The GRASS that SWARD_GRASS asks for: `auto`, `never`, or the path of a launcher. */
export function findGrass(environment: Environment): GrassInstallation | undefined {
  const choice = environment("SWARD_GRASS") || "auto";
  if (choice === "never") return undefined;
  const base = choice === "auto" ? likelyBases(environment).find(isBase) : baseOfLauncher(choice);
  if (base) return new GrassInstallation(base, environment);
  if (choice === "auto") return undefined;
  throw new SwardError(
    `SWARD_GRASS must be auto, never or the path of GRASS's launcher, and "${choice}" is none.`,
  );
}

function* likelyBases(environment: Environment): Generator<string | undefined> {
  const folders = (name: string): string[] =>
    environment(name)?.split(delimiter).filter(Boolean) ?? [];
  yield* [environment(BASE_VARIABLE), environment("GISBASE")];
  yield* folders("PYTHONPATH").map((path) => dirname(dirname(path)));
  for (const folder of folders("PATH")) yield baseOfLauncher(join(folder, "grass"));
  for (const place of USUAL_PLACES) {
    const names = listFolder(place).filter((name) => /^grass-?[\d.]*$/.test(name));
    yield* names.reverse().map((name) => join(place, name));
  }
}

function baseOfLauncher(launcher: string): string | undefined {
  if (!isFile(launcher)) return undefined;
  // Most launchers hold the path, and asking takes a tenth of a second.
  const quoted = readTextIfPresent(launcher)!.matchAll(/"(\/[^"\n]*grass[^"\n]*)"/gi);
  return quoted.map(([, path]) => path).find(isBase) ?? [askLauncher(launcher)].find(isBase);
}

function askLauncher(launcher: string): string | undefined {
  if (!((Deno.statSync(launcher).mode ?? 0) & 0o111)) return undefined;
  // It may be a link to Sward.
  const env = { SWARD_GRASS: "never" };
  const asking = new Deno.Command(launcher, { args: ["--config", "path"], env });
  return ifPresent(() => new TextDecoder().decode(asking.outputSync().stdout).trim());
}

function isBase(path: string | undefined): boolean {
  // The folder that Sward makes for programs looks like one, but has Sward in it.
  return !!path && isFile(join(path, "etc/VERSIONNUMBER")) && isFile(join(path, "bin/g.parser")) &&
    !isFile(join(path, "bin/sward"));
}
