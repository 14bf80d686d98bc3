import { explain, SwardError } from "../../base/errors.ts";
import {
  exists,
  isFile,
  isFolder,
  listFolder,
  readTextIfPresent,
  removeIfPresent,
  syncPath,
  uniqueWord,
} from "../../base/files.ts";
import { basename, dirname, join, resolve } from "../../base/paths.ts";
import { suggest } from "../../base/suggest.ts";
import { PROJECTION, regionOf } from "../../grid/region.ts";
import { StateFolder } from "../commit/state_folder.ts";
import { checkNewName, isPathStep } from "./names.ts";
import { formatRegion } from "./region_file.ts";

export const PERMANENT = "PERMANENT";
export const DEFAULT_DATABASE = "$GISDBASE/$LOCATION_NAME/$MAPSET/sqlite/sqlite.db";

/** Where a mapset is on disk. */
export class Mapset {
  readonly name: string;
  readonly projectPath: string;
  readonly projectName: string;
  /** The folder that holds the project; GRASS's GISDBASE. */
  readonly databasePath: string;

  constructor(readonly path: string) {
    this.name = basename(path);
    this.projectPath = dirname(path);
    this.projectName = basename(this.projectPath);
    this.databasePath = dirname(this.projectPath);
  }

  /** Another mapset of the same project, which need not exist. */
  sibling(name: string): Mapset {
    return name === this.name ? this : new Mapset(join(this.projectPath, name));
  }

  hasSibling(name: string): boolean {
    return isPathStep(name) && isMapset(join(this.projectPath, name));
  }

  /** The names of all mapsets of the project. */
  siblingNames(): string[] {
    return listMapsets(this.projectPath);
  }

  /** The mapsets in which a name without `@` is looked for, in order. */
  searchPath(stored: string | undefined = readTextIfPresent(`${this.path}/SEARCH_PATH`)): string[] {
    const listed = stored?.split(/\s+/) ?? [PERMANENT];
    return [...new Set([this.name, ...listed])]
      .filter((name) => isPathStep(name) && isFolder(`${this.projectPath}/${name}`));
  }
}

/** What makes a project what it is. */
export interface ProjectPlan {
  readonly projection: number;
  readonly zone: number;
  /** Files for PERMANENT, such as PROJ_INFO, or a DEFAULT_WIND other than the unit square. */
  readonly files: Readonly<Record<string, string>>;
}

export const XY_PROJECT: ProjectPlan = { projection: PROJECTION.xy, zone: 0, files: {} };

export function isProject(path: string): boolean {
  return hasRegionFile(join(path, PERMANENT), "DEFAULT_WIND");
}

export function isMapset(path: string): boolean {
  return hasRegionFile(path, "WIND");
}

/** The file is away in the middle of a commit that replaces it, which a crash may have cut short. */
function hasRegionFile(mapsetPath: string, name: string): boolean {
  const isThere = (): boolean => isFile(join(mapsetPath, name));
  if (isThere()) return true;
  const state = new StateFolder(mapsetPath);
  if (!isFolder(state.path)) return false;
  state.checkVersion();
  return state.whileReading(isThere);
}

export function listMapsets(projectPath: string): string[] {
  return listFolder(projectPath)
    .filter((name) => isPathStep(name) && isMapset(join(projectPath, name)));
}

/** The mapset at `path`, or PERMANENT if that is a project. */
export function findMapset(path: string): Mapset {
  const full = resolve(path);
  if (isProject(full)) return findMapset(join(full, PERMANENT));
  const mapset = new Mapset(full);
  if (!isProject(mapset.projectPath)) {
    const cause = exists(full) ? "is not a GRASS project or mapset" : "does not exist";
    throw new SwardError(`"${path}" ${cause}. Create a project with: sward -c XY|EPSG:n PATH`);
  }
  if (isMapset(full)) return mapset;
  throw new SwardError(
    `Project "${mapset.projectName}" has no mapset "${mapset.name}".` +
      `${suggest(mapset.name, mapset.siblingNames(), "It has")} Create one with: sward -c ${path}`,
  );
}

/** Makes a project and gives its PERMANENT mapset. */
export function createProject(path: string, { projection, zone, files }: ProjectPlan): Mapset {
  const full = resolve(path);
  if (isFile(full) || listFolder(full).length > 0) {
    throw new SwardError(`Cannot create a project at "${path}": it already exists.`);
  }
  const unit = { projection, zone, north: 1, south: 0, east: 1, west: 0, rows: 1, cols: 1 };
  const region = files.DEFAULT_WIND ?? formatRegion(regionOf(unit));
  return fillMapset(
    join(full, PERMANENT),
    { MYNAME: "\n", ...files, DEFAULT_WIND: region },
    region,
  );
}

/** Makes a mapset in an existing project, with the project's default region. */
export function createMapset(path: string): Mapset {
  const mapset = new Mapset(resolve(path));
  const region = readTextIfPresent(join(mapset.projectPath, PERMANENT, "DEFAULT_WIND"));
  if (region === undefined) {
    throw new SwardError(
      `"${mapset.projectPath}" is not a GRASS project. Create it with: sward -c XY|EPSG:n PATH`,
    );
  }
  checkNewName("mapset", mapset.name);
  if (isFile(mapset.path) || listFolder(mapset.path).length > 0) {
    throw new SwardError(`Cannot create a mapset at "${path}": it already exists.`);
  }
  return fillMapset(mapset.path, {}, region);
}

/** Builds the folder under another name, so that a half-made mapset is never seen. */
function fillMapset(path: string, files: Record<string, string>, region: string): Mapset {
  const draft = join(dirname(path), `.${basename(path)}.${uniqueWord()}.tmp`);
  const settings = `DB_DRIVER: sqlite\nDB_DATABASE: ${DEFAULT_DATABASE}\n`;
  try {
    Deno.mkdirSync(draft, { recursive: true });
    for (const [name, text] of Object.entries({ ...files, WIND: region, VAR: settings })) {
      Deno.writeTextFileSync(join(draft, name), text);
      syncPath(join(draft, name));
    }
    syncPath(draft);
    Deno.renameSync(draft, path);
    syncPath(dirname(path));
  } catch (error) {
    removeIfPresent(draft);
    throw explain(error, `Cannot create "${path}"`);
  }
  return new Mapset(path);
}
