// Writes maps as the bands of one file, in any format that GDAL writes.
import { SwardError, UnsupportedError } from "../../base/errors.ts";
import { exists } from "../../base/files.ts";
import { basename, dirname, extname, join } from "../../base/paths.ts";
import { suggest } from "../../base/suggest.ts";
import { definitionOf } from "../../crs/project_crs.ts";
import { convertApart } from "../../gdal/apart.ts";
import { type Conversion, convertHere } from "../../gdal/conversion.ts";
import { endingHint } from "../../gdal/format_list.ts";
import type { Driver, Gdal } from "../../gdal/gdal.ts";
import { writeUserData } from "../../gdal/user_data.ts";
import type { IoContext } from "../../store/io_context.ts";
import { readCrs } from "../../store/project/crs.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import { writePixels } from "./export_pixels.ts";
import { type ExportedImage, rawVrtOf, vrtOf } from "./export_vrt.ts";
import { roundingRemark, typesOf } from "./format_types.ts";
import type { PixelType } from "./pixels.ts";

export interface RasterExport extends Pick<ExportedImage, "overviews" | "offset" | "scale"> {
  readonly maps: readonly RasterMap[];
  readonly output: string;
  readonly format: string;
  /** One of GDAL's names. A complex type gets zeros for its imaginary half. */
  readonly type?: string;
  readonly noData?: number;
  readonly creationOptions: readonly string[];
  readonly metadata: readonly string[];
  readonly wants: { readonly palette: boolean; readonly rules: boolean; readonly table: boolean };
  readonly isForced: boolean;
}

/** These make no file that holds pixels. */
const NOT_FILES = ["VRT", "MEM", "WMTS", "OpenFileGDB"];
/** These keep a palette as colours for their values; others would warn, or write the colours. */
const PALETTE_FORMATS = /^(GTiff|COG|HFA|PNG|GIF|BMP|XPM|NITF|PCIDSK|RST|ENVI|EHdr|RMF|RRASTER)$/;
/** Up to here GDAL is done within a second, so no thread is needed to let Ctrl-C in. */
const SMALL_EXPORT_CELLS = 4_000_000;
/** An uncompressed TIFF of this size would be near the limit of 4 GiB. */
const BIG_TIFF_CELLS = 2 ** 28;

export function writableFormats(gdal: Gdal): Driver[] {
  return gdal.drivers("raster")
    .filter(({ name, canCreate, canCopy }) => (canCreate || canCopy) && !NOT_FILES.includes(name));
}

/** Gives the files that it wrote, with the type and no-data value that they have. */
export async function exportRaster(
  gdal: Gdal,
  job: RasterExport,
  context: IoContext,
): Promise<{ files: string[]; type: string; nodata: number | null }> {
  const { maps, output, wants, isForced } = job;
  const { store, files, log, region: grid } = context;
  const format = formatNamed(gdal, job.format);
  const hint = endingHint(writableFormats(gdal), format, output);
  if (hint) log.warn(hint);
  const metadata = job.metadata.map((item) => keyAndValue(item, "metaopt"));
  const cells = grid.rows * grid.cols * maps.length;
  const creationOptions = creationOptionsOf(job, format, cells);
  const formatTypes = typesOf(gdal, format);
  const asked = job.type?.replace(/^C/, "") as PixelType | undefined;
  const { type, noData, paths } = await writePixels(
    { maps, grid, format, formatTypes, type: asked, noData: job.noData, isForced },
    context,
  );
  const rounding = roundingRemark(format, type);
  if (rounding) log.warn(rounding);
  // PCRaster would take bytes to be true and false.
  if (format === "PCRaster" && type === "Byte") {
    creationOptions.push("PCRASTER_VALUESCALE=VS_NOMINAL");
  }
  const fitsPalette = type === "Byte" || (type === "UInt16" && /^(GTiff|COG|HFA)$/.test(format));
  const image: ExportedImage = {
    ...{ ...job, grid, type, noData, metadata },
    crs: definitionOf(gdal, readCrs(store)),
    bands: maps.map((map, index) => ({ map, path: paths[index] })),
    hasPalette: wants.palette && fitsPalette && maps.length === 1 && PALETTE_FORMATS.test(format),
    hasColorRules: wants.rules,
    hasTable: wants.table,
    overviews: format === "GTiff" ? job.overviews : 0,
  };
  if (wants.table && maps.every((map) => map.labels().entries.length === 0)) {
    log.warn("There are no labels, so -t writes no attribute table.");
  }
  const scratch = dirname(paths[0]);
  const source = join(scratch, `${basename(paths[0])}.all.vrt`);
  for (const path of paths) Deno.writeTextFileSync(`${path}.vrt`, rawVrtOf(image, path));
  Deno.writeTextFileSync(source, vrtOf(image));

  const write = async (path: string): Promise<void> => {
    const conversion: Conversion = {
      program: "gdal_translate",
      source,
      // Some formats record the path that they were written to, so it is a bare name.
      folder: dirname(path),
      target: basename(path),
      args: [
        // -ot hides the source's overviews, even if it changes nothing.
        ...["-of", format, ...job.type && job.type !== type ? ["-ot", job.type] : []],
        ...creationOptions.flatMap((option) => ["-co", option]),
      ],
      settings: [`CPL_TMPDIR=${scratch}`],
      failure: `Cannot write "${output}"`,
    };
    if (cells > SMALL_EXPORT_CELLS) await convertApart(conversion, context);
    else convertHere(gdal, conversion);
  };
  const made = await writeUserData(files, output, write, { stale: sidecarsOf(output, context) });
  if (made.length === 0) throw new SwardError(`Cannot write "${output}": ${format} made no file.`);
  return { files: made, type: job.type ?? type, nodata: Number.isFinite(noData) ? noData! : null };
}

function formatNamed(gdal: Gdal, typed: string): string {
  const names = writableFormats(gdal).map(({ name }) => name);
  const wanted = /^(geo)?tiff?$/i.test(typed) ? "gtiff" : typed.toLowerCase();
  const found = names.find((name) => name.toLowerCase() === wanted);
  if (found) return found;
  throw new UnsupportedError(
    `Sward cannot write the format "${typed}".${suggest(typed, names)} For a list: r.out.gdal -l`,
  );
}

function keyAndValue(item: string, option: string): [string, string] {
  const at = item.indexOf("=");
  if (at < 1) throw new SwardError(`${option}= takes KEY=VALUE, and "${item}" is not that.`);
  return [item.slice(0, at).trim(), item.slice(at + 1)];
}

function creationOptionsOf(job: RasterExport, format: string, cells: number): string[] {
  const options = new Map<string, string>();
  const isTiff = format === "GTiff" || format === "COG";
  if (job.overviews && !isTiff) throw new SwardError("overviews= works with GTiff and COG only.");
  if (job.overviews && format === "GTiff") options.set("COPY_SRC_OVERVIEWS", "YES");
  if (job.overviews && format === "COG") options.set("OVERVIEW_COUNT", `${job.overviews}`);
  // It would start a thread, which WebAssembly does not have.
  if (format === "RMF") options.set("NUM_THREADS", "0");
  if (isTiff && cells > BIG_TIFF_CELLS) options.set("BIGTIFF", "IF_SAFER");
  for (const [key, value] of job.creationOptions.map((item) => keyAndValue(item, "createopt"))) {
    options.set(key.toUpperCase(), value);
  }
  return Array.from(options, ([key, value]) => `${key}=${value}`);
}

/** The files that would describe an old file of this name. A .prj may be a shapefile's, and stays. */
function sidecarsOf(output: string, { files }: Pick<IoContext, "files">): string[] {
  const own = [".aux.xml", ".ovr", ".msk"].map((ending) => output + ending);
  const ending = extname(output);
  if (ending.length < 3 || !exists(files.resolve(output))) return own;
  return [...own, `${output.slice(0, -ending.length)}.${ending[1]}${ending.at(-1)}w`];
}
