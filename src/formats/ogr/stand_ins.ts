// What is read in place of a zip file or a Parquet file. Their libraries are loaded only for them.
import { isFile } from "../../base/files.ts";
import { lazy } from "../../base/lazy.ts";
import { decodeBytes } from "../../base/text.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { IoContext } from "../../store/io_context.ts";
import { headerOf } from "../live_database.ts";
import type { ParquetFile } from "../parquet/parquet_file.ts";

export interface StandIns {
  /** In scratch; none if the file is read itself. */
  readonly paths: readonly string[];
  /** It must fill the first of them before any row is read. */
  readonly parquet?: ParquetFile;
}

/** As `a.zip`, or GDAL's `/vsizip/a.zip/folder/b.shp`. */
const ARCHIVE =
  /^(?:\/vsizip\/\{?(.+?\.(?:zip|kmz|shz))\}?(?:\/(.*?))?\/?|(.+\.(?:zip|kmz|shz)))$/is;
const PARQUET_MAGIC = /^PAR[1E]/;

export async function standInsFor(
  { label, geometry }: { label: string; geometry?: string },
  gdal: () => Promise<Gdal>,
  context: IoContext,
): Promise<StandIns> {
  const { files } = context;
  const [, outer, wanted, whole] = ARCHIVE.exec(label) ?? [], archive = outer ?? whole;
  let paths: string[] = [];
  if (archive && isFile(files.resolve(archive))) {
    const { unpack } = await lazy<typeof import("./archive.ts")>(
      import.meta.resolve("./archive.ts"),
    );
    paths = await unpack({ path: files.noteRead(archive), label: archive, wanted }, context);
  }
  const path = paths[0] ?? files.resolve(label);
  if (!isFile(path)) return { paths };
  if (paths.length === 0) files.noteRead(label);
  if (!/\.(geo)?parquet$/i.test(path) && !PARQUET_MAGIC.test(decodeBytes(headerOf(path)))) {
    return { paths };
  }
  const { ParquetFile } = await lazy<typeof import("../parquet/parquet_file.ts")>(
    import.meta.resolve("../parquet/parquet_file.ts"),
  );
  const parquet = await ParquetFile.open({ path, label, geometry }, gdal, context);
  return { paths: [parquet.packagePath], parquet };
}
