// Data sets by the names that users give: found, journalled, and written all or nothing.
import { explain, SwardError, UnsupportedError } from "../base/errors.ts";
import { exists, isFile, isFolder, listFolder } from "../base/files.ts";
import { basename, dirname, extname, join, resolve } from "../base/paths.ts";
import type { UserFiles } from "../store/io_context.ts";
import { locate } from "./archives/places.ts";
import { rasterMembers } from "./archives/raster_member.ts";
import { Dataset, type OpenSettings } from "./dataset.ts";
import { OWN_DRIVERS, reading } from "./drivers/driver.ts";
import type { DatasetKind, Gdal } from "./gdal.ts";
import { severalRasters, UNKNOWN_FORMAT } from "./messages.ts";

const ARCHIVES: readonly (readonly [RegExp, string])[] = [
  [/\.zip$/i, "/vsizip/"],
  [/\.(tar|tgz|tar\.gz)$/i, "/vsitar/"],
  [/\.gz$/i, "/vsigzip/"],
];
/** Usual formats that this build of GDAL lacks. */
const ABSENT_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/\.(hdf4?|h4)$/i, "HDF4"],
  [/\.ecw$/i, "ECW"],
  [/\.sid$/i, "MrSID"],
  [/\.(geo)?parquet$/i, "Parquet"],
];
const REMOTE = /^(https?|ftps?|s3|gs):\/\/|^\/vsi(curl|s3|gs|az|adls|oss|swift|hdfs|webhdfs)/i;

/** As `/vsizip/a.zip/b.shp` or `GPKG:a.gpkg:table`. */
export function isGdalName(name: string): boolean {
  return /^(\/vsi(zip|tar|gzip|subfile)\/|\w{2,}:)/.test(name);
}

/** Opens a file, a folder, an archive or a name in GDAL's own syntax, and journals its files. */
export function openUserData(
  gdal: Gdal,
  files: UserFiles,
  name: string,
  settings: OpenSettings = {},
): Dataset {
  if (REMOTE.test(name)) {
    throw new UnsupportedError(
      `Cannot read "${name}": Sward reads only local files. Download it first.`,
    );
  }
  if (name === "-" || name.startsWith("/vsistdin")) {
    throw new SwardError("GDAL cannot read standard input here. Give the name of a file.");
  }
  gdal.workIn(files.resolve("."));
  settings = { label: name, ...settings };
  const dataset = isGdalName(name) && !exists(files.resolve(name))
    ? Dataset.open(gdal, name, settings)
    : openFile(gdal, files.noteRead(name), settings);
  for (const path of filesOf(dataset)) files.noteRead(path);
  return dataset;
}

/** The full paths of a data set's files, or of the archives that hold them. */
export function filesOf(dataset: Dataset): string[] {
  const { folder } = dataset.gdal;
  return dataset.files().map((file) => locate(file, folder).archive ?? file)
    .filter((file) => !file.startsWith("/vsi")).map((file) => resolve(folder, file)).filter(exists);
}

/** As `Gdal.open`, and looks inside an archive that no driver reads as it is. */
export function openFile(gdal: Gdal, path: string, settings: OpenSettings): Dataset {
  const { label = path, kind } = settings;
  requireReadable(path, label);
  const prefix = ARCHIVES.find(([ending]) => ending.test(path))?.[1];
  try {
    return Dataset.open(gdal, path, settings);
  } catch (error) {
    if (!(error instanceof SwardError) || !gdal.isAlive) throw error;
    if (prefix) return openArchive(gdal, prefix, path, { ...settings, label });
    if (error.message.includes("Sward cannot decode")) throw new UnsupportedError(error.message);
    if (!error.message.endsWith(UNKNOWN_FORMAT)) throw error;
    throw whyUnknown(gdal, path, kind, `Cannot read "${label}"`) ??
      new UnsupportedError(error.message);
  }
}

function openArchive(
  gdal: Gdal,
  prefix: string,
  path: string,
  settings: OpenSettings & { label: string },
): Dataset {
  const { kind, label } = settings;
  const opens = (name: string, how: OpenSettings): boolean => {
    try {
      gdal.quietly(() => Dataset.open(gdal, name, how).close());
      return true;
    } catch (error) {
      if (!(error instanceof SwardError) || !gdal.isAlive) throw error;
      // A raster that is damaged, or has several parts, is one all the same.
      return how.kind === "raster" && !error.message.endsWith(UNKNOWN_FORMAT) &&
        !error.message.includes("does not exist in the file system");
    }
  };
  if (kind === "vector" || (!kind && opens(prefix + path, { kind: "vector" }))) {
    return Dataset.open(gdal, prefix + path, settings);
  }
  const isRaster = (name: string) => opens(name, { ...settings, kind: "raster" });
  const members = reading(
    label,
    "an archive",
    () => rasterMembers(gdal.places, prefix, path, label, isRaster),
  );
  const typed = members.map((name) => prefix + label + name.slice((prefix + path).length));
  if (members.length > 1) throw new SwardError(severalRasters(label, typed));
  return Dataset.open(gdal, members[0], settings);
}

function requireReadable(path: string, label: string): void {
  if (isFolder(path)) return;
  // Even opening a pipe could wait for ever.
  if (exists(path) && !isFile(path)) {
    throw new SwardError(
      `Cannot read "${label}": it is a pipe or a device. Save it as a file first.`,
    );
  }
  try {
    Deno.openSync(path).close();
  } catch (error) {
    throw explain(error, `Cannot read "${label}"`);
  }
}

function whyUnknown(
  gdal: Gdal,
  path: string,
  kind: DatasetKind | undefined,
  subject: string,
): SwardError | undefined {
  if (isFile(path) && Deno.statSync(path).size === 0) {
    return new SwardError(`${subject}: it is empty.`);
  }
  const format = ABSENT_FORMATS.find(([ending]) => ending.test(path))?.[1];
  if (format) {
    return new UnsupportedError(
      `${subject}: Sward has no driver for ${format}. Convert it first, as with a native GDAL.`,
    );
  }
  const ending = extname(path).slice(1).toLowerCase();
  const named = Object.values(OWN_DRIVERS).find(({ extensions }) =>
    extensions.some((it) => it === ending)
  );
  if (named && kind !== "vector") {
    return new SwardError(
      `${subject} as ${named.title}: it does not start as that format does. Fetch or write it again.`,
    );
  }
  if (!kind) return undefined;
  const other = kind === "raster" ? "vector" : "raster";
  try {
    gdal.quietly(() => Dataset.open(gdal, path, { kind: other }).close());
    return new SwardError(`${subject}: it holds ${other} data. Use ${other[0]}.import.`);
  } catch {
    return undefined;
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
