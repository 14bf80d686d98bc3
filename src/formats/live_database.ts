// SQLite files, GeoPackages among them, that another program may have open. Its latest changes are
// then in a log beside the file, which GDAL in WebAssembly cannot read, for want of shared memory.
import type { DatabaseSync } from "node:sqlite";
import { explain, SwardError } from "../base/errors.ts";
import { exists, isFile, removeIfPresent } from "../base/files.ts";
import { basename, dirname, join, resolve } from "../base/paths.ts";
import { decodeBytes, decodeText } from "../base/text.ts";
import { Dataset, type OpenSettings } from "../gdal/dataset.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { openUserData } from "../gdal/user_data.ts";
import type { IoContext } from "../store/io_context.ts";
import { connect, explainingSql, isSqliteError, sqlCause } from "../store/table/sql.ts";

const MAGIC = "SQLite format 3\0";
const WAL_VERSION = 2;
const LOGS = ["-wal", "-journal"];
const RASTER_SIDECARS = [".aux.xml", ".ovr", ".msk"];
/** As `GPKG:town.gpkg:lots`. */
const TABLE_NAME = /^(GPKG:"?|SQLite:"?)([^":]+)(.*)$/is;
const VRT_SOURCE = /<(?:SrcDataSource|SourceFilename|SourceDataset)\b[^>]*>([^<]+)/gi;

type Surroundings = Pick<IoContext, "store" | "files">;

/** As `openUserData`, but a database is seen with all that has been committed to it. */
export async function openCurrentData(
  gdal: Gdal,
  context: Surroundings,
  name: string,
  settings: OpenSettings = {},
): Promise<Dataset> {
  const { files } = context, { label = name } = settings;
  const [, before = "", file = name, after = ""] =
    (exists(files.resolve(name)) ? undefined : TABLE_NAME.exec(name)) ?? [];
  const copy = await settledCopy(files.resolve(file), label, context);
  if (copy) {
    files.noteRead(file);
    return Dataset.open(gdal, before + copy + after, { ...settings, label });
  }
  requireIdle(name, files.resolve("."), label);
  return openUserData(gdal, files, name, settings);
}

/** Refuses a data set that is, or draws on, a database in use. Relative names start from `folder`. */
export function requireIdle(name: string, folder: string, label = name): void {
  const path = resolve(folder, name.replace(TABLE_NAME, "$2"));
  const live = isInUse(path) ? path : liveSource(path, folder, new Set());
  if (live === undefined) return;
  throw new SwardError(
    `Cannot read "${label}": another program has the database "${live}" open. ` +
      "Close it there, or import that file itself.",
  );
}

/** Whether a program has this database open, or has left changes beside it. */
export function isInUse(path: string): boolean {
  return logsOf(path).some((log) => log.endsWith("-wal") || headerOf(log).some(Boolean));
}

/** The first database in use that a VRT names. GDAL must not even open one: it would reset its log's index. */
function liveSource(path: string, folder: string, seen: Set<string>): string | undefined {
  if (seen.has(path) || !/\.vrt$/i.test(path) || !isFile(path)) return undefined;
  seen.add(path);
  return Array.from(decodeText(Deno.readFileSync(path)).matchAll(VRT_SOURCE))
    .map(([, name]) => name.trim().replaceAll("&amp;", "&").replace(TABLE_NAME, "$2"))
    .flatMap((name) => [resolve(dirname(path), name), resolve(folder, name)])
    .map((source) => isInUse(source) ? source : liveSource(source, folder, seen))
    .find(Boolean);
}

/** A copy in scratch that needs no log. Nothing if the file is no database, or has no log. */
export async function settledCopy(
  path: string,
  label: string,
  { store }: Pick<IoContext, "store">,
): Promise<string | undefined> {
  if (logsOf(path).length === 0) return undefined;
  using resources = new DisposableStack();
  const database = openDatabase(path, label, resources);
  if (!database) return undefined;
  const folder = store.transaction.scratchPath(), copy = join(folder, basename(path));
  Deno.mkdirSync(folder);
  try {
    // In one step, so that a busy writer cannot make it start again for ever.
    await process.getBuiltinModule("node:sqlite").backup(database, copy, { rate: 2 ** 31 - 1 });
    resources.use(connect(copy)).exec("PRAGMA journal_mode = DELETE");
  } catch (error) {
    if (isSqliteError(error)) throw new SwardError(`Cannot read "${label}": ${sqlCause(error)}.`);
    throw explain(error, `Cannot read "${label}"`);
  }
  for (const ending of RASTER_SIDECARS.filter((it) => isFile(path + it))) {
    Deno.copyFileSync(path + ending, copy + ending);
  }
  return copy;
}

/** For reading. Nothing if the file is no SQLite database. */
export function openDatabase(
  path: string,
  label: string,
  resources: DisposableStack,
): DatabaseSync | undefined {
  const header = headerOf(path);
  if (!decodeBytes(header).startsWith(MAGIC)) return undefined;
  return explainingSql(() => {
    if (header[18] !== WAL_VERSION) return resources.use(connect(path, { readOnly: true }));
    const database = resources.use(connectInPlace(path) ?? connectToCopy(path, resources));
    // Every batch of rows is then of the same moment, and in this mode no writer has to wait.
    database.exec("BEGIN; SELECT 1 FROM sqlite_master LIMIT 1");
    return database;
  }, `Cannot read "${label}"`);
}

/** SQLite keeps them beside the file itself, and not beside a link to it. */
function logsOf(path: string): string[] {
  return isFile(path) ? LOGS.map((ending) => Deno.realPathSync(path) + ending).filter(isFile) : [];
}

export function headerOf(path: string): Uint8Array {
  const header = new Uint8Array(20);
  using file = Deno.openSync(path);
  file.readSync(header);
  return header;
}

/**
 * To read a database in WAL mode SQLite makes files beside it, which only a connection that may write
 * removes. `immutable=1` would avoid them, but Deno takes a URI only with every permission.
 */
function connectInPlace(path: string): DatabaseSync | undefined {
  const isIdle = logsOf(path).length === 0;
  let database: DatabaseSync | undefined;
  try {
    if (isIdle) Deno.openSync(path, { write: true }).close();
    database = connect(path, { readOnly: !isIdle });
    database.exec("PRAGMA query_only = ON; PRAGMA schema_version");
    return database;
  } catch {
    // The file or its folder is read-only.
    database?.close();
    return undefined;
  }
}

function connectToCopy(path: string, resources: DisposableStack): DatabaseSync {
  const real = Deno.realPathSync(path);
  // A file that is in use could change while it is copied, so SQLite's own refusal stands.
  if (exists(`${real}-shm`) && exists(`${real}-wal`)) return connect(path, { readOnly: true });
  const folder = resources.adopt(Deno.makeTempDirSync({ prefix: "sward-" }), removeIfPresent);
  for (const file of [real, ...logsOf(path)]) Deno.copyFileSync(file, join(folder, basename(file)));
  return connect(join(folder, basename(real)), { readOnly: true });
}
