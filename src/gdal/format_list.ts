import { extname } from "../base/paths.ts";
import type { Driver } from "./gdal.ts";

/** A line for each driver, as in ` GTiff (rw+): GeoTIFF`. */
export function formatLines(drivers: readonly Driver[], indent = " "): string[] {
  return drivers.map(({ name, title, canCreate, canCopy }) =>
    `${indent}${name} (${canCreate ? "rw+" : canCopy ? "rw" : "ro"}): ${title}`
  );
}

/** A remark if the file's ending belongs to other formats than the one that it gets. */
export function endingHint(
  drivers: readonly Driver[],
  format: string,
  file: string,
): string | undefined {
  const ending = extname(file).slice(1).toLowerCase();
  const owners = drivers.filter(({ extensions }) => extensions.includes(ending)).map(({ name }) =>
    name
  );
  const isOpenEnded = !drivers.find(({ name }) => name === format)?.extensions.length;
  if (owners.length === 0 || owners.includes(format) || isOpenEnded) return undefined;
  const likely = owners[0].replaceAll(" ", "_");
  return `"${file}" is written as ${format}. For what its name says, add format=${likely}.`;
}
