// Files that GDAL reads only with help. What is made for it goes to scratch, never beside them.
import { SwardError } from "../../base/errors.ts";
import { isFile, isFolder, listFolder } from "../../base/files.ts";
import { basename, dirname, extname, join } from "../../base/paths.ts";
import { decodeText } from "../../base/text.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { IoContext } from "../../store/io_context.ts";
import { copyCsv } from "./csv.ts";
import type { ZipFile } from "./zip_file.ts";

export interface PreparedSource {
  readonly path: string;
  /** Open options. */
  readonly options?: readonly string[];
  /** Configuration options. */
  readonly settings?: readonly string[];
}

type Surroundings = Pick<IoContext, "store" | "files" | "work" | "log">;

const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg)$/i;
const KML = /\.kml$/i;
const WHOLE_DATA_SET = /\.(gpkg|geojson|json|fgb|kml|gml|gpx|csv|sqlite|tab|mif)$/i;

/** Nothing if GDAL can take the file as it is. */
export async function prepare(
  gdal: Gdal,
  path: string,
  label: string,
  encoding: string | undefined,
  context: Surroundings,
): Promise<PreparedSource | undefined> {
  if (isFolder(path) || /\.shp$/i.test(path)) return withIndexes(path, context);
  if (!isFile(path)) return undefined;
  if (/\.(csv|tsv)$/i.test(path)) {
    const copy = join(scratchFolder(context), basename(path));
    for (const ending of [".csvt", ".prj"].filter((it) => isFile(stemOf(path) + it))) {
      Deno.copyFileSync(context.files.noteRead(stemOf(path) + ending), stemOf(copy) + ending);
    }
    return { path: copy, options: await copyCsv({ path, label, encoding }, copy, context) };
  }
  const fromKml = async (documents: Uint8Array[]): Promise<PreparedSource> => {
    const { packageFromKml } = await import("./kml.ts");
    return { path: await packageFromKml(gdal, documents.map(decodeText), label, context) };
  };
  if (KML.test(path)) return await fromKml([Deno.readFileSync(path)]);
  if (!/\.(zip|kmz|shz)$/i.test(path)) return undefined;
  const zip = new (await import("./zip_file.ts")).ZipFile(path, label);
  const data = zip.members.filter((name) => SHAPEFILE_PART.test(name) || WHOLE_DATA_SET.test(name));
  const isKml = data.length > 0 && data.every((name) => KML.test(name));
  return await (isKml ? fromKml(data.map((name) => zip.read(name))) : fromArchive(zip, context));
}

function scratchFolder({ store }: Surroundings): string {
  const folder = store.transaction.scratchPath();
  Deno.mkdirSync(folder);
  return folder;
}

function stemOf(name: string): string {
  return name.slice(0, name.length - extname(name).length);
}

function lacksIndex(names: readonly string[]): boolean {
  const present = new Set(names.map((name) => name.toLowerCase()));
  return [...present].some((name) => name.endsWith(".shp") && !present.has(`${stemOf(name)}.shx`));
}

/** GDAL rebuilds a missing `.shx` beside the `.shp`, so it gets a copy to work on. */
function withIndexes(path: string, context: Surroundings): PreparedSource | undefined {
  const isWhole = isFolder(path), source = isWhole ? path : dirname(path);
  const names = listFolder(source).filter((name) =>
    SHAPEFILE_PART.test(name) && (isWhole || stemOf(name) === stemOf(basename(path)))
  );
  if (!lacksIndex(names)) return undefined;
  const folder = scratchFolder(context);
  for (const name of names.filter((name) => !/\.shx$/i.test(name))) {
    Deno.copyFileSync(context.files.noteRead(join(source, name)), join(folder, name));
  }
  const copy = isWhole ? folder : join(folder, basename(path));
  return { path: copy, settings: ["SHAPE_RESTORE_SHX=YES"] };
}

/** Finds the data in a zip file, at any depth. */
async function fromArchive(
  zip: ZipFile,
  context: Surroundings,
): Promise<PreparedSource | undefined> {
  const { path, label, members } = zip;
  const inside = (member: string): PreparedSource => ({ path: `/vsizip/{${path}}/${member}` });
  const parts = members.filter((name) => SHAPEFILE_PART.test(name));
  if (!parts.some((name) => /\.shp$/i.test(name))) {
    const database = members.map((name) => /^.*\.gdb(?=\/)/i.exec(name)?.[0]).find(Boolean);
    const sets = database ? [database] : members.filter((name) => WHOLE_DATA_SET.test(name));
    if (sets.length <= 1) return sets.length ? inside(sets[0]) : undefined;
    throw new SwardError(
      `"${label}" holds ${sets.length} data sets. Name one, as in: /vsizip/${label}/${sets[0]}`,
    );
  }
  const folders = new Set(parts.map(dirname));
  const isPlain = parts.every((name) => /^[ -~]+$/.test(name) && !/^\/|\\|\.\./.test(name));
  if (folders.size === 1 && isPlain && !lacksIndex(parts)) {
    return inside(folders.has(".") ? "" : dirname(parts[0]));
  }
  // Only the last step of a member's name is used, so none can lead out of the folder.
  const folder = scratchFolder(context);
  const taken = new Set<string>();
  for (const member of parts.filter((name) => !/\.shx$/i.test(name))) {
    const name = member.split(/[/\\]/).at(-1)!.replace(/[\p{Cc}:]/gu, "_");
    if (taken.has(name)) {
      throw new SwardError(
        `"${label}" holds "${name}" twice. Name one, as in: /vsizip/${label}/${stemOf(member)}.shp`,
      );
    }
    taken.add(name);
    Deno.writeFileSync(join(folder, name), zip.read(member));
    await context.work.checkpoint();
  }
  return { path: folder, settings: ["SHAPE_RESTORE_SHX=YES"] };
}
