import type { Driver } from "./gdal.ts";

/** A line for each driver, as in ` GTiff (rw+): GeoTIFF`. */
export function formatLines(drivers: readonly Driver[], indent = " "): string[] {
  return drivers.map(({ name, title, canCreate, canCopy }) =>
    `${indent}${name} (${canCreate ? "rw+" : canCopy ? "rw" : "ro"}): ${title}`
  );
}
