// Has GDAL write a format, into a hidden folder whose files replace the old ones at the commit.
import { SwardError, UnsupportedError } from "../../base/errors.ts";
import { exists, isFolder } from "../../base/files.ts";
import { basename, dirname, extname, join } from "../../base/paths.ts";
import { chunksOf } from "../../base/streams.ts";
import { suggest } from "../../base/suggest.ts";
import { codeOf } from "../../crs/code_list.ts";
import { definitionOf } from "../../crs/project_crs.ts";
import { Route } from "../../crs/route.ts";
import { Dataset } from "../../gdal/dataset.ts";
import { endingHint } from "../../gdal/format_list.ts";
import type { Driver, Gdal } from "../../gdal/gdal.ts";
import { writeUserData } from "../../gdal/user_data.ts";
import type { Bounds } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import { readCrs } from "../../store/project/crs.ts";
import { isInUse } from "../live_database.ts";
import { translate } from "./conversion.ts";
import { type PackageJob, writePackage } from "./export_package.ts";
import { freeName } from "./fields.ts";

export const SHAPEFILE = "ESRI Shapefile";
/** What replaces the extension in the names of files that describe a data set. */
const SIDECARS: Readonly<Record<string, readonly string[]>> = {
  [SHAPEFILE]: [".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx", ".idm", ".ind", ".shp.xml"],
  "CSV": [".csvt"],
  "GML": [".gfs", ".xsd"],
};
/** These name a CRS by its code, or not at all. */
const CODE_ONLY_FORMATS = ["GeoJSON", "GML", "JSONFG"];
/** GDAL converts these to WGS 84 lat/long. */
const WGS84_FORMATS = ["GPX", "KML", "LIBKML", "GeoJSONSeq"];
/** The only fields that these formats have. */
const FIXED_FIELDS: Readonly<Record<string, RegExp>> = {
  DXF: /^(Layer|Linetype|Text)$/i,
  DGN: /^(Level|ColorIndex|Weight|Style|Text)$/i,
};
const SQLITE_SIDECARS = ["-wal", "-shm", "-journal"];

export interface FileJob extends PackageJob {
  readonly output: string;
  readonly driver: Driver;
  readonly layerName: string;
  /** Around the features, if there are any. */
  readonly bounds?: Bounds;
  /** `update` adds a layer to a file, and `append` adds features to a layer. */
  readonly mode: "create" | "update" | "append";
  readonly datasetOptions: readonly string[];
  readonly layerOptions: readonly string[];
}

export function writableDrivers(gdal: Gdal): Driver[] {
  return gdal.drivers("vector").filter(({ name, canCreate }) => canCreate && name !== "Memory");
}

/** GRASS writes `_` for a space in a format's name. */
export function driverNamed(gdal: Gdal, format: string): Driver {
  const drivers = writableDrivers(gdal);
  const names = drivers.map(({ name }) => name.replaceAll(" ", "_"));
  const index = names.findIndex((it) =>
    it.toLowerCase() === format.replaceAll(" ", "_").toLowerCase()
  );
  if (index >= 0) return drivers[index];
  const near = names.find((name) => name.toLowerCase().includes(format.toLowerCase()));
  const hint = near ? ` Did you mean ${near}?` : suggest(format, names, "There are");
  throw new UnsupportedError(
    `The format "${format}" cannot be written.${hint} For all: v.out.ogr -l`,
  );
}

/** Gives the paths of the files. */
export async function exportFile(gdal: Gdal, job: FileJob, context: IoContext): Promise<string[]> {
  const { store, files } = context;
  const { driver, layerName } = job;
  const isPiped = job.output === "-" || /^\/vsistdout\/?$/.test(job.output);
  const inFolder = driver.name === SHAPEFILE && isFolder(files.resolve(job.output));
  const output = inFolder
    ? join(job.output, `${layerName}.${job.shapes ? "shp" : "dbf"}`)
    : job.output;
  const target = files.resolve(output);
  const extendsFile = job.mode !== "create" && !isPiped && files.exists(target);
  if (!extendsFile && !isPiped && files.exists(target) && !context.overwrite) {
    throw new SwardError(
      `"${output}" exists. Add --overwrite to replace it${
        job.shapes ? ", or -u to add a layer" : ""
      }.`,
    );
  }
  const hint = endingHint(writableDrivers(gdal), driver.name, output);
  if (hint) context.log.warn(hint);
  const bare = `${store.transaction.scratchPath()}.gpkg`;
  // GDAL carries this name over, and knows a CSV file's geometry only by the name WKT.
  const fields = await writePackage(bare, job, driver.name === "CSV" ? "WKT" : "geom", context);
  const args = [
    "-f",
    driver.name,
    ...creationArguments(gdal, job, fields, context),
  ];
  const write = async (path: string): Promise<void> => {
    if (extendsFile) args.push(...copyForUpdate(gdal, job, { output, target, path }, context));
    using source = Dataset.open(gdal, bare, { kind: "vector", label: output });
    await translate(source, { target: path, args, failure: `Cannot write "${output}"` }, context);
  };
  if (isPiped) {
    const path = `${store.transaction.scratchPath()}.${driver.extensions[0] ?? "out"}`;
    if (driver.name === SHAPEFILE) {
      throw new SwardError("A Shapefile is several files. Give a name.");
    }
    await write(path);
    using file = Deno.openSync(path);
    for (const chunk of chunksOf(file)) context.stdout.write(chunk);
    return [];
  }
  const stem = target.slice(0, target.length - extname(target).length);
  const stale = driver.name === "GPKG" || driver.name === "SQLite"
    ? SQLITE_SIDECARS.map((ending) => target + ending)
    : (SIDECARS[driver.name] ?? []).map((ending) => stem + ending);
  return await writeUserData(files, output, write, {
    overwrite: extendsFile || undefined,
    stale: exists(target)
      ? stale.filter((path) => !extendsFile || !/\.(xml|qpj|csvt)$/.test(path))
      : [],
  });
}

function creationArguments(
  gdal: Gdal,
  job: FileJob,
  fields: readonly string[],
  context: IoContext,
): string[] {
  const { driver: { name: driver }, layerName, datasetOptions, layerOptions } = job;
  const { log } = context;
  const defaults = driver === SHAPEFILE
    ? ["ENCODING=UTF-8"]
    : driver === "GPKG"
    ? [`FID=${freeName("fid", fields)}`]
    : [];
  const keyOf = (option: string): string => option.split("=", 1)[0].toUpperCase();
  const given = new Set(layerOptions.map(keyOf));
  if (driver === "CSV" && job.shapes && !given.has("GEOMETRY")) {
    log.warn("The CSV file gets no geometry. For that, add lco=GEOMETRY=AS_WKT.");
  }
  const kept = FIXED_FIELDS[driver] && fields.filter((name) => FIXED_FIELDS[driver].test(name));
  if (kept && kept.length < fields.length) {
    log.warn(`${driver} has only its own few attributes, so the other columns are left out.`);
  }
  const fileDefaults = driver === "GPX" ? ["GPX_USE_EXTENSIONS=YES"] : [];
  return [
    ...["-nln", layerName, "-unsetFid", ...kept ? ["-select", kept.join()] : []],
    ...crsArguments(gdal, job, context),
    ...[...datasetOptions, ...fileDefaults].flatMap((option) => ["-dsco", option]),
    ...[...defaults.filter((it) => !given.has(keyOf(it))), ...layerOptions]
      .flatMap((option) => ["-lco", option]),
  ];
}

function crsArguments(
  gdal: Gdal,
  { driver: { name: driver }, layerOptions, bounds }: FileJob,
  { store, log }: IoContext,
): string[] {
  if (!bounds) return ["-nlt", "NONE"];
  const definition = definitionOf(gdal, readCrs(store));
  // With none, GeoPackage would claim an unknown lat/long CRS; it keeps "undefined Cartesian".
  if (!definition) return driver === "GPKG" ? [] : ["-a_srs", "None"];
  const isRfc7946 = layerOptions.some((option) => /^RFC7946=(YES|TRUE|ON|1)$/i.test(option));
  if (isRfc7946 || WGS84_FORMATS.includes(driver)) {
    new Route(gdal, readCrs(store), "EPSG:4326").survey(bounds).report(log);
  }
  if (driver === "GPX") return ["-s_srs", definition, "-t_srs", "EPSG:4326"];
  if (!CODE_ONLY_FORMATS.includes(driver)) return ["-a_srs", definition];
  const code = codeOf(gdal, definition);
  if (!code && !isRfc7946) {
    const way = driver === "GeoJSON" ? " For WGS 84 lat/long, add lco=RFC7946=YES." : "";
    log.warn(`The project's CRS has no code, so ${driver} cannot name it.${way}`);
  }
  return ["-a_srs", code ?? definition];
}

/** Copies the data set that is to be extended, and gives the arguments that extend it. */
function copyForUpdate(
  gdal: Gdal,
  { mode, layerName, driver }: FileJob,
  { output, target, path }: { output: string; target: string; path: string },
  { files, overwrite }: IoContext,
): string[] {
  if (isFolder(target)) throw new SwardError(`-u and -a need a file, and "${output}" is a folder.`);
  if (isInUse(target)) {
    throw new SwardError(`"${output}" is open in another program. Close it there first.`);
  }
  using old = Dataset.open(gdal, target, { kind: "vector", label: output });
  if (old.driver !== driver.name) {
    const format = old.driver.replaceAll(" ", "_");
    throw new SwardError(`"${output}" is not ${driver.name}. Add format=${format}.`);
  }
  const isOneLayer = gdal.driverItem(driver.name, "DCAP_MULTIPLE_VECTOR_LAYERS") === "";
  const names = old.layerNames();
  const existing = isOneLayer
    ? names[0]
    : names.find((it) => it.toLowerCase() === layerName.toLowerCase());
  if (mode === "update" && existing !== undefined && !overwrite) {
    throw new SwardError(
      `"${output}" has a layer "${existing}". Add --overwrite to replace it, or use -a to append.`,
    );
  }
  if (mode === "update" && isOneLayer) return [];
  for (const file of old.files()) {
    Deno.copyFileSync(files.noteRead(file), join(dirname(path), basename(file)));
  }
  if (existing === undefined) return ["-update"];
  return [mode === "append" ? "-append" : "-overwrite", "-nln", existing];
}
