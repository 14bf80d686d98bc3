// Files that GDAL reads only with help. What is made for it goes to scratch, never beside them.
import { isFile, isFolder, listFolder } from "../../base/files.ts";
import { basename, dirname, extname, join } from "../../base/paths.ts";
import { decodeText } from "../../base/text.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { IoContext } from "../../store/io_context.ts";
import { copyCsv, type CsvFile } from "./csv.ts";

export interface PreparedSource {
  readonly path: string;
  /** Open options. */
  readonly options?: readonly string[];
  /** Configuration options. */
  readonly settings?: readonly string[];
}

type Surroundings = Pick<IoContext, "store" | "files" | "work" | "log">;

const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg)$/i;

/** Nothing if GDAL can take the file as it is. Only KML documents come several at a time. */
export async function prepare(
  gdal: Gdal,
  paths: readonly string[],
  file: Omit<CsvFile, "path">,
  context: Surroundings,
): Promise<PreparedSource | undefined> {
  const [path] = paths;
  if (isFolder(path) || /\.shp$/i.test(path)) return withIndexes(path, context);
  if (!isFile(path)) return undefined;
  if (/\.(csv|tsv)$/i.test(path)) {
    const copy = join(scratchFolder(context), basename(path));
    for (const ending of [".csvt", ".prj"].filter((it) => isFile(stemOf(path) + it))) {
      Deno.copyFileSync(context.files.noteRead(stemOf(path) + ending), stemOf(copy) + ending);
    }
    return { path: copy, options: await copyCsv({ ...file, path }, copy, context) };
  }
  if (!/\.kml$/i.test(path)) return undefined;
  const { packageFromKml } = await import("./kml.ts");
  const documents = paths.map((path) => decodeText(Deno.readFileSync(path)));
  return { path: await packageFromKml(gdal, documents, file.label, context) };
}

export function scratchFolder({ store }: Pick<IoContext, "store">): string {
  const folder = store.transaction.scratchPath();
  Deno.mkdirSync(folder);
  return folder;
}

export function stemOf(name: string): string {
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
