import { SwardError } from "../base/errors.ts";
import { removeIfPresent } from "../base/files.ts";
import { sinkTo } from "../base/streams.ts";
import { createAt, temporaryMapset, temporaryProject } from "../session/projects.ts";
import { Session } from "../session/session.ts";
import { logTo } from "../session/settings.ts";
import { findMapset, type Mapset } from "../store/project/mapset.ts";
import { Gis, type SessionSettings } from "./gis.ts";

/**
 * Opens a mapset, or a project's PERMANENT. With no path, joins the session that started this
 * program, as under `sward MAPSET --exec deno run ...`.
 */
export function open(path?: string, settings: SessionSettings = {}): Promise<Gis> {
  return Promise.try(() => {
    if (path !== undefined) return enter(findMapset(path), settings);
    const gisrc = Deno.env.get("GISRC");
    if (!gisrc) {
      throw new SwardError(
        "Give the path of a mapset. GISRC is not set, so there is no session to join.",
      );
    }
    return new Gis(Session.attach(gisrc), settings);
  });
}

/** Creates and opens a project, or a mapset if `path` is inside a project. `crs` is `XY`, `EPSG:n` or a file. */
export async function create(
  path: string,
  settings: SessionSettings & { readonly crs?: string } = {},
): Promise<Gis> {
  return enter(await createAt(path, settings.crs), settings);
}

/** Opens a project that is removed when it is closed; with `project`, such a mapset in that one. */
export async function temporary(
  settings: SessionSettings & { readonly crs?: string; readonly project?: string } = {},
): Promise<Gis> {
  const { crs, project } = settings;
  if (crs !== undefined && project !== undefined) {
    throw new SwardError("Give crs or project, not both.");
  }
  const { mapset, folder } = project === undefined
    ? await temporaryProject(crs ?? "XY")
    : temporaryMapset(project);
  return enter(mapset, settings, () => removeIfPresent(folder));
}

function enter(mapset: Mapset, settings: SessionSettings, remove?: () => void): Gis {
  const session = Session.open(mapset, logTo(settings.stderr ?? sinkTo(Deno.stderr), 0));
  // A script that ends without closing must not leave its lock, or its temporary folder.
  const close = (): void => session.close();
  addEventListener("unload", close);
  session.onClose(() => removeEventListener("unload", close));
  if (remove) session.onClose(remove);
  return new Gis(session, settings);
}
