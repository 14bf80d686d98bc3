// Data sets by the names that users give: found, journalled, and written all or nothing.
import { basename, dirname, join } from "node:path";
import { explain, SwardError } from "../../base/errors.ts";
import { exists, isFolder, listFolder } from "../../base/files.ts";
import type { UserFiles } from "../../interface/context.ts";
import type { Dataset } from "./dataset.ts";
import type { Gdal, OpenSettings } from "./gdal.ts";
import { gdalPath } from "./host_files.ts";

const ARCHIVES: readonly (readonly [RegExp, string])[] = [
  [/\.zip$/i, "/vsizip/"],
  [/\.(tar|tgz|tar\.gz)$/i, "/vsitar/"],
  [/\.gz$/i, "/vsigzip/"],
];
const REMOTE = /^(https?|ftps?|s3|gs):\/\/|^\/vsi(curl|s3|gs|az|adls|oss|swift|hdfs|webhdfs)/i;
/** As `/vsizip/a.zip/b.shp` or `GPKG:a.gpkg:table`. */
const GDAL_NAME = /^(\/vsi(zip|tar|gzip|subfile)\/|\w{2,}:)/;

/** Opens a file, a folder, an archive or a name in GDAL's own syntax, and journals its files. */
export function openUserData(
  gdal: Gdal,
  files: UserFiles,
  name: string,
  settings: OpenSettings = {},
): Dataset {
  if (REMOTE.test(name)) {
    throw new SwardError(`Cannot read "${name}": Sward reads only local files. Download it first.`);
  }
  if (name === "-" || name.startsWith("/vsistdin")) {
    throw new SwardError("GDAL cannot read standard input here. Give the name of a file.");
  }
  gdal.workIn(files.resolve("."));
  settings = { label: name, ...settings };
  const isGdalName = GDAL_NAME.test(name) && !exists(files.resolve(name));
  const dataset = isGdalName
    ? gdal.open(name, settings)
    : openFile(gdal, files.noteRead(name), settings);
  for (const file of dataset.files()) {
    if (!file.startsWith("/vsi") && exists(files.resolve(file))) files.noteRead(file);
  }
  return dataset;
}

/** As `Gdal.open`, and looks inside an archive that no driver reads as it is. */
export function openFile(gdal: Gdal, path: string, settings: OpenSettings): Dataset {
  try {
    if (!isFolder(path)) Deno.openSync(path).close();
  } catch (error) {
    throw explain(error, `Cannot read "${settings.label ?? path}"`);
  }
  const prefix = ARCHIVES.find(([ending]) => ending.test(path))?.[1];
  try {
    return gdal.open(path, settings);
  } catch (error) {
    if (!prefix || !gdal.isAlive) throw error;
    return gdal.open(prefix + gdalPath(path), { label: path, ...settings });
  }
}

export interface OutputSettings {
  /** Whether files that exist may be replaced; `--overwrite` decides if this is not given. */
  readonly overwrite?: boolean;
  /** Names of sidecar files that would describe the old data, and go unless written anew. */
  readonly stale?: readonly string[];
}

/**
 * Lets `write` make a data set under its own name in a hidden folder. Every file that it leaves
 * there takes its place beside `name` when the command commits. Gives their full paths.
 */
export async function writeUserData(
  files: UserFiles,
  name: string,
  write: (path: string) => void | Promise<void>,
  { overwrite, stale = [] }: OutputSettings = {},
): Promise<string[]> {
  const target = files.resolve(name);
  const folder = files.scratchFolder(target);
  await write(join(folder, basename(target)));
  const made = listFolder(folder).map((file) => {
    const path = join(dirname(target), file);
    moveInto(join(folder, file), files.draft(path, { overwrite }));
    return path;
  });
  for (const sidecar of stale.map((file) => files.resolve(file))) {
    if (!made.includes(sidecar)) files.remove(sidecar);
  }
  return made;
}

/** The draft of a symbolic link's target may be on another disk. */
function moveInto(path: string, draft: string): void {
  try {
    if (!exists(draft)) return Deno.renameSync(path, draft);
  } catch (error) {
    if (isFolder(path)) throw error;
  }
  Deno.copyFileSync(path, draft);
}
