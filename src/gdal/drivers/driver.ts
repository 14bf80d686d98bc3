// Sward's own drivers read the formats that this build of GDAL lacks. GDAL is shown a VRT that
// describes such a raster, and its pixels come straight from the driver.
import {
  causeOf,
  explain,
  isSystemError,
  SwardError,
  UnsupportedError,
} from "../../base/errors.ts";
import type { Affine } from "../../grid/affine.ts";
import { damaged, Unreadable } from "../archives/bytes.ts";
import type { CrsInfo } from "../info.ts";

export const OWN_DRIVERS = {
  netCDF: { title: "netCDF", extensions: ["nc", "nc4"] },
  HDF5: { title: "HDF5", extensions: ["h5", "hdf5", "he5"] },
  Zarr: { title: "Zarr", extensions: ["zarr"] },
  JP2OpenJPEG: { title: "JPEG 2000", extensions: ["jp2", "j2k"] },
} as const;

/** By GDAL's names of the types. */
export const NUMBER_ARRAYS = {
  Byte: Uint8Array,
  Int8: Int8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: Float64Array,
  UInt64: Float64Array,
  Float32: Float32Array,
  Float64: Float64Array,
} as const;

export type NumberType = keyof typeof NUMBER_ARRAYS;
export type Numbers =
  | Uint8Array
  | Int8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export interface PixelWindow {
  readonly firstCol: number;
  readonly firstRow: number;
  readonly cols: number;
  readonly rows: number;
}

export interface Georeference {
  readonly transform?: Affine;
  readonly crs?: string;
}

export interface OwnRaster extends Georeference {
  readonly cols: number;
  readonly rows: number;
  readonly type: NumberType;
  /** For each band, what its element in a VRT holds. */
  readonly bands: readonly string[];
  /** What is decoded as one. */
  readonly block: readonly [cols: number, rows: number];
  /** Whether `read` counts rows from the other end than `transform` does. */
  readonly isBottomUp?: boolean;
  readonly sidecars?: readonly string[];
  readonly warnings?: readonly string[];
  /** The pixels of each of the bands, which are counted from 1. */
  read(bands: readonly number[], window: PixelWindow): Numbers[];
}

/** Asks GDAL where a small file in one of its own formats lies. */
export type Probe = (content: Uint8Array | string) => { transform?: Affine; crs?: CrsInfo };

/** Turns whatever stops a driver into one message. */
export function reading<T>(label: string, format: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof SwardError) throw error;
    if (isSystemError(error)) throw explain(error, `Cannot read "${label}"`);
    // Damage can make a parser or a decoder fail in any way. A C++ exception is a mere number.
    const detail = error instanceof Error ? causeOf(error).slice(0, 120) : "the decoder gave up";
    const { message, isUnsupported } = error instanceof Unreadable ? error : damaged(detail);
    const Kind = isUnsupported ? UnsupportedError : SwardError;
    throw new Kind(`Cannot read "${label}" as ${format}: ${message}`, { cause: error });
  }
}
