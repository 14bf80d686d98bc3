// Projects and regions that take their shape from outside data.
import { SwardError } from "../base/errors.ts";
import { exists, isFile, removeIfPresent } from "../base/files.ts";
import { join, resolve } from "../base/paths.ts";
import { decodeText } from "../base/text.ts";
import { describeCrs, isXy } from "../crs/describe.ts";
import { planOf } from "../crs/project_crs.ts";
import { Dataset } from "../gdal/dataset.ts";
import { startGdal } from "../gdal/start.ts";
import { isGdalName, openFile } from "../gdal/user_data.ts";
import { type Bounds, regionOf } from "../grid/region.ts";
import { draftOf, settle, unionOf } from "../grid/region_draft.ts";
import { commitTransaction } from "../store/commit/commit.ts";
import type { IoContext } from "../store/io_context.ts";
import { createProject, PERMANENT, type ProjectPlan } from "../store/project/mapset.ts";
import { isPathStep } from "../store/project/names.ts";
import { formatRegion } from "../store/project/region_file.ts";
import { Store } from "../store/store.ts";
import { georeferenceOf } from "./file_crs.ts";

/** `text` is a code such as `EPSG:32633`, a PROJ string, WKT, or the path of a file. */
export function planFromDefinitionOrFile(text: string): ProjectPlan {
  using gdal = startGdal();
  const path = resolve(text);
  const isDefinition = /^(\w{2,}:\w+(\+\d+)?$|\+proj=|\s*[A-Z_]+\[)/.test(text) && !exists(path);
  const isPart = !isDefinition && !exists(path) && isGdalName(text) &&
    !/^(EPSG|https?):/i.test(text);
  if (isPart) gdal.workIn(resolve("."));
  if (!isDefinition && !isPart && !exists(path)) {
    throw new SwardError(
      /^EPSG:\d+:\d+$/i.test(text)
        ? `Give "${text}" without its last number: PROJ chooses the datum shift.`
        : `"${text}" is not XY, EPSG:n or a file that exists.`,
    );
  }
  const { crs, grid } = isDefinition
    ? { crs: describeCrs(gdal, text) }
    : /\.(prj|wkt)$/i.test(path) && isFile(path)
    ? { crs: describeCrs(gdal, decodeText(Deno.readFileSync(path))) }
    : georeferenceOf(isPart ? Dataset.open(gdal, text) : openFile(gdal, path, { label: text }));
  if (isDefinition && isXy(crs)) {
    throw new SwardError(`${text} is neither a projected nor a lat/long CRS.`);
  }
  return planOf(crs, grid && regionOf(grid));
}

/** Makes a project beside the current one, and lets `fill` write to it. A failure leaves none. */
export async function intoNewProject<T>(
  { store: { mapset, settings }, work }: Pick<IoContext, "store" | "work">,
  name: string,
  plan: ProjectPlan,
  fill: (store: Store) => T | Promise<T>,
): Promise<T> {
  if (!isPathStep(name)) throw new SwardError(`"${name}" cannot be the name of a project.`);
  const made = createProject(join(mapset.databasePath, name), plan);
  try {
    const store = new Store(made, { origin: settings.origin });
    try {
      const result = await fill(store);
      await store.transaction.seal(settings);
      await work.checkpoint();
      if (store.transaction.isEmpty) return result;
      const { command = "", line = "" } = settings.origin?.() ?? {};
      const entry = { time: new Date().toISOString(), command, arguments: [], outcome: "ok" };
      const used = { reads: [], writes: store.writes, filesRead: [], filesWritten: [] };
      await commitTransaction(store, {
        line,
        journalLine: ({ offset }) =>
          JSON.stringify({ ...entry, folder: "", milliseconds: 0, ...used, step: offset }),
      });
      return result;
    } finally {
      store.close();
    }
  } catch (error) {
    removeIfPresent(made.projectPath);
    throw error;
  }
}

/** Grows the region by whole cells to cover `bounds`; in PERMANENT, the default region too. */
export function extendRegion(store: Store, bounds: Bounds): void {
  const isPermanent = store.mapset.name === PERMANENT;
  const draft = draftOf(isPermanent ? store.defaultRegion() : store.region);
  const { north, south, east, west } = unionOf([draft, bounds]);
  const region = settle({
    ...{ ...draft, north, west },
    south: north - Math.ceil((north - south) / draft.nsres) * draft.nsres,
    east: west + Math.ceil((east - west) / draft.ewres) * draft.ewres,
  });
  if (isPermanent) store.transaction.write("DEFAULT_WIND", formatRegion(region));
  store.setRegion(region);
}
