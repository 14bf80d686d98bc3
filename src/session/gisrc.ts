// The file named by GISRC, through which programs that a session starts find its mapset.
import { SwardError } from "../base/errors.ts";
import { readTextIfPresent } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { formatKeyFile, parseKeyFile } from "../store/project/key_file.ts";
import type { Mapset } from "../store/project/mapset.ts";

export const PLACE_VARIABLES = ["GISDBASE", "LOCATION_NAME", "MAPSET"] as const;

export function placeVariables(mapset: Mapset): [string, string][] {
  const values = [mapset.databasePath, mapset.projectName, mapset.name];
  return PLACE_VARIABLES.map((name, index) => [name, values[index]]);
}

/** The path of the mapset that the file names, and its other variables. */
export function readGisrc(path: string): { mapsetPath: string; variables: Map<string, string> } {
  const variables = parseKeyFile(readTextIfPresent(path) ?? "");
  const steps = PLACE_VARIABLES.map((name) => {
    const value = variables.get(name);
    if (!value) throw new SwardError(`The file ${path}, which GISRC names, does not give ${name}.`);
    variables.delete(name);
    return value;
  });
  return { mapsetPath: join(...steps), variables };
}

export function writeGisrc(path: string, variables: ReadonlyMap<string, string>): void {
  const draft = `${path}.${Deno.pid}`;
  Deno.writeTextFileSync(draft, formatKeyFile(variables));
  Deno.renameSync(draft, path);
}
