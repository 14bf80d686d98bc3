// From a map server to maps on the region's grid.
import { writeComposite } from "../../analysis/imagery/composite.ts";
import type { ResamplingMethod } from "../../analysis/raster/reproject/samplers.ts";
import { SwardError } from "../../base/errors.ts";
import { USUAL_PALETTE } from "../../color/palette.ts";
import { compareCrss } from "../../crs/compare.ts";
import { describeCrs, isXy, projectionCodes } from "../../crs/describe.ts";
import { imageBounds, reversed } from "../../crs/extents.ts";
import { Route } from "../../crs/route.ts";
import { startGdalFor } from "../../gdal/start.ts";
import { affineOf } from "../../grid/affine.ts";
import { type Grid, gridOf, isLatLong } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import { readCrs } from "../../store/project/crs.ts";
import { writeGroup } from "../../store/project/groups.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";
import { GREYS } from "../raster_files/band_details.ts";
import { resampledType, warp } from "../raster_files/warp.ts";
import { getMap, type MapRequest } from "./get_map.ts";
import type { MapServer } from "./server.ts";

export interface WmsImport extends Omit<MapRequest, "grid"> {
  readonly output: string;
  readonly region: Grid;
  readonly method: ResamplingMethod;
  readonly makesComposite: boolean;
}

/** Gives the names of the new maps. */
export async function importWms(
  server: MapServer,
  job: WmsImport,
  context: IoContext,
): Promise<string[]> {
  const { store, log, work } = context;
  const { region, makesComposite } = job;
  const { name: output } = store.checkOutput("raster", job.output, !makesComposite || undefined);
  const channels = ["red", "green", "blue"].map((color) => `${output}.${color}`);
  for (const name of channels) store.checkOutput("raster", name);

  using gdal = startGdalFor(context);
  const [project, served] = [readCrs(store), describeCrs(gdal, job.crs)];
  if (isXy(project)) {
    throw new SwardError("An XY project has no CRS in which to place a server's map.");
  }
  const { isSame } = await compareCrss(() => gdal, served, project);
  const route = isSame ? undefined : new Route(gdal, job.crs, project), crs = route?.pair;
  const codes = projectionCodes(served);
  const bounds = route ? imageBounds(region, codes, reversed(route)) : region;
  if (!bounds) throw new SwardError(`The region has no place in ${job.crs}. Give another srs=.`);
  const grid = gridOf({ ...region, ...bounds, ...codes });
  const { tiles, type } = await getMap(server, gdal, { ...job, grid }, context);

  const isPicture = tiles.length === 3;
  const isBytes = isPicture && type === "CELL";
  const method = crs ? job.method : "nearest";
  const names = isPicture ? channels : [output];
  const writers = names.map((name) =>
    new RasterWriter(store, name, gridOf(region), isBytes ? type : resampledType(type, method))
  );
  const longitudes = isLatLong(grid) ? grid : undefined;
  await warp(
    { tiles, affine: affineOf(grid), offset: [0, 0], longitudes, crs, isBytes },
    writers,
    method,
    work,
  );
  const details = {
    colors: isBytes ? GREYS : undefined,
    history: { source1: server.name, source2: `Layers: ${job.layers.join(", ")}` },
    remarks: route?.survey(grid).report(log),
  };
  const [{ count }] = writers.map((writer) => writer.finish(details));
  if (count === 0) {
    log.warn("Every cell is null: the layers show nothing in this region at this scale.");
  }
  if (!isPicture) return names;
  writeGroup(store, output, names);
  if (!makesComposite) return names;
  const views = names.slice(0, 3)
    .map((name) => openRaster(store, name).view(region, { masked: false }));
  const composite = { tables: views.map(() => GREYS), palette: USUAL_PALETTE };
  await writeComposite(output, views, composite, context);
  return [output, ...names];
}
