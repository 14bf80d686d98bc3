import { ifPresent } from "../../base/files.ts";
import { convertApart } from "../../gdal/apart.ts";
import type { Conversion } from "../../gdal/conversion.ts";
import type { Dataset } from "../../gdal/dataset.ts";
import type { IoContext } from "../../store/io_context.ts";

/** GDAL converts this much in about the second for which Ctrl-C may wait. */
const QUICK_BYTES = 16 << 20;

export interface Translation extends Pick<Conversion, "target" | "args" | "failure"> {
  /** The configuration and open options that the data set was opened with. */
  readonly settings?: readonly string[];
  readonly options?: readonly string[];
}

/** Runs ogr2ogr, on a thread that can be stopped if the data set is large. */
export async function translate(
  dataset: Dataset,
  { target, args, failure, settings: given = [], options }: Translation,
  context: Pick<IoContext, "log" | "work" | "files">,
): Promise<void> {
  const { source, label } = dataset;
  // GDAL would read a GeoPackage in batches on threads, which WebAssembly does not have.
  const settings = ["OGR2OGR_USE_ARROW_API=NO", ...given];
  dataset.gdal.configure(settings);
  const archive = /^\/vsizip\/\{(.*)\}/.exec(source)?.[1];
  const bytes = (archive ? [archive] : dataset.files())
    .reduce((sum, path) => sum + (ifPresent(() => Deno.statSync(path).size) ?? 0), 0);
  if (bytes * (archive ? 4 : 1) < QUICK_BYTES) {
    dataset.convert("ogr2ogr", target, args, failure);
    return dataset.gdal.rest();
  }
  const open = { kind: "vector", options, label } as const;
  const folder = context.files.resolve(".");
  const { gridFolders } = dataset.gdal;
  await convertApart(
    { program: "ogr2ogr", source, open, target, args, failure, settings, folder, gridFolders },
    context,
  );
}
