// What formats really keep, where the list of types that GDAL gives for them misleads.
import type { Gdal } from "../../gdal/gdal.ts";

/** Written exactly, though not listed. */
const UNLISTED_TYPES: Readonly<Record<string, readonly string[]>> = {
  AAIGrid: ["Float64"],
  GS7BG: ["Int32"],
  ILWIS: ["Float32"],
  NITF: ["Float64"],
  R: ["Byte", "Int16", "UInt16", "Int32", "Float64"],
  RST: ["UInt16"],
};

/** The types that a format takes and then rounds, with what it keeps of them. */
const ROUNDED_TYPES: Readonly<Record<string, readonly [types: RegExp, kept: string]>> = {
  CALS: [/./, "one bit"],
  GRIB: [/Float64|Int32/, "about 7 digits"],
  GSAG: [/Float64/, "14 digits"],
  JPEG: [/UInt16/, "12 bits"],
  SIGDEM: [/Float|Int32/, "3 decimals, up to 2 million,"],
  XYZ: [/Float64/, "about 7 digits"],
  ZMap: [/Float/, "7 decimals"],
};

/** Empty if the format does not say. */
export function typesOf(gdal: Gdal, format: string): string[] {
  const listed = gdal.driverItem(format, "DMD_CREATIONDATATYPES").split(" ").filter(Boolean);
  return [...listed, ...UNLISTED_TYPES[format] ?? []];
}

export function roundingRemark(format: string, type: string): string | undefined {
  const [types, kept] = ROUNDED_TYPES[format] ?? [];
  return types?.test(type) ? `${format} keeps only ${kept} of each value.` : undefined;
}
