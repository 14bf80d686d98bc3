// Finds the raster among the files of an archive.
import { SwardError } from "../../base/errors.ts";
import { dirname } from "../../base/paths.ts";
import type { Places } from "./places.ts";

/** Files that only ever describe another, or are litter. */
const SIDECAR = new RegExp(
  "(^|/)(__MACOSX/|\\.(?!z))|\\.(aux|aux\\.xml|ovr|rrd|msk|hdr|prj|wld|[a-z][a-z2]w|tiffw|stx|clr|" +
    "sgrd|mgrd|rdc|gri|dbf|shp|shx|cpg|qml|sld|lyr|html?|pdf|docx?|md|md5|sha\\d*)$",
  "i",
);
/** Files that are rasters only if nothing else is. */
const DOUBTFUL = /\.(xml|txt|csv|json|kml|png|jpe?g|gif)$|\/[^./]*$/i;
const ZARR_ROOT = /\/(\.zgroup|\.zarray|zarr\.json)$/;
/** Beyond this many, members are named without being tried. */
const MAX_TRIED = 12;

/**
 * GDAL's names of the members that may be rasters. `prefix` is as `/vsizip/`, and `isRaster` tries
 * to open one.
 */
export function rasterMembers(
  places: Places,
  prefix: string,
  archive: string,
  label: string,
  isRaster: (name: string) => boolean,
): string[] {
  const root = prefix + archive, all = [...places.members({ path: root, archive }).keys()];
  if (all.includes(root)) return all;
  const inner = (name: string) => name.slice(root.length);
  const folderOf = (name: string) => root + dirname(inner(name)).replace(/\/$/, "");
  // Each of these is a folder of files.
  const stores = [...new Set(all.filter((name) => ZARR_ROOT.test(name)).map(folderOf))];
  const grids = all.filter((name) => /\/hdr\.adf$/i.test(name)).map(folderOf);
  const folders = [...stores, ...grids];
  const isLoose = (name: string) => !folders.some((folder) => name.startsWith(`${folder}/`));
  const candidates = [...folders, ...all].filter((it) => isLoose(it) && !SIDECAR.test(inner(it)));
  const isDoubtful = (name: string) => !folders.includes(name) && DOUBTFUL.test(inner(name));
  const likely = candidates.filter((name) => !isDoubtful(name));
  for (const names of [likely, candidates.filter(isDoubtful)]) {
    const rasters = names.length > MAX_TRIED ? names : names.filter(isRaster);
    if (rasters.length) return rasters;
  }
  const held = all.slice(0, 8).map((name) => inner(name).slice(1)).join(", ") || "nothing";
  throw new SwardError(
    `Cannot read "${label}": the archive has no raster that Sward reads. It holds ${held}` +
      `${all.length > 8 ? " and more" : ""}. For vector data, use v.import.`,
  );
}
