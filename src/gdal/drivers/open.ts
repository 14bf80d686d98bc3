// Finds the driver for a name or a file, and describes its raster to GDAL.
import { SwardError } from "../../base/errors.ts";
import { exists } from "../../base/files.ts";
import { markupElement } from "../../base/quote.ts";
import { type Bytes, textOf, Unreadable } from "../archives/bytes.ts";
import { locate, type Place, type Places } from "../archives/places.ts";
import { arrayRaster } from "./arrays/array_raster.ts";
import { hdf5Arrays } from "./arrays/hdf5.ts";
import { netcdf3Arrays } from "./arrays/netcdf3.ts";
import { isZarr, zarrArrays } from "./arrays/zarr.ts";
import {
  type Numbers,
  OWN_DRIVERS,
  type OwnRaster,
  type PixelWindow,
  type Probe,
  reading,
} from "./driver.ts";
import { jpeg2000Raster } from "./jpeg2000/jp2.ts";
import { StripReader } from "./strips.ts";

type DriverName = keyof typeof OWN_DRIVERS;

export interface OwnDataset {
  readonly driver: DriverName;
  /** Opens it again, from any folder. */
  readonly source: string;
  readonly files: readonly string[];
  readonly vrt: string;
  readonly block: OwnRaster["block"];
  readonly warnings: readonly string[];
  read(bands: readonly number[], window: PixelWindow): Numbers[];
}

export interface Request {
  readonly label: string;
  /** Where relative names start. */
  readonly folder: string;
  readonly options: readonly string[];
  readonly places: Places;
  readonly probe: Probe;
}

/** As `NETCDF:"a.nc":rain`. A shell takes the quotes off, so they may be missing. */
const PART_NAME = /^(NETCDF|HDF5|ZARR):(?:"(.*)"|(.*?))(?::\/*([^:]*))?$/is;
const SIGNATURES = {
  netcdf3: /^434446(01|02|05)/,
  hdf5: /^894844460d0a1a0a/,
  jpeg2000: /^(0000000c6a5020200d0a870a|ff4fff51)/,
} as const;
const OPEN_OPTIONS = /^(GEOREF_SOURCES=NONE|HONOUR_VALID_RANGE=\w+)$/i;

/** The file or folder in a name, and the variable in that. */
function splitPartName(name: string): { file: string; prefix?: string; part?: string } {
  const [, prefix, quoted, bare, part] = PART_NAME.exec(name) ?? [];
  return { file: quoted ?? bare ?? name, prefix: prefix?.toUpperCase(), part };
}

/** By the name alone. */
export function isForOwnDriver(name: string): boolean {
  return PART_NAME.test(name) || Object.values(OWN_DRIVERS)
    .some(({ extensions }) => extensions.some((it) => name.toLowerCase().endsWith(`.${it}`)));
}

/** Nothing if the file is left to GDAL. */
export function openOwn(name: string, request: Request): OwnDataset | undefined {
  const { label, folder, options, places, probe } = request;
  const { file, prefix, part } = splitPartName(name), location = locate(file, folder);
  const { path, archive } = location;
  const { place, kind } = reading(
    label,
    "an archive",
    () => identify(places.of(location), location.path),
  );
  if (!kind) {
    if (!prefix) return undefined;
    const cause = exists(archive ?? path) ? `is not in the format ${prefix}` : "does not exist";
    throw new SwardError(`Cannot read "${label}": "${file}" ${cause}.`);
  }
  const asked = (option: RegExp) => options.some((it) => option.test(it));
  const isPlaced = !asked(/^GEOREF_SOURCES=NONE$/i);
  let format = { netcdf3: "netCDF", hdf5: "netCDF 4 or HDF5", jpeg2000: "JPEG 2000", zarr: "Zarr" }[
    kind
  ];
  const [driver, raster] = reading(label, format, (): [DriverName, OwnRaster] => {
    if (kind === "jpeg2000") return ["JP2OpenJPEG", jpeg2000Raster(place, path, probe, isPlaced)];
    const arrays = kind === "zarr"
      ? zarrArrays(place, path)
      : kind === "hdf5"
      ? hdf5Arrays(place.file(path)!, prefix)
      : netcdf3Arrays(place.file(path)!);
    format = arrays.format;
    const honoursRange = !asked(/^HONOUR_VALID_RANGE=(NO|FALSE|OFF|0)$/i);
    const shown = prefix || archive ? file : label;
    return [arrays.format, arrayRaster(arrays, { file: shown, part, isPlaced, honoursRange })];
  });
  const strips = new StripReader(raster);
  return {
    driver,
    source: prefix ? `${prefix}:"${path}"${part === undefined ? "" : `:${part}`}` : path,
    files: archive ? [archive] : [path, ...raster.sidecars ?? []],
    vrt: vrtOf(raster),
    block: raster.block,
    warnings: [
      ...(raster.warnings ?? []).map((text) => `"${label}" ${text}`),
      ...options.filter((option) => !OPEN_OPTIONS.test(option))
        .map((option) => `The open option ${option} means nothing for ${format}.`),
    ],
    read: (bands, window) => reading(label, format, () => strips.read(bands, window)),
  };
}

function identify(
  place: Place,
  path: string,
): { place: Place; kind?: keyof typeof SIGNATURES | "zarr" } {
  try {
    if (isZarr(place, path)) return { place, kind: "zarr" };
    const file = place.file(path);
    return { place, kind: file && kindOf(file, path) };
  } catch (error) {
    // GDAL unpacks more kinds of zip member.
    if (error instanceof Unreadable && error.isUnsupported) return { place };
    throw error;
  }
}

function kindOf(file: Bytes, path: string): keyof typeof SIGNATURES | undefined {
  const start = file.readAt(0, 12).toHex();
  const kinds = Object.keys(SIGNATURES) as (keyof typeof SIGNATURES)[];
  const kind = kinds.find((it) => SIGNATURES[it].test(start));
  // An HDF5 file may start with a block of the user's own.
  const isLate = /\.(h5|hdf5?|he5|nc4?|mat)$/i.test(path) &&
    [512, 1024, 2048, 4096, 8192].some((at) => textOf(file.readAt(at + 1, 5)) === "HDF\r\n");
  return kind ?? (isLate ? "hdf5" : undefined);
}

function vrtOf({ cols, rows, type, bands, crs, transform }: OwnRaster): string {
  return [
    `<VRTDataset rasterXSize="${cols}" rasterYSize="${rows}">`,
    markupElement("SRS", crs),
    markupElement("GeoTransform", transform?.join()),
    ...bands.map((xml) => `<VRTRasterBand dataType="${type}">${xml}</VRTRasterBand>`),
    "</VRTDataset>",
  ].join("\n");
}
