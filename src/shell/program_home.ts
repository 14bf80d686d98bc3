// What a program needs to use a session: a folder laid out as GRASS's GISBASE, with Sward's commands.
import { COMMAND_FILES } from "../../commands/index.ts";
import { isFile, listFolder } from "../base/files.ts";
import { delimiter, dirname, join } from "../base/paths.ts";
import { quoteWords } from "../base/quote.ts";
import { GRASS_VERSION } from "../base/version.ts";
import { selfCommand } from "../session/self_command.ts";

const USUAL_PLACES = ["/usr/lib", "/usr/lib64", "/usr/local", "/opt", "/opt/local/lib"];
const OWN_FOLDERS = ["bin", "scripts"];
const PYTHON_FOLDER = join("etc", "python");

type Environment = Readonly<Record<string, string | undefined>>;

/** Fills an empty folder. An installed GRASS lends its Python package, and none of its tools. */
export function buildProgramHome(home: string, environment: Environment): void {
  const bin = join(home, "bin");
  for (const name of OWN_FOLDERS) Deno.mkdirSync(join(home, name));
  const writeScript = (name: string, tail: string): void =>
    Deno.writeTextFileSync(
      join(bin, name),
      `#!/bin/sh\nexec ${quoteWords(selfCommand())} ${tail}\n`,
      { mode: 0o755 },
    );
  writeScript("sward", '"$@"');
  writeScript("toolbox", '--attached "${0##*/}" "$@"');
  for (const name of Object.keys(COMMAND_FILES)) {
    Deno.linkSync(join(bin, "toolbox"), join(bin, name));
  }
  const grass = findGrass(environment);
  for (const name of grass ? listFolder(grass) : []) {
    if (!OWN_FOLDERS.includes(name)) Deno.symlinkSync(join(grass!, name), join(home, name));
  }
}

export function programVariables(home: string, environment: Environment): Record<string, string> {
  const joined = (...paths: (string | undefined)[]): string =>
    paths.filter(Boolean).join(delimiter);
  return {
    GISBASE: home,
    GISRC: join(home, "gisrc"),
    GIS_LOCK: `${Deno.pid}`,
    GRASS_VERSION,
    PATH: joined(join(home, "bin"), environment.PATH),
    ...hasPython(home) && { PYTHONPATH: joined(environment.PYTHONPATH, join(home, PYTHON_FOLDER)) },
  };
}

function findGrass({ GISBASE, PYTHONPATH = "" }: Environment): string | undefined {
  const usual = USUAL_PLACES.flatMap((place) =>
    listFolder(place).filter((name) => /^grass-?[\d.]*$/.test(name)).reverse().map((name) =>
      join(place, name)
    )
  );
  const named = PYTHONPATH.split(delimiter).filter(Boolean).map((path) => dirname(dirname(path)));
  return [...GISBASE ? [GISBASE] : [], ...named, ...usual].find(hasPython);
}

function hasPython(base: string): boolean {
  return isFile(join(base, PYTHON_FOLDER, "grass", "__init__.py"));
}
