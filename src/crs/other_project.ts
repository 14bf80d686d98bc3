import { SwardError } from "../base/errors.ts";
import { listFolder } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { suggest } from "../base/suggest.ts";
import type { UserFiles } from "../store/io_context.ts";
import { isProject, listMapsets, Mapset } from "../store/project/mapset.ts";
import { Store } from "../store/store.ts";

export interface ProjectAddress {
  readonly location: string;
  /** The current mapset's name, if not given. */
  readonly mapset?: string;
  /** The folder that holds the project; that of the current one, if not given. */
  readonly dbase?: string;
}

/** A mapset of another project, to read from. It is closed when the command ends. */
export function openOtherProject(
  store: Store,
  files: UserFiles,
  { location, mapset = store.mapset.name, dbase }: ProjectAddress,
): Store {
  const folder = dbase === undefined ? store.mapset.databasePath : files.resolve(dbase);
  const project = join(folder, location);
  if (!isProject(project)) {
    const others = listFolder(folder).filter((name) => isProject(join(folder, name)));
    throw new SwardError(
      `There is no project "${location}" in "${folder}".${suggest(location, others, "It holds")}`,
    );
  }
  const mapsets = listMapsets(project);
  if (!mapsets.includes(mapset)) {
    throw new SwardError(
      `Project "${location}" has no mapset "${mapset}".${suggest(mapset, mapsets, "It has")} ` +
        "Name one with mapset=.",
    );
  }
  const other = new Store(new Mapset(join(project, mapset)), { links: store.settings.links });
  store.transaction.beforeEnd(() => other.close());
  return other;
}
