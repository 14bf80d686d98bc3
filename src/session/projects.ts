// Making the projects and mapsets that sessions open.
import { SwardError } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { basename, dirname, join, resolve } from "../base/paths.ts";
import {
  createMapset,
  createProject,
  findMapset,
  isProject,
  type Mapset,
  PERMANENT,
  type ProjectPlan,
  XY_PROJECT,
} from "../store/project/mapset.ts";

export interface TemporaryMapset {
  readonly mapset: Mapset;
  /** What to remove afterwards. */
  readonly folder: string;
}

/** `crs` is `XY`, `EPSG:n` or the path of a georeferenced file. */
export async function planProject(crs: string): Promise<ProjectPlan> {
  if (crs.toUpperCase() === "XY") return XY_PROJECT;
  return (await lazy<typeof import("../formats/new_project.ts")>(
    import.meta.resolve("../formats/new_project.ts"),
  )).planFromDefinitionOrFile(crs);
}

/** Makes a project; without a CRS, a mapset if the path is inside a project, and else an XY project. */
export async function createAt(path: string, crs?: string): Promise<Mapset> {
  const full = resolve(path);
  if (isProject(dirname(full))) {
    if (crs === undefined) return createMapset(full);
    throw new SwardError(
      `"${dirname(full)}" is a project and has its CRS. For a new mapset: sward -c ${path}`,
    );
  }
  return createProject(
    basename(full) === PERMANENT ? dirname(full) : path,
    await planProject(crs ?? "XY"),
  );
}

export async function temporaryProject(crs: string | ProjectPlan): Promise<TemporaryMapset> {
  const plan = typeof crs === "string" ? await planProject(crs) : crs;
  const folder = Deno.makeTempDirSync({ prefix: "sward-" });
  return { mapset: createProject(join(folder, "project"), plan), folder };
}

export function temporaryMapset(projectPath: string): TemporaryMapset {
  const name = `tmp_${crypto.randomUUID().slice(0, 8)}`;
  const mapset = createMapset(join(findMapset(projectPath).projectPath, name));
  return { mapset, folder: mapset.path };
}
